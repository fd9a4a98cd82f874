"""Runs `ThreeStages.step` on a grid of symbolic size, for a party of symbolic size."""

from functools import partial
from itertools import product
from types import SimpleNamespace
from typing import Any

import z3
from attrs import frozen

from invariants import bounds
from reference.grid import Sides
from reference.model import Order, Party, View
from reference.parts.probe import Probe
from reference.parts.team import Anchor, Explorer, Outcome, Team
from reference.scenario import Scenario, built_in_algorithm
from reference.unoriented import algorithm, gathering, timetable
from reference.variants import UNORIENTED, UNORIENTED_FAULTY, VARIANTS
from smt_models.probing.crowd import Crowd, as_crowd, counting_crowds
from smt_models.probing.search import least_other_than
from smt_models.symbolic import all_of, number, paths, require, shadowed, term_of

UNORIENTED_ALGORITHMS = (UNORIENTED, UNORIENTED_FAULTY)


@frozen
class AnySides(Sides):
    """Sides with symbolic lengths. The logarithm is a variable of its own."""

    log: Any
    square: bool

    @property
    def log_nodes(self) -> Any:
        return self.log

    @property
    def is_square(self) -> bool:
        return self.square


def any_sides(short: z3.ArithRef, long: z3.ArithRef, square: bool) -> AnySides:
    return AnySides(number(short), number(long), number(z3.Int("log_nodes")), square)


def scenario_with(name: str, variant: str, sides: Sides) -> Scenario:
    """Enough of a scenario to choose an algorithm and its bounds."""
    grid: Any = SimpleNamespace(sides=sides)
    return Scenario(name, grid, (), variant=variant)


def stated_end(scenario: Scenario, stage: str) -> z3.ArithRef:
    """The last round of a stage, as the invariants state it."""
    with shadowed([bounds], range=lambda *_: range(0)):
        return term_of(bounds.bounds_of(scenario).end_of(stage))


class _Later:
    """A range of rounds of Stage 2 or 3, as far as Stage 1 can tell: it has not begun."""

    def __init__(self, length: Any, first: Any, count: Any) -> None:
        span = z3.FreshInt("span")
        ascending = z3.And(term_of(length) >= 0, term_of(count) >= 1, span < 0)
        self.start, self._last = first, first + number(z3.If(ascending, 0, span))
        self.stop = self._last + length

    def __getitem__(self, index: int) -> Any:
        require(index == -1)
        return self._last

    def __contains__(self, now: Any) -> bool:
        require(now < self.start)
        return False


@frozen(eq=False)
class Stages:
    """One algorithm in one variant, with the timetable of squares or that of other shapes."""

    scenario: Scenario
    code: algorithm.ThreeStages

    def step(
        self, now: z3.ArithRef, degree: z3.ArithRef, *parties: Party, ended: Outcome | None = None
    ) -> list[Order]:
        """The orders that concern a robot. `ended` stands for the result of contract `probe`."""
        outcomes = [] if ended is None else [ended]
        with (
            counting_crowds(),
            shadowed([algorithm], follow_probes=lambda *_: ([], outcomes)),
            shadowed([gathering], next_in=lambda rounds, _: rounds.start),
        ):
            orders = self.code.step(View(number(now), number(degree), parties))
        return [order for order in orders if order.ids]


def all_stages(
    names: tuple[str, ...] = UNORIENTED_ALGORITHMS, variants: tuple[str, ...] = VARIANTS
) -> list[Stages]:
    found, (short, long) = [], z3.Ints("short long")
    for name, variant, square in product(names, variants, (True, False)):
        sides = any_sides(short, long, square)
        scenario = scenario_with(name, variant, sides)
        with shadowed([timetable], _every=_Later):
            ((_, code),) = paths(partial(built_in_algorithm, scenario), [short >= 3])
        assert isinstance(code, algorithm.ThreeStages)
        found.append(Stages(scenario, code))
    return found


@frozen(eq=False)
class Split:
    """A team that has just begun a probe."""

    team: Team
    anchors: Crowd
    explorers: Crowd
    port: z3.ArithRef

    def begins(self, size: z3.ArithRef, back: z3.ArithRef, now: z3.ArithRef) -> z3.BoolRef:
        """It is the start that contract `probe` expects, and every robot is in one half."""
        anchors, explorers = self.anchors, self.explorers
        return all_of(
            [
                anchors.first == 1,
                explorers.first == 1 + anchors.size,
                anchors.size + explorers.size == size,
                term_of(self.team.label) == 1,
                term_of(self.team.back) == back,
                term_of(self.team.started) == now,
                self.port == least_other_than(back),
            ]
        )


def split_in(orders: list[Order]) -> Split | None:
    """Both halves hold a robot, since orders for nobody have been dropped."""
    match orders:
        case [
            Order(ids=anchors, memory=Anchor(team), port=None, halts=False),
            Order(ids=explorers, memory=Explorer(same, probe), port=port, halts=False),
        ] if same is team and probe == Probe():
            return Split(team, as_crowd(anchors), as_crowd(explorers), term_of(port))
    return None
