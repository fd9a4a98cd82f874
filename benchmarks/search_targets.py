"""How soon `gridproof search` finds each known fault, and that it finds none in `repaired`.

    python benchmarks/search_targets.py [WORD ...]    the errata, the repairs and the mutants
    python benchmarks/search_targets.py --soak 20     `repaired`, for 20 minutes in all
    python benchmarks/search_targets.py --scaling     runs a second, with one worker and two
    python benchmarks/search_targets.py --waves       second waves of `unoriented-two-waves`

Search is given the algorithm, a range of sizes and, for `paper`, where several faults would
show, the invariant. It is never given a scenario. Exits 1 if a target is missed.
"""

import argparse
import json
import math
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
from gridproof.mutation.mutant import Mutant
from gridproof.mutation.named import AT_LARGE, HARMLESS, NAMED, SIZE_UNKNOWN
from gridproof.searching.api import search
from gridproof.verification.evidence.stored_runs import COUNTEREXAMPLES as STORED
from invariants.monitor import check_run
from reference.variants import (
    ALGORITHMS,
    ORIENTED,
    PAPER,
    REPAIRS_OF,
    TWO_WAVES,
    UNORIENTED,
    UNORIENTED_FAULTY,
    Reading,
    Repair,
)

SIDE = 6
TARGET_SECONDS = 60
LONE_CORNER_ROBOTS = 4
TARGET_SPEEDUP = 1.8
SECOND_WAVE_MUTANTS, SECOND_WAVE_SIDE = ("one-wave", "close-the-wrong-column"), 8
"""A second wave needs a team with fewer robots than its column has free nodes: 8x8 at least."""
TWO_WAVES_SIDE = 10
"""`unoriented-two-waves` needs more room for its second wave."""
SEARCHED = {Reading.EARLY_STOP, Reading.REGROUP}
"""The runs stored for other readings show faults that the literal reading has too."""

SOAK = (
    # The algorithm, the least and the largest size, and the share of the time.
    ((ORIENTED,), "2x2", "12x12", 3),
    ((ORIENTED, "--unknown-size"), "2x2", "12x12", 3),
    ((ORIENTED,), "10x2", "40x4", 1),
    ((ORIENTED, "--unknown-size"), "2x10", "4x40", 1),
    ((UNORIENTED,), "2x2", "9x9", 6),
    ((UNORIENTED,), "2x10", "4x40", 2),
    ((UNORIENTED_FAULTY,), "2x2", "4x4", 4),
    ((UNORIENTED_FAULTY,), "3x3", "6x6", 10),
    ((UNORIENTED_FAULTY,), "5x5", "10x10", 4),
    ((UNORIENTED_FAULTY,), "8x8", "9x9", 4),
    ((UNORIENTED_FAULTY,), "2x3", "2x40", 2),
    ((UNORIENTED_FAULTY,), "7x3", "40x4", 2),
    ((UNORIENTED, "--unknown-size"), "2x2", "9x9", 2),
    ((UNORIENTED_FAULTY, "--unknown-size"), "2x2", "9x9", 4),
    ((TWO_WAVES,), "2x2", "6x6", 6),
    ((TWO_WAVES,), "3x7", "4x30", 2),
    ((TWO_WAVES,), "7x3", "30x4", 2),
    ((TWO_WAVES,), "9x9", "12x12", 6),
)


@frozen
class Target:
    name: str
    options: tuple[str, ...]
    least_side: int = 2
    side: int = SIDE
    mutant: Mutant | None = None
    most_robots: float = math.inf
    """In the find, once it is shrunk."""


def errata() -> Iterator[Target]:
    """The invariants that stored runs of `paper` break. Grids two wide would mask the others."""
    faults = {(UNORIENTED_FAULTY, (), "one-crowd", 3)}
    for path in STORED.glob("*.json"):
        scenario = load_scenario(path)
        sides, readings = scenario.grid.sides, tuple(sorted(scenario.readings))
        if scenario.variant == PAPER and sides.long <= SIDE and scenario.readings <= SEARCHED:
            least = 2 if sides.short == 2 < sides.long else 3
            broken = (violation.invariant for violation in check_run(scenario).violations)
            faults.update((scenario.algorithm, readings, name, least) for name in broken)
    for algorithm, readings, invariant, least in sorted(faults):
        name = " ".join(["paper", algorithm, *readings, invariant, f"from {least}x{least}"])
        options = ["--algorithm", algorithm, "--variant", PAPER, "--invariant", invariant]
        options += [f"--reading={reading}" for reading in readings]
        yield Target(name, tuple(options), least)


def targets() -> Iterator[Target]:
    yield from errata()
    for algorithm in ALGORITHMS:
        for repair in sorted(REPAIRS_OF[algorithm]):
            name, options = f"{algorithm} without {repair}", ("--algorithm", algorithm)
            options += ("--without", repair)
            late = repair in (Repair.SECOND_WAVE, Repair.TICKETS)
            yield Target(name, options, *((TWO_WAVES_SIDE,) * 2 if late else (2, SIDE)))
            if repair == Repair.COLLECT_LONE:
                options += ("--invariant", "dispersion")
                yield Target(f"{name} dispersion", options, 3, most_robots=LONE_CORNER_ROBOTS)
    for mutant in NAMED:
        if mutant.name not in HARMLESS and mutant not in AT_LARGE:
            sides = (SECOND_WAVE_SIDE,) * 2 if mutant.name in SECOND_WAVE_MUTANTS else (2, SIDE)
            sides = (TWO_WAVES_SIDE,) * 2 if mutant.name == "one-ticket-for-all" else sides
            untold = ("--unknown-size",) if mutant in SIZE_UNKNOWN else ()
            how = ("--algorithm", *mutant.algorithms, *untold)
            yield Target(f"mutant {mutant.name}", how, *sides, mutant)


def command(*options: str, mutant: Mutant | None = None) -> dict[str, Any]:
    """The JSON of `gridproof search`, with the wall and CPU seconds of the whole process."""
    with tempfile.TemporaryDirectory() as folder:
        if mutant is not None:
            mutant.write_copy(Path(folder))
        words = [sys.executable, "-m", "gridproof", "search", "--json", *options]
        began, cpu = time.monotonic(), sum(os.times()[2:4])
        done = subprocess.run(words, cwd=folder, stdout=subprocess.PIPE, check=False)
    if not done.stdout:
        sys.exit(f"search {' '.join(options)} ended with exit code {done.returncode}")
    times = {"wall": time.monotonic() - began, "cpu": sum(os.times()[2:4]) - cpu}
    return dict(json.loads(done.stdout)) | times


def show(name: str, result: dict[str, Any], remark: str = "") -> None:
    outcome = "nothing found" if result["verdict"] == "tested" else f"stopped: {result['stopped']}"
    if result["found"]:
        found = result["scenario"]
        outcome = (
            f"{result['violations'][0]['invariant']} on {found['width']}x{found['height']},"
            f" robots: {len(found['robots'])}, crashes: {len(found['crashes'])}"
        )
    if reached := result["reached"]:
        outcome += "; {:,} with a second wave, {:,} with crashes in it".format(*reached.values())
    spent = f"{result['wall']:6.1f} s {result['cpu']:6.1f} CPU s {result['runs']:7,} runs"
    print(f"{name:56} {spent}  {outcome}{remark}", flush=True)


def hunt(words: list[str], common: list[str], folder: Path | None = None) -> bool:
    """The time includes shrinking. On a busy machine, CPU seconds stand in for the clock."""
    met = []
    for target in targets():
        if words and not any(word in target.name for word in words):
            continue
        least, side = target.least_side, target.side
        options = [*target.options, "--min-size", f"{least}x{least}", "--size", f"{side}x{side}"]
        if folder is not None:
            options += ["--out", str(folder.resolve() / f"{target.name.replace(' ', '-')}.json")]
        result = command(*options, *common, mutant=target.mutant)
        met.append(
            result["found"]
            and min(result["wall"], result["cpu"]) <= TARGET_SECONDS
            and len(result["scenario"]["robots"]) <= target.most_robots
        )
        show(target.name, result, "" if met[-1] else "  MISSED")
    print(f"{sum(met)} of {len(met)} targets met")
    return bool(met) and all(met)


def soak(minutes: float, common: list[str]) -> bool:
    """Whether the repaired algorithms survive `minutes` of search in all."""
    clean, runs = True, 0
    for algorithm, least, size, share in SOAK:
        seconds = 60 * minutes * share / sum(plan[-1] for plan in SOAK)
        limits = ["--min-size", least, "--size", size, "--seconds", str(seconds)]
        result = command("--algorithm", *algorithm, *limits, *common)
        show(f"{' '.join(algorithm)}, {least} to {size}", result)
        if result["found"]:
            print(*result["account"], json.dumps(result["scenario"]), sep="\n")
        clean &= result["verdict"] == "tested"
        runs += result["runs"]
    print(f"{runs:,} runs, {'nothing found' if clean else 'NOT CLEAN'}")
    return clean


def second_waves(common: list[str], runs: int = 100) -> bool:
    """Whether a search that is told only the size has crashes in a second wave."""
    met = True
    for size in ("10x10", "8x12"):
        result = command("--algorithm", TWO_WAVES, "--size", size, "--runs", str(runs), *common)
        show(f"{TWO_WAVES}, {size}", result)
        met &= result["verdict"] == "tested" and all(result["reached"].values())
    return met


def runs_per_second(workers: int, runs: int = 700) -> float:
    """Of one seeded search, which makes the same runs with any number of workers."""
    began = time.monotonic()
    result = search(algorithm=UNORIENTED_FAULTY, size=(4, 4), runs=runs, workers=workers)
    assert result.runs == runs, result
    return runs / (time.monotonic() - began)


def one_worker_and_two() -> tuple[float, float]:
    """The median of three pairs, since a shared machine's speed drifts by a fifth."""
    pairs = [(runs_per_second(1), runs_per_second(2)) for _ in range(3)]
    return sorted(pairs, key=lambda pair: pair[1] / pair[0])[1]


def scaling() -> bool:
    one, two = one_worker_and_two()
    print(f"runs a second: {one:.1f} with one worker, {two:.1f} with two; {two / one:.2f} times")
    return two / one >= TARGET_SPEEDUP


def main() -> int:
    parser = argparse.ArgumentParser(description="Time gridproof search on the known faults.")
    add = parser.add_argument
    add("words", metavar="WORD", nargs="*", help="only targets named with these")
    add("--soak", metavar="MINUTES", type=float, help="search `repaired` instead")
    add("--scaling", action="store_true", help="compare two workers with one instead")
    add("--waves", action="store_true", help="count the second waves instead")
    add("--seconds", default=str(TARGET_SECONDS), help="when to give up on a target")
    add("--out", metavar="DIR", type=Path, help="keep the finds in this existing folder")
    add("--seed", default="0")
    add("--workers")
    arguments = parser.parse_args()
    common = ["--seed", arguments.seed]
    if arguments.workers:
        common += ["--workers", arguments.workers]
    if arguments.scaling:
        met = scaling()
    elif arguments.waves:
        met = second_waves(common)
    elif arguments.soak is not None:
        met = soak(arguments.soak, common)
    else:
        met = hunt(arguments.words, [*common, "--seconds", arguments.seconds], arguments.out)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
