"""How soon `gridproof search` finds each known fault, and that it finds none in `repaired`.

    python benchmarks/search_targets.py [WORD ...]    the errata, the repairs and the mutants
    python benchmarks/search_targets.py --soak 20     `repaired`, for 20 minutes in all

Search is given the algorithm, a range of sizes and, where several faults would show, the
invariant. It is never given a scenario. Exits 1 if a target is missed.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from attrs import frozen

from gridproof.formats.scenario_file import load_scenario
from gridproof.verify import mutants
from gridproof.verify.mutants import MUTANTS, Mutant, write_broken_copy
from invariants.monitor import check_run
from reference.variants import ALGORITHMS, ORIENTED, PAPER, REPAIRS_OF

SIDE = 6
LONE_CORNER_ROBOTS = 4
STORED = Path(mutants.__file__).parent / "counterexamples"
LARGER_SIDE: dict[str, int] = {}
"""Mutants that need more room than 6x6."""


@frozen
class Target:
    name: str
    options: tuple[str, ...]
    side: int = SIDE
    mutant: Mutant | None = None


def targets() -> Iterator[Target]:
    errata: dict[tuple[str, ...], None] = {}
    for path in sorted(STORED.glob("*.json")):
        scenario = load_scenario(path)
        if scenario.variant == PAPER and scenario.grid.sides.long <= SIDE:
            readings = [word for name in sorted(scenario.readings) for word in ("--reading", name)]
            for violation in check_run(scenario).violations:
                errata[scenario.algorithm, *readings, "--invariant", violation.invariant] = None
    for algorithm, *options in sorted(errata):
        name = " ".join(["paper", algorithm, *options[1::2]])
        yield Target(name, ("--algorithm", algorithm, "--variant", PAPER, *options))
    for algorithm in ALGORITHMS:
        for repair in sorted(REPAIRS_OF[algorithm]):
            options = ["--algorithm", algorithm, "--without", repair]
            yield Target(f"{algorithm} without {repair}", tuple(options))
    for mutant in MUTANTS:
        if not mutant.harmless:
            side = LARGER_SIDE.get(mutant.name, SIDE)
            yield Target(f"mutant {mutant.name}", ("--algorithm", mutant.algorithm), side, mutant)


def search(*options: str, mutant: Mutant | None = None) -> dict[str, Any]:
    """The command's JSON, with the wall and CPU seconds of the whole process."""
    with tempfile.TemporaryDirectory() as folder:
        if mutant is not None:
            write_broken_copy(mutant, Path(folder))
        command = [sys.executable, "-m", "gridproof", "search", "--json", *options]
        began, cpu = time.monotonic(), sum(os.times()[2:4])
        done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=False)
    if not done.stdout:
        sys.exit(f"search {' '.join(options)} ended with exit code {done.returncode}")
    times = {"wall": time.monotonic() - began, "cpu": sum(os.times()[2:4]) - cpu}
    return dict(json.loads(done.stdout)) | times


def show(name: str, result: dict[str, Any], outcome: str) -> None:
    spent = f"{result['wall']:6.1f} s {result['cpu']:6.1f} CPU s {result['runs']:7,} runs"
    print(f"{name:52} {spent}  {outcome}", flush=True)


def describe(result: dict[str, Any]) -> str:
    if not result["found"]:
        return "nothing found"
    found = result["scenario"]
    return (
        f"{result['violations'][0]['invariant']} on {found['width']}x{found['height']},"
        f" robots: {len(found['robots'])}, crashes: {len(found['crashes'])}"
    )


def hunt(words: list[str], seconds: float, common: list[str]) -> bool:
    met = []
    for target in targets():
        if not words or any(word in target.name for word in words):
            sizes = ["--min-size", "2x2", "--size", f"{target.side}x{target.side}"]
            options = [*target.options, *sizes, "--seconds", str(seconds), "--no-shrink", *common]
            result = search(*options, mutant=target.mutant)
            met.append(result["found"] and result["wall"] <= seconds)
            show(target.name, result, describe(result) + ("" if met[-1] else "  MISSED"))
    for algorithm in ALGORITHMS[1:]:
        name = f"shrunk lone corner, {algorithm}"
        if not words or any(word in name for word in words):
            options = ["--algorithm", algorithm, "--without", "collect-lone", "--size", "6x6"]
            result = search(*options, "--invariant", "dispersion", *common)
            met.append(result["found"] and len(result["scenario"]["robots"]) <= LONE_CORNER_ROBOTS)
            show(name, result, describe(result) + ("" if met[-1] else "  MISSED"))
    print(f"{sum(met)} of {len(met)} targets met")
    return bool(met) and all(met)


def soak(minutes: float, common: list[str]) -> bool:
    """The time is shared out by how much each algorithm has to show."""
    plans = [
        ([ORIENTED], 9, 1),
        ([ORIENTED, "--unknown-size"], 9, 1),
        (["unoriented"], 9, 2),
        (["unoriented-faulty"], 6, 4),
        (["unoriented-faulty"], 10, 2),
    ]
    clean = True
    for algorithm, side, share in plans:
        seconds = 60 * minutes * share / sum(plan[2] for plan in plans)
        sizes = ["--min-size", "2x2", "--size", f"{side}x{side}"]
        result = search("--algorithm", *algorithm, *sizes, "--seconds", str(seconds), *common)
        show(f"{' '.join(algorithm)} to {side}x{side}", result, describe(result))
        if result["found"]:
            print(*result["account"], json.dumps(result["scenario"]), sep="\n")
        clean &= result["verdict"] == "tested"
    return clean


def main() -> int:
    parser = argparse.ArgumentParser(description="Time gridproof search on the known faults.")
    parser.add_argument("words", metavar="WORD", nargs="*", help="only targets named with these")
    parser.add_argument("--soak", metavar="MINUTES", type=float, help="search `repaired` instead")
    parser.add_argument("--seconds", type=float, default=60, help="the limit for each target")
    parser.add_argument("--seed", default="0")
    parser.add_argument("--workers")
    arguments = parser.parse_args()
    common = ["--seed", arguments.seed]
    if arguments.workers:
        common += ["--workers", arguments.workers]
    if arguments.soak is not None:
        return 0 if soak(arguments.soak, common) else 1
    return 0 if hunt(arguments.words, arguments.seconds, common) else 1


if __name__ == "__main__":
    sys.exit(main())
