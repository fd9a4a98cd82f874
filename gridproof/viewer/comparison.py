"""Two runs on one clock, and the first moment at which they differ."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from attrs import frozen

from gridproof.viewer.phases import phases_of
from gridproof.viewer.recording import Recording, Robots, Step
from invariants.invariant import name_node, name_robots
from reference.grid import Node

Shifts = tuple[tuple[int, int], ...]
"""Pairs of a run's own round and the time on the shared clock at which it is shown."""

UNSHIFTED: Shifts = ((0, 0),)


@frozen
class Difference:
    time: int
    robots: Robots
    """All that act differently."""
    accounts: tuple[str, str]
    """What the least of them, and those that do the same, do in each run."""


@frozen
class Clock:
    shifts: tuple[Shifts, ...]
    """For each run."""
    difference: Difference | None = None

    def time_of(self, run: int, number: int) -> int:
        first, time = max(shift for shift in self.shifts[run] if shift[0] <= number)
        return time + number - first

    def round_at(self, run: int, time: int) -> int:
        """A run whose phase is the shorter one rests on that phase's last round."""
        first, start = max(shift for shift in self.shifts[run] if shift[1] <= time)
        return min([first + time - start, *(n - 1 for n, _ in self.shifts[run] if n > first)])


def clocks_for(runs: Sequence[Recording]) -> list[Clock]:
    """Round by round; before that, phase by phase, if the phases of both runs begin apart."""
    if len(runs) == 1:
        return [Clock((UNSHIFTED,))]
    choices = [(UNSHIFTED, UNSHIFTED)]
    left, right = ({phase.name: phase.first for phase in phases} for phases in phases_of(runs))
    shared = [(left[name], right[name]) for name in left if name in right]
    if any(one != other for one, other in shared):
        times = [max(shared[0])]
        for before, after in pairwise(shared):
            times.append(times[-1] + max(after[0] - before[0], after[1] - before[1]))
        first, second = (
            (*UNSHIFTED, *zip(firsts, times, strict=True)) for firsts in zip(*shared, strict=True)
        )
        choices.insert(0, (first, second))
    return [Clock(shifts, _first_difference(runs, Clock(shifts))) for shifts in choices]


Deed = tuple[str, Node, Node | None]
"""A verb, where it is done, and where it leads."""
Deeds = dict[Deed, list[int]]


def _first_difference(runs: Sequence[Recording], clock: Clock) -> Difference | None:
    """Only what a trace shows is compared: starts, moves, halts and crashes."""
    timed = [
        {clock.time_of(side, step.round): step for step in run.steps}
        for side, run in enumerate(runs)
    ]
    for time in sorted({0, *timed[0], *timed[1]}):
        left, right = (
            _deeds(run, steps.get(time)) if time else _starts(run)
            for run, steps in zip(runs, timed, strict=True)
        )
        if left == right:
            continue
        one, other = ({r: deed for deed, ids in d.items() for r in ids} for d in (left, right))
        robots = sorted(r for r in {*one, *other} if one.get(r) != other.get(r))
        first = (one.get(robots[0]), other.get(robots[0]))
        alike = tuple(r for r in robots if (one.get(r), other.get(r)) == first)
        accounts = [
            _account(run, clock.round_at(side, time), alike, first[side])
            for side, run in enumerate(runs)
        ]
        return Difference(time, tuple(robots), (accounts[0], accounts[1]))
    return None


def _starts(run: Recording) -> Deeds:
    deeds: Deeds = defaultdict(list)
    for robot, node in sorted(run.scenario.robots):
        deeds["started", node, None].append(robot)
    return deeds


def _deeds(run: Recording, step: Step | None) -> Deeds:
    deeds: Deeds = defaultdict(list)
    if step is not None:
        for ids, node, port in run.moves_of(step):
            deeds["moved", node, run.scenario.grid.follow(node, port)[0]] += ids
        for verb, pairs in (("halted", step.halts), ("crashed", step.crashes)):
            for ids, node in run.placed(pairs):
                deeds[verb, node, None] += ids
    return {deed: sorted(ids) for deed, ids in deeds.items()}


def _account(run: Recording, number: int, robots: Robots, deed: Deed | None) -> str:
    who = name_robots(robots)
    if deed is None:
        if run.known_until is not None and number > run.known_until:
            return f"nothing is known of {who}, as the run is cut short"
        for node, parties in run.parties_after(number).items():
            if any(robots[0] in ids for ids, _ in parties):
                return f"{who} stayed on {name_node(node)}"
        return f"{who} took no part"
    verb, node, target = deed
    if target is None:
        return f"{who} {verb} on {name_node(node)}"
    grid = run.scenario.grid
    port = next(p for p in range(1, grid.degree(node) + 1) if grid.follow(node, p)[0] == target)
    return f"{who} left {name_node(node)} by port {port}, for {name_node(target)}"
