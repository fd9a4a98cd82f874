"""The rule that turns a claim's evidence into a verdict."""

from collections.abc import Mapping

from attrs import evolve, frozen

from gridproof.verification.claim import Claim
from gridproof.verification.evidence.base import Evidence
from gridproof.verification.evidence.finding import Failure, Finding
from gridproof.verification.evidence.readings import combinations_for
from gridproof.verification.evidence.stored_runs import Found, Replay
from gridproof.wording.text import counted
from gridproof.wording.verdicts import REFUTED, UNKNOWN
from invariants.invariant import Violation
from reference.scenario import Scenario

Findings = Mapping[Evidence, Finding]


@frozen
class Counterexample:
    """A run that breaks a claim."""

    failure: Failure
    violation: Violation
    source: Evidence

    @property
    def scenario(self) -> Scenario:
        return self.failure.scenario

    @property
    def instance(self) -> str:
        scenario = self.scenario
        crashes = len(scenario.crashes)
        parts = [
            f"{scenario.grid.width}x{scenario.grid.height}",
            counted(len(scenario.robots), "robot"),
            counted(crashes, "crash", "crashes") if crashes else "no crashes",
            *(f"reading {reading}" for reading in sorted(scenario.readings)),
        ]
        return ", ".join(parts)

    @property
    def detail(self) -> str:
        return f"{self.instance}, round {self.violation.round}: {self.violation.message}"


@frozen
class Verdict:
    claim: Claim
    verdict: str
    method: str
    scope: str
    seconds: float
    """Spent on its evidence, some of which other claims share."""
    detail: str = ""
    counterexamples: tuple[Counterexample, ...] = ()
    """If refuted: under each combination of readings, one of these runs breaks the claim."""
    literal: Counterexample | None = None
    unfinished: bool = False

    @property
    def surprising(self) -> bool:
        return self.verdict not in (UNKNOWN, self.claim.expected)


def judge(claim: Claim, findings: Findings, seconds: float) -> Verdict:
    """Only replayed runs refute. Short of that, any doubt leaves the claim unknown."""
    against = _counterexamples(claim, findings)
    if cover := _covering(against):
        first = cover[0]
        others = f", and {counted(len(cover) - 1, 'more run')} for other readings"
        scope = first.instance + (others if cover[1:] else "")
        return Verdict(claim, REFUTED, first.source.method, scope, seconds, first.detail, cover)
    literal = next(
        (c for c in against if c.source == claim.literal and not c.scenario.readings), None
    )
    verdict = Verdict(claim, claim.at_best, claim.method, claim.scope, seconds, literal=literal)
    if breach := _under_own_readings(claim, against):
        detail = f"it fails, but was not seen to fail under every reading: {breach.detail}"
        stopped = any(
            findings[piece].unfinished for piece in claim.cited if isinstance(piece, Replay)
        )
        return evolve(verdict, verdict=UNKNOWN, detail=detail, unfinished=stopped)
    for piece in sorted(claim.cited, key=lambda piece: findings[piece].unfinished):
        if doubt := findings[piece].doubt:
            detail, stopped = f"{piece.name}: {doubt}", findings[piece].unfinished
            return evolve(verdict, verdict=UNKNOWN, detail=detail, unfinished=stopped)
    if claim.literal is not None and literal is None:
        detail = f"{claim.literal.name} no longer breaks the literal reading"
        return evolve(verdict, verdict=UNKNOWN, detail=detail)
    return verdict


def follow_up(claim: Claim, findings: Findings) -> Evidence | None:
    """A run that broke the claim under one reading, and has yet to be played under the others."""
    against = _counterexamples(claim, findings)
    if _covering(against) or any(isinstance(piece, Found) for piece in claim.checks):
        return None
    breach = _under_own_readings(claim, [c for c in against if not isinstance(c.source, Replay)])
    return None if breach is None else Found(breach.scenario)


def _counterexamples(claim: Claim, findings: Findings) -> list[Counterexample]:
    return [
        Counterexample(failure, violation, piece)
        for piece in claim.cited
        for failure in sorted(findings[piece].failures, key=lambda failure: failure.size)
        if failure.scenario.variant == claim.variant
        and (violation := claim.topic.subject.breach_in(failure))
    ]


def _under_own_readings(claim: Claim, against: list[Counterexample]) -> Counterexample | None:
    return next((c for c in against if c.failure.happens_under(claim.readings)), None)


def _covering(against: list[Counterexample]) -> tuple[Counterexample, ...]:
    """Runs of one algorithm that leave no combination of its readings standing, if any."""
    for first in {c.scenario.algorithm: c for c in reversed(against)}.values():
        standing = combinations_for(first.scenario)
        runs: dict[Scenario, Counterexample] = {}
        for found in against:
            left = [readings for readings in standing if not found.failure.happens_under(readings)]
            if found.scenario.algorithm == first.scenario.algorithm and left != standing:
                runs.setdefault(evolve(found.scenario, readings=frozenset()), found)
                standing = left
        if not standing:
            return tuple(runs.values())
    return ()
