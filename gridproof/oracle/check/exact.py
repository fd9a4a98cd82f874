"""Plays the reference beside a trace, to find the first round in which they part."""

from typing import TYPE_CHECKING

from attrs import frozen

from gridproof.formats.events import Events, events_of
from invariants.invariant import Violation, name_node
from invariants.monitor import Monitor
from reference.engine import Round
from reference.grid import Node
from reference.memory import role_of
from reference.model import FOREVER, Party
from reference.scenario import Scenario

if TYPE_CHECKING:
    from gridproof.oracle.check.specification_terms import Place

EXACT = "exact"
STAYS = "stays"


@frozen
class Difference:
    """The first action in which a trace differs from the reference: least round, then least ID."""

    round: int
    robot: int
    node: Node | None
    """None, like `role` and `memory`, if the reference has no such robot in that round."""
    expected: str
    actual: str
    stage: str
    role: str | None
    memory: str | None
    """What the reference's robot remembers as the round begins. For reading, not for parsing."""
    specification: "Place | None" = None
    """The same, in the specification's words. `role` and `memory` use those of `reference/`."""

    def violation(self) -> Violation:
        where = "" if self.node is None else f" at {name_node(self.node)}"
        message = f"robot {self.robot}{where} {self.actual}; in the reference it {self.expected}"
        return Violation(EXACT, self.round, message, (self.robot,), self.node)


def actions_of(events: Events) -> dict[int, str]:
    """What each robot that does not stay does, in words."""
    listed = [(robot, "crashes") for robot in events.crashed]
    listed += [(robot, f"leaves by port {port}") for robot, port in events.moves]
    listed += [(robot, "halts") for robot in events.halted]
    actions: dict[int, str] = {}
    for robot, action in listed:
        if robot not in actions:
            actions[robot] = action
        elif " and " not in actions[robot]:
            actions[robot] += f" and {action}"
    return actions


class Shadow:
    """Call `compare` for each round of the trace, in order, and then `finish`."""

    def __init__(self, scenario: Scenario) -> None:
        self.difference: Difference | None = None
        self._monitor = Monitor(scenario)
        self._over = False
        self._before_crash: dict[int, tuple[Node, Party]] = {}
        self._crashes: dict[int, list[int]] = {}
        for robot, number in scenario.crashes:
            self._crashes.setdefault(number, []).append(robot)

    def compare(self, actual: Events) -> None:
        self._expect_silence(before=actual.round)
        if self.difference is None:
            self._contrast(self._play(through=actual.round), actual)

    def finish(self) -> None:
        self._expect_silence(before=FOREVER)

    def _expect_silence(self, before: int) -> None:
        while self.difference is None and (played := self._play(through=before - 1)):
            self._contrast(played, Events(played.number, [], [], []))

    def _play(self, through: int) -> Round | None:
        """The reference's next round, unless that comes after `through`."""
        number = self._monitor.driver.next_round()
        if self._over or number > through:
            return None
        self._before_crash = self._find(set(self._crashes.get(number, ())))
        played = self._monitor.play_round()
        self._over = played is None
        return played

    def _find(self, robots: set[int]) -> dict[int, tuple[Node, Party]]:
        nodes = self._monitor.driver.nodes if robots else {}
        return {
            robot: (node, party)
            for node, parties in nodes.items()
            for party in parties
            for robot in robots.intersection(party.ids)
        }

    def _contrast(self, played: Round | None, actual: Events) -> None:
        expected = events_of(played) if played else Events(actual.round, [], [], [])
        if expected == actual.in_order():
            return
        # It loads every algorithm, which a trace that passes should not wait for.
        from gridproof.oracle.check.specification_terms import place_of

        wanted, done = actions_of(expected), actions_of(actual)
        robot = min(r for r in wanted.keys() | done.keys() if wanted.get(r) != done.get(r))
        node, party = self._as_round_began(robot, played) or (None, None)
        idle = "does not exist" if party is None else "has halted" if party.halted else STAYS
        setting = self._monitor.setting
        stage = setting.bounds.stage_at(actual.round)
        algorithm, elapsed = setting.scenario.algorithm, actual.round - stage.first
        self.difference = Difference(
            round=actual.round,
            robot=int(robot),
            node=node,
            expected=wanted.get(robot, idle),
            actual=done.get(robot, STAYS),
            stage=stage.name,
            role=role_of(party.memory, party.halted) if party else None,
            memory=repr(party.memory) if party else None,
            specification=place_of(party, stage.name, algorithm, elapsed) if party else None,
        )

    def _as_round_began(self, robot: int, played: Round | None) -> tuple[Node, Party] | None:
        if played is not None:
            if robot in played.crashed:
                return self._before_crash[robot]
            for turn in played.turns:
                for party in turn.view.parties:
                    if robot in party.ids:
                        return turn.node, party
        # A robot whose node took no turn is as it was.
        return self._find({robot}).get(robot)
