"""A driver that holds the user's algorithm to its `until` and `rest`."""

from heapq import heappop, heappush
from typing import NamedTuple

from attrs import evolve

from gridproof.plugins.guard import Fault, has_failed
from gridproof.plugins.wider_view import TurnTaker
from invariants.quick_driver import QuickDriver
from reference.engine import Occupancy, Round, Turn, carry_out, remove_crashed
from reference.grid import Node
from reference.model import FOREVER, Algorithm, Order, ids_of
from reference.resting import all_rest
from reference.scenario import Scenario

ONE_RUN, ONE_OF_MANY = 100_000, 300
"""How often sleeping nodes are asked in a run, before they are asked only now and then."""


def broken_promise(made: int, until: int, rests: bool, number: int) -> str:
    promise = f"stay until {'their node changes' if until >= FOREVER else f'round {until}'}"
    return (
        f"the algorithm told robots in round {made} to {'rest' if rests else promise}, but gives"
        f" them another order in round {number}, with nothing changed on their node"
    )


class _Promise(NamedTuple):
    turn: Turn
    until: int


class WaryDriver(QuickDriver):
    """Plays the rounds and turns that `Driver` plays, and also asks the nodes that sleep.

    A broken promise becomes a turn with a fault, for ALGORITHM_ERROR to report. Whatever is
    asked under one allowance is asked under a larger one, so a find of a search replays.
    """

    def __init__(self, scenario: Scenario, algorithm: Algorithm) -> None:
        super().__init__(scenario, algorithm)
        self._taker = TurnTaker(algorithm, scenario, len(scenario.robots))
        self.allowance = ONE_RUN
        self.limit = FOREVER
        """The round after which the run is stopped."""
        self.sampled_after: int | None = None
        """The round up to which every sleeping node was asked, if later some were not."""
        self._resting: set[Node] = set()
        self._due: list[tuple[int, Node, int, _Promise]] = []
        self._broken: Turn | None = None

    def next_round(self) -> int:
        due = super().next_round()
        # Once all rest, the next round ends the run and with it every promise.
        if due > self.round + 1 and not self._resting.issuperset(self._active):
            while not self._broken and self._due and self._due[0][0] < min(due, self.limit + 1):
                self._broken = self._ask(self._due[0][0])
        return self._broken.view.round if self._broken else due

    def decide(self, number: int) -> Round:
        thinned, crashed = remove_crashed(self.nodes, self._crashes.pop(number, ()))
        self._store(thinned)
        awake = [(node, self.nodes[node]) for node in sorted(self._awake(number, thinned))]
        if len(awake) > 1:
            self._taker.foresee(number, awake)
        played = Round(number, crashed, tuple([self._taker.turn(number, *at) for at in awake]))
        if self._due and not self._broken and not any(has_failed(t.orders) for t in played.turns):
            self._broken = self._ask(number)
        return evolve(played, turns=(*played.turns, self._broken)) if self._broken else played

    def commit(self, played: Round) -> Occupancy:
        changed = super().commit(played)
        for turn in played.turns:
            if turn.node not in changed:
                (self._resting.add if all_rest(turn) else self._resting.discard)(turn.node)
                promise = _Promise(turn, min([order.until for order in turn.orders]))
                self._ask_later(promise, played.number)
        return changed

    def _ask_later(self, promise: _Promise, number: int) -> None:
        made, last = promise.turn.view.round, min(promise.until - 1, self.limit)
        if number >= last:
            return
        due = number + 1
        if self.allowance <= 0:
            # The rounds 1, 4, 16, ... after the promise, and its last.
            due = min(made + 4 ** (((number - made).bit_length() + 1) // 2), last)
            if due > number + 1 and self.sampled_after is None:
                self.sampled_after = number
        heappush(self._due, (due, promise.turn.node, made, promise))

    def _ask(self, number: int) -> Turn | None:
        """The first turn of this round that breaks a promise."""
        standing = []
        while self._due and self._due[0][0] <= number:
            _, node, _, promise = heappop(self._due)
            # Any change replaces a node's parties.
            if self.nodes.get(node) is promise.turn.view.parties and number < promise.until:
                standing.append(promise)
        if len(standing) > 1:
            self._taker.foresee(number, ((t.node, t.view.parties) for t, _ in standing))
        for promise in standing:
            then = promise.turn
            now = self._taker.turn(number, then.node, then.view.parties)
            if has_failed(now.orders):
                return now
            if now.orders != then.orders and not self._keeps(then, now):
                message = broken_promise(then.view.round, promise.until, all_rest(then), number)
                # The orders stay as they are, since they may break the model too.
                first, *others = now.orders or [Order((), None)]
                return evolve(now, orders=(evolve(first, note=Fault(message)), *others))
            self.allowance -= 1
            self._ask_later(promise, number)
        return None

    def _keeps(self, then: Turn, now: Turn) -> bool:
        """The same robots may be grouped otherwise, or name another round."""
        ordered = sorted(robot for order in now.orders for robot in order.ids)
        return (
            tuple(ordered) == ids_of(now.view.active)
            and all(order.port is None for order in now.orders)
            and all_rest(now) == all_rest(then)
            and carry_out(self.grid, self.nodes, [now]) == {now.node: now.view.parties}
        )
