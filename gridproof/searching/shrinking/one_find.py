"""Makes a find as small as it can: by shrinking it, and by searching again in a smaller space."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from attrs import evolve

from gridproof.plugins.promises import ONE_OF_MANY
from gridproof.plugins.watchdog import NO_ANSWER
from gridproof.scenarios.edits import (
    Size,
    retimings,
    without_lines,
    without_robots,
    without_surplus,
)
from gridproof.scenarios.shrink import bulk, shrink
from gridproof.searching.objective import Objective
from gridproof.searching.running.one_run import Played, play
from gridproof.searching.running.planner import Planner
from gridproof.searching.space import Space
from gridproof.signals import termination_as_interrupt
from reference.grid import Sides
from reference.scenario import Scenario

_TOTAL_WORK = 400_000
"""Counted in turns and not in seconds, so that a find always shrinks to the same scenario."""
_WORK_PER_RETRY, _WORK_PER_TIMED_RETRY = 3_000, 12_000
"""Crashes are harder to hit upon than placements."""
_TINY_SIZES = ((2, 2), (3, 2), (2, 3), (3, 3), (4, 3), (3, 4), (4, 4))


Trial = Callable[[Scenario], Played]


def shrunk(objective: Objective, scenario: Scenario, invariant: str) -> Scenario:
    """A smaller scenario that breaks the same invariant. Ctrl-C keeps the best so far."""

    def trial(smaller: Scenario) -> Played:
        return play(objective.plugins.monitor(smaller, ONE_OF_MANY), wanted=(invariant,))

    shrinker = _Shrinker(objective, scenario, invariant, trial, _TOTAL_WORK)
    with suppress(KeyboardInterrupt), termination_as_interrupt():
        shrinker.run()
    return shrinker.best


def shrink_by(
    objective: Objective, scenario: Scenario, invariant: str, trial: Trial, work: int
) -> None:
    """Give `trial` ever smaller scenarios. The last that it says break `invariant` is the least."""
    _Shrinker(objective, scenario, invariant, trial, work).run()


def _two_wide(sides: Sides) -> bool:
    return sides.short == 2 < sides.long


class _Shrinker:
    def __init__(
        self, objective: Objective, scenario: Scenario, invariant: str, trial: Trial, work: int
    ) -> None:
        self.best = self._original = scenario
        self._objective = evolve(objective, wanted=(invariant,), maximize=None, finds=1)
        self._trial = trial
        self._work_left = work
        self._untried = list(_TINY_SIZES)

    def run(self) -> None:
        while True:
            shrink(self.best, self._still_fails)
            if not any(self._search(*smaller) for smaller in self._smaller_spaces()):
                return

    def _still_fails(self, scenario: Scenario) -> bool:
        if self._work_left <= 0 or not self._same_kind(scenario):
            return False
        objective, played = self._objective, self._trial(scenario)
        violations = played.report.violations
        if any(NO_ANSWER in violation.message for violation in violations):
            # Each further try could cost seconds.
            self._work_left = 0
        if all(violation.invariant not in objective.wanted for violation in violations):
            # Progress is free, or a few runs that never end would use up the whole budget.
            self._work_left -= played.work
            return False
        self.best = scenario
        return True

    def _same_kind(self, scenario: Scenario) -> bool:
        """Two-wide grids and rectangles have faults of their own, which would mask this one."""
        space, was, now = self._objective.space, self._original.grid.sides, scenario.grid.sides
        if space.built_in and (_two_wide(now) > _two_wide(was) or was.is_square > now.is_square):
            return False
        return space.premises_hold(scenario)

    def _smaller_spaces(self) -> Iterator[tuple[Space, tuple[Scenario, ...]]]:
        """Where crashes must be timed anew, or robots placed anew, small steps get stuck."""
        best = self.best
        robots, crashes = len(best.robots), len(best.crashes)
        for width, height in self._tiny_sizes():
            columns, rows = range(width, best.grid.width), range(height, best.grid.height)
            cut = without_surplus(without_lines(best, columns, rows))
            if self._same_kind(cut):
                yield self._space(cut, len(cut.robots), crashes), ()
        if robots > 2:
            fewer = [without_robots(best, [robot]) for robot, _ in best.robots[-4:]]
            yield self._space(best, robots - 1, crashes), tuple(fewer)
        if crashes > 1:
            yield self._space(best, robots, crashes - 1), (evolve(best, crashes=best.crashes[1:]),)
        for across, down in ((1, 1), (1, 0), (0, 1)):
            width, height = best.grid.width - across, best.grid.height - down
            if min(width, height) >= 2:
                cut = without_lines(best, range(1, 1 + across), range(1, 1 + down))
                if self._same_kind(cut := without_surplus(cut)):
                    yield self._space(cut, len(cut.robots), crashes), tuple(retimings(best, cut))

    def _tiny_sizes(self) -> Iterator[Size]:
        """Each once: runs are cheap there, and a find saves many steps on a larger grid."""
        while self._untried:
            width, height = self._untried.pop(0)
            grid = self.best.grid
            if width <= grid.width and height <= grid.height and width * height < grid.sides.nodes:
                yield width, height

    def _space(self, like: Scenario, robots: int, crashes: int) -> Space:
        size = like.grid.width, like.grid.height
        old = self._objective.space
        return Space(like, size, robots, crashes, 1, old.placement, old.oriented).using(old.uses)

    def _search(self, space: Space, starts: tuple[Scenario, ...]) -> bool:
        if self._work_left <= 0:
            return False
        planner = Planner(evolve(self._objective, space=space), starts=starts)
        planner.run_here(_WORK_PER_TIMED_RETRY if space.crashes else _WORK_PER_RETRY)
        self._work_left -= planner.work
        if planner.found is None:
            return False
        scenario = planner.found[0]
        return bulk(scenario) < bulk(self.best) and self._still_fails(scenario)
