"""Walks back from a broken state to the placement and the crashes of one run that reaches it."""

from collections.abc import Sequence
from typing import Protocol

from attrs import frozen

from gridproof.exhaustive.explorer import Explorer, Frontier, Played
from gridproof.exhaustive.judge import Broken
from gridproof.exhaustive.states import Robots, State, ids_among

Crashes = list[tuple[int, int]]


class Origin(Protocol):
    """Where the runs of a search come from."""

    def begin(self, explorer: Explorer) -> tuple[int, Frontier]:
        """The first round to play, and the frontier before it."""

    def run_to(self, explorer: Explorer, state: State, later: Crashes) -> tuple[Robots, Crashes]:
        """A run to a state of that frontier, with `later` crashes under the state's IDs added."""


@frozen
class Placed:
    starts: Sequence[Robots]

    def begin(self, explorer: Explorer) -> tuple[int, Frontier]:
        return 1, explorer.start(self.starts)

    def run_to(self, explorer: Explorer, state: State, later: Crashes) -> tuple[Robots, Crashes]:
        robots = next(robots for robots in self.starts if explorer.start_of(robots) == state)
        names = sorted(robot for robot, _ in robots)
        return robots, _renamed(later, names) if explorer.space.ranks_ids else later


def trace_back(explorer: Explorer, broken: Broken, origin: Origin) -> tuple[Robots, Crashes]:
    """The explorer must have kept its log, and have had one labeling only."""
    assert explorer.log is not None
    log = list(explorer.log)
    trail = _Trail(explorer, broken.state)
    if broken.in_turn:
        assert explorer.current is not None
        number, frontier = explorer.current
        trail.undo_crashes(number, frontier, at_least_one=broken.crashed)
        log = [played for played in log if played.number < number]
    elif not any(spot.active for spot in broken.state[0]):
        while log and broken.state not in log[-1].ended:
            log.pop()
    for played in reversed(log):
        trail.undo_moves(played)
        trail.undo_crashes(played.number, played.before)
    return origin.run_to(explorer, trail.state, trail.crashes)


def _renamed(crashes: Crashes, names: Sequence[int]) -> Crashes:
    return [(names[rank - 1], number) for rank, number in crashes]


class _Trail:
    """A state, and the crashes that come after it, under the IDs that this state uses."""

    def __init__(self, explorer: Explorer, state: State) -> None:
        self.explorer = explorer
        self.state = state
        self.crashes: Crashes = []

    def undo_moves(self, played: Played) -> None:
        before = played.before
        # Those without a crash in this round come first.
        for state, labelings in before.thinned.items():
            if state[1] != self.state[1]:
                continue
            following = self.explorer.successors(state, labelings, played.moves, played.number)
            for _, (after, used) in following:
                if after == self.state:
                    self._back_to(state, used)
                    return
        raise AssertionError(f"no state leads here in round {played.number}")

    def undo_crashes(self, number: int, frontier: Frontier, at_least_one: bool = False) -> None:
        while at_least_one or self.state not in frontier.reached:
            at_least_one = False
            state, robot, used = next(
                (state, robot, used)
                for state in frontier.thinned
                if state[1] == self.state[1] + 1
                for robot, (after, used) in self.explorer.space.crashes(state, number)
                if after == self.state
            )
            self._back_to(state, used)
            self.crashes.append((int(robot), number))

    def _back_to(self, state: State, used: int) -> None:
        self.state = state
        if used:
            self.crashes = _renamed(self.crashes, ids_among(used))
