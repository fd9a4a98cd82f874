"""Seeker gathering on 4x4: our proof beside SPIN on gathering.pml, in CPU seconds.

SPIN is run twice on the repaired algorithm: over the whole stage, and over just the two facts
about one epoch to which our proof reduces it. Its time includes generating and compiling.
"""

import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from attrs import evolve

from gridproof.running.wording import aligned
from gridproof.verify.claim import PROVED, REFUTED, UNKNOWN
from gridproof.verify.solving import SolverOptions, prove
from reference.variants import PAPER, REPAIRED, UNORIENTED_FAULTY
from smt_models.gathering import small
from smt_models.gathering.catalog import REPAIRED_SMALL, SMALLEST, TWO_CROWDS
from smt_models.gathering.ring import Ring
from smt_models.gathering.stage import Stage
from smt_models.query import Contract, Query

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


def ours(contract: Contract, queries: Callable[[], Iterable[Query]]) -> Result:
    """As `verify` does it: building the formulas, their witnesses and any replay are included."""
    began = time.process_time()
    finding = prove(evolve(contract, queries=queries), SolverOptions())
    verdict = REFUTED if finding.failures else UNKNOWN if finding.doubt else PROVED
    return verdict, time.process_time() - began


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


def _repaired(robots: int) -> list[dict[str, object]]:
    own = ours(REPAIRED_SMALL, lambda: small.by_epochs(_stage(REPAIRED), robots))
    return [
        _row("repaired, whole stage", robots, own, spin(robots)),
        _row("repaired, one epoch", robots, own, spin(robots, "LEMMAS")),
    ]


def _paper(robots: int) -> dict[str, object]:
    counts = range(TWO_CROWDS, robots + 1)
    own = ours(SMALLEST, lambda: (small.among_crowds(_stage(PAPER), count) for count in counts))
    return _row("paper, no lone robot", robots, own, spin(robots, "PAPER"))


def _stage(variant: str) -> Stage:
    return Stage(UNORIENTED_FAULTY, variant, Ring(SIDE, SIDE))


def measure() -> list[dict[str, object]]:
    """One row for each pair measured. `ratio` is SPIN's time over ours."""
    return [*[row for robots in ROBOTS for row in _repaired(robots)], _paper(5), _paper(6)]


def main() -> int:
    if missing := [tool for tool in ("spin", "cc") if shutil.which(tool) is None]:
        print(f"{missing[0]} is needed: apt-get install spin gcc", file=sys.stderr)
        return 2
    rows = measure()
    print(aligned([list(rows[0]), *[[str(value) for value in row.values()] for row in rows]]))
    print(f"SPIN's search is limited to {LIMIT_SECONDS} CPU seconds and {LIMIT_MEGABYTES} MB.")
    return int(any(row["spin_verdict"] not in (row["verdict"], UNKNOWN) for row in rows))


if __name__ == "__main__":
    sys.exit(main())
