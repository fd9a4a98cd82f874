"""What the built-in algorithms are written in: one robot's rule, and the questions it may ask.

A rule learns of the other robots only through `Here`, so it is the same rule for any company
and any IDs. The proofs read it from its source, so it keeps to the Python that they accept:
see `smt_models.trusted.translator`.
"""

from bisect import bisect_left
from collections.abc import Callable, Hashable
from typing import Protocol

from attrs import define

from reference.grid import Port
from reference.model import FOREVER, CornerView, Memory, RobotId, View, ids_of


class Robot(Protocol):
    """What can be read of a robot, oneself or another."""

    @property
    def memory(self) -> Memory: ...
    @property
    def entry(self) -> Port | None: ...
    @property
    def back(self) -> Port: ...
    @property
    def halted(self) -> bool: ...


Who = Callable[[Robot], bool]
"""Picks out some of the robots on a node."""


@define
class Action:
    """What one robot does this round. The fields are those of an `Order`."""

    memory: Memory
    port: Port | None = None
    halts: bool = False
    until: int = 0
    note: Hashable = None


def leave(memory: Memory, port: Port, note: Hashable = None) -> Action:
    return Action(memory, port, False, 0, note)


def wait(memory: Memory, until: int = 0) -> Action:
    """`until` promises the same action in all earlier rounds, unless the node changes."""
    return Action(memory, None, False, until)


def settle() -> Action:
    return Action(None, None, True)


class Here:
    """One node in one round, as the robot `asker` sees it. That robot is among the company."""

    __slots__ = ("_view", "asker", "degree", "round", "same_through")

    def __init__(self, view: View, asker: int = 0) -> None:
        self.round, self.degree, self._view = view.round, view.degree, view
        self.asker = asker
        self.same_through: int | None = None
        """The answers so far hold for all IDs from `asker` to this one. None until one has
        depended on the asker's ID."""

    @property
    def forward(self) -> Port | None:
        """None, except under the reading `sense-of-direction`."""
        return self._view.forward if isinstance(self._view, CornerView) else None

    def anyone(self, who: Who) -> bool:
        for party in self._view.parties:  # noqa: SIM110 (`any` would be twice as slow)
            if who(party):
                return True
        return False

    def has(self, robot: RobotId, who: Who) -> bool:
        """Whether the robot with this ID is here, and is one of them."""
        for party in self._view.parties:  # noqa: SIM110
            if who(party) and robot in party.ids:
                return True
        return False

    def count(self, who: Who) -> int:
        return sum([len(party.ids) for party in filter(who, self._view.parties)])

    def least_id(self, who: Who) -> RobotId:
        return next(filter(who, self._view.parties)).ids[0]

    def first(self, who: Who, key: Callable[[Robot], tuple[int, ...]] | None = None) -> Robot:
        """The one with the least key, and of those the least ID."""
        those = filter(who, self._view.parties)
        return next(those) if key is None else min(those, key=key)

    def one_of(self, who: Who) -> Robot:
        """Any of them, but the same for all who ask."""
        return next(filter(who, reversed(self._view.parties)))

    def rank(self, who: Who) -> int:
        """How many of them have a lower ID than mine."""
        self.same_through = self.asker
        return sum([bisect_left(p.ids, self.asker) for p in filter(who, self._view.parties)])

    def among_lowest(self, many: int, who: Who) -> bool:
        """Whether my rank among them is below `many`."""
        return self.dealt_to(range(1), lambda _: many, who) is not None

    def dealt_to(self, shares: range, size: Callable[[int], int], who: Who) -> int | None:
        """Deal them out, the lowest IDs to the first share. Which is mine, if any?"""
        ids = ids_of(filter(who, self._view.parties))
        rank, dealt = bisect_left(ids, self.asker), 0
        self.same_through = self.same_through or FOREVER
        for share in shares:
            dealt += size(share)
            if rank < dealt:
                if dealt <= len(ids):
                    self.same_through = min(ids[dealt - 1], self.same_through)
                return share
        return None


Rule = Callable[[Robot, Here], Action]


def is_settled(robot: Robot) -> bool:
    return robot.halted


def alike(me: Robot) -> Who:
    """Those that differ from me in nothing but their IDs."""
    return lambda other: not other.halted and other.entry == me.entry and other.memory == me.memory


def share_at(place: int, shares: range, size: Callable[[int], int]) -> int | None:
    """Lay the shares end to end, from place 0. Which covers this place, if any?"""
    dealt = 0
    for share in shares:
        dealt += size(share)
        if place < dealt:
            return share
    return None


def bits_where(count: int, test: Callable[[int], bool]) -> int:
    """The set of the numbers below `count` that pass the test, as the bits of an integer."""
    return sum(1 << number for number in range(count) if test(number))


def has_bit(bits: int, number: int) -> bool:
    return bits >> number & 1 == 1
