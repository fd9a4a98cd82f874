"""Claims about Algorithm 1. `s` is the side of a square and `l` the longer side of any grid."""

from gridproof.verify.claim import Subject
from gridproof.verify.claims import samples
from gridproof.verify.claims.kinds import Topic
from gridproof.verify.evidence import Stored
from gridproof.verify.sampling import Shape
from reference.variants import ORIENTED

EVERYTHING = Subject(None, (ORIENTED,))
ON_SQUARES = Subject(None, (ORIENTED,), (Shape.SQUARES,))
RUNS = (samples.SQUARES_1, samples.RECTANGLES_1)
CONTRACTS = ("turning", "survey", "centre", "quadrants", "cells", "oriented-deadlines", "memory")
THEOREM = (
    "On an oriented square, under any crashes, Algorithm 1 disperses within 6s rounds and"
    " 3L + 60 bits."
)
REMARK = "Robots that are not told the size measure it, at a cost of w + h rounds a survey."

quadrants = Topic("quadrants", ("Theorem 1",), Subject(("quadrants", "dispersion"), (ORIENTED,)))
theorem_1 = Topic("theorem-1", ("Theorem 1",), ON_SQUARES)
remark_1 = Topic("remark-1", ("Remark 1",), EVERYTHING)
extension = Topic("rectangles-1", ("Section 4.2",), EVERYTHING)
two_wide = Topic("two-wide-1", ("Section 4.2",), EVERYTHING)

CLAIMS = (
    quadrants.proved("quadrants", "cells", also=RUNS),
    theorem_1.tested(
        THEOREM,
        samples.PAPER_SQUARES_1,
        rests_on=CONTRACTS,
        note="Under the kindest reading of its slips; see docs/errata.md.",
    ),
    theorem_1.tested(THEOREM, samples.SQUARES_1, rests_on=CONTRACTS),
    remark_1.tested(REMARK, samples.PAPER_UNKNOWN_SIZE_1, rests_on=CONTRACTS),
    remark_1.tested(REMARK, *samples.UNKNOWN_SIZE_1, rests_on=CONTRACTS),
    extension.refuted(
        "Algorithm 1 disperses on every rectangle.",
        Stored("one-odd-side"),
        note="With exactly one odd side there is no centre and there are no equal quadrants.",
    ),
    extension.tested(
        "On an oriented rectangle at least 3 wide, under any crashes, Algorithm 1 disperses"
        " within 6l + 2(w + h) rounds and 3L + 60 bits.",
        samples.RECTANGLES_1,
        rests_on=CONTRACTS,
    ),
    two_wide.refuted("Algorithm 1 disperses on a grid two wide.", Stored("two-wide-oriented")),
    two_wide.tested(
        "On an oriented grid two wide, under any crashes, Algorithm 1 disperses within 68l rounds"
        " and 3L + 60 bits.",
        samples.TWO_WIDE_1,
        rests_on=("turning", "ladder", "oriented-deadlines", "memory"),
    ),
)
DEEP = (Topic("oriented-any-axes", ("Theorem 1",), quadrants.subject).proved("oriented-any-axes"),)
