"""The folder of a sweep, and which of its files an earlier sweep wrote."""

import csv
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from attrs import fields

from gridproof.files.folder import OutputFolder
from gridproof.files.in_use import files_in_use
from gridproof.files.reading import PathLike, content
from gridproof.files.writing import write_text
from gridproof.formats.scenario_file import saved_scenario
from gridproof.sweeping.measure import Measurement
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import DONE

TABLE, VIOLATION = "sweep.csv", "violation.json"
_LEGEND_OF = {"rounds.svg": "last halt", "bits.svg": "most bits held"}


def sweep_folder(path: PathLike, plots: bool) -> OutputFolder:
    return OutputFolder(path, _is_ours, [TABLE, *(_LEGEND_OF if plots else ())])


def write_plots(rows: Sequence[Measurement], folder: Path) -> list[Path]:
    """A worker draws them, because NumPy ends a process that is short of memory with exit 1."""
    with LocalPool(1) as pool:
        pool.submit("plots", partial(_plots, rows))
        (drawn,) = pool.outcomes()
    if drawn.status != DONE:
        cause = " ".join(drawn.error.split())[:300]
        files_in_use().unsaved["plots"] = f"cannot draw the plots: {cause}"
        return []
    files = {folder / f"{unit}.svg": svg for unit, svg in drawn.value.items()}
    for path, svg in files.items():
        write_text(path, svg)
    return list(files)


def _plots(rows: Sequence[Measurement]) -> dict[str, str]:
    from gridproof.sweeping.plots import plots

    return plots(rows)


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
