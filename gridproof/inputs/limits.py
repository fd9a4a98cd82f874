"""The largest input that the readers accept. docs/formats.md states these."""

FORMAT = 1
MAX_SIDE = 10_000
MAX_NODES = 100_000
"""Also the limit on robots, since there are never more robots than nodes."""
MAX_ID = 2**31 - 1
MAX_ROUND = 2**31 - 1
MAX_NAME = 500
MAX_NESTING = 32
MAX_BLANK_LINES = 10_000
"""In a row. A few kilobytes of gzip could otherwise keep a reader busy for minutes."""
SPARE_LINES = 10_000
"""A round of a trace may be spread over so many lines, and two more for each robot."""
MAX_CHARACTERS = 16 * 2**20
"""In a scenario file, or on one line of a trace."""
MAX_VALUES = 1_000_000
"""In a scenario file, or on one line of a trace, counted by commas and opening brackets."""
