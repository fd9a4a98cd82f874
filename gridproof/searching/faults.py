"""Sorts the failing runs of a search into different faults, with a small run for each.

A telltale is a branch that a failing run takes and no sound run was seen to take, or the line at
which a step fails. A find is shrunk only while it keeps a telltale and gains none of another find.
Two finds are one fault if they share a telltale. If neither has any, they are one unless one needs
only a crash, and the other only several starting nodes.

So two bugs in lines that sound runs take too count as one, and a bug counts twice if only some of
its runs go on to a telltale.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain, zip_longest
from typing import NamedTuple

from attrs import evolve

from gridproof.plugins.promises import ONE_OF_MANY
from gridproof.searching.branches import Branch
from gridproof.searching.hostile import Played, play
from gridproof.searching.quest import Quest, gravity
from gridproof.searching.reduce import shrink_by
from gridproof.searching.trails import BREAKS, SOUND, Mark, Tracker, Trail
from gridproof.signals import termination_as_interrupt
from reference.scenario import Scenario

_SORTING_WORK, _SHRINKING_WORK = 300_000, 40_000
"""In turns: for replaying the failing runs, and for shrinking one of them."""
_SHRINKS_PER_FIND = 4


class Fault(NamedTuple):
    scenario: Scenario
    invariant: str
    clue: str | None = None
    """Where the user's code first takes a branch that no sound run was seen to take."""


def different_faults(
    quest: Quest, corpus: Mapping[str, Sequence[Scenario]], shrinks: bool
) -> list[Fault]:
    """Up to `quest.finds`. Each group of `corpus` has its cheapest run first. Ctrl-C ends it."""
    groups = [group for group in corpus if group.startswith(BREAKS)]
    groups.sort(key=lambda group: (gravity(group.removeprefix(BREAKS)), group))
    in_turn = chain.from_iterable(zip_longest(*(corpus[group] for group in groups)))
    if not groups:
        return []
    sorter = _Sorter(quest, shrinks)
    with suppress(KeyboardInterrupt), termination_as_interrupt(), quest.plugins.task():
        sorter.sort(corpus.get(SOUND, ()), filter(None, in_turn))
    # However early the sorting ends, a run has failed.
    return sorter.faults() or [Fault(corpus[groups[0]][0], groups[0].removeprefix(BREAKS))]


class _Sorter:
    def __init__(self, quest: Quest, shrinks: bool) -> None:
        self._quest = quest
        self._shrinks_left = _SHRINKS_PER_FIND * quest.finds if shrinks else None
        self._harmless: set[Mark] = set()
        self._kept: list[Trail] = []

    def sort(self, sound: Iterable[Scenario], failing: Iterable[Scenario]) -> None:
        for scenario in sound:
            self._trail(scenario)
        work_left = _SORTING_WORK
        for scenario in failing:
            trail = self._trail(scenario)
            work_left -= trail.played.work
            if trail.violation and not any(self._same(trail, kept) for kept in self._kept):
                self._kept.append(trail)
                if self._shrinks_left is not None and not trail.stalled:
                    self._shrinks_left -= 1
                    self._shrink_last()
                self._kept = self._different()
            spent = work_left <= 0 or self._shrinks_left == 0 or trail.stalled
            if spent or len(self._kept) == self._quest.finds:
                return

    def faults(self) -> list[Fault]:
        found = []
        for trail in self._different():
            assert trail.violation is not None
            places = (mark.place for mark in self._telltales(trail) if isinstance(mark, Branch))
            clue = next(places, None) if self._harmless else None
            found.append(Fault(trail.played.scenario, trail.violation.invariant, clue))
        return found

    def _trail(self, scenario: Scenario) -> Trail:
        monitor = self._quest.plugins.monitor(scenario, ONE_OF_MANY)
        tracker = Tracker(self._quest, monitor)
        trail = tracker.trail(play(monitor))
        if trail.sound:
            self._harmless.update(trail.marks)
        return trail

    def _telltales(self, trail: Trail) -> list[Mark]:
        return [mark for mark in trail.marks if mark not in self._harmless]

    def _same(self, one: Trail, other: Trail) -> bool:
        mine, theirs = set(self._telltales(one)), set(self._telltales(other))
        if mine or theirs:
            return not mine.isdisjoint(theirs)
        return one.needs <= other.needs or other.needs <= one.needs

    def _different(self) -> list[Trail]:
        """Shrinking plays more sound runs, which can show that two kept runs are one fault."""
        found: list[Trail] = []
        for trail in self._kept:
            if not any(self._same(trail, earlier) for earlier in found):
                found.append(trail)
        return found

    def _shrink_last(self) -> None:
        """It must not slip into another fault on the way, as small runs tend to."""
        start, others = self._kept[-1], self._kept[:-1]
        assert start.violation is not None
        invariant = start.violation.invariant

        def trial(scenario: Scenario) -> Played:
            trail = self._trail(scenario)
            now, own = set(self._telltales(trail)), self._telltales(self._kept[-1])
            slipped = any(not now.isdisjoint(other.marks) for other in others)
            same = not slipped and (not now.isdisjoint(own) or not own)
            if not (same and trail.violation and trail.violation.invariant == invariant):
                return evolve(trail.played, report=evolve(trail.played.report, violations=()))
            self._kept[-1] = trail
            return trail.played

        shrink_by(self._quest, start.played.scenario, invariant, trial, _SHRINKING_WORK)
