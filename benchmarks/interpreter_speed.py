"""The interpreter beside itself: earlier, without skipping, and on larger grids. In CPU seconds."""

import filecmp
import hashlib
import io
import tempfile
import time
from collections.abc import Iterable, Iterator
from itertools import count, product
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.baseline import ROOT, command_in, exported
from benchmarks.command_costs import cost_of
from gridproof.formats.trace_writer import TraceWriter
from gridproof.scenarios.generate import random_grid, random_robots
from invariants.monitor import check_run
from invariants.quick_driver import QuickDriver
from reference.driver import PlainDriver
from reference.engine import Occupancy, Round
from reference.grid import Node
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, ORIENTED, UNORIENTED, UNORIENTED_FAULTY


class EveryNodeDriver(QuickDriver):
    """Calls the rules for every occupied node in every round."""

    def next_round(self) -> int:
        return self.round + 1

    def _awake(self, number: int, thinned: Occupancy) -> set[Node]:
        return set(self.nodes)


def full_grid(algorithm: str, side: int, seed: int = 0) -> Scenario:
    """As many robots as nodes, each on a random node, with random ports."""
    rng = Random(seed)
    grid = random_grid(rng, side, side, algorithm == ORIENTED)
    return Scenario(algorithm, grid, random_robots(rng, grid, side * side))


def timed_run(scenario: Scenario, driver: type[PlainDriver]) -> tuple[float, str]:
    """The time with all invariants on, less the time to write the trace, and the trace's digest."""
    stream, writing = io.StringIO(), 0.0
    writer = TraceWriter(stream, scenario)

    def write(played: Round, _: PlainDriver) -> None:
        nonlocal writing
        began = time.process_time()
        writer.observe(played)
        writing += time.process_time() - began

    began = time.process_time()
    report = check_run(scenario, observers=[write], driver=driver)
    seconds = time.process_time() - began - writing
    writer.finish()
    assert report.dispersed and not report.violations
    return seconds, hashlib.sha256(stream.getvalue().encode()).hexdigest()


def measure_runs(side: int = 24) -> Iterator[dict[str, Any]]:
    """`run --trace` as a whole command, beside the baseline commit."""
    with exported() as baseline, tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def seconds(root: Path, trace: str, options: str) -> float:
            words = f"run --algorithm {UNORIENTED_FAULTY} --trace {trace} {options}".split()
            return cost_of([*command_in(root), *words], folder).cpu_seconds

        for root in (ROOT, baseline):
            seconds(root, "bytecode-only", "--size 3x3 --robots 2")
        for crashes, placement in product((0, side**2 // 4), ("scattered", "heap")):
            options = f"--size {side}x{side} --robots {side**2} --placement {placement}"
            options += f" --crashes {crashes}"
            before = seconds(ROOT, "ours", options)
            theirs = seconds(baseline, "theirs", options)
            ours = (before + seconds(ROOT, "ours", options)) / 2
            same = filecmp.cmp(folder / "ours", folder / "theirs", shallow=False)
            work = f"run --trace, full {side}x{side}, {placement}, {crashes} crashes"
            yield {"work": work, "ours": ours, "beside": theirs, "same": same}


def measure_skipping(side: int = 32) -> Iterator[dict[str, Any]]:
    for algorithm in (UNORIENTED, UNORIENTED_FAULTY):
        scenario = full_grid(algorithm, side)
        # Ours is timed on both sides of the long run, since a shared machine's speed drifts.
        before, trace = timed_run(scenario, QuickDriver)
        plain, plain_trace = timed_run(scenario, EveryNodeDriver)
        ours = (before + timed_run(scenario, QuickDriver)[0]) / 2
        work = f"{algorithm}, full {side}x{side}"
        yield {"work": work, "ours": ours, "beside": plain, "same": trace == plain_trace}


def ten_pairs(algorithm: str, side: int, seed: int = 0) -> Scenario:
    """The same twenty robots on any grid, so that larger crowds cannot flatter larger grids."""
    rng = Random(seed)
    grid = random_grid(rng, side, side, algorithm == ORIENTED)
    return Scenario(algorithm, grid, random_robots(rng, grid, 20, "pairs"))


def seconds_per_move(scenarios: Iterable[Scenario], least_seconds: float = 3) -> float:
    seconds, moves = 0.0, 0
    for scenario in scenarios:
        began = time.process_time()
        moves += check_run(scenario).moves
        seconds += time.process_time() - began
        if seconds >= least_seconds:
            break
    return seconds / moves


def measure_moves() -> list[dict[str, Any]]:
    rows = []
    workloads = [(ORIENTED, "full", full_grid), *((a, "ten pairs", ten_pairs) for a in ALGORITHMS)]
    for algorithm, name, make in workloads:
        cost = {
            side: seconds_per_move(make(algorithm, side, seed) for seed in count())
            for side in (10, 32, 100)
        }
        rows += [
            {"work": f"{algorithm}, {name}, {side}x{side}", "ours": cost[side], "beside": cost[10]}
            for side in (32, 100)
        ]
    return rows
