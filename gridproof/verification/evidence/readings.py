"""Plays a run of the paper's variant under every combination of its algorithm's readings.

Most readings have no say in a given run. So a reading is chosen only when the algorithm asks
for it, and then in both ways; one run stands for all choices of those that it never asked for.
"""

from collections.abc import Iterator, Set
from itertools import combinations
from typing import cast

from attrs import evolve

from gridproof.verification.evidence.finding import Failure, replay
from reference.scenario import Scenario
from reference.variants import PAPER, READINGS_OF, Reading

Choices = dict[Reading, bool]


def combinations_for(scenario: Scenario) -> list[frozenset[Reading]]:
    """Fewest readings first."""
    readings = sorted(_readings_of(scenario))
    counts = range(len(readings) + 1)
    return [frozenset(chosen) for count in counts for chosen in combinations(readings, count)]


def failures_under_every_reading(scenario: Scenario) -> Iterator[Failure]:
    """The scenario's own readings are ignored."""
    possible = _readings_of(scenario)
    untried: list[Choices] = [{}]
    while untried:
        choices = untried.pop()
        undecided = cast(frozenset[Reading], _Undecided(possible, choices, untried))
        for failure in replay(evolve(scenario, readings=undecided)):
            chosen = frozenset(reading for reading, taken in choices.items() if taken)
            played = evolve(scenario, readings=chosen)
            yield evolve(failure, scenario=played, unread=possible.difference(choices))


def _readings_of(scenario: Scenario) -> frozenset[Reading]:
    return READINGS_OF[scenario.algorithm] if scenario.variant == PAPER else frozenset()


class _Undecided(Set[Reading]):
    """Not a frozenset, whose operators would read it unnoticed."""

    def __init__(self, possible: frozenset[Reading], choices: Choices, untried: list[Choices]):
        self._possible, self._choices, self._untried = sorted(possible), choices, untried

    def __contains__(self, reading: object) -> bool:
        if not isinstance(reading, Reading) or reading not in self._possible:
            return False
        if reading not in self._choices:
            self._untried.append({**self._choices, reading: True})
            self._choices[reading] = False
        return self._choices[reading]

    def __iter__(self) -> Iterator[Reading]:
        return iter([reading for reading in self._possible if reading in self])

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __hash__(self) -> int:
        return hash(frozenset(self))
