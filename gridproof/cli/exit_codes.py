"""The exit codes of every command."""

HOLDS, VIOLATED, BAD_INPUT, UNDECIDED = 0, 1, 2, 3
INTERRUPTED, BROKEN_PIPE = 130, 141
