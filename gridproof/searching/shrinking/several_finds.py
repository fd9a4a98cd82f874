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
from gridproof.searching.objective import Objective, gravity
from gridproof.searching.running.branches import Branch
from gridproof.searching.running.one_run import Played, play
from gridproof.searching.running.symptoms import BREAKS, SOUND, Mark, Symptoms, Tracker
from gridproof.searching.shrinking.one_find import shrink_by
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
    objective: Objective, corpus: Mapping[str, Sequence[Scenario]], shrinks: bool
) -> list[Fault]:
    """Up to `objective.finds`. A group of `corpus` has its cheapest run first. Ctrl-C ends it."""
    groups = [group for group in corpus if group.startswith(BREAKS)]
    groups.sort(key=lambda group: (gravity(group.removeprefix(BREAKS)), group))
    in_turn = chain.from_iterable(zip_longest(*(corpus[group] for group in groups)))
    if not groups:
        return []
    sorter = _Sorter(objective, shrinks)
    with suppress(KeyboardInterrupt), termination_as_interrupt(), objective.plugins.task():
        sorter.sort(corpus.get(SOUND, ()), filter(None, in_turn))
    # However early the sorting ends, a run has failed.
    return sorter.faults() or [Fault(corpus[groups[0]][0], groups[0].removeprefix(BREAKS))]


class _Sorter:
    def __init__(self, objective: Objective, shrinks: bool) -> None:
        self._objective = objective
        self._shrinks_left = _SHRINKS_PER_FIND * objective.finds if shrinks else None
        self._harmless: set[Mark] = set()
        self._kept: list[Symptoms] = []

    def sort(self, sound: Iterable[Scenario], failing: Iterable[Scenario]) -> None:
        for scenario in sound:
            self._symptoms(scenario)
        work_left = _SORTING_WORK
        for scenario in failing:
            symptoms = self._symptoms(scenario)
            work_left -= symptoms.played.work
            if symptoms.violation and not any(self._same(symptoms, kept) for kept in self._kept):
                self._kept.append(symptoms)
                if self._shrinks_left is not None and not symptoms.stalled:
                    self._shrinks_left -= 1
                    self._shrink_last()
                self._kept = self._different()
            spent = work_left <= 0 or self._shrinks_left == 0 or symptoms.stalled
            if spent or len(self._kept) == self._objective.finds:
                return

    def faults(self) -> list[Fault]:
        found = []
        for symptoms in self._different():
            assert symptoms.violation is not None
            places = (mark.place for mark in self._telltales(symptoms) if isinstance(mark, Branch))
            clue = next(places, None) if self._harmless else None
            found.append(Fault(symptoms.played.scenario, symptoms.violation.invariant, clue))
        return found

    def _symptoms(self, scenario: Scenario) -> Symptoms:
        monitor = self._objective.plugins.monitor(scenario, ONE_OF_MANY)
        tracker = Tracker(self._objective, monitor)
        symptoms = tracker.symptoms(play(monitor))
        if symptoms.sound:
            self._harmless.update(symptoms.marks)
        return symptoms

    def _telltales(self, symptoms: Symptoms) -> list[Mark]:
        return [mark for mark in symptoms.marks if mark not in self._harmless]

    def _same(self, one: Symptoms, other: Symptoms) -> bool:
        mine, theirs = set(self._telltales(one)), set(self._telltales(other))
        if mine or theirs:
            return not mine.isdisjoint(theirs)
        return one.needs <= other.needs or other.needs <= one.needs

    def _different(self) -> list[Symptoms]:
        """Shrinking plays more sound runs, which can show that two kept runs are one fault."""
        found: list[Symptoms] = []
        for symptoms in self._kept:
            if not any(self._same(symptoms, earlier) for earlier in found):
                found.append(symptoms)
        return found

    def _shrink_last(self) -> None:
        """It must not slip into another fault on the way, as small runs tend to."""
        start, others = self._kept[-1], self._kept[:-1]
        assert start.violation is not None
        invariant = start.violation.invariant

        def trial(scenario: Scenario) -> Played:
            symptoms = self._symptoms(scenario)
            now, own = set(self._telltales(symptoms)), self._telltales(self._kept[-1])
            slipped = any(not now.isdisjoint(other.marks) for other in others)
            same = not slipped and (not now.isdisjoint(own) or not own)
            if not (same and symptoms.violation and symptoms.violation.invariant == invariant):
                return evolve(symptoms.played, report=evolve(symptoms.played.report, violations=()))
            self._kept[-1] = symptoms
            return symptoms.played

        shrink_by(self._objective, start.played.scenario, invariant, trial, _SHRINKING_WORK)
