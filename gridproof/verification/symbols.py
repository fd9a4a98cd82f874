"""The letters that statements use."""

import re

MEANINGS = {
    "n": "the number of nodes",
    "k": "the number of robots",
    "w": "the grid's width",
    "h": "the grid's height",
    "l": "the longer side, √n on a square",
    "L": "log2 n, rounded up",
    "D": "the diameter, width + height - 2",
    "t": "the size of a team",
}
_PRODUCT = re.compile(rf"(?<![A-Za-z'])[{''.join(MEANINGS)}]+(?![A-Za-z])")


def symbols_in(*texts: str) -> dict[str, str]:
    used = "".join(_PRODUCT.findall(" ".join(texts)))
    # The meanings of l and L mention n.
    used += "n" * ("l" in used or "L" in used)
    return {symbol: meaning for symbol, meaning in MEANINGS.items() if symbol in used}
