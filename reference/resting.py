"""`rest`, which only users' algorithms give, and the round with which it ends a run."""

from collections.abc import Iterable

from attrs import evolve

from reference.driver import PlainDriver
from reference.engine import Round, Turn, carry_out, has_active
from reference.grid import Node
from reference.model import FOREVER, Memory, Order, RobotId, View, halt

RESTS = object()
"""The note that tells `rest` from a stay for ever."""


def rest(ids: Iterable[RobotId], memory: Memory) -> Order:
    """Stay, with nothing to do until the robots on the node change. Any order may follow."""
    return Order(tuple(ids), memory, None, False, FOREVER, RESTS)


def all_rest(turn: Turn) -> bool:
    return all(order.note is RESTS for order in turn.orders)


class Lull:
    """Ends a run with the first round whose orders change no node and leave all halted or resting.

    Those that rest then halt in that round.
    """

    def __init__(self, driver: PlainDriver) -> None:
        self._driver = driver
        self._resting: set[Node] = set()
        """By their last turn. A node that has changed takes another before this is believed."""

    def next_round(self) -> int:
        """The driver would sleep through the last round."""
        following, due = self._driver.round + 1, self._driver.next_round()
        return following if due > following and self._everyone_rests() else due

    def concluded(self, played: Round) -> Round:
        """The round as it is to be committed. Its orders must have been judged legal."""
        driver, calm = self._driver, True
        for turn in played.turns:
            if all_rest(turn):
                self._resting.add(turn.node)
            else:
                self._resting.discard(turn.node)
                calm = False
        if not (calm and self._everyone_rests()):
            return played
        after = carry_out(driver.grid, driver.nodes, played.turns)
        if any(parties != driver.nodes[node] for node, parties in after.items()):
            return played
        turns = []
        for node in sorted(self._active_nodes()):
            view = View(played.number, driver.grid.degree(node), driver.nodes[node])
            turns.append(Turn(node, view, tuple(halt(p.ids, p.memory) for p in view.active)))
        return evolve(played, turns=tuple(turns))

    def _everyone_rests(self) -> bool:
        return bool(self._resting) and self._resting.issuperset(self._active_nodes())

    def _active_nodes(self) -> Iterable[Node]:
        return (node for node, parties in self._driver.nodes.items() if has_active(parties))
