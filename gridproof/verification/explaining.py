"""`verify --explain`: what a claim says and what its verdict rests on, in about a screen."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from gridproof.verification.claim import Claim
from gridproof.verification.evidence.basis import Basis
from gridproof.verification.symbols import symbols_in
from gridproof.wording.console import columns

_WIDTH, _MARGIN = 100, 14
_FORMAL = "Formally"
_LABELS = {
    Basis.TESTED_LINK: "Only tested",
    Basis.WORDS: "In words",
}

Entry = tuple[str, str]


def explanations(claims: Sequence[Claim]) -> str:
    return "\n\n".join(_explain(list(both)) for _, both in groupby(claims, lambda c: c.id))


def _explain(claims: list[Claim]) -> str:
    """The variants of one ID. What they share is said once."""
    topic = claims[0].topic
    entries = [list(_entries(claim)) for claim in claims]
    shared = [entry for entry in entries[0] if all(entry in others for others in entries)]
    shared = shared if len(claims) > 1 else []
    words = [topic.statement, *(text for own in entries for label, text in own if label != _FORMAL)]
    symbols = "; ".join(f"{symbol} is {meaning}" for symbol, meaning in symbols_in(*words).items())
    lines = [f"{topic.id}, for {', '.join(topic.cites)}"]
    lines += _wrapped([("Statement", topic.statement), ("Symbols", symbols), *shared])
    for claim, own in zip(claims, entries, strict=True):
        lines.append(f"{claim.variant}: the docs state {claim.expected}")
        lines += _wrapped(entry for entry in own if entry not in shared)
    return "\n".join(lines)


def _entries(claim: Claim) -> Iterator[Entry]:
    if erratum := claim.erratum:
        yield "Finding", f'{erratum.kind}: "{erratum.title}" in docs/errata.md'
    yield "Note", claim.note
    if claim.meant_to_fail:
        runs = ", ".join(piece.name for piece in claim.evidence)
        yield "Falls to", f"{runs}; every combination of readings is played"
        return
    yield "Scope", f"{claim.method}: {claim.scope}"
    if claim.literal is not None:
        yield "Literally", f"it fails on {claim.literal.name}"
    solved = [part.what for e in claim.evidence for part in e.parts if part.basis is Basis.SOLVER]
    yield "Solver shows", " ".join(solved)
    if claim.id.startswith(("theorem", "unknown-size")) or claim.id == "two-waves":
        lines = [line for piece in claim.evidence for line in piece.formal_statement]
        yield from ((_FORMAL, line) for line in lines)
    yield "Assumes", "; ".join(claim.assumptions)
    for basis, label in _LABELS.items():
        yield label, "; ".join(part.what for part in claim.parts if part.basis is basis)
    checks = dict.fromkeys(f"{piece.name} ({piece.method})" for piece in claim.checks)
    yield "Cross-checks", ", ".join(checks)


def _wrapped(entries: Iterable[Entry]) -> list[str]:
    return [
        textwrap.fill(
            text,
            min(_WIDTH, columns()),
            initial_indent=f"  {label:<{_MARGIN}}",
            subsequent_indent=" " * (_MARGIN + 2),
            break_on_hyphens=False,
        )
        for label, text in entries
        if text
    ]
