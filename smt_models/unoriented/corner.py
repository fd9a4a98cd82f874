"""What the robots on the corner decide, and why no more are left than the boundary holds.

The interpreter goes through its columns one by one. Here it is given one column to stand for each
of them; `dealing.py` tests what it does with many.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import z3
from attrs import evolve

from reference.grid import CORNER
from reference.model import Ids, Order, Party, View, stay
from reference.unoriented import dispersal
from reference.unoriented.column import Base, Mission, Reporter
from reference.unoriented.corners import Waiting
from reference.unoriented.dispersal import Filling, Host, Measuring, team_size
from reference.unoriented.timetable import wave_count
from smt_models.lattice import Lattice
from smt_models.probing.crowd import Crowd, crowd
from smt_models.products import monotone, products_are_monotone
from smt_models.query import Query
from smt_models.records import same, symbols
from smt_models.stated import LOG, Progression
from smt_models.symbolic import Number, always, decide, number, shadowed, term_of
from smt_models.unoriented.boundary import BEGAN, FAULTY, is_true_base, measuring
from smt_models.unoriented.logarithm import grows, log, shrinks
from smt_models.unoriented.stage import (
    ALONG,
    ORIGIN,
    ROBOTS,
    Hopping,
    State,
    in_whole_hops,
    move,
    perimeter,
    robots_in,
    sides_of,
    stages_on,
)

WAVE, OPEN, COLUMNS = z3.Ints("wave open_columns columns")
"""How many waves have gone out, how many columns are open, and how many there are."""


class Decision(NamedTuple):
    teams: list[Order]
    """The orders, with a `Mission` as memory, for the team of the one column."""
    others: list[Order]
    """The rest. `Filling` as memory stands for a call of `fill_boundary`."""
    numbered: list[z3.ArithRef]
    """The first and the last number of the columns, if they were gone through."""

    def is_only(self, memory: object) -> z3.BoolRef:
        """Whether all robots have one and the same order."""
        if self.teams or len(self.others) != 1:
            return z3.BoolVal(False)
        return z3.And(same(self.others[0].memory, memory), robots_in(self.others) == ROBOTS)

    def sends(self, mission: Mission, size: z3.ArithRef, rest: object) -> z3.BoolRef:
        if len(self.teams) != 1 or len(self.others) != 1 or not self.numbered:
            return z3.BoolVal(False)
        return z3.And(
            same(self.teams[0].memory, mission),
            robots_in(self.teams) == z3.If(size <= ROBOTS, size, ROBOTS),
            same(self.others[0].memory, rest),
            robots_in(self.teams + self.others) == ROBOTS,
            self.numbered[0] == 1,
            self.numbered[1] == term_of(mission.base.columns),
        )


def decision(lattice: Lattice, faulty: bool, *idle: Party) -> Decision:
    """Forks. Time is counted in waves, and the corner acts in the round of one."""
    corner, numbered = stages_on(sides_of(lattice), faulty).dispersal, []
    if faulty:
        corner = evolve(corner, waves=Progression(0, wave_count(number(LOG)) + 1, 1))

    def columns(first: int, stop: int) -> list[int]:
        numbered.extend([term_of(first), term_of(stop) - 1])
        return [1] if not faulty or decide(OPEN > 0) else []

    def count(robots_or_columns: Crowd | list[int]) -> Number:
        return Number(robots_or_columns.size if isinstance(robots_or_columns, Crowd) else OPEN)

    def fill_boundary(ids: Ids) -> list[Order]:
        return [stay(ids, Filling())]

    stand_ins = {"range": columns, "len": count, "send": stay, "fill_boundary": fill_boundary}
    with in_whole_hops(), shadowed([dispersal], **stand_ins):
        orders = corner.step(View(number(WAVE), CORNER, idle), list(idle))
    teams = [order for order in orders if isinstance(order.memory, Mission)]
    return Decision(teams, [o for o in orders if not isinstance(o.memory, Mission)], numbered)


def _query(name: str, lattice: Lattice, claim: Callable[[], z3.BoolRef]) -> Query:
    goal = always(claim, lattice.facts)
    return Query(name, tuple(lattice.facts), goal)


def opening() -> Query:
    """Few robots fill the boundary. Many learn their columns, from the sides or by measuring."""
    lattice = Lattice(least_side=2)
    fit = perimeter(lattice) >= ROBOTS
    lattice.assume(ROBOTS >= 1, WAVE == 0, LOG >= 1, OPEN >= 1, OPEN <= ROBOTS)
    lattice.assume(z3.Or(lattice.short >= 3, z3.And(lattice.long == 2, fit)))
    lattice.assume(lattice.port(ORIGIN, ALONG) == 1)

    def claim() -> z3.BoolRef:
        faulty = decide(FAULTY)
        decided = decision(lattice, faulty, Party(crowd(ROBOTS), Waiting()))
        if decided.teams:
            mission: Any = decided.teams[0].memory
            base = mission.base
            size = term_of(team_size(number(ROBOTS), number(OPEN)) if faulty else 2)
            sent = decided.sends(Mission(base, 1, faulty), size, base if faulty else Host(base))
            return z3.And(z3.Not(fit), is_true_base(lattice, ORIGIN, base), sent)
        order = decided.others[0]
        if not isinstance(order.memory, Hopping):
            return z3.And(fit, decided.is_only(Filling()))
        after, legal, _ = move(lattice, State(None, ORIGIN, ALONG, BEGAN, ROBOTS), order)
        sets_out = [decided.is_only(Hopping(Measuring(), by=1)), legal, measuring(lattice, after)]
        return z3.And(z3.Not(fit), lattice.width != lattice.height, *sets_out)

    return _query("opening", lattice, claim)


def _base(lattice: Lattice) -> Base:
    lattice.assume(lattice.width - 2 == COLUMNS)
    return Base(*symbols("base_port columns"))


def counting_decisions() -> Iterator[Query]:
    """Algorithm 2: a pair for each column; a wait for all; a robot for each free node."""
    lattice = Lattice()
    base, (vacancies,) = _base(lattice), symbols("vacancies")
    lattice.assume(perimeter(lattice) < ROBOTS, vacancies.term >= 0)

    def pairs() -> z3.BoolRef:
        decided = decision(lattice, False, Party(crowd(ROBOTS), base))
        sent = decided.sends(Mission(base, 1, fills=False), z3.IntVal(2), Host(base))
        return z3.And(sent, 2 * COLUMNS < ROBOTS)

    def waits() -> z3.BoolRef:
        return decision(lattice, False, Party(crowd(ROBOTS), Host(base))).is_only(Host(base))

    def fills() -> z3.BoolRef:
        pair = Party(crowd(z3.IntVal(2)), Reporter(Mission(base, 1, False, vacancies)))
        decided = decision(lattice, False, Party(crowd(ROBOTS - 2), Host(base)), pair)
        return decided.sends(Mission(base, 1, fills=True), vacancies.term, Filling())

    yield _query("send-pairs", lattice, pairs)
    yield _query("await-pairs", lattice, waits)
    yield _query("send-fillers", lattice, fills)


def rest_fits() -> Query:
    """If a robot has been spent on each node of each column, the rest fit on the boundary."""
    lattice, spent = Lattice(), z3.Int("spent")
    width, height = lattice.width, lattice.height
    lattice.assume(ROBOTS + spent <= width * height, spent >= (width - 2) * (height - 2))
    return Query("rest-fits", tuple(lattice.facts), perimeter(lattice) >= ROBOTS)


def _waves_suffice(wave: z3.ArithRef, robots: z3.ArithRef, open_columns: z3.ArithRef) -> z3.BoolRef:
    """The invariant of the waves while the robots are too many for the boundary."""
    to_come = log(open_columns) + log(robots - COLUMNS)
    return z3.And(open_columns >= 1, wave + to_come <= term_of(wave_count(number(LOG))))


def wave_steps() -> Iterator[Query]:
    yield _first_wave()
    yield _wave_decision()
    yield products_are_monotone()
    yield _wave_halves()
    yield _next_wave()


def _first_wave() -> Query:
    """Also: any team may fail as many probes as its slot allows for."""
    nodes, team = z3.Ints("nodes team")
    premises = [z3.And(COLUMNS >= 1, COLUMNS < ROBOTS, nodes >= ROBOTS), log(nodes) == LOG]
    premises += [z3.And(team >= 1, team <= ROBOTS), grows(team, nodes)]
    premises += [grows(COLUMNS, nodes), grows(ROBOTS - COLUMNS, nodes)]
    goal = z3.And(_waves_suffice(z3.IntVal(0), ROBOTS, COLUMNS), log(team) >= 0, log(team) <= LOG)
    return Query("first-wave", tuple(premises), goal)


def _wave_decision() -> Query:
    """The corner fills the boundary exactly when the robots fit. Until then it sends waves."""
    lattice = Lattice()
    base, excess = _base(lattice), ROBOTS - COLUMNS
    fit = perimeter(lattice) >= ROBOTS
    lattice.assume(ROBOTS >= 1, OPEN >= 0, OPEN <= COLUMNS)
    lattice.assume(WAVE >= 0, term_of(wave_count(number(LOG))) >= WAVE)
    lattice.assume(z3.Or(fit, _waves_suffice(WAVE, ROBOTS, OPEN)))
    lattice.assume(grows(OPEN, OPEN), shrinks(excess, z3.IntVal(1)))
    size = z3.Int("team")

    def shared_out(robots: int, open_columns: int) -> Any:
        if not (robots == number(ROBOTS) and open_columns == number(OPEN)):
            raise ValueError("the teams are sized by the wrong numbers")
        return number(size)

    def claim() -> z3.BoolRef:
        with shadowed([dispersal], team_size=shared_out):
            decided = decision(lattice, True, Party(crowd(ROBOTS), base))
        more_waves = term_of(wave_count(number(LOG))) > WAVE
        sent = z3.And(more_waves, decided.sends(Mission(base, 1, fills=True), size, base))
        return z3.If(fit, decided.is_only(Filling()), sent)

    lattice.assume(size >= 1)
    return _query("wave-decision", lattice, claim)


LOST, LEFT = z3.Ints("lost_teams robots_left")
"""How many columns stay open, each because its whole team has settled or crashed; who is left."""

_HALVES = z3.Or(2 * LOST <= OPEN, 2 * (LEFT - COLUMNS) <= ROBOTS - COLUMNS)


def _wave_halves() -> Query:
    """Each open column gets a full team. Half of them close, or half the excess robots go."""
    premises = (OPEN >= 1, OPEN <= COLUMNS, COLUMNS < ROBOTS, LOST >= 0, LOST <= OPEN)
    hints = monotone(ROBOTS / OPEN, OPEN + 1, 2 * LOST), monotone(OPEN, ROBOTS / OPEN, z3.IntVal(0))

    def claim() -> z3.BoolRef:
        size = term_of(team_size(number(ROBOTS), number(OPEN)))
        halves = z3.Implies(ROBOTS - LOST * size >= LEFT, _HALVES)
        return z3.And(size >= 1, OPEN * size <= ROBOTS, halves)

    return Query("wave-halves", (*premises, *hints), always(claim))


def _next_wave() -> Query:
    """By `rest_fits` a column is still open, as the robots left are too many for the boundary."""
    before, after = ROBOTS - COLUMNS, LEFT - COLUMNS
    premises = (
        _waves_suffice(WAVE, ROBOTS, OPEN),
        z3.And(LOST >= 1, LOST <= OPEN, LEFT <= ROBOTS, LEFT > COLUMNS, _HALVES),
        shrinks(OPEN, LOST),
        shrinks(before, after),
    )
    return Query("next-wave", premises, _waves_suffice(WAVE + 1, LEFT, LOST))
