"""The bounds of `invariants/bounds.py` for a grid of symbolic size. These functions fork."""

from typing import Any

import z3
from attrs import evolve, frozen

from invariants import bounds
from reference.grid import Sides
from reference.scenario import Scenario
from reference.variants import REPAIRED
from smt_models.probing.stages import AnySides, scenario_with
from smt_models.symbolic import decide, number, shadowed

LOG = z3.Int("log_nodes")
"""L, the logarithm of the number of nodes. Each query says what it needs to know of it."""


@frozen
class Progression:
    """In place of `range`, for a stop that lies a whole number of steps past the start."""

    start: Any
    stop: Any
    step: Any

    def __getitem__(self, index: int) -> Any:
        return (self.stop if index < 0 else self.start) + self.step * index

    def __contains__(self, value: Any) -> bool:
        return bool(self.start <= value < self.stop and (value - self.start) % self.step == 0)


def sides_with(short: z3.ArithRef, long: z3.ArithRef) -> Sides:
    return AnySides(number(short), number(long), number(LOG), decide(short == long))


def setting(name: str, sides: Sides, variant: str = REPAIRED, knows_size: bool = True) -> Scenario:
    return evolve(scenario_with(name, variant, sides), knows_size=knows_size)


def stated_bounds(scenario: Scenario) -> Any:
    with shadowed([bounds], range=Progression):
        return bounds.bounds_of(scenario)
