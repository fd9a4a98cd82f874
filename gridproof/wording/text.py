"""Counts, paragraphs and plain tables."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from gridproof.wording.console import columns, fold


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """A plain table, with its columns aligned on the left, that fits the console if it can."""
    room = columns()
    if (lines := _table(rows, room, "  ")) is not None:
        return "\n".join("\n".join(row) for row in lines)
    # The first column becomes headings, above the others.
    rest = [row[1:] for row in rows]
    lines = _table(rest, room - 2, "  ") or _table(rest, room - 2, " ")
    text = []
    for index, row in enumerate(rows):
        if index == 0 or row[0] != rows[index - 1][0]:
            text.append(row[0])
        text += [f"  {line}" for line in (lines[index] if lines else row[1:])]
    return "\n".join(text)


def _table(rows: Sequence[Sequence[str]], room: int, gap: str) -> list[list[str]] | None:
    """The lines of each row, with the widest cells folded. None if single words are too wide."""
    by_column = list(zip(*rows, strict=True))
    widths = [max(map(len, column)) for column in by_column]
    least = [max(map(len, " ".join(column).split(" "))) for column in by_column]
    room -= len(gap) * (len(widths) - 1)
    if sum(least) > room:
        return None
    while sum(widths) > room:
        widths[max(range(len(widths)), key=lambda i: widths[i] - least[i])] -= 1
    folded = (zip_longest(*map(fold, row, widths), fillvalue="") for row in rows)
    return [[gap.join(map(str.ljust, line, widths)).rstrip() for line in row] for row in folded]


def paragraphs(*blocks: Iterable[str]) -> str:
    return "\n\n".join(filter(None, map("\n".join, blocks)))
