"""Evidence from seeded hostile runs. It can refute a claim, but never prove one."""

import math
from enum import StrEnum
from functools import partial
from random import Random
from typing import ClassVar

from attrs import evolve, frozen

from gridproof.searching.running.one_run import hostile_run
from gridproof.verification.evidence.base import Evidence
from gridproof.verification.evidence.basis import Basis, Part
from gridproof.verification.evidence.finding import Failure, Finding, finding_of, replay
from gridproof.verification.evidence.solving import SolverOptions
from gridproof.workers.pool import Task
from invariants.model import TERMINATION
from invariants.observations import OBSERVED_WITH
from reference.variants import ORIENTED, REPAIRED, Reading

RUNS_PER_TASK = 10
DEEP_FACTOR, DEEP_LONGEST = 6, 10
ID_STEPS = (1, 2**24)
"""Every other run has IDs that differ only in their highest bits."""


class Shape(StrEnum):
    SQUARES = "squares"
    RECTANGLES = "rectangles at least 3 wide"
    TWO_WIDE = "grids 2 wide"
    EVEN_TWO_WIDE = "grids 2 wide of even length"

    def fits(self, width: int, height: int) -> bool:
        if width == height:
            return self is Shape.SQUARES
        if min(width, height) > 2:
            return self is Shape.RECTANGLES
        return self is Shape.TWO_WIDE or (self is Shape.EVEN_TWO_WIDE and (width + height) % 2 == 0)

    def sizes(self, longest: int) -> list[tuple[int, int]]:
        sides = range(2, longest + 1)
        return [(w, h) for w in sides for h in sides if self.fits(w, h)]


@frozen
class Sample(Evidence):
    algorithm: str
    shape: Shape
    runs: int
    longest: int
    variant: str = REPAIRED
    knows_size: bool = True
    readings: frozenset[Reading] = frozenset()
    robots: int | None = None
    placement: str | None = None
    method: ClassVar[str] = "sampling"

    @property
    def name(self) -> str:
        return f"{self.algorithm}{'' if self.knows_size else ', size unknown'}"

    @property
    def scope(self) -> str:
        few = f", up to {self.robots} robots" if self.robots else ""
        return f"{self.runs} hostile runs on {self.shape}, sides to {self.longest}{few}"

    @property
    def parts(self) -> list[Part]:
        return [Part(Basis.SAMPLING, self.scope)]

    @property
    def cost(self) -> float:
        probes_columns = self.algorithm != ORIENTED and self.shape is not Shape.TWO_WIDE
        return self.runs * self.longest**3 / (5_000 if probes_columns else 100_000)

    def deepened(self) -> "Sample":
        return evolve(self, runs=self.runs * DEEP_FACTOR, longest=DEEP_LONGEST)

    def tasks(self, options: SolverOptions) -> list[Task]:
        runs = range(self.runs)
        return [partial(self._play, runs[i : i + RUNS_PER_TASK]) for i in runs[::RUNS_PER_TASK]]

    def _play(self, runs: range) -> Finding:
        sizes = self.shape.sizes(self.longest)
        # Taken in turn from the largest down, so that the longest side in the scope is reached.
        sizes.sort(key=lambda size: (-max(size), Random(str(size)).random()))
        failures: list[Failure] = []
        for run in runs:
            size = sizes[run % len(sizes)]
            scenario, report = hostile_run(
                self.algorithm,
                *size,
                seed=f"{self.name} {self.shape} {run}",
                variant=self.variant,
                readings=self.readings,
                knows_size=self.knows_size,
                robots=self.robots and min(self.robots, math.prod(size)),
                placement=self.placement,
                id_step=ID_STEPS[run % len(ID_STEPS)],
            )
            if any(violation.invariant == OBSERVED_WITH for violation in report.violations):
                failures += replay(scenario)
            elif report.violations:
                failures.append(Failure(scenario, report.violations))
            if any(violation.invariant == TERMINATION.name for violation in report.violations):
                # Such a run is played to twice its bound, and on broken code the rest would be too.
                return Finding(tuple(failures), "a run did not end, so the rest were not played")
        return finding_of(failures)
