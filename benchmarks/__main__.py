"""All the benchmarks: `python -m benchmarks [NAME ...]`, from the root of a clone.

Each row is a pair measured side by side. The exit code is 1 if a pair disagrees on the answer;
a missed ratio is only reported.
"""

import argparse
import platform
import sys
from collections.abc import Iterator
from typing import NamedTuple

from benchmarks import (
    command_costs,
    exhaustive_speed,
    interpreter_speed,
    port_inference,
    program_speed,
    search_targets,
    spin_gathering,
    viewer_speed,
)
from benchmarks.baseline import BASELINE
from gridproof.wording.verdicts import UNKNOWN
from gridproof.workers.local import available_cores


class Pair(NamedTuple):
    work: str
    ours: float
    beside: float
    unit: str
    faster: float | None = None
    """The target, if it is for `beside / ours` to be at least this."""
    at_most: float | None = None
    """The target, if it is for `ours / beside` to be at most this."""
    gave_up: bool = False
    agree: bool = True

    def __str__(self) -> str:
        if self.at_most is not None:
            ratio = self.ours / self.beside
            target = (
                f"target at most {self.at_most:g}: {'met' if ratio <= self.at_most else 'MISSED'}"
            )
        else:
            ratio = self.beside / self.ours
            target = "no target"
            if self.faster is not None:
                outcome = (
                    "met" if ratio >= self.faster else "not shown" if self.gave_up else "MISSED"
                )
                target = f"target at least {self.faster:g}: {outcome}"
        over = "over " if self.gave_up else ""
        figures = f"{self.ours:.3g} beside {over}{self.beside:.3g} {self.unit}"
        line = f"{self.work}: {figures}; ratio {over}{ratio:.2f}; {target}"
        return line if self.agree else f"{line}; THE ANSWERS DIFFER"


def spin() -> Iterator[Pair]:
    for row in spin_gathering.measure():
        targeted = row["robots"] >= 8
        yield Pair(
            f"{row['work']}, {row['robots']} robots ({row['verdict']}), beside SPIN",
            row["seconds"],
            row["spin_seconds"],
            "CPU s",
            faster=10 if targeted else None,
            gave_up=row["spin_verdict"] == UNKNOWN,
            agree=row["spin_verdict"] in (row["verdict"], UNKNOWN),
        )


def inference() -> Iterator[Pair]:
    found = port_inference.measure()
    unrolled, work = found["unrolled"], "port inference on every grid, beside unrolling on 4x3"
    yield Pair(work, found["seconds"], unrolled["seconds"], "CPU s", agree=unrolled["holds"])


def runs() -> Iterator[Pair]:
    for row in interpreter_speed.measure_runs():
        work = f"{row['work']}, beside {BASELINE}"
        yield Pair(work, row["ours"], row["beside"], "CPU s", faster=2, agree=row["same"])


def skipping() -> Iterator[Pair]:
    for row in interpreter_speed.measure_skipping():
        work = f"{row['work']}, beside every node in every round"
        yield Pair(work, row["ours"], row["beside"], "CPU s", faster=10, agree=row["same"])


def moves() -> Iterator[Pair]:
    for row in interpreter_speed.measure_moves():
        work = f"a move, {row['work']}, beside 10x10"
        yield Pair(work, row["ours"] * 1e6, row["beside"] * 1e6, "µs", at_most=1.5)


def commands() -> Iterator[Pair]:
    for row in command_costs.measure():
        work = f"{row['work']}, beside {row['beside']}"
        yield Pair(work, row["ours"], row["theirs"], row["unit"], at_most=row["at_most"])


def programs() -> Iterator[Pair]:
    for row in program_speed.measure():
        work, target = f"{row['work']}, beside Python", program_speed.TARGET
        yield Pair(work, row["ours"], row["theirs"], row["unit"], at_most=target, agree=row["same"])


def workers() -> Iterator[Pair]:
    one, two = (1000 / rate for rate in search_targets.one_worker_and_two())
    work = "random search, two workers, beside one"
    yield Pair(work, two, one, "ms a run", faster=search_targets.TARGET_SPEEDUP)


def exhaustive() -> Iterator[Pair]:
    works = {
        "given": "exhaustive search from one scenario",
        "resumed": "the rest of it after a stop at half time",
        "faulty": "unoriented-faulty on 3x3 with 4 robots",
        "oriented": "oriented on 3x3 with 4 robots, one worker",
    }
    for name, (ours, theirs) in exhaustive_speed.measure():
        work = f"{works[name]}, beside {BASELINE}"
        yield Pair(work, ours.seconds, theirs.seconds, "s", faster=3 if name == "faulty" else None)
        yield Pair(work, ours.cpu_seconds, theirs.cpu_seconds, "CPU s")
        if name == "oriented":
            yield Pair(work, ours.megabytes, theirs.megabytes, "MiB")
            yield Pair(f"{works[name]}, beside 1 GB", ours.megabytes, 953, "MiB", at_most=1)


def viewer() -> Iterator[str]:
    for name, value in viewer_speed.measure().items():
        yield f"the page of a full 32x32 run, {name.replace('_', ' ')}: {value}"


BENCHMARKS = {
    run.__name__: run
    for run in (
        commands,
        programs,
        workers,
        viewer,
        runs,
        moves,
        skipping,
        exhaustive,
        spin,
        inference,
    )
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", metavar="NAME", nargs="*", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names or list(BENCHMARKS)
    if strangers := [name for name in names if name not in BENCHMARKS]:
        parser.error(f"there is no benchmark {strangers[0]!r}")
    print(f"{available_cores()} cores, {platform.machine()}, Python {platform.python_version()}")
    agree = True
    for index, name in enumerate(names, start=1):
        print(f"\n{name} ({index} of {len(names)})", flush=True)
        try:
            for row in BENCHMARKS[name]():
                print(f"  {row}", flush=True)
                agree &= not isinstance(row, Pair) or row.agree
        except FileNotFoundError as error:
            print(f"  not run: {error.filename or error} is not installed")
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
