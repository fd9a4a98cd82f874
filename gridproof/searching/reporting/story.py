"""A run in words: how it starts, every move that its fault needs, and what goes wrong."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from attrs import define

from gridproof.plugins.loading import Plugins
from gridproof.scenarios.edits import heaps_of
from gridproof.scenarios.shrink import irregular_nodes
from gridproof.searching.reporting.actions import (
    Action,
    Actions,
    Repeat,
    needed_actions,
    without_repeats,
)
from gridproof.wording.text import counted
from invariants.invariant import Violation, name_node, name_robots
from reference.grid import Grid, Node
from reference.model import FOREVER
from reference.scenario import Scenario

_WIDTH = 96
_LONGEST_PAUSE = 3
_MOST_NODES_NAMED = 5
_LINES_WITHOUT_FAULT = 12
_KEY = "(a long walk has a letter for each round: N, E, S, W, or - for a pause)"


@define
class _Leg:
    """An action, and if it is a move, those that the same robots go on to make in that role."""

    first: int
    action: Action
    nodes: list[Node]
    course: list[str]
    """A direction for each round, or "-"."""

    @property
    def last(self) -> int:
        return self.first + max(len(self.course), 1) - 1


def story_of(scenario: Scenario, plugins: Plugins, violation: Violation | None) -> tuple[str, ...]:
    """Of a run with no violation, only the beginning is told."""
    everyone = {robot for robot, _ in scenario.robots}
    named: Iterable[int] = everyone
    # An invariant of the user's may look at robots that it does not name.
    if violation and violation.robots and all(i.name != violation.invariant for i in plugins.extra):
        named = violation.robots
    last = violation.round if violation else FOREVER
    actions, needed = needed_actions(plugins.monitor(scenario), last, named)
    actions, repeats = without_repeats(actions)
    legs = _legs(scenario.grid, actions, repeats)
    lines = _packed(_start(scenario, needed))
    if others := sorted(everyone - needed):
        lines.append(f"(left out, for never meeting these: {_named(others)})")
    story = [(leg.first, leg.last, _told(leg)) for leg in legs]
    story += [(repeat.first, repeat.last, _repeated(repeat)) for repeat in repeats]
    if any(len(leg.nodes) > 2 and not _is_short(leg) for leg in legs):
        lines.append(_KEY)
    story.sort(key=lambda told: told[:2])
    lines += _packed((_rounds(first, end), text) for first, end, text in story)
    if violation is not None:
        lines.append(f"round {violation.round}: {violation.message}")
    elif (more := len(lines) - _LINES_WITHOUT_FAULT) > 1:
        lines[_LINES_WITHOUT_FAULT:] = [f"({counted(more, 'more line')} left out)"]
    return tuple(lines)


def _start(scenario: Scenario, needed: set[int]) -> Iterator[tuple[str, str]]:
    for node, ids in heaps_of(start for start in scenario.robots if start[0] in needed).items():
        yield "start", f"{_named(ids)} on {name_node(node)}"
    grid, odd = scenario.grid, irregular_nodes(scenario.grid)
    if len(odd) > 3:
        ports = f"{len(odd)} nodes have irregular ports"
    else:
        ports = ", ".join(f"{name_node(node)} has ports {grid.directions(node)}" for node in odd)
    yield "start", ports or "default ports"


def _legs(grid: Grid, actions: Actions, repeats: Sequence[Repeat]) -> list[_Leg]:
    legs: list[_Leg] = []
    latest: dict[int, _Leg] = {}
    breaks = [repeat.last for repeat in reversed(repeats)]
    for number, done in actions.items():
        while breaks and breaks[-1] < number:
            breaks.pop()
            latest.clear()
        for action in done:
            leg = latest.get(action.ids[0])
            unbroken = all(latest.get(robot) is leg for robot in action.ids)
            if not (leg and unbroken and _goes_on(leg, number, action)):
                leg = _Leg(number, action, [action.node], [])
                latest.update(dict.fromkeys(action.ids, leg))
                legs.append(leg)
            if action.port is not None:
                leg.course += "-" * (number - leg.first - len(leg.course))
                leg.course.append(grid.directions(action.node)[action.port - 1])
                leg.nodes.append(grid.follow(action.node, action.port)[0])
    return legs


def _goes_on(leg: _Leg, number: int, action: Action) -> bool:
    return (
        leg.action.verb == action.verb == "leave"
        and (leg.action.ids, leg.action.remark) == (action.ids, action.remark)
        and number - leg.last <= _LONGEST_PAUSE + 1
    )


def _is_short(leg: _Leg) -> bool:
    return len(leg.nodes) <= _MOST_NODES_NAMED and "-" not in leg.course


def _told(leg: _Leg) -> str:
    action, (start, *passed) = leg.action, map(name_node, leg.nodes)
    if not passed:
        verb, rest = action.verb, f"on {start}"
    elif len(passed) == 1:
        verb, rest = "leave", f"{start} by port {action.port} for {passed[0]}"
    else:
        way = f"via {', '.join(passed[:-1])}" if _is_short(leg) else f"by {''.join(leg.course)}"
        verb, rest = "walk", f"from {start} {way} to {passed[-1]}"
    if len(action.ids) == 1:
        verb += "es" if verb == "crash" else "s"
    return f"{_named(action.ids)} {verb} {rest}{f' ({action.remark})' if action.remark else ''}"


def _repeated(repeat: Repeat) -> str:
    source = _rounds(repeat.first - repeat.period, repeat.first - 1)
    again = ", over and over" * (repeat.last - repeat.first >= repeat.period)
    return f"the same as in {source}{again}"


def _rounds(first: int, last: int) -> str:
    return f"round {first}" if first == last else f"rounds {first}-{last}"


def _named(ids: Sequence[int]) -> str:
    """Every one of them, unlike `name_robots`."""
    if len(ids) < 4:
        return name_robots(ids)
    parts = []
    for _, pairs in groupby(enumerate(ids), key=lambda pair: pair[1] - pair[0]):
        run = [str(int(robot)) for _, robot in pairs]
        parts += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else run
    return f"robots {' and '.join(filter(None, [', '.join(parts[:-1]), parts[-1]]))}"


def _packed(story: Iterable[tuple[str, str]]) -> list[str]:
    """Pairs of a time and a text. Those of one time share a line, as far as they fit."""
    lines: list[str] = []
    for when, text in story:
        if lines and lines[-1].startswith(f"{when}:") and len(lines[-1] + text) + 2 <= _WIDTH:
            lines[-1] += f"; {text}"
        else:
            lines.append(f"{when}: {text}")
    return lines
