"""The terms of one robot after one round."""

from collections.abc import Iterator
from functools import cached_property

from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from smt_models.trusted import run
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some, term_of, variable
from smt_models.trusted.values import NONE, NOTHING, is_a, part

Role = type | None
Node = tuple[Term, Term]
c, d = variable("c"), variable("d")


def name_of(*kinds: Role) -> str:
    return " ".join(kind.__name__ for kind in kinds if kind) or "beginner"


def is_at(node: Node, other: Node) -> Term:
    return every(node[0] == other[0], node[1] == other[1])


def beside(node: Node, way: Term) -> Node:
    return node[0] + run.east_by(way), node[1] + run.south_by(way)


def either(test: Term, node: Node, other: Node) -> Node:
    return choice(test, node[0], other[0]), choice(test, node[1], other[1])


class State:
    """A robot after round `time`. `acts`, `port`, `note` and `faults` are of the round to come."""

    def __init__(self, robot: Operand, time: Operand) -> None:
        self.robot, self.time = both = term_of(robot), term_of(time)
        self.x, self.y = self.node = run.x(*both), run.y(*both)
        self.entry, self.memory = run.entry(*both), run.memory(*both)
        self.live, self.acts, self.port = run.live(*both), run.acts(*both), run.leaves_by(*both)
        self.note, self.faults, self.halted = run.note(*both), run.faults(*both), run.halted(*both)
        self.active, self.resident = every(self.live, ~self.halted), every(self.live, self.halted)
        self.degree, self.back = run.degree(*self.node), self.heading(self.entry)
        self.lawful = every(~self.faults, self.note == NONE)
        # Of a walker. Its hop is done once 3 `rounds` are over.
        self.hop, self.rounds = self.part(Walker, "hop"), self.part(Walker, "hop.rounds")
        # Of a robot in a probe, which it began at `home`.
        self.explores, self.in_probe = self.plays(Explorer), self.plays_any(Explorer, Anchor)
        self.label, self.started = self.team("label"), self.team("started")
        self.home = run.x(self.label, self.started - 1), run.y(self.label, self.started - 1)

    def __iter__(self) -> Iterator[Term]:
        return iter((self.robot, self.time))

    def at(self, time: Operand) -> "State":
        return State(self.robot, time)

    @cached_property
    def next(self) -> "State":
        return self.at(self.time + 1)

    @cached_property
    def last(self) -> "State":
        return self.at(self.time - 1)

    def part(self, *path: type | str) -> Term:
        return part(self.memory, *path)

    def errand(self, role: type = Walker) -> Term:
        return self.part(role, "errand" if role is Walker else "team.errand")

    def team(self, field: str = "") -> Term:
        path = f"team.{field}" if field else "team"
        return choice(self.explores, self.part(Explorer, path), self.part(Anchor, path))

    def plays(self, role: Role, errand: type | None = None) -> Term:
        if role is None:
            return NOTHING.made(self.memory)
        return every(is_a(self.memory, role), is_a(self.errand(role), errand) if errand else True)

    def plays_any(self, *roles: Role) -> Term:
        return some(*map(self.plays, roles))

    def is_in(self, team: Term) -> Term:
        return every(self.in_probe, self.team() == team)

    def is_on(self, node: Node) -> Term:
        return is_at(self.node, node)

    def has_port(self, port: Operand) -> Term:
        return run.is_port(*self.node, port)

    def heading(self, port: Operand) -> Term:
        return run.direction(*self.node, port)

    def same_as(self, other: "State") -> Term:
        alike = self.entry == other.entry, self.memory == other.memory, self.halted == other.halted
        return every(self.is_on(other.node), *alike)


me, you, third = State(run.r, run.t), State(run.q, run.t), State(run.p, run.t)
APART = implies(every(me.resident, you.resident, me.is_on(you.node)), run.r == run.q)
"""No two live robots have settled on one node."""
