"""Drivers play a scenario round by round: plainly, or skipping the nodes that are asleep."""

from collections import defaultdict
from heapq import heappop, heappush

from reference.engine import (
    Configuration,
    Occupancy,
    Round,
    carry_out,
    has_active,
    initial_configuration,
    remove_crashed,
    take_turn,
)
from reference.grid import Node
from reference.model import FOREVER, Algorithm, RobotId
from reference.scenario import Scenario


class PlainDriver:
    """Calls the algorithm on every node with an active robot in every round, as `step` does.

    A round has two phases, so that its orders can be inspected before they are obeyed:
    `commit(decide(next_round()))`.
    """

    def __init__(self, scenario: Scenario, algorithm: Algorithm) -> None:
        self.grid = scenario.grid
        self.algorithm = algorithm
        self.round = 0
        self.nodes = dict(initial_configuration(scenario.robots).nodes)
        self._active = set(self.nodes)
        self._crashes: defaultdict[int, list[RobotId]] = defaultdict(list)
        for robot, number in scenario.crashes:
            self._crashes[number].append(RobotId(robot))

    @property
    def finished(self) -> bool:
        return not self._active

    def configuration(self) -> Configuration:
        return Configuration(self.round, dict(self.nodes))

    def next_round(self) -> int:
        """The next round in which anything can happen; FOREVER if there is none."""
        return self.round + 1

    def schedule_crash(self, robot: int, number: int) -> None:
        """Add a crash in a round still to come, for adversaries that watch the run."""
        self._crashes[number].append(RobotId(robot))

    def decide(self, number: int) -> Round:
        thinned, crashed = remove_crashed(self.nodes, self._crashes.pop(number, ()))
        self._store(thinned)
        turns = [
            take_turn(self.grid, self.algorithm, number, node, self.nodes[node])
            for node in sorted(self._awake(number, thinned))
        ]
        return Round(number, crashed, tuple(turns))

    def commit(self, played: Round) -> Occupancy:
        """Obey the orders. Returns the nodes that changed, as they are now."""
        touched = carry_out(self.grid, self.nodes, played.turns)
        changed = {node: now for node, now in touched.items() if now != self.nodes.get(node)}
        self._store(changed)
        self.round = played.number
        return changed

    def _awake(self, number: int, thinned: Occupancy) -> set[Node]:
        return self._active

    def _store(self, changed: Occupancy) -> None:
        for node, parties in changed.items():
            if parties:
                self.nodes[node] = parties
            else:
                del self.nodes[node]
            if has_active(parties):
                self._active.add(node)
            else:
                self._active.discard(node)


class Driver(PlainDriver):
    """Plays the same run, but trusts `until`: an unchanged node sleeps until it is due."""

    def __init__(self, scenario: Scenario, algorithm: Algorithm) -> None:
        super().__init__(scenario, algorithm)
        self._restless = set(self.nodes)
        self._alarm_of: dict[Node, int] = {}
        self._sleepers: dict[int, set[Node]] = {}
        self._agenda = sorted(self._crashes)

    def next_round(self) -> int:
        if self._restless:
            return self.round + 1
        while self._agenda:
            number = self._agenda[0]
            if self._sleepers.get(number) or number in self._crashes:
                return number
            self._sleepers.pop(heappop(self._agenda), None)
        return FOREVER

    def schedule_crash(self, robot: int, number: int) -> None:
        super().schedule_crash(robot, number)
        heappush(self._agenda, number)

    def commit(self, played: Round) -> Occupancy:
        changed = super().commit(played)
        self._restless = self._active.intersection(changed)
        for turn in played.turns:
            if turn.node not in changed:
                self._sleep(turn.node, min([order.until for order in turn.orders]))
        return changed

    def _sleep(self, node: Node, until: int) -> None:
        if until <= self.round + 1:
            self._restless.add(node)
        elif until < FOREVER:
            if until not in self._sleepers:
                self._sleepers[until] = set()
                heappush(self._agenda, until)
            self._sleepers[until].add(node)
            self._alarm_of[node] = until

    def _awake(self, number: int, thinned: Occupancy) -> set[Node]:
        awake = self._restless.union(thinned, self._sleepers.get(number, ()))
        for node in awake:
            if node in self._alarm_of:
                self._sleepers[self._alarm_of.pop(node)].discard(node)
        return awake & self._active
