"""Claims and verdicts in words."""

import textwrap
from collections import Counter
from collections.abc import Sequence

from gridproof.running.wording import aligned
from gridproof.verify.claim import PROVED, REFUTED, TESTED, UNKNOWN, Claim, Verdict
from reference.variants import PAPER, REPAIRED

_WIDTH = 100
_HINT = "A verdict holds within its scope and assumptions: see gridproof verify CLAIM --explain"


def verdict_line(verdict: Verdict, id_width: int) -> str:
    claim = verdict.claim
    words = verdict.scope if verdict.verdict != UNKNOWN else verdict.detail
    if verdict.surprising:
        words = f"THE DOCS STATE {claim.expected}. {verdict.detail or verdict.scope}"
    return (
        f"{claim.id:<{id_width}}  {claim.variant:<8}  {verdict.verdict:<7}"
        f" {verdict.seconds:6.1f} s  {verdict.method}: {words}"
    )


def verdict_table(verdicts: Sequence[Verdict]) -> str:
    marked = [(v.claim, v.verdict + (" (!)" if v.surprising else "")) for v in verdicts]
    counts = Counter(verdict.verdict for verdict in verdicts)
    totals = (f"{counts[v]} {v}" for v in (PROVED, TESTED, REFUTED, UNKNOWN) if counts[v])
    if surprises := sum(verdict.surprising for verdict in verdicts):
        closing = f"Not as the docs state: {surprises}, marked (!)."
    else:
        closing = "" if counts[UNKNOWN] else "Each is as the docs state."
    summary = f"{', '.join(totals)}. {closing}".rstrip()
    return f"{_table(marked)}\n\n{summary}\n{_HINT}"


def claim_table(claims: Sequence[Claim]) -> str:
    table = _table([(claim, claim.expected) for claim in claims])
    return f"{table}\n\nThese are the verdicts that the docs state; nothing was computed."


def _table(cells: Sequence[tuple[Claim, str]]) -> str:
    rows: dict[str, dict[str, str]] = {}
    for claim, cell in cells:
        rows.setdefault(claim.id, {"cites": ", ".join(claim.cites)})[claim.variant] = cell
    lines = [("claim", "in the paper", PAPER, REPAIRED)]
    lines += [(i, r["cites"], r.get(PAPER, "-"), r.get(REPAIRED, "-")) for i, r in rows.items()]
    return aligned(lines)


def explanation(claim: Claim) -> str:
    facts = claim.description()
    parts = [
        ("Statement", [claim.statement]),
        ("Stated verdict", [claim.expected]),
        ("Note", [claim.note] if claim.note else []),
        ("Evidence", [f"{p.method}, {p.name}: {p.scope}" for p in claim.evidence]),
        ("Assumes", facts["assumptions"]),
        ("Rests on", [f"{p.name}: {p.scope}" for p in claim.support if p.complete]),
        ("Cross-checks", [f"{p.name}: {p.scope}" for p in claim.support if not p.complete]),
        ("Only tested", facts["tested_links"]),
    ]
    lines = [f"{claim.id} ({claim.variant}), for {', '.join(claim.cites)}"]
    for label, items in parts:
        for index, item in enumerate(items):
            lead = f"  {'' if index else label:<16}"
            lines.append(
                textwrap.fill(item, _WIDTH, initial_indent=lead, subsequent_indent=" " * 20)
            )
    return "\n".join(lines)
