"""Hands a search to `gridproof.exhaustive`, and makes a result of its outcome."""

from gridproof.exhaustive.scope import Scope, Start
from gridproof.exhaustive.search import search_exhaustively
from gridproof.searching.objective import Objective
from gridproof.searching.reporting.finds import with_find, with_notes
from gridproof.searching.reporting.result import SearchResult
from gridproof.wording.verdicts import PROVED, UNKNOWN
from gridproof.workers.shards import RunOptions


def exhaustively(objective: Objective, options: RunOptions, shrinks: bool) -> SearchResult:

    space = objective.space
    scope = Scope(
        space.pattern,
        robots=None if space.fixed else space.robots,
        crashes=space.crashes,
        all_labelings=not (space.fixed or space.compass),
        plugins=objective.plugins,
        only=objective.wanted,
        needs_ends=objective.needs_ends,
        oriented_only=space.oriented and not space.fixed,
        start=Start.ANYWHERE if space.fixed else Start[(space.placement or "anywhere").upper()],
    )
    outcome = search_exhaustively(scope, options)
    result = SearchResult(
        PROVED if outcome.complete else UNKNOWN,
        outcome.limits,
        outcome.describe(),
        outcome.cut_short,
        coverage=outcome.to_json(),
    )
    result = with_notes(result, outcome.resumed)
    if outcome.counterexample is None:
        return result
    violation = objective.find_among(outcome.violations) or outcome.violations[0]
    return with_find(result, objective, outcome.counterexample, violation.invariant, shrinks)
