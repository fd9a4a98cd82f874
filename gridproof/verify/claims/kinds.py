"""Short ways to write down the three kinds of claim."""

from collections.abc import Iterable

from attrs import frozen

from gridproof.verify.claim import PROVED, REFUTED, TESTED, Claim, Subject
from gridproof.verify.evidence import Evidence, Proof, Stored
from gridproof.verify.sampling import Sample
from reference.variants import PAPER, REPAIRED
from smt_models.catalog import assumed_by


def statement_of(proofs: Iterable[Proof]) -> str:
    """A proved claim is stated in its contracts' words, so that it cannot say more than they do."""
    return " ".join(dict.fromkeys(proof.contract.statement for proof in proofs))


@frozen
class Topic:
    """One ID of `verify`, which may have a claim for each variant."""

    id: str
    cites: tuple[str, ...]
    subject: Subject

    def proved(
        self, *contracts: str, variant: str = REPAIRED, also: Iterable[Sample] = (), note: str = ""
    ) -> Claim:
        proofs = tuple(map(Proof, contracts))
        support: tuple[Evidence, ...] = (*map(Proof, assumed_by(contracts)), *also)
        return self._claim(variant, statement_of(proofs), PROVED, proofs, support, note)

    def tested(
        self,
        statement: str,
        *samples: Sample,
        rests_on: tuple[str, ...] = (),
        note: str = "",
    ) -> Claim:
        support = tuple(map(Proof, (*rests_on, *assumed_by(rests_on))))
        return self._claim(samples[0].variant, statement, TESTED, samples, support, note)

    def refuted(self, statement: str, *evidence: Stored | Proof, note: str = "") -> Claim:
        return self._claim(PAPER, statement, REFUTED, evidence, (), note)

    def _claim(
        self,
        variant: str,
        statement: str,
        expected: str,
        evidence: tuple[Evidence, ...],
        support: tuple[Evidence, ...],
        note: str,
    ) -> Claim:
        return Claim(
            self.id, variant, self.cites, statement, expected, self.subject, evidence, support, note
        )
