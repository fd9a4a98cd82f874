"""Evidence on the lower bounds, which speak of every algorithm and so cannot be run.

Their arguments are a line each, and stay in words. What is measured is the distance that the
argument for time counts, and how far above both bounds the built-in algorithms end.
"""

from collections.abc import Iterator
from functools import partial
from typing import ClassVar

from attrs import frozen

from gridproof.verification.evidence.base import Evidence
from gridproof.verification.evidence.basis import Basis, Part
from gridproof.verification.evidence.finding import Finding
from gridproof.verification.evidence.solving import SolverOptions
from gridproof.workers.pool import Task
from invariants.monitor import check_run
from reference.grid import Grid, standard_grid
from reference.scenario import Scenario
from reference.variants import ORIENTED, UNORIENTED, UNORIENTED_FAULTY

SIZES = ((2, 2), (3, 3), (5, 3), (4, 4), (6, 6))
ROUNDS_FACTOR = {ORIENTED: 10, UNORIENTED: 357, UNORIENTED_FAULTY: 700}
"""Rounds over the diameter; for Algorithm 3, over the diameter times L."""
BITS_FACTOR = {ORIENTED: 33, UNORIENTED: 51}
"""Bits over L. The paper does not call the memory of Algorithm 3 optimal."""


@frozen
class FullHeaps(Evidence):
    """Runs with as many robots as nodes, all on one corner."""

    algorithm: str
    variant: str
    argument: str
    """The step in words from these runs to the claim."""
    method: ClassVar[str] = "sampling"

    @property
    def name(self) -> str:
        return f"{self.algorithm}, full heaps"

    @property
    def scope(self) -> str:
        sizes = ", ".join(f"{width}x{height}" for width, height in SIZES)
        return f"{self.algorithm} from a full heap on a corner of {sizes}"

    @property
    def parts(self) -> list[Part]:
        return [Part(Basis.WORDS, self.argument), Part(Basis.SAMPLING, self.scope)]

    @property
    def cost(self) -> float:
        return 0.05 if self.algorithm == ORIENTED else 0.4

    def tasks(self, options: SolverOptions) -> list[Task]:
        return [partial(self._measure, *size) for size in SIZES]

    def _measure(self, width: int, height: int) -> Finding:
        fault = next(self._faults(standard_grid(width, height)), None)
        return Finding(doubt=fault and f"on {width}x{height}, {fault}")

    def _faults(self, grid: Grid) -> Iterator[str]:
        diameter, log = grid.width + grid.height - 2, grid.sides.log_nodes
        if (hops := hops_to_cover(grid)) != diameter:
            yield f"the farthest node is {hops} hops from the corner, not {diameter}"
        robots = tuple((robot + 1, (0, 0)) for robot in range(grid.sides.nodes))
        report = check_run(Scenario(self.algorithm, grid, robots, variant=self.variant))
        if not report.final.finished:
            yield "the run does not end"
        most = ROUNDS_FACTOR[self.algorithm] * diameter
        most *= log if self.algorithm == UNORIENTED_FAULTY else 1
        if not diameter <= report.last_move <= most:
            yield f"the last move is in round {report.last_move}, not in {diameter} to {most}"
        if report.memory_bits < log:
            yield f"{report.memory_bits} bits cannot tell {len(robots)} robots apart"
        if self.algorithm in BITS_FACTOR and report.memory_bits > BITS_FACTOR[self.algorithm] * log:
            yield f"a robot holds {report.memory_bits} bits"


def hops_to_cover(grid: Grid) -> int:
    """The fewest rounds in which robots from one corner could reach every node."""
    reached = {(0, 0)}
    for hops in range(grid.sides.nodes):
        if len(reached) == grid.sides.nodes:
            return hops
        reached |= {grid.follow(n, p + 1)[0] for n in reached for p in range(grid.degree(n))}
    return grid.sides.nodes
