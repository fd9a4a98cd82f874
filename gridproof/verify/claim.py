"""A claim, and the rule that turns its evidence into a verdict."""

from collections.abc import Mapping
from typing import Any

from attrs import frozen

from gridproof.running.wording import counted
from gridproof.verify.evidence import Evidence, Proof
from gridproof.verify.finding import Failure, Finding
from gridproof.verify.sampling import Shape, shape_of
from invariants.invariant import Violation
from reference.scenario import Scenario
from reference.variants import ALGORITHMS

PROVED, TESTED, REFUTED, UNKNOWN = "proved", "tested", "refuted", "unknown"


@frozen
class Subject:
    """The runs that a claim speaks of, and what it promises of them."""

    invariants: tuple[str, ...] | None
    """None for all of them."""
    algorithms: tuple[str, ...] = ALGORITHMS
    shapes: tuple[Shape, ...] = tuple(Shape)
    given: tuple[str, ...] = ()
    """A run that breaks one of these, in an earlier stage, says nothing about the claim."""

    def breach_in(self, failure: Failure) -> Violation | None:
        scenario = failure.scenario
        if (
            scenario.algorithm not in self.algorithms
            or shape_of(scenario.grid.width, scenario.grid.height) not in self.shapes
            or scenario.without
            or failure.broken.intersection(self.given)
        ):
            return None
        names = failure.broken if self.invariants is None else self.invariants
        return next((found for found in failure.violations if found.invariant in names), None)


@frozen
class Claim:
    id: str
    variant: str
    cites: tuple[str, ...]
    statement: str
    expected: str
    """The verdict that the docs state. It sets the exit code, never the verdict."""
    subject: Subject
    evidence: tuple[Evidence, ...]
    """The claim is proved only if all of this is complete. It gives the scope."""
    support: tuple[Evidence, ...] = ()
    """Contracts that it rests on, and cross-checks. These can only lower the verdict."""
    note: str = ""

    @property
    def cited(self) -> tuple[Evidence, ...]:
        return (*self.evidence, *self.support)

    @property
    def proofs(self) -> list[Proof]:
        return [piece for piece in self.cited if isinstance(piece, Proof)]

    @property
    def method(self) -> str:
        return " + ".join(dict.fromkeys(piece.method for piece in self.evidence))

    @property
    def scope(self) -> str:
        return "; ".join(dict.fromkeys(piece.scope for piece in self.evidence))

    def description(self) -> dict[str, Any]:
        """All that is known before anything is computed."""
        proofs = [piece.contract for piece in self.proofs]
        links = [link.name for contract in proofs for link in contract.links if not link.complete]
        if len(proofs) > 1:
            links.insert(0, "that each contract's conclusion is the next one's assumption")
        return {
            "id": self.id,
            "variant": self.variant,
            "cites": list(self.cites),
            "statement": self.statement,
            "expected": self.expected,
            "method": self.method,
            "scope": self.scope,
            "assumptions": list(dict.fromkeys(a for c in proofs for a in c.assumptions)),
            "rests_on": [contract.name for contract in proofs],
            "tested_links": list(dict.fromkeys(links)),
            "note": self.note,
        }


@frozen
class Verdict:
    claim: Claim
    verdict: str
    method: str
    scope: str
    seconds: float
    """Spent on its evidence, some of which other claims share."""
    detail: str = ""
    counterexample: Scenario | None = None
    invariant: str | None = None
    unfinished: bool = False

    @property
    def surprising(self) -> bool:
        return self.verdict not in (UNKNOWN, self.claim.expected)


def judge(claim: Claim, findings: Mapping[Evidence, Finding], seconds: float) -> Verdict:
    """Only a replayed run refutes. Short of that, any doubt leaves the claim unknown."""
    for piece in claim.cited:
        for failure in sorted(findings[piece].failures, key=lambda failure: failure.size):
            scenario = failure.scenario
            if scenario.variant == claim.variant and (breach := claim.subject.breach_in(failure)):
                # The solver's whole scope alone would read as if the claim failed all over it.
                scope = _instance(scenario) + (
                    f" (searched {piece.scope})" if piece.complete else ""
                )
                detail = f"{_instance(scenario)}, round {breach.round}: {breach.message}"
                return Verdict(
                    claim, REFUTED, piece.method, scope, seconds, detail, scenario, breach.invariant
                )
    for piece in sorted(claim.cited, key=lambda piece: findings[piece].unfinished):
        if doubt := findings[piece].doubt:
            detail, stopped = f"{piece.name}: {doubt}", findings[piece].unfinished
            method, scope = claim.method, claim.scope
            return Verdict(claim, UNKNOWN, method, scope, seconds, detail, unfinished=stopped)
    complete = all(piece.complete for piece in claim.evidence)
    return Verdict(claim, PROVED if complete else TESTED, claim.method, claim.scope, seconds)


def _instance(scenario: Scenario) -> str:
    grid, crashes = scenario.grid, len(scenario.crashes)
    parts = [
        f"{grid.width}x{grid.height}",
        counted(len(scenario.robots), "robot"),
        counted(crashes, "crash", "crashes") if crashes else "no crashes",
        *(f"reading {reading}" for reading in sorted(scenario.readings)),
    ]
    return ", ".join(parts)
