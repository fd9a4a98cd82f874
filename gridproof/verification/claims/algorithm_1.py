"""Claims about Algorithm 1."""

from gridproof.verification import errata
from gridproof.verification.claim import Topic
from gridproof.verification.claims import samples
from gridproof.verification.evidence.sampling import Shape
from gridproof.verification.evidence.stored_runs import Stored
from gridproof.verification.evidence.theorem import Theorem
from gridproof.verification.subject import Subject
from reference.variants import ORIENTED, PAPER, REPAIRED, Reading

RUNS = (samples.SQUARES_1, samples.RECTANGLES_1)
THEOREM = Theorem(ORIENTED)

quadrants = Topic(
    "quadrants",
    ("Theorem 1",),
    "No corner keeps more robots than its quadrant holds, and no two robots get one node.",
    Subject(("quadrants", "dispersion"), (ORIENTED,)),
)
theorem_1 = Topic(
    "theorem-1",
    ("Theorem 1",),
    "On an oriented square, under any crashes, Algorithm 1 disperses within 6l rounds and"
    " 3L + 60 bits.",
    Subject(None, (ORIENTED,), (Shape.SQUARES,)),
    errata.ALGORITHM_1,
)
remark_1 = Topic(
    "remark-1",
    ("Remark 1",),
    "Robots that are not told the size can measure it, and still disperse in O(l) rounds.",
    Subject(None, (ORIENTED,)),
)
SURVEY = (
    "The remark allows l more rounds, and that figure is not checked. Our robots do not assume a"
    " square, so they spend w + h more, and twice that if both sides are odd."
)
extension = Topic(
    "rectangles-1",
    ("Section 4.2",),
    "On every oriented rectangle, under any crashes, Algorithm 1 disperses in O(l) rounds and"
    " 3L + 60 bits.",
    Subject(None, (ORIENTED,)),
    errata.ONE_ODD_SIDE,
)
two_wide = Topic(
    "two-wide-1",
    ("Section 4.2",),
    "On an oriented grid two wide and of even length, under any crashes, Algorithm 1 disperses in"
    " O(l) rounds and 3L + 60 bits.",
    Subject(None, (ORIENTED,), (Shape.EVEN_TWO_WIDE,)),
    errata.TURNING,
)
any_axes = Topic("oriented-any-axes", ("Theorem 1",), quadrants.statement, quadrants.subject)

CLAIMS = (
    quadrants.holds(REPAIRED, THEOREM, checks=RUNS),
    theorem_1.holds(PAPER, samples.PAPER_SQUARES_1),
    theorem_1.holds(REPAIRED, THEOREM, checks=(samples.SQUARES_1,)),
    remark_1.holds(PAPER, samples.PAPER_UNKNOWN_SIZE_1, note=SURVEY),
    remark_1.holds(REPAIRED, THEOREM, checks=samples.UNKNOWN_SIZE_1, note=SURVEY),
    extension.fails(
        Stored("one-odd-side"),
        note="With exactly one odd side there is no centre and there are no equal quadrants.",
    ),
    extension.holds(REPAIRED, THEOREM, checks=(samples.RECTANGLES_1, samples.TWO_WIDE_1)),
    two_wide.holds_read_as(
        samples.read_as(samples.EVEN_TWO_WIDE_1, Reading.SENSE_OF_DIRECTION),
        literal=Stored("two-wide-oriented"),
        note="An odd length has exactly one odd side; see rectangles-1.",
    ),
    two_wide.holds(REPAIRED, THEOREM, checks=(samples.EVEN_TWO_WIDE_1,)),
)
DEEP = (any_axes.holds(REPAIRED, THEOREM),)
