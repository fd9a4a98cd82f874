"""Seeker gathering: our proof for every grid beside SPIN on gathering.pml, on 4x4, in CPU seconds.

SPIN's time includes generating and compiling. It also plays the paper's Stage 2, read literally,
where it finds two crowds with 6 robots and none with 5.
"""

import re
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.proof_time import seconds_to_prove
from gridproof.wording.text import aligned
from gridproof.wording.verdicts import PROVED, REFUTED, UNKNOWN

MODEL = Path(__file__).with_name("gathering.pml")
SIDE = 4
ROBOTS = (4, 6, 8, 12)
LIMIT_SECONDS, LIMIT_MEGABYTES = 40, 4096

Result = tuple[str, float]


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _limit_time() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (LIMIT_SECONDS, LIMIT_SECONDS))


def spin(robots: int, *flags: str) -> Result:
    """The verdict is unknown if the search meets the limit on time or memory."""
    defines = [f"-D{name}" for name in (f"SIDE={SIDE}", f"ROBOTS={robots}", *flags)]
    build = ["cc", "-O2", "-w", "-DSAFETY", "-DNOFAIR", "-DNOREDUCE", f"-DMEMLIM={LIMIT_MEGABYTES}"]
    began = _children_seconds()
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(MODEL, folder)
        for command in (["spin", *defines, "-a", MODEL.name], [*build, "-o", "pan", "pan.c"]):
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        search = subprocess.run(
            ["./pan", "-n"], cwd=folder, capture_output=True, text=True, preexec_fn=_limit_time
        )
    seconds = _children_seconds() - began
    if "assertion violated" in search.stdout:
        return REFUTED, seconds
    cut_short = re.search("not completed|too small|-DMEMLIM bound", search.stdout)
    return PROVED if "errors: 0" in search.stdout and not cut_short else UNKNOWN, seconds


def _row(work: str, robots: int, own: Result, other: Result) -> dict[str, object]:
    return {
        "work": work,
        "robots": robots,
        "verdict": own[0],
        "seconds": round(own[1], 2),
        "spin_verdict": other[0],
        "spin_seconds": round(other[1], 2),
        "ratio": round(other[1] / own[1], 1),
        "ratio_is_lower_bound": other[0] == UNKNOWN,
    }


def measure() -> list[dict[str, object]]:
    """One row for each pair measured. `ratio` is SPIN's time over ours."""
    own = PROVED, seconds_to_prove("unoriented-faulty", "one-corner")
    return [_row("repaired, whole stage", robots, own, spin(robots)) for robots in ROBOTS]


def main() -> int:
    if missing := [tool for tool in ("spin", "cc") if shutil.which(tool) is None]:
        print(f"{missing[0]} is needed: apt-get install spin gcc", file=sys.stderr)
        return 2
    rows = measure()
    print(aligned([list(rows[0]), *[[str(value) for value in row.values()] for row in rows]]))
    print(f"SPIN's search is limited to {LIMIT_SECONDS} CPU seconds and {LIMIT_MEGABYTES} MB.")
    for robots in (5, 6):
        print(f"The paper's Stage 2 with {robots} robots, none alone: {spin(robots, 'PAPER')[0]}")
    return int(any(row["spin_verdict"] not in (row["verdict"], UNKNOWN) for row in rows))


if __name__ == "__main__":
    sys.exit(main())
