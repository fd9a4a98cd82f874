"""Walks back from a broken state to the placement and the crashes of one run that reaches it."""

from collections.abc import Sequence

from gridproof.exhaustive.explorer import Explorer, Frontier, Played
from gridproof.exhaustive.judge import Broken
from gridproof.exhaustive.states import Robots, State, ids_among

Crashes = list[tuple[int, int]]


def trace_back(
    explorer: Explorer, broken: Broken, starts: Sequence[Robots]
) -> tuple[Robots, tuple[tuple[int, int], ...]]:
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
        while broken.state not in log[-1].ended:
            log.pop()
    for played in reversed(log):
        trail.undo_moves(played)
        trail.undo_crashes(played.number, played.before)
    robots = next(robots for robots in starts if explorer.start_of(robots) == trail.state)
    if explorer.space.ranks_ids:
        trail.rename(sorted(robot for robot, _ in robots))
    return robots, tuple(sorted(trail.crashes))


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

    def rename(self, names: Sequence[int]) -> None:
        self.crashes = [(names[rank - 1], number) for rank, number in self.crashes]

    def _back_to(self, state: State, used: int) -> None:
        self.state = state
        if used:
            self.rename(ids_among(used))
