"""What a search gives back, as JSON and in words."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from attrs import field, frozen

from gridproof.errors import InputError
from gridproof.formats.scenario_file import stored_json
from gridproof.inputs.limits import FORMAT
from gridproof.plugins.loading import Plugins
from gridproof.run_setup import Replayable
from gridproof.wording.notebook import preformatted
from gridproof.wording.runs import headline, notes_on, violation_to_json
from gridproof.wording.text import counted, paragraphs
from gridproof.wording.verdicts import PROVED, REFUTED, TESTED
from gridproof.workers.shards import TIME_IS_UP
from invariants.invariant import Violation
from reference.scenario import Scenario

NO_RUN_ENDED = "no run ended, so nothing is shown of dispersion"
_MOST_TOLD = 300
"""Lines of an account. One of a large run that was not shrunk has thousands."""


class Asked(NamedTuple):
    """What a result must remember of its search."""

    plugins: Plugins = Plugins()
    only: tuple[str, ...] = ()
    """The built-in invariants that were named."""
    maximize: str | None = None
    finds: int = 1


@frozen
class Find(Replayable):
    """A run that breaks an invariant."""

    scenario: Scenario = field(repr=False)
    violation: Violation
    rounds: int
    memory_bits: int
    account: tuple[str, ...] = field(repr=False)
    _cites: Mapping[str, str] = field(repr=False)
    _plugins: Plugins = field(repr=False, eq=False)
    clue: str | None = None
    """In a search for several: where it first takes a branch that no sound run was seen to take."""

    def to_json(self) -> dict[str, Any]:
        return {
            "violations": [violation_to_json(self.violation, self._cites)],
            "rounds": self.rounds,
            "memory_bits": self.memory_bits,
            "account": list(self.account),
            "clue": self.clue,
            "scenario": stored_json(self.scenario),
        }

    def __str__(self) -> str:
        return find_story(self)

    def _repr_html_(self) -> str:
        from gridproof.viewer.api import page_of

        return preformatted(str(self)) + page_of(self)

    def _replay(self) -> tuple[Scenario, Plugins]:
        return self.scenario, self._plugins

    def _broken(self) -> str:
        return self.violation.invariant


@frozen
class SearchResult(Replayable):
    verdict: str
    """refuted; tested, if sampling found nothing; proved, if enumeration did; or unknown."""
    scope: str
    summary: str
    """What was tried, in words."""
    stopped: str | None = None
    """Why the search ended before its runs were made or its scope was covered."""
    runs: int | None = None
    """None for an exhaustive search."""
    behaviours: int | None = None
    also_broken: Mapping[str, int] = field(factory=dict)
    """For each invariant that was not being looked for, the number of runs seen to break it."""
    scenario: Scenario | None = field(default=None, repr=False)
    """The first counterexample, or the run with the most rounds or bits."""
    violation: Violation | None = None
    rounds: int | None = None
    memory_bits: int | None = None
    account: tuple[str, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = ()
    """What a checkpoint's work did not check, or why it was not reused. Also in `summary`."""
    reached: Mapping[str, int] = field(factory=dict, kw_only=True)
    """Of the runs of `unoriented-two-waves`, those with a second wave, and with a crash in it."""
    finds: tuple[Find, ...] = field(default=(), repr=False)
    """One for each different fault."""
    _asked: Asked = field(default=Asked(), repr=False, eq=False)
    _coverage: Mapping[str, Any] | None = field(default=None, repr=False)

    @property
    def found(self) -> bool:
        return self.verdict == REFUTED

    def to_json(self) -> dict[str, Any]:
        """What `gridproof search --json` prints, but for `file` and `replay`."""
        finds = [find.to_json() for find in self.finds]
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "found": self.found,
            "scope": self.scope,
            "stopped": self.stopped,
            "runs": self.runs,
            "behaviours": self.behaviours,
            "reached": dict(self.reached),
            "exhaustive": self._coverage,
            "violations": finds[0]["violations"] if finds else [],
            "also_broken": dict(self.also_broken),
            "rounds": self.rounds,
            "memory_bits": self.memory_bits,
            "account": list(self.account),
            "notes": list(self.notes),
            "scenario": self.scenario and stored_json(self.scenario),
            "finds": finds,
        }

    def __str__(self) -> str:
        return search_report(self)

    def _repr_html_(self) -> str:
        """Only the first run is drawn. Each find draws its own."""
        from gridproof.viewer.api import page_of

        return preformatted(str(self)) + ("" if self.rounds is None else page_of(self))

    def _replay(self) -> tuple[Scenario, Plugins]:
        if self.scenario is None:
            raise InputError("this search found nothing, so it has no run")
        return self.scenario, self._asked.plugins

    def _broken(self) -> str | None:
        return None if self.violation is None else self.violation.invariant


def search_report(result: SearchResult, closings: Sequence[Sequence[str]] = ()) -> str:
    """`closings` has the lines that follow each of the result's runs."""
    if result.scenario is None:
        return paragraphs(_tried(result), [_conclusion(result)])
    stories = [find_story(find) for find in result.finds]
    opening = []
    if result.rounds is None:
        opening = [f"Undecided: {result.stopped}." if result.runs is None else "Undecided."]
    elif result._asked.maximize:
        opening = [f"This run takes {result.rounds:,} rounds and {result.memory_bits} bits."]
    stories = stories or [_story(result.scenario, result.account)]
    stories[0] = "\n".join([*opening, stories[0]])
    ends = closings or [()] * len(stories)
    told = (paragraphs([story], end) for story, end in zip(stories, ends, strict=True))
    return paragraphs(_tried(result), *([text] for text in told))


def find_story(find: Find) -> str:
    name = find.violation.invariant
    cites = find._cites.get(name)
    lines = [f"Counterexample to {name}{f' ({cites})' if cites else ''}."]
    if find.clue:
        lines.append(f"It takes a branch that no sound run was seen to take: {find.clue}.")
    return "\n".join([*lines, _story(find.scenario, find.account)])


def _story(scenario: Scenario, account: Sequence[str]) -> str:
    told = list(account)
    if (more := len(told) - _MOST_TOLD) > 1:
        told[_MOST_TOLD // 2 : -_MOST_TOLD // 2] = [f"({more:,} more lines; --json gives them all)"]
    lines = [f"{headline(scenario)}:", *(f"  {line}" for line in told)]
    return paragraphs(lines, notes_on(scenario, sys.maxsize))


def _tried(result: SearchResult) -> list[str]:
    lines, asked = [result.summary], result._asked
    if result.runs is not None:
        lines.insert(0, f"Searched {result.scope}.")
        if result.stopped not in (None, TIME_IS_UP, NO_RUN_ENDED):
            lines.append(f"Stopped early: {result.stopped}.")
    choosy = asked.only or asked.plugins.invariants or asked.maximize
    if result.also_broken and (choosy or asked.finds > 1):
        tally = (f"{name} in {counted(runs, 'run')}" for name, runs in result.also_broken.items())
        lines.append(f"Broken along the way: {', '.join(tally)}.")
    if result.finds and asked.finds > 1:
        lines.append(f"{counted(len(result.finds), 'fault')} told apart; there may be more.")
    return lines


def _conclusion(result: SearchResult) -> str:
    names = result._asked.only
    against = f" to {' or '.join(names)}" if names else ""
    if result.verdict == PROVED:
        return f"No counterexample{against} exists within these limits."
    if result.verdict == TESTED:
        return f"No counterexample{against} was found. These runs are a sample, not a proof."
    if result.stopped == NO_RUN_ENDED:
        return f"Undecided: {NO_RUN_ENDED}."
    return "Undecided: no run was finished." if result.runs == 0 else "Undecided."
