"""What an algorithm is shown and what it may answer."""

from collections.abc import Hashable, Iterable
from typing import Protocol

from attrs import frozen

from reference.grid import Port


class RobotId(int):
    """An ID. Its own type lets observers tell the IDs in a memory from other numbers."""

    __slots__ = ()


Ids = tuple[RobotId, ...]
"""Always in ascending order."""

Memory = Hashable
"""A frozen value. Every robot starts with None."""

FOREVER = 2**62
"""As `until`: nothing to do before the company on the node changes."""


@frozen
class Party:
    """The robots on one node that differ in nothing but their IDs."""

    ids: Ids
    memory: Memory = None
    entry: Port | None = None
    """The port by which they entered this node; None until their first move."""
    halted: bool = False

    @property
    def back(self) -> Port:
        """The entry port of a party that is known to have moved."""
        assert self.entry is not None, "this party has never moved"
        return self.entry


@frozen
class View:
    """All that the robots on one node can see. Parties are ordered by their least ID."""

    round: int
    degree: int
    parties: tuple[Party, ...]

    @property
    def active(self) -> list[Party]:
        return [party for party in self.parties if not party.halted]

    @property
    def resident(self) -> RobotId | None:
        """The least robot that has halted here, if any."""
        for party in self.parties:
            if party.halted:
                return party.ids[0]
        return None


@frozen
class CornerView(View):
    """What a corner shows under the `sense-of-direction` reading, and under no other rules."""

    forward: Port
    """The port whose side is followed by always leaving by the entry port plus one."""


class SensesDirection:
    """Marks an algorithm that is shown a `CornerView` on corners."""


@frozen
class Order:
    """What some robots do this round. Build one with `go`, `stay` or `halt`."""

    ids: Ids
    memory: Memory
    port: Port | None = None
    halts: bool = False
    until: int = 0
    note: Hashable = None
    """A remark for observers, such as the invariants. No robot ever sees it."""


def go(ids: Iterable[RobotId], memory: Memory, port: Port, note: Hashable = None) -> Order:
    """Leave by `port`, remembering `memory`."""
    return Order(tuple(ids), memory, port, False, 0, note)


def stay(ids: Iterable[RobotId], memory: Memory, until: int = 0) -> Order:
    """Stay here. `until` promises the same order in all earlier rounds, unless the node changes."""
    return Order(tuple(ids), memory, None, False, until)


def halt(ids: Iterable[RobotId], memory: Memory = None) -> Order:
    """Stay here for good, visible to all who pass."""
    return Order(tuple(ids), memory, None, True)


def ids_of(parties: Iterable[Party]) -> Ids:
    return tuple(sorted([robot for party in parties for robot in party.ids]))


class Algorithm(Protocol):
    """A pure function from one node's view to one order for each robot that has not halted."""

    def step(self, view: View) -> Iterable[Order]: ...
