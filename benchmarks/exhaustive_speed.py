"""Exhaustive search as a whole command, beside the baseline commit.

Run `python -m benchmarks exhaustive`. A search that does not end in `proved` stops it.
"""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.baseline import ROOT, command_in, exported
from benchmarks.command_costs import Cost, cost_of
from gridproof.exhaustive.targets import DEEP
from gridproof.formats.scenario_file import save_scenario

FAULTY = "--algorithm unoriented-faulty --size 3x3 --robots 4"
ORIENTED = "--algorithm oriented --size 3x3 --robots 4 --workers 1"
GIVEN = "given.json --crashes 2"
SCENARIO = next(t for t in DEEP if t.name == "unoriented-faulty-4x4-scattered").scope.scenario


class Row(NamedTuple):
    ours: Cost
    baseline: Cost


def measure() -> Iterator[tuple[str, Row]]:
    with exported() as baseline, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        save_scenario(SCENARIO, folder / "given.json")

        def search(root: Path, limits: str) -> list[str]:
            return [*command_in(root), "search", "--exhaustive", *limits.split()]

        def resumed(root: Path, whole: Cost) -> Cost:
            """What is left to do after a stop at half time."""
            command = search(root, f"{GIVEN} --checkpoint {root.name}.checkpoint")
            stop = [*command, f"--seconds={whole.seconds / 2}"]
            subprocess.run(stop, cwd=folder, stdout=subprocess.DEVNULL, check=False)
            return cost_of(command, folder)

        def both(limits: str) -> Row:
            return Row(*(cost_of(search(root, limits), folder) for root in (ROOT, baseline)))

        yield "given", (given := both(GIVEN))
        yield "resumed", Row(resumed(ROOT, given.ours), resumed(baseline, given.baseline))
        yield "faulty", both(FAULTY)
        yield "oriented", both(ORIENTED)
