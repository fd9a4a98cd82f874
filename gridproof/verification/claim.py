"""A claim: one statement about one variant, and what it rests on."""

from typing import Any

from attrs import evolve, frozen

from gridproof.verification.errata import Erratum
from gridproof.verification.evidence.base import Evidence
from gridproof.verification.evidence.basis import Part
from gridproof.verification.evidence.sampling import Sample
from gridproof.verification.subject import Subject
from gridproof.verification.symbols import symbols_in
from gridproof.wording.verdicts import PROVED, REFUTED, TESTED
from reference.variants import PAPER, Reading


@frozen
class Topic:
    """One ID of `verify`. The statement lives here, so both variants state the same thing."""

    id: str
    cites: tuple[str, ...]
    statement: str
    subject: Subject
    erratum: Erratum | None = None

    def holds(
        self,
        variant: str,
        *evidence: Evidence,
        checks: tuple[Evidence, ...] = (),
        note: str = "",
    ) -> "Claim":
        """Whether it is then proved or only tested follows from the evidence."""
        return Claim(self, variant, evidence, checks, note=note)

    def holds_read_as(
        self, sample: Sample, literal: Evidence, checks: tuple[Evidence, ...] = (), note: str = ""
    ) -> "Claim":
        """The paper's claim fails if read literally, and is judged under the sample's readings."""
        return Claim(self, PAPER, (sample,), checks, sample.readings, literal, note=note)

    def fails(self, *evidence: Evidence, note: str = "") -> "Claim":
        """The paper's claim falls under every combination of readings, to some of these runs."""
        return Claim(self, PAPER, evidence, meant_to_fail=True, note=note)


@frozen
class Claim:
    topic: Topic
    variant: str
    evidence: tuple[Evidence, ...]
    """It gives the claim its method and its scope."""
    checks: tuple[Evidence, ...] = ()
    """The verdict does not rest on these, so they can only lower it."""
    readings: frozenset[Reading] = frozenset()
    """The readings under which it is judged."""
    literal: Evidence | None = None
    """A run that breaks it with no reading."""
    meant_to_fail: bool = False
    """What the docs state. It sets the exit code, never the verdict."""
    note: str = ""

    @property
    def id(self) -> str:
        return self.topic.id

    @property
    def cited(self) -> list[Evidence]:
        """All that must be computed."""
        literal = () if self.literal is None else (self.literal,)
        return list(dict.fromkeys((*self.evidence, *self.checks, *literal)))

    @property
    def parts(self) -> list[Part]:
        return list(dict.fromkeys(part for piece in self.evidence for part in piece.parts))

    @property
    def weak_parts(self) -> list[Part]:
        return [part for part in self.parts if not part.basis.conclusive]

    @property
    def at_best(self) -> str:
        """The verdict if nothing is found against it."""
        return PROVED if self.parts and not self.weak_parts else TESTED

    @property
    def expected(self) -> str:
        return REFUTED if self.meant_to_fail else self.at_best

    @property
    def method(self) -> str:
        return " + ".join(dict.fromkeys(piece.method for piece in self.evidence))

    @property
    def scope(self) -> str:
        scope = "; ".join(dict.fromkeys(piece.scope for piece in self.evidence))
        return f"{scope}; read as {', '.join(sorted(self.readings))}" if self.readings else scope

    @property
    def assumptions(self) -> list[str]:
        return list(dict.fromkeys(a for piece in self.evidence for a in piece.assumptions))

    @property
    def erratum(self) -> Erratum | None:
        return self.topic.erratum if self.variant == PAPER else None

    def deepened(self) -> "Claim":
        def deeper(pieces: tuple[Evidence, ...]) -> tuple[Evidence, ...]:
            return tuple(piece.deepened() for piece in pieces)

        return evolve(self, evidence=deeper(self.evidence), checks=deeper(self.checks))

    def description(self) -> dict[str, Any]:
        """All that is known before anything is computed."""
        topic, erratum, grounds = self.topic, self.erratum, self.evidence
        return {
            "id": topic.id,
            "variant": self.variant,
            "cites": list(topic.cites),
            "statement": topic.statement,
            "symbols": symbols_in(topic.statement, self.note),
            "expected": self.expected,
            "kind": erratum and str(erratum.kind),
            "finding": erratum and erratum.title,
            "readings": sorted(map(str, self.readings)),
            "method": self.method,
            "scope": self.scope,
            "assumptions": self.assumptions,
            "rests_on": [piece.name for piece in grounds if piece.shows_something],
            "parts": [
                {"basis": str(part.basis), "what": part.what, "evidence": piece.name}
                for piece in grounds
                for part in piece.parts
            ],
            "tested_links": list(map(str, self.weak_parts)),
            "cross_checks": [f"{piece.name}: {piece.scope}" for piece in self.checks],
            "note": self.note,
        }
