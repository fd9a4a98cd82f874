"""Slips too long for a misreading's text, which can call these as `slips.NAME`."""

import struct
from collections.abc import Callable, Iterable
from typing import Any

from attrs import evolve

from reference.engine import Turn
from reference.model import Ids, Party, RobotId, ids_of
from reference.rule import Here, Robot, Who


def as_float(number: int) -> tuple[float, int]:
    """IDs that round to one 32-bit float tie, and a tie may fall the wrong way."""
    return struct.unpack("f", struct.pack("f", number))[0], -number


def as_16_bits(number: int) -> int:
    return number % 2**16


ORDERS: dict[str, Callable[[int], Any]] = {"text": str, "floats": as_float, "16-bits": as_16_bits}


class Misordered(Here):
    """A node on which IDs are compared in one of the ORDERS."""

    def __init__(self, here: Here, order: str) -> None:
        super().__init__(here._view, here.asker)
        self._key = ORDERS[order]
        here.same_through = here.asker

    def _ids(self, who: Who) -> list[RobotId]:
        return sorted(ids_of(filter(who, self._view.parties)), key=self._key)

    def least_id(self, who: Who) -> RobotId:
        return self._ids(who)[0]

    def first(self, who: Who, key: Callable[[Robot], tuple[int, ...]] | None = None) -> Robot:
        parties, order = filter(who, self._view.parties), key or (lambda _: ())
        return min(parties, key=lambda party: (order(party), min(map(self._key, party.ids))))

    def rank(self, who: Who) -> int:
        return self._ids(who).index(RobotId(self.asker))

    def dealt_to(self, shares: range, size: Callable[[int], int], who: Who) -> int | None:
        rank = self.rank(who)
        for share in shares:
            if (rank := rank - size(share)) < 0:
                return share
        return None


def signed_remainder(number: int, divisor: int) -> int:
    return number % divisor if number >= 0 else -(-number % divisor)


def wrapped_bits(bits: int, width: int) -> int:
    """A set in a word whose shifts count modulo its width, as read back."""
    word = 0
    while bits:
        word, bits = word | bits % 2**width, bits >> width
    return sum(word << start for start in range(0, 512, width))


def dealt_in_order(
    here: Here, shares: list[int], size: Callable[[int], int], who: Who
) -> int | None:
    place = here.dealt_to(range(len(shares)), lambda index: size(shares[index]), who)
    return None if place is None else shares[place]


def haunted(
    take: Callable[[tuple[Party, ...]], Turn],
    before: Iterable[Party],
    crashed: Ids,
    lingers: Callable[[Any], bool],
) -> Turn:
    """A turn in which those who have just crashed are still seen, if their memory `lingers`."""

    def alive(ids: Ids) -> Ids:
        return tuple(robot for robot in ids if robot not in crashed)

    seen = [p if lingers(p.memory) else evolve(p, ids=alive(p.ids)) for p in before]
    turn = take(tuple(sorted((p for p in seen if p.ids), key=lambda party: party.ids)))
    orders = (evolve(order, ids=alive(order.ids)) for order in turn.orders)
    return evolve(turn, orders=tuple(order for order in orders if order.ids))
