"""Pairs of scenarios that a robot cannot tell apart, at least for a while.

A deterministic program whose robots use only what the model shows them must treat both alike,
so a difference proves that it peeks.

Call a robot informed if it is the one that was removed or spared, from the round in which its fate
differs, or if in either run it has shared a node with an informed robot. In a mirror nobody is. By
induction on the rounds, a robot that is not informed has the same place, memory and company in
both runs, so it must act alike. Only a different action of such a robot is reported.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from attrs import evolve, frozen

from gridproof.formats.events import Events
from gridproof.oracle.check.exact import STAYS, actions_of
from gridproof.oracle.check.referee import Referee
from gridproof.scenarios.edits import mirrored, transposed, without_robots
from invariants.invariant import name_node
from reference.grid import Node
from reference.scenario import Scenario


@frozen
class Twin:
    scenario: Scenario
    change: str
    """Completes "in the same scenario ..."."""
    secret: str
    """What a program that notices the change must have read."""
    stranger: int | None = None
    """The one robot whose fate differs, if any."""
    since: int = 1
    """The first round in which it differs."""


def twins_of(scenario: Scenario) -> Iterator[Twin]:
    secret = "coordinates or compass directions"
    yield Twin(mirrored(scenario, across=True, down=False), "mirrored east to west", secret)
    yield Twin(transposed(scenario), "mirrored in its diagonal", secret)
    if len(scenario.robots) > 1:
        for robot in sorted({_most_remote(scenario), min(scenario.robots)[0]}):
            secret = "the number of robots, or robots on other nodes"
            yield Twin(without_robots(scenario, [robot]), f"without robot {robot}", secret, robot)
    if scenario.crashes:
        robot, number = max(scenario.crashes, key=lambda crash: crash[1])
        spared = evolve(scenario, crashes=tuple(c for c in scenario.crashes if c[0] != robot))
        secret = "the crash schedule, or robots on other nodes"
        yield Twin(spared, f"without the crash of robot {robot}", secret, robot, number)


def _most_remote(scenario: Scenario) -> int:
    """The robot with the least company, and of those the farthest from the robots' centre."""
    crowd = Counter(node for _, node in scenario.robots)
    count = len(scenario.robots)
    sum_x, sum_y = (sum(node[axis] for _, node in scenario.robots) for axis in (0, 1))

    def closeness(entry: tuple[int, Node]) -> tuple[int, int, int]:
        robot, (x, y) = entry
        return crowd[x, y], -abs(count * x - sum_x) - abs(count * y - sum_y), robot

    return min(scenario.robots, key=closeness)[0]


def unexplained_difference(
    scenario: Scenario, trace: Sequence[Events], twin: Twin, twin_trace: Sequence[Events]
) -> str | None:
    """The first action that differs in a robot which news of the change cannot have reached.

    Both traces must be legal. News passes to everyone who shares a node with a robot that has
    it, in either run. To suppose news too early can only miss a difference, never invent one.
    """
    runs = [Referee(scenario), Referee(twin.scenario)]
    scripts = [{events.round: events for events in t} for t in (trace, twin_trace)]
    informed: set[int] = set()
    for number in sorted({twin.since, *scripts[0], *scripts[1]}):
        if twin.stranger is not None and number >= twin.since:
            informed.add(twin.stranger)
            _spread(informed, runs)
            if informed.issuperset(runs[0].positions):
                break
        rounds = [script.get(number, Events(number, [], [], [])) for script in scripts]
        # One run can end before the other, and then its crashes no longer happen.
        first, second = (actions_of(events._replace(crashed=[])) for events in rounds)
        for robot in sorted((first.keys() | second.keys()) - informed):
            if first.get(robot) != second.get(robot):
                return (
                    f"in round {number}, robot {robot} at {name_node(runs[0].positions[robot])}"
                    f" {first.get(robot, STAYS)}; in the same scenario {twin.change} it"
                    f" {second.get(robot, STAYS)}, though all that it has seen is the same"
                )
        for run, events in zip(runs, rounds, strict=True):
            if not events.empty:
                run.play(events)
    return None


def _spread(informed: set[int], runs: list[Referee]) -> None:
    """Repeat until nothing changes: the robots may now stand together for many silent rounds."""
    known = 0
    while known < len(informed):
        known = len(informed)
        for run in runs:
            nodes = {node for robot, node in run.positions.items() if robot in informed}
            informed.update(robot for robot, node in run.positions.items() if node in nodes)
