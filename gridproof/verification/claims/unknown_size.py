"""Algorithms 2 and 3 with the size unknown. The paper makes no such claim, but asks for one."""

from attrs import evolve

from gridproof.verification.claim import Claim, Topic
from gridproof.verification.claims import samples
from gridproof.verification.claims.two_waves import CITES
from gridproof.verification.evidence.sampling import Sample
from gridproof.verification.evidence.theorem import Theorem
from gridproof.verification.subject import Subject
from reference.variants import REPAIRED


def _claim(name: str, promise: str, *told: Sample) -> Claim:
    algorithm = told[0].algorithm
    statement = (
        f"On every unoriented grid, with the size unknown, {promise}, or 62l + 7 rounds and"
        " 3L + 60 bits if one side is 2 and the other longer."
    )
    topic = Topic(name, (CITES,), statement, Subject(None, (algorithm,), knows_size=False))
    runs = tuple(evolve(sample, runs=10, longest=5, knows_size=False) for sample in told)
    return topic.holds(REPAIRED, Theorem(algorithm, knows_size=False), checks=runs)


CLAIMS = (
    _claim(
        "unknown-size",
        "Algorithm 2 disperses within 357l + 3(w + h) rounds and 7L + 102 bits",
        *(samples.SQUARES_2, samples.RECTANGLES_2, samples.TWO_WIDE_2),
    ),
    _claim(
        "unknown-size-crashes",
        "Algorithm 3 disperses under any crashes within 99l + 80L + 3(w + h) + 18l(4L + 2)"
        " + 2L(168l + 80L) rounds and 4l + 7L + 102 bits",
        *(samples.SQUARES_3, samples.RECTANGLES_3, samples.TWO_WIDE_3),
    ),
)
