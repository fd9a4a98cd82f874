"""Evidence from seeded hostile runs. It can refute a claim, but never prove one."""

from collections.abc import Sequence
from enum import StrEnum
from functools import partial
from random import Random
from typing import ClassVar

from attrs import evolve, frozen

from gridproof.plugins.guard import ALGORITHM_ERROR
from gridproof.searching.hostile import hostile_run
from gridproof.verify.finding import Failure, Finding, merged
from gridproof.verify.solving import SolverOptions
from gridproof.workers.pool import Task
from invariants.model import GENERAL
from reference.variants import REPAIRED

RUNS_PER_TASK = 10
DEEP_FACTOR, DEEP_LONGEST = 6, 10
_CUT_SHORT = {ALGORITHM_ERROR.name, *(invariant.name for invariant in GENERAL if invariant.fatal)}


class Shape(StrEnum):
    SQUARES = "squares"
    RECTANGLES = "rectangles at least 3 wide"
    TWO_WIDE = "grids 2 wide"

    def sizes(self, longest: int) -> list[tuple[int, int]]:
        sides = range(2, longest + 1)
        return [(w, h) for w in sides for h in sides if self is shape_of(w, h)]


def shape_of(width: int, height: int) -> Shape:
    if width == height:
        return Shape.SQUARES
    return Shape.TWO_WIDE if min(width, height) == 2 else Shape.RECTANGLES


@frozen
class Sample:
    algorithm: str
    shape: Shape
    runs: int
    longest: int
    variant: str = REPAIRED
    knows_size: bool = True
    method: ClassVar[str] = "sampling"
    complete: ClassVar[bool] = False

    @property
    def name(self) -> str:
        return f"{self.algorithm}{'' if self.knows_size else ', size unknown'}"

    @property
    def scope(self) -> str:
        return f"{self.runs} hostile runs on {self.shape}, sides to {self.longest}"

    def deepened(self) -> "Sample":
        return evolve(self, runs=self.runs * DEEP_FACTOR, longest=DEEP_LONGEST)

    def tasks(self, options: SolverOptions) -> list[Task]:
        runs = range(self.runs)
        return [partial(self._play, runs[i : i + RUNS_PER_TASK]) for i in runs[::RUNS_PER_TASK]]

    def conclude(self, results: Sequence[Finding]) -> Finding:
        return merged(results)

    def _play(self, runs: range) -> Finding:
        sizes = self.shape.sizes(self.longest)
        # Taken in turn from the largest down, so that the longest side in the scope is reached.
        sizes.sort(key=lambda size: (-max(size), Random(str(size)).random()))
        failures = []
        for run in runs:
            scenario, report = hostile_run(
                self.algorithm,
                *sizes[run % len(sizes)],
                seed=f"{self.name} {self.shape} {run}",
                variant=self.variant,
                knows_size=self.knows_size,
            )
            if report.violations:
                failures.append(Failure(scenario, report.violations))
        stops = (v.message for f in failures for v in f.violations if v.invariant in _CUT_SHORT)
        stop = next(stops, None)
        return Finding(tuple(failures), stop and f"a run could not be played to its end: {stop}")
