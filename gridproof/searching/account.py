"""A run in words: how it starts, the rounds that matter, and what goes wrong."""

from collections import defaultdict

from attrs import frozen

from gridproof.plugins.loading import Plugins
from gridproof.running.wording import counted
from gridproof.searching.behaviour import role
from gridproof.searching.hostile import play
from gridproof.searching.shrink import irregular_nodes
from invariants.invariant import Violation, name_node, name_robots
from reference.engine import Occupancy, Round, Turn
from reference.memory import role_of
from reference.model import Memory, Order
from reference.resting import RESTS
from reference.scenario import Scenario

_MOST_EVENTS = 12
_MOST_HEAPS = 6


@frozen
class _Event:
    round: int
    text: str
    weight: int
    """Lower is more worth telling."""


def account(scenario: Scenario, plugins: Plugins, violation: Violation | None) -> tuple[str, ...]:
    """The crashes, then the latest deeds of the robots that the violation names, then others'."""
    monitor = plugins.monitor(scenario)
    involved = set(violation.robots if violation else ())
    if not involved:
        involved = {robot for robot, _ in scenario.robots}
    events: list[_Event] = []
    before: Occupancy = dict(monitor.driver.nodes)

    def watch(played: Round) -> None:
        nonlocal before
        if played.crashed:
            events.extend(_crashes(played, before))
        for turn in played.turns:
            events.extend(_deeds(turn, involved))
        if scenario.crashes:
            before = dict(monitor.driver.nodes)

    play(monitor, watch)
    if violation is not None:
        events = [event for event in events if event.round <= violation.round]
    lines = [_start(scenario), *_told(events)]
    if violation is not None:
        lines.append(f"round {violation.round}: {violation.message}")
    return tuple(lines)


def _start(scenario: Scenario) -> str:
    heaps = defaultdict(list)
    for robot, node in sorted(scenario.robots):
        heaps[node].append(robot)
    places = [f"{name_robots(ids)} on {name_node(node)}" for node, ids in heaps.items()]
    if len(places) > _MOST_HEAPS:
        places[_MOST_HEAPS - 1 :] = [f"the others on {len(places) - _MOST_HEAPS + 1} more nodes"]
    grid, odd = scenario.grid, irregular_nodes(scenario.grid)
    if len(odd) > 3:
        ports = f"{len(odd)} nodes have irregular ports"
    else:
        ports = ", ".join(f"{name_node(node)} has ports {grid.directions(node)}" for node in odd)
    return f"start: {'; '.join(places)}; {ports or 'default ports'}"


def _role(memory: Memory, halted: bool = False) -> str:
    """As the viewer names it, unless the memory spells out a role of its own."""
    own = role(memory)
    return own if isinstance(memory, str | tuple) and not halted else role_of(memory, halted)


def _crashes(played: Round, before: Occupancy) -> list[_Event]:
    events = []
    for node, parties in sorted(before.items()):
        for party in parties:
            if lost := [robot for robot in party.ids if robot in played.crashed]:
                verb = "crashes" if len(lost) == 1 else "crash"
                who = f"{name_robots(lost)} ({_role(party.memory, party.halted)})"
                events.append(_Event(played.number, f"{who} {verb} on {name_node(node)}", 0))
    return events


def _deeds(turn: Turn, involved: set[int]) -> list[_Event]:
    events, here = [], name_node(turn.node)
    for order in turn.orders:
        aside = 2 * involved.isdisjoint(order.ids)
        who, ending = name_robots(order.ids), "s" * (len(order.ids) == 1)
        if order.halts:
            resident = turn.view.resident
            beside = "" if resident is None else f", beside robot {resident}"
            text = f"{who} halt{ending} on {here}{beside}"
            events.append(_Event(turn.view.round, text, 1 + aside))
        elif _changes_role(turn, order):
            deed = f"{'rest' if order.note is RESTS else 'stay'}{ending} on {here}"
            if order.port is not None:
                deed = f"leave{ending} {here} by port {order.port}"
            events.append(
                _Event(turn.view.round, f"{who} {deed} ({_role(order.memory)})", 2 + aside)
            )
    return events


def _changes_role(turn: Turn, order: Order) -> bool:
    return any(
        order.ids[0] in party.ids and role(party.memory) != role(order.memory)
        for party in turn.view.parties
    )


def _told(events: list[_Event]) -> list[str]:
    """Each thing is told once, since a repeated tour or probe says nothing new."""
    firsts = {event.text: index for index, event in reversed(list(enumerate(events)))}
    ranked = sorted(firsts.values(), key=lambda index: (events[index].weight, -index))
    by_round = defaultdict(list)
    for index in sorted(ranked[:_MOST_EVENTS]):
        by_round[events[index].round].append(events[index].text)
    lines = [f"round {number}: {'; '.join(texts)}" for number, texts in by_round.items()]
    if left_out := len(events) - min(len(ranked), _MOST_EVENTS):
        lines.insert(0, f"({counted(left_out, 'repeated or minor event')} left out)")
    return lines
