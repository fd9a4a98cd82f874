"""What the commands cost as whole processes: the time to start, and memory on long runs.

Run `python benchmarks/command_costs.py`. The two sides of each pair are measured in turn.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "figure-1-full.json"
GRIDPROOF = [sys.executable, str(Path(sys.executable).with_name("gridproof"))]
STARTS = 21

# A process inherits the peak memory of the one that starts it, so a very small one does that.
LAUNCHER = """
import os, sys, time
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
began = time.perf_counter()
pid = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, used = os.wait4(pid, 0)
print(time.perf_counter() - began, used.ru_utime + used.ru_stime, used.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""

PACER = """
from gridproof.parts import go, halt

class Pacer:
    round_limit = {rounds}

    def step(self, view):
        if view.round == self.round_limit:
            return [halt(party.ids) for party in view.active]
        return [go(party.ids, view.round, party.entry or 1) for party in view.active]
"""
"""Every robot moves in every round, so only the length of the run differs within a pair."""


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def cost_of(command: list[str], folder: Path) -> Cost:
    # Both sides keep their bytecode, as an installed package does.
    environment = os.environ | {
        "PYTHONPYCACHEPREFIX": str(folder / "bytecode"),
        "PYTHONDONTWRITEBYTECODE": "",
    }
    launch = [sys.executable, "-IS", "-c", LAUNCHER, *command]
    printed = subprocess.check_output(launch, cwd=folder, env=environment)
    seconds, cpu_seconds, peak = map(float, printed.split())
    return Cost(seconds, cpu_seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))


def row(work: str, beside: str, unit: str, ours: float, theirs: float, most: float) -> dict:
    return {
        "work": work,
        "beside": beside,
        "unit": unit,
        "ours": round(ours, 3),
        "theirs": round(theirs, 3),
        "ratio": round(ours / theirs, 2),
        "at_most": most,
        "met": ours / theirs <= most,
    }


def start_up(folder: Path) -> list[dict]:
    commands = [[*GRIDPROOF, "run", str(EXAMPLE)], [sys.executable, "-c", "import attrs"]]
    # The first pair only writes the bytecode.
    pairs = [[cost_of(command, folder) for command in commands] for _ in range(STARTS + 1)][1:]
    rows = []
    for field, unit in (("seconds", "s"), ("cpu_seconds", "CPU s")):
        ours, theirs = (
            statistics.median(getattr(pair[side], field) for pair in pairs) for side in (0, 1)
        )
        rows.append(row("run on a 4x4 example", 'python -c "import attrs"', unit, ours, theirs, 4))
    return rows


def pacing(folder: Path, scale: int) -> list[str]:
    (folder / f"pacer{scale}.py").write_text(PACER.format(rounds=10_000 * scale))
    robots = [{"id": 1, "at": [0, 0]}, {"id": 2, "at": [3, 3]}]
    scenario = {"algorithm": "oriented", "width": 4, "height": 4, "robots": robots}
    (folder / "pair.json").write_text(json.dumps(scenario))
    return ["pair.json", "--algorithm", f"pacer{scale}.py:Pacer"]


def built_in(folder: Path, scale: int) -> list[str]:
    size = f"4x{20 * scale}"
    return ["--algorithm", "unoriented-faulty", "--size", size, "--robots", "16"]


def peak_memory(folder: Path) -> list[dict]:
    rows = []
    for label, options, checking in (
        ("robots that never rest", pacing, ["check"]),
        ("unoriented-faulty", built_in, ["check", "--exact"]),
    ):
        peaks, rounds = [], []
        # The first run only writes the bytecode, and compiling takes memory.
        for scale in (1, 1, 10):
            running = ["run", *options(folder, scale), "--trace", "trace"]
            commands = ([*GRIDPROOF, *running], [*GRIDPROOF, *checking, "trace"])
            peaks.append([cost_of(command, folder).megabytes for command in commands])
            end = (folder / "trace").read_text().splitlines()[-1]
            rounds.append(json.loads(end)["end"]["rounds"])
        for name, short, long in zip(("run --trace", " ".join(checking)), *peaks[1:], strict=True):
            work = f"peak memory of {name}, {label}, {rounds[2]:,} rounds"
            rows.append(row(work, f"{rounds[1]:,} rounds", "MiB", long, short, 1.2))
    return rows


def measure() -> list[dict]:
    with tempfile.TemporaryDirectory() as name:
        return [*start_up(Path(name)), *peak_memory(Path(name))]


if __name__ == "__main__":
    print(json.dumps(measure(), indent=2))
