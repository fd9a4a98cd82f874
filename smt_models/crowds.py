"""Stand-ins for tuples of IDs, so that the interpreter can be run on any number of robots."""

from collections.abc import Iterable, Iterator, Sized
from typing import Any

import z3

from reference.model import Order, Party
from smt_models.symbolic import Number, Operand, decide, term_of


class Crowd:
    """`size` robots in the order of their IDs, of which the first has rank `first`.

    Going through a crowd yields one robot, which stands for each of them.
    """

    def __init__(self, size: z3.ArithRef, first: z3.ArithRef | int = 0) -> None:
        self.size, self.first = size, term_of(first)

    def __iter__(self) -> Iterator["Member"]:
        yield Member(self)

    def __bool__(self) -> bool:
        return decide(self.size > 0)

    def __contains__(self, robot: Number) -> bool:
        return decide(z3.And(self.first <= robot.term, robot.term < self.first + self.size))

    def __getitem__(self, place: "Operand | slice") -> "Number | Crowd":
        if not isinstance(place, slice):
            if not (0 <= place < Number(self.size)):
                raise IndexError("the crowd is too small")
            return Number(self.first + term_of(place))
        if place.step is not None:
            raise ValueError("a crowd has no slices with a step")
        start = self._clamped(place.start, z3.IntVal(0))
        stop = self._clamped(place.stop, self.size)
        return Crowd(z3.If(stop >= start, stop - start, 0), self.first + start)

    def _clamped(self, bound: Operand | None, default: z3.ArithRef) -> z3.ArithRef:
        if bound is None:
            return default
        if bound < 0:
            raise ValueError("a crowd is not sliced from its end")
        return z3.If(term_of(bound) <= self.size, term_of(bound), self.size)


OFFSET = z3.Int("offset")
"""Which robot of its crowd a `Member` is. A proof holds whatever it may be."""


class Member(Number):
    __slots__ = ("crowd",)

    def __init__(self, crowd: Crowd) -> None:
        super().__init__(crowd.first + OFFSET)
        self.crowd = crowd


def crowd(size: z3.ArithRef) -> Any:
    """A `Crowd`, typed so that it can be passed where the interpreter expects IDs."""
    return Crowd(size)


def crowd_of(order: Order) -> Crowd:
    """The robots that an order was given to."""
    robots: tuple[object, ...] = order.ids
    if len(robots) != 1 or not isinstance(robots[0], Member):
        raise ValueError("the order is not for a crowd")
    return robots[0].crowd


def count_of(things: Crowd | Sized) -> Operand:
    """In place of `len`, which must return a real int."""
    return Number(things.size) if isinstance(things, Crowd) else len(things)


def united(parties: Iterable[Party]) -> Crowd:
    """In place of `ids_of`."""
    return Crowd(sum((term_of(count_of(party.ids)) for party in parties), z3.IntVal(0)))
