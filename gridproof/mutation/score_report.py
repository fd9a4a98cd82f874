"""The score of the vectors, in words and as JSON."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from gridproof.mutation.misreadings import MISREADING
from gridproof.mutation.score import CAUGHT, NOT_CAUGHT, OUTCOMES, Mark
from gridproof.wording.text import aligned, counted, paragraphs

_LEGEND = (
    "other-variants: only paper, or a repair switched off, can tell it from the source.",
    "not-caught: no vector was found to catch it. That does not show that it is harmless.",
)
_WIDEST_EDIT = 60


def _tally(marks: Sequence[Mark]) -> dict[str, dict[str, int]]:
    counts = Counter((mark.mutant.kind == MISREADING, mark.outcome) for mark in marks)
    return {
        source: {outcome: counts[written, outcome] for outcome in OUTCOMES}
        for source, written in (("misreadings", True), ("generated", False))
    }


def score_json(version: int, marks: Sequence[Mark]) -> dict[str, Any]:
    rest = [
        {
            "name": mark.mutant.name,
            "outcome": mark.outcome,
            "algorithms": list(mark.missed_in),
            "file": mark.mutant.file,
            "old": mark.mutant.old,
            "new": mark.mutant.new,
        }
        for mark in marks
        if mark.outcome != CAUGHT
    ]
    return {"suite": version, **_tally(marks), "not_caught": rest}


def score_text(version: int, marks: Sequence[Mark]) -> str:
    left = [
        (mark.mutant.name, " ".join(mark.mutant.new.split())[:_WIDEST_EDIT])
        for mark in marks
        if mark.outcome == NOT_CAUGHT
    ]
    rows = [(source, *map(str, counts.values())) for source, counts in _tally(marks).items()]
    missed = sum(mark.is_wrong for mark in marks)
    return paragraphs(
        [aligned([("not caught", "new text"), *left])] if left else [],
        [aligned([(f"suite {version}", *OUTCOMES), *rows])],
        _LEGEND,
        [f"The suite misses {counted(missed, 'misreading')}."] if missed else [],
    )
