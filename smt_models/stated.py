"""The bounds of `invariants/bounds.py` for a grid of symbolic size."""

from typing import Any, NamedTuple

import z3
from attrs import frozen

from invariants import bounds
from reference.grid import Sides
from reference.variants import REPAIRS_OF, Rules
from smt_models.symbolic import Number, Operand, number, shadowed

LOG = z3.Int("log_nodes")
"""L, the logarithm of the number of nodes. Each query says what it needs to know of it."""


@frozen
class _AnySides(Sides):
    @property
    def log_nodes(self) -> Any:
        return Number(LOG)


def any_sides(short: z3.ArithRef, long: z3.ArithRef) -> Sides:
    return _AnySides(number(short), number(long))


@frozen
class Progression:
    """In place of `range`, for a stop that lies a whole number of steps past the start."""

    start: Any
    stop: Any
    step: Any

    def __getitem__(self, index: int) -> Any:
        return (self.stop if index < 0 else self.start) + self.step * index

    def __contains__(self, value: Operand) -> bool:
        return bool(self.start <= value < self.stop and (value - self.start) % self.step == 0)


class _Grid(NamedTuple):
    sides: Sides


class _Scenario(NamedTuple):
    algorithm: str
    grid: _Grid
    rules: Rules
    knows_size: bool


def repaired(algorithm: str) -> Rules:
    return Rules(REPAIRS_OF[algorithm])


def stated_bounds(algorithm: str, sides: Sides, rules: Rules, knows_size: bool = True) -> Any:
    """Forks, so it is only for functions that `paths` is running."""
    scenario: Any = _Scenario(algorithm, _Grid(sides), rules, knows_size)
    with shadowed([bounds], range=Progression):
        return bounds.bounds_of(scenario)
