"""Measurements as a CSV file, and their worst cases as a table."""

import csv
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from attrs import astuple, evolve, fields

from gridproof.files.writing import whole_file
from gridproof.sweeping.measure import Measurement

_SHOWN = (
    "algorithm",
    "side",
    "diameter",
    "last_move",
    "last_halt",
    "paper_rounds",
    "repaired_rounds",
    "memory_bits",
    "repaired_bits",
)


def write_csv(rows: Sequence[Measurement], path: Path) -> None:
    with whole_file(path) as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(field.name for field in fields(Measurement))
        writer.writerows(map(astuple, rows))


def worst_cases(rows: Sequence[Measurement]) -> list[Measurement]:
    """For each algorithm and side, the most that any run took. `rows` are in that order."""
    groups = (list(group) for _, group in groupby(rows, lambda row: (row.algorithm, row.side)))
    return [
        evolve(
            group[0],
            last_move=max(row.last_move for row in group),
            last_halt=max(row.last_halt for row in group),
            memory_bits=max(row.memory_bits for row in group),
        )
        for group in groups
    ]


def summary(rows: Sequence[Measurement]) -> list[list[str]]:
    """A table of the worst cases, with its head."""
    lines = [[name.replace("_", " ") for name in _SHOWN]]
    for row in worst_cases(rows):
        values = (getattr(row, name) for name in _SHOWN)
        lines.append(["-" if value is None else str(value) for value in values])
    return lines
