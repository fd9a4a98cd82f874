"""The folder of a sweep, and which of its files an earlier sweep wrote."""

import csv
import re
from pathlib import Path

from attrs import fields

from gridproof.formats.folder import OutputFolder, content, saved_scenario
from gridproof.formats.text import PathLike
from gridproof.sweeping.measure import Measurement

TABLE, VIOLATION = "sweep.csv", "violation.json"
_LEGEND_OF = {"rounds.svg": "last halt", "bits.svg": "most bits held"}


def sweep_folder(path: PathLike, plots: bool) -> OutputFolder:
    return OutputFolder(path, _is_ours, [TABLE, *(_LEGEND_OF if plots else ())])


def _is_ours(file: Path) -> bool:
    if file.name == TABLE:
        return bool(_rows(file))
    if file.name in _LEGEND_OF:
        text = content(file)
        return "Matplotlib" in text and f">{_LEGEND_OF[file.name]}</text>" in text
    if not re.fullmatch(r"violation(-\d+)?\.json", file.name):
        return False
    # A user can save a scenario too, so the table must have this very run.
    if (scenario := saved_scenario(file)) is None:
        return False
    run = (scenario.algorithm, scenario.grid.width, len(scenario.robots), len(scenario.crashes))
    return any(
        row["violations"]
        and [row[name] for name in ("algorithm", "side", "robots", "crashes")] == [*map(str, run)]
        for row in _rows(file.with_name(TABLE))
    )


def _rows(table: Path) -> list[dict[str, str]]:
    """Empty unless the file has our columns, and only those."""
    try:
        head, *rows = csv.reader(content(table).splitlines())
        found = [dict(zip(head, row, strict=True)) for row in rows]
    except (ValueError, csv.Error):
        return []
    ours = {field.name for field in fields(Measurement)}
    needed = {"algorithm", "side", "robots", "crashes", "last_halt", "violations"}
    return found if needed <= set(head) <= ours else []
