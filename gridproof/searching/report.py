"""A search's result in words."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from gridproof.wording.runs import headline, notes_on
from gridproof.wording.text import counted, paragraphs
from gridproof.wording.verdicts import PROVED, TESTED
from gridproof.workers.shards import TIME_IS_UP
from reference.scenario import Scenario

if TYPE_CHECKING:
    from gridproof.searching.result import Find, SearchResult

_MOST_TOLD = 300
"""Lines of an account. One of a large run that was not shrunk has thousands."""


def search_report(result: "SearchResult", closings: Sequence[Sequence[str]] = ()) -> str:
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


def find_story(find: "Find") -> str:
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


def _tried(result: "SearchResult") -> list[str]:
    lines, asked = [result.summary], result._asked
    if result.runs is not None:
        lines.insert(0, f"Searched {result.scope}.")
        if result.stopped not in (None, TIME_IS_UP):
            lines.append(f"Stopped early: {result.stopped}.")
    choosy = asked.only or asked.plugins.invariants or asked.maximize
    if result.also_broken and (choosy or asked.finds > 1):
        tally = (f"{name} in {counted(runs, 'run')}" for name, runs in result.also_broken.items())
        lines.append(f"Broken along the way: {', '.join(tally)}.")
    if result.finds and asked.finds > 1:
        lines.append(f"{counted(len(result.finds), 'fault')} told apart; there may be more.")
    return lines


def _conclusion(result: "SearchResult") -> str:
    names = result._asked.only
    against = f" to {' or '.join(names)}" if names else ""
    if result.verdict == PROVED:
        return f"No counterexample{against} exists within these limits."
    if result.verdict == TESTED:
        return f"No counterexample{against} was found. These runs are a sample, not a proof."
    return "Undecided: no run was finished." if result.runs == 0 else "Undecided."
