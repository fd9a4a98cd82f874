"""One hostile run on a square, and what it measured."""

from random import Random
from typing import NamedTuple

from attrs import evolve, frozen

from gridproof.plugins.guard import ALGORITHM_ERROR
from gridproof.plugins.loading import Plugins
from gridproof.scenarios.extras import equipped
from gridproof.scenarios.generate import random_robots
from gridproof.searching.generating.starts import hostile_grid
from gridproof.searching.running.one_run import attack
from invariants.bounds import bounds_of
from reference.grid import standard_grid
from reference.scenario import Scenario
from reference.variants import OF_THE_PAPER, ORIENTED, PAPER, REPAIRED, UNORIENTED

PLACEMENTS_IN_TURN = ("heap", "heaps", "pairs", "corners", "scattered")


@frozen
class Measurement:
    """A row of the CSV file. A bound is None where the algorithm states none."""

    algorithm: str
    variant: str
    side: int
    run: int
    placement: str
    robots: int
    crashes: int
    last_move: int
    last_halt: int
    moves: int
    memory_bits: int
    diameter: int
    paper_rounds: int | None
    repaired_rounds: int | None
    repaired_bits: int | None
    violations: str


class Measured(NamedTuple):
    row: Measurement
    scenario: Scenario
    fault: str | None
    """How a program misbehaved."""


@frozen
class Series:
    """What is the same for all runs of one algorithm."""

    algorithm: str
    plugins: Plugins
    variant: str = REPAIRED
    placement: str | None = None
    crashes: int | None = None
    oriented: bool = False
    seed: int = 0
    knows_size: bool = True

    def measure(self, side: int, run: int) -> Measured:
        """Run 0 has no crashes. If it starts from a heap, it also has the default ports."""
        seed = f"{self.seed} {side} {run}"
        placement = self.placement or PLACEMENTS_IN_TURN[run % len(PLACEMENTS_IN_TURN)]
        rng = Random(seed)
        calm = evolve(self._opening(rng, side, run, placement), knows_size=self.knows_size)
        calm = equipped(rng, calm, self.plugins.uses(calm))
        limit = self._crash_limit(len(calm.robots)) if run else 0
        with self.plugins.task():
            scenario, report = attack(calm, seed=seed, crashes=limit, plugins=self.plugins)
        built_in = self.plugins.algorithm is None
        repaired = bounds_of(evolve(calm, variant=REPAIRED)) if built_in else None
        in_paper = self.algorithm in (OF_THE_PAPER if self.knows_size else (ORIENTED,))
        paper = bounds_of(evolve(calm, variant=PAPER)) if in_paper else None
        measured = Measurement(
            self.algorithm,
            self.variant if built_in else "",
            side,
            run,
            placement,
            len(scenario.robots),
            len(scenario.crashes),
            report.last_move,
            report.last_halt,
            report.moves,
            report.memory_bits,
            diameter=2 * (side - 1),
            paper_rounds=paper.rounds if paper else None,
            repaired_rounds=repaired.rounds if repaired else None,
            repaired_bits=repaired.memory_bits if repaired else None,
            violations=" ".join(violation.invariant for violation in report.violations),
        )
        faults = [v.message for v in report.violations if v.invariant == ALGORITHM_ERROR.name]
        return Measured(measured, scenario, faults[0] if faults and self.plugins.foreign else None)

    def _opening(self, rng: Random, side: int, run: int, placement: str) -> Scenario:
        if run == 0 and placement == "heap":
            # Port 1 leads west, so from here the walk to the boundary is the longest there is.
            start = (max(0, side - 2), side // 2)
            heap = tuple((robot, start) for robot in range(1, side * side + 1))
            return Scenario(self.algorithm, standard_grid(side, side), heap, variant=self.variant)
        grid = hostile_grid(rng, side, side, self.oriented or self.algorithm == ORIENTED)
        # Pairs are just enough to need the columns: each costs a walk of its own.
        count = min(side * side, 4 * side) if placement == "pairs" else side * side
        robots = random_robots(rng, grid, count, placement)
        return Scenario(self.algorithm, grid, robots, variant=self.variant)

    def _crash_limit(self, robots: int) -> int:
        if self.crashes is not None:
            return min(self.crashes, robots)
        tolerant = self.plugins.algorithm is None and self.algorithm != UNORIENTED
        return robots if tolerant else 0
