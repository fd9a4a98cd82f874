"""Whole commands with `--program` in JavaScript, beside the same algorithm as a Python file.

Run `python -m benchmarks programs`. CPU time covers every process: workers and programs too.
"""

import json
import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
TARGET = 3
REPEATS = 3

ROTOR = "examples/robot.js", "examples/robot.py:Rotor"
DEPTH_FIRST = "benchmarks/depth_first.js", "examples/depth_first.py:DepthFirst"
WORK = [
    (ROTOR, "run --size 4x4 --robots 16"),
    (ROTOR, "run --size 12x12 --robots 144 --placement heap"),
    (DEPTH_FIRST, "run --size 24x24 --robots 576 --placement heap"),
    (DEPTH_FIRST, "run --size 48x48 --robots 2304 --placement heap"),
    (ROTOR, "search --size 5x5 --runs 100 --workers 1"),
    (DEPTH_FIRST, "search --size 5x5 --placement heap --crashes 0 --runs 300 --workers 1"),
    (ROTOR, "search --size 2x2 --robots 3 --exhaustive --workers 1"),
    (ROTOR, "search --size 3x2 --robots 4 --exhaustive --workers 1"),
]
_COMPARED = ("dispersed", "rounds", "moves", "verdict", "runs")


def _cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _timed(words: list[str]) -> tuple[float, float, list[Any]]:
    command = [sys.executable, "-m", "gridproof", *words, "--json"]
    wall, cpu = time.perf_counter(), _cpu_seconds()
    output = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    wall, cpu = time.perf_counter() - wall, _cpu_seconds() - cpu
    return wall, cpu, list(map(json.loads(output).get, _COMPARED))


def measure() -> Iterator[dict[str, Any]]:
    """The two take turns, and the best time of each counts."""
    if shutil.which("node") is None:
        raise FileNotFoundError("node")
    for (script, spec), work in WORK:
        options = ["--program", f"node {script}"], ["--algorithm", spec]
        pairs = [[_timed(work.split() + option) for option in options] for _ in range(REPEATS)]
        ours, theirs = zip(*pairs, strict=True)
        for index, unit in enumerate(("s", "CPU s")):
            yield {
                "work": f"{Path(script).name}, {work}",
                "ours": min(run[index] for run in ours),
                "theirs": min(run[index] for run in theirs),
                "unit": unit,
                "same": ours[0][2] == theirs[0][2],
            }
