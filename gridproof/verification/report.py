"""Verdicts in words: a line for each claim, and the summary by statement."""

from collections import Counter
from collections.abc import Sequence

from gridproof.verification.claim import Claim
from gridproof.verification.claims import all_claims
from gridproof.verification.judging import Verdict
from gridproof.verification.statements import STATEMENTS, Statement
from gridproof.wording.text import aligned, counted
from gridproof.wording.verdicts import MEANINGS, PROVED, REFUTED, TESTED, UNKNOWN
from reference.variants import PAPER, REPAIRED

READ_KINDLY, RESTATED = "*", "+"
_LEGEND = {
    **MEANINGS,
    READ_KINDLY: "under a kinder reading; the most literal one fails",
    RESTATED: "with a larger constant, or with lone robots excused",
}


def grounds(verdict: Verdict) -> str:
    """Its scope, or why it is unknown."""
    claim = verdict.claim
    words = verdict.scope if verdict.verdict != UNKNOWN else verdict.detail
    if verdict.verdict == TESTED and (shown := [p for p in claim.evidence if p.shows_something]):
        methods = " and ".join(dict.fromkeys(piece.method for piece in shown))
        weak = counted(len(claim.weak_parts), "step")
        words += f" ({counted(len(shown), 'part')} proved by {methods}, {weak} not)"
    if verdict.surprising:
        words = f"THE DOCS STATE {claim.expected}. {verdict.detail or verdict.scope}"
    return words


def verdict_line(verdict: Verdict, id_width: int) -> str:
    claim = verdict.claim
    return (
        f"{claim.id:<{id_width}}  {claim.variant:<8}  {verdict.verdict:<7}"
        f" {verdict.seconds:6.1f} s  {verdict.method}: {grounds(verdict)}"
    )


def totals(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(verdict.verdict for verdict in verdicts)
    tally = (f"{counts[v]} {v}" for v in (PROVED, TESTED, REFUTED, UNKNOWN) if counts[v])
    if surprises := [f"{v.claim.id} ({v.claim.variant})" for v in verdicts if v.surprising]:
        closing = f"Not as the docs state: {', '.join(surprises)}."
    else:
        closing = "" if counts[UNKNOWN] else "Each is as the docs state."
    return f"{', '.join(tally)}. {closing}".rstrip()


def summary(verdicts: Sequence[tuple[Claim, str]]) -> str:
    """A line for each numbered statement that these verdicts decide; empty if there is none."""
    claims, lines = all_claims(), []
    for statement in STATEMENTS:
        cells = [_cell(statement, variant, verdicts) for variant in (PAPER, REPAIRED)]
        if any(cells):
            kinds = ", ".join(statement.kinds(claims)) or "none"
            lines.append((statement.name, statement.about, *(c or "-" for c in cells), kinds))
    if not lines:
        return ""
    used = " ".join(cell for line in lines for cell in line[2:4])
    legend = aligned([entry for entry in _LEGEND.items() if entry[0] in used])
    table = aligned([("statement", "about", "as written", "as repaired", "finding"), *lines])
    return f"{legend}\n\n{table}"


def _cell(statement: Statement, variant: str, verdicts: Sequence[tuple[Claim, str]]) -> str | None:
    verdict = statement.verdict(variant, verdicts)
    if verdict not in (PROVED, TESTED):
        return verdict
    if variant == REPAIRED:
        return f"{verdict}{RESTATED * statement.restated}"
    kindly = any(claim.readings for claim, _ in verdicts if claim.id in statement.claim_ids)
    return f"{verdict}{READ_KINDLY * kindly}"


def claim_table(claims: Sequence[Claim]) -> str:
    rows: dict[str, dict[str, str]] = {}
    for claim in claims:
        row = rows.setdefault(claim.id, {"cites": ", ".join(claim.topic.cites)})
        row[claim.variant] = claim.expected
    lines = [("claim", "in the paper", PAPER, REPAIRED)]
    lines += [(i, r["cites"], r.get(PAPER, "-"), r.get(REPAIRED, "-")) for i, r in rows.items()]
    return f"{aligned(lines)}\n\nThese are the verdicts that the docs state; nothing was computed."
