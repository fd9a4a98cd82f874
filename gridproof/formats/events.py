"""A round as a trace records it."""

from typing import NamedTuple

from reference.engine import Round


class Events(NamedTuple):
    """All that happens in one round."""

    round: int
    crashed: list[int]
    moves: list[tuple[int, int]]
    """Pairs of ID and port."""
    halted: list[int]

    @property
    def empty(self) -> bool:
        return not (self.crashed or self.moves or self.halted)

    def in_order(self) -> "Events":
        """Each list by ID. Their order in a trace means nothing."""
        return Events(self.round, sorted(self.crashed), sorted(self.moves), sorted(self.halted))


def events_of(played: Round) -> Events:
    """What a trace records of a round, each list in order of ID."""
    moves: list[tuple[int, int]] = []
    halted: list[int] = []
    for turn in played.turns:
        for order in turn.orders:
            if order.port is not None:
                port = int(order.port)
                moves += [(robot, port) for robot in order.ids]
            elif order.halts:
                halted += order.ids
    return Events(played.number, list(played.crashed), moves, halted).in_order()
