"""One round of one robot of Algorithm 1, from the interpreter's own `step`."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple

import z3

from reference.grid import CORNER, INTERIOR, SIDE
from reference.model import Order, Party, View
from reference.oriented import algorithm
from reference.oriented.algorithm import Centred, Oriented, Spiller
from reference.oriented.approach import Cornered, Crosser, Keeper
from reference.oriented.geometry import Bearings
from smt_models.lattice import EAST, Direction, direction, point
from smt_models.oriented.invariant import CELL, REFUSES, ROLES, State, invariant
from smt_models.oriented.world import KNOWS_SIZE, World, chosen_rules, end_of, keepers_wait_until
from smt_models.probing.crowd import Crowd, as_crowd
from smt_models.query import Query
from smt_models.records import same
from smt_models.symbolic import all_of, any_of, choose, decide, number, paths, shadowed, term_of

NODE, HEADING, NOW = point("node"), direction("heading"), z3.Int("now")
ROBOTS, CAPACITY, COLUMN, DEPTH = z3.Ints("robots capacity column depth")
"""The size of the robot's party, and what `capacity` and `cell_of` return."""


RANK = z3.Int("rank")
"""How many robots of the party have lower IDs than the one that is followed."""


class Ranks(Crowd):
    """A crowd that can be gone through. It yields one robot, which stands for each of them."""

    def __iter__(self) -> Iterator[Any]:
        yield number(RANK)

    def __contains__(self, robot: object) -> bool:
        return decide(z3.And(self.first <= term_of(robot), term_of(robot) < self.first + self.size))


def ranks(size: z3.ArithRef) -> Any:
    return Ranks(size, first=0)


def _united(parties: Iterable[Party]) -> Any:
    return ranks(sum((as_crowd(party.ids).size for party in parties), z3.IntVal(0)))


class Outcome(NamedTuple):
    orders: list[Order]
    """The orders that the robot is given."""
    unanimous: bool
    """Whether there was just one order for the whole node."""
    arguments_right: z3.BoolRef
    """Whether `capacity` and `cell_of` were asked about this corner and this robot."""


class Step:
    """A robot in the given role, on any node and in any round that the invariant allows.

    Robots see no coordinates, so the axes may be laid to suit the robot, which saves the solver
    seven mirror images of each case. With `any_axes` it checks those too.
    """

    def __init__(self, role: str, any_axes: bool = False) -> None:
        self.role, self.world = role, World()
        self.before = State(ROLES[role], NODE, HEADING, NOW)
        world = self.world
        world.assume(invariant(world, self.before), RANK >= 0, RANK < ROBOTS)
        if not any_axes:
            world.assume(HEADING == EAST, world.sense == 1)
        if role == "spiller":
            # By quadrants.room-for-all.
            world.assume(z3.Not(z3.And([REFUSES(*corner) for corner in world.corners()])))
        if role == "keeper":
            # By cells.cell-in-bounds.
            way, other = self.ways
            world.assume(
                z3.And(COLUMN >= 0, self.columns > COLUMN),
                z3.And(DEPTH >= 0, world.reach(NODE, other) > DEPTH),
                CELL.at(world.moved(world.moved(NODE, way, COLUMN), other, DEPTH)),
            )

    @cached_property
    def ways(self) -> tuple[Direction, Direction]:
        """On a corner, the side along which the columns are numbered, then the other."""
        one, two = self.world.heading(NODE, 1), self.world.heading(NODE, 2)
        first = self.world.extent(one) >= self.world.extent(two)
        return z3.If(first, one, two), z3.If(first, two, one)

    @cached_property
    def columns(self) -> z3.ArithRef:
        return self.world.reach(NODE, self.ways[0])

    def waits_until(self) -> z3.ArithRef | None:
        """The last round that the role spends waiting, if it is one that waits."""
        match self.before.memory:
            case Cornered():
                return end_of("corners")
            case Centred():
                return end_of("centre")
            case Keeper():
                return keepers_wait_until()
        return None

    def play(self, *company: Party) -> Outcome:
        """Forks."""
        world, memory = self.world, self.before.memory
        entry = None if memory is None else number(world.port(NODE, HEADING + 2))
        degree = choose(world.degree(NODE), (CORNER, SIDE, INTERIOR))
        view = View(number(NOW), degree, (Party(ranks(ROBOTS), memory, entry), *company))
        rules = Oriented(world.sides if decide(KNOWS_SIZE) else None, chosen_rules())
        with self._stand_ins(rules) as asked:
            orders = rules.step(view)
        return Outcome([order for order in orders if order.ids], len(orders) == 1, all_of(asked))

    @contextmanager
    def _stand_ins(self, rules: Any) -> Iterator[list[z3.BoolRef]]:
        """Keeps products and quotients out of the step. They have their own lemmas."""
        world, asked = self.world, []

        def capacity(bearings: Bearings) -> Any:
            asked.append(world.bears_out(NODE, bearings))
            return number(CAPACITY)

        def cell_of(*arguments: object) -> tuple[Any, Any]:
            right = (RANK, ROBOTS, self.columns)
            asked.extend(term_of(a) == b for a, b in zip(arguments, right, strict=True))
            return number(COLUMN), number(DEPTH)

        rules.capacity = capacity
        with shadowed(
            [algorithm],
            cell_of=cell_of,
            ids_of=_united,
            len=lambda robots: number(robots.size),
            set=lambda robots: Ranks(robots.size, robots.first),
            enumerate=lambda robots: [(robot, robot) for robot in robots],
        ):
            yield asked

    def outcomes(self) -> list[tuple[z3.BoolRef, Outcome]]:
        return paths(self.play, self.world.facts)

    def after(self, order: Order) -> State:
        if order.port is None:
            return State(order.memory, NODE, HEADING, NOW + 1)
        heading = self.world.heading(NODE, term_of(order.port))
        return State(order.memory, self.world.moved(NODE, heading), heading, NOW + 1)

    def is_sound(self, outcome: Outcome) -> z3.BoolRef:
        """The robot has one legal order, which keeps the invariant or settles it on its cell."""
        applies = isinstance(self.before.memory, Cornered | Spiller)
        if len(outcome.orders) != 1 or not (outcome.unanimous or applies):
            return z3.BoolVal(False)
        order, world, last = outcome.orders[0], self.world, self.waits_until()
        claims = [
            outcome.arguments_right,
            term_of(order.until) <= (0 if last is None else last + 1),
        ]
        if last is not None:
            stays = order.port is None and not order.halts
            waits = all_of([stays, same(order.memory, self.before.memory)])
            claims.append(z3.Implies(last >= NOW, waits))
        if order.halts:
            may_halt = self.role in ("keeper", "settler")
            return all_of([*claims, may_halt, NODE.at(CELL), end_of("columns") >= NOW])
        if order.port is not None:
            claims.append(world.has_port(NODE, term_of(order.port)))
        kept = invariant(world, self.after(order))
        if applies and isinstance(order.memory, Spiller):
            # That is what REFUSES means.
            kept = z3.Implies(z3.Implies(world.corner(NODE), REFUSES(*NODE)), kept)
        return all_of([*claims, kept, self._in_order(order)])

    def _in_order(self, order: Order) -> z3.BoolRef:
        """Nobody becomes a keeper but by admission, or in the one party that left the centre."""
        before, after = self.before.memory, order.memory
        was_gathered, is_gathered = (getattr(role, "gathered", False) for role in (before, after))
        if isinstance(before, Centred) and not isinstance(after, Centred):
            return all_of([same(after, Crosser(True)), same(order.port, 1)])
        if isinstance(after, Keeper) and isinstance(before, Cornered | Spiller):
            return z3.Not(self.world.odd)
        if isinstance(after, Keeper):
            return z3.BoolVal(was_gathered or isinstance(before, Keeper))
        return z3.BoolVal(was_gathered == is_gathered)


def induction(step: Step, name: str | None = None) -> Query:
    goal = any_of(z3.And(case, step.is_sound(outcome)) for case, outcome in step.outcomes())
    return Query(name or step.role, tuple(step.world.facts), goal)


def waiting(role: str) -> Step:
    step = Step(role)
    step.world.assume(step.waits_until() >= NOW)
    return step


def due(role: str) -> Step:
    """The role's wait is over."""
    step = Step(role)
    step.world.assume(step.waits_until() < NOW)
    return step
