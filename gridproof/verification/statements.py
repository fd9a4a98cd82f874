"""The numbered statements of arXiv:2405.02002v1, our theorem, and the claims that decide each."""

from collections.abc import Iterable, Sequence

from attrs import frozen

from gridproof.verification.claim import Claim
from gridproof.verification.errata import Kind
from gridproof.wording.verdicts import PROVED, REFUTED, TESTED, UNKNOWN
from reference.variants import OURS, REPAIRED, VARIANTS

_WEAKEST_FIRST = (REFUTED, UNKNOWN, TESTED, PROVED)


@frozen
class Statement:
    name: str
    about: str
    restated: bool = False
    """The repaired algorithm meets it only with a larger constant, or with an exception."""
    also: tuple[str, ...] = ()
    """Claims that decide it, besides the one that bears its name."""
    variants: tuple[str, ...] = VARIANTS

    @property
    def claim_ids(self) -> tuple[str, ...]:
        return (self.name.lower().replace(" ", "-"), *self.also)

    def verdict(self, variant: str, verdicts: Sequence[tuple[Claim, str]]) -> str | None:
        """The weakest verdict of its claims; None unless each of them is among `verdicts`."""
        mine = [(claim, verdict) for claim, verdict in verdicts if claim.variant == variant]
        found = {claim.id: verdict for claim, verdict in mine if claim.id in self.claim_ids}
        if len(found) < len(self.claim_ids):
            return None
        # A claim that should hold and does not also counts against the statements that it cites.
        alarms = [
            verdict
            for claim, verdict in mine
            if verdict == REFUTED != claim.expected and self.name in claim.topic.cites
        ]
        return min((*found.values(), *alarms), key=_WEAKEST_FIRST.index)

    def kinds(self, claims: Iterable[Claim]) -> list[Kind]:
        found = {c.erratum.kind for c in claims if c.erratum and self.name in c.topic.cites}
        return [kind for kind in Kind if kind in found]


STATEMENTS = (
    Statement("Theorem 1", "Algorithm 1 disperses"),
    Statement("Remark 1", "with the size unknown", restated=True),
    Statement("Lemma 2", "reaching a corner", restated=True, also=("boundary-walk",)),
    Statement("Lemma 3", "gathering", restated=True),
    Statement("Lemma 4", "filling the grid", restated=True, also=("lemma-4-time",)),
    Statement("Lemma 5", "rounds and memory", restated=True, also=("lemma-5-memory",)),
    Statement("Theorem 6", "Algorithm 2 disperses"),
    Statement("Remark 2", "on a grid two wide"),
    Statement("Lemma 7", "reaching a corner", restated=True),
    Statement("Lemma 8", "gathering in time", restated=True),
    Statement("Lemma 9", "gathering", restated=True),
    Statement("Lemma 10", "filling the grid", also=("lemma-10-time",)),
    Statement("Lemma 11", "memory"),
    Statement("Theorem 12", "Algorithm 3 disperses"),
    Statement("Remark 3", "on a grid two wide"),
    Statement("Two waves", OURS, variants=(REPAIRED,)),
    Statement("Unknown size", OURS, also=("unknown-size-crashes",), variants=(REPAIRED,)),
)
