"""Claims about Algorithm 2."""

from gridproof.verification import errata
from gridproof.verification.claim import Topic
from gridproof.verification.claims import samples
from gridproof.verification.claims.samples import read_as
from gridproof.verification.evidence.sampling import Shape
from gridproof.verification.evidence.stored_runs import Stored
from gridproof.verification.evidence.theorem import Theorem
from gridproof.verification.subject import Subject
from invariants.observations import CROWD_GATHERS, NOBODY_ALONE
from reference.variants import PAPER, REPAIRED, UNORIENTED, Reading

STAGE_1 = ("reach-corner", "singletons")
STAGES_1_AND_2 = (*STAGE_1, "one-corner")
DISPERSES = ("dispersion", "termination")
WHOLE = (*DISPERSES, "round-bound", "memory-bound")
SQUARES, RECTANGLES, TWO_WIDE = (Shape.SQUARES,), (Shape.RECTANGLES,), (Shape.TWO_WIDE,)

GATHERED = "all live corner robots are on one corner, or no two of them share one"
ONLY_THE_ALGORITHM = (
    "This refutes the algorithm that is offered as the proof. That some algorithm meets the"
    " theorem's bounds is borne out by the repaired one."
)
NOR_REPAIRED = (
    "Two lone robots refute it harmlessly, and the repaired algorithm leaves them apart too. What"
    " the theorem needs is the weaker statement of {}."
)

RUNS = (samples.SQUARES_2, samples.RECTANGLES_2)
THEOREM = Theorem(UNORIENTED)
LATE_COLUMNS = Stored("column-deadline-early-stop")
BOUNDS = "It takes 357l rounds and 6L + 90 bits at most."
ALG = (UNORIENTED,)

lemma_2 = Topic(
    "lemma-2",
    ("Lemma 2",),
    "Teams from the interior reach a corner by the end of Stage 1: round 59l as written, 84l as"
    " repaired.",
    Subject(STAGE_1, ALG),
    errata.CORNER_DEADLINE,
)
early = Topic(
    "lemma-2-early-stop",
    ("Lemma 2",),
    "Teams reach a corner within 59l rounds if probes stop at their second closing walk.",
    lemma_2.subject,
    errata.CORNER_DEADLINE,
)
lemma_3 = Topic(
    "lemma-3",
    ("Lemma 3",),
    f"After the 18l rounds of Stage 2, {GATHERED}.",
    Subject(("one-corner",), ALG, given=STAGE_1, along_with=(CROWD_GATHERS,)),
    errata.LONE_ROBOT,
)
as_stated = Topic(
    "lemma-3-as-stated",
    ("Lemma 3",),
    "After the 18l rounds of Stage 2, all corner robots are on one corner.",
    Subject(("one-corner",), ALG, given=STAGE_1),
    errata.LONE_ROBOT,
)
crowds = Topic(
    "lemma-3-crowds",
    ("Lemma 3",),
    "If no robot begins Stage 2 alone, all corner robots are on one corner after 18l rounds.",
    Subject(("one-corner", "one-crowd"), ALG, given=(*STAGE_1, NOBODY_ALONE)),
)
counting = Topic(
    "column-count",
    ("Lemma 4",),
    "The robots that the columns' counts leave over fit on the boundary, and all disperse.",
    Subject(("boundary-fits", "dispersion"), ALG, given=STAGES_1_AND_2),
)
lemma_4 = Topic(
    "lemma-4",
    ("Lemma 4",),
    "On a square, robots that Stages 1 and 2 have gathered on a corner disperse.",
    Subject(DISPERSES, ALG, SQUARES, STAGES_1_AND_2),
    errata.LAST_IN_COLUMN,
)
lemma_4_time = Topic(
    "lemma-4-time",
    ("Lemma 4",),
    "Stage 3 ends within the rounds allowed for it: 118l as written, 255l as repaired.",
    Subject(("round-bound",), ALG, given=STAGES_1_AND_2),
    errata.COLUMN_DEADLINE,
)
lemma_5 = Topic(
    "lemma-5",
    ("Lemma 5",),
    "Algorithm 2 ends within the rounds allowed for it: 195l as written, 357l as repaired.",
    Subject(("round-bound",), ALG),
    errata.COLUMN_DEADLINE,
)
memory = Topic(
    "lemma-5-memory",
    ("Lemma 5",),
    "A robot holds at most 6L + 90 bits.",
    Subject(("memory-bound",), ALG),
)
theorem_6 = Topic(
    "theorem-6",
    ("Theorem 6",),
    "On an unoriented square, without crashes, Algorithm 2 disperses in O(l) rounds and O(L) bits.",
    Subject(WHOLE, ALG, SQUARES),
    errata.LONE_ROBOT,
)
whole_rectangles = Topic(
    "theorem-6-rectangles",
    ("Section 5.2",),
    "On a rectangle at least 3 wide, without crashes, Algorithm 2 disperses in O(l) rounds and"
    " O(L) bits.",
    Subject(WHOLE, ALG, RECTANGLES),
    errata.LONE_ROBOT,
)
extension = Topic(
    "rectangles-2",
    ("Section 5.2",),
    "On a rectangle at least 3 wide, robots that Stages 1 and 2 have gathered on a corner"
    " disperse.",
    Subject((*DISPERSES, "boundary-fits"), ALG, RECTANGLES, STAGES_1_AND_2),
    errata.BOUNDARY_COUNT,
)
remark_2 = Topic(
    "remark-2",
    ("Remark 2",),
    "On a grid two wide, the perimeter walk disperses within 62l rounds and 3L + 60 bits.",
    Subject((*WHOLE, "port-inference"), ALG, TWO_WIDE),
    errata.FIRST_HOP,
)

CLAIMS = (
    lemma_2.fails(
        Stored("corner-deadline-early-stop"),
        note="The order of growth holds. The part about boundary robots is boundary-walk.",
    ),
    lemma_2.holds(
        REPAIRED,
        THEOREM,
        checks=RUNS,
        note="examples/slowest-stage-1.json takes 8,077 of its 8,400 rounds.",
    ),
    early.fails(Stored("corner-deadline-early-stop")),
    lemma_3.fails(
        Stored("lone-misled"),
        note="The time is right, but a robot alone on its corner cannot learn where all go.",
    ),
    lemma_3.holds(REPAIRED, THEOREM, checks=RUNS),
    as_stated.fails(Stored("two-lone-robots"), note=NOR_REPAIRED.format("lemma-3")),
    crowds.holds(PAPER, samples.PAPER_SQUARES_2),
    counting.holds(REPAIRED, THEOREM, checks=RUNS),
    lemma_4.holds_read_as(
        read_as(samples.PAPER_SQUARES_2, Reading.SETTLED_HELPS),
        literal=Stored("lone-in-column"),
        note="The lemma's bound on rounds is lemma-4-time.",
    ),
    lemma_4.holds(REPAIRED, THEOREM, checks=(samples.SQUARES_2,)),
    lemma_4_time.fails(LATE_COLUMNS, note="The order of growth holds."),
    lemma_4_time.holds(
        REPAIRED,
        THEOREM,
        checks=RUNS,
        note="examples/slowest-stage-3.json takes 3,294 of its 4,080 rounds.",
    ),
    lemma_5.fails(LATE_COLUMNS, note="The order of growth holds."),
    lemma_5.holds(REPAIRED, THEOREM, checks=RUNS),
    memory.holds(PAPER, samples.PAPER_SQUARES_2),
    memory.holds(REPAIRED, THEOREM, checks=RUNS),
    theorem_6.fails(Stored("lone-misled"), note=ONLY_THE_ALGORITHM),
    theorem_6.holds(REPAIRED, THEOREM, checks=(samples.SQUARES_2,), note=BOUNDS),
    whole_rectangles.fails(Stored("lone-misled-rectangle"), note="It fails as on squares."),
    whole_rectangles.holds(REPAIRED, THEOREM, checks=(samples.RECTANGLES_2,), note=BOUNDS),
    extension.holds_read_as(
        read_as(samples.RECTANGLES_2, Reading.BOUNDARY_COUNT, Reading.SETTLED_HELPS),
        literal=Stored("rectangle-boundary"),
        note="This is what the extension adds. The whole run is theorem-6-rectangles.",
    ),
    extension.holds(REPAIRED, THEOREM, checks=(samples.RECTANGLES_2,)),
    remark_2.holds_read_as(
        read_as(samples.TWO_WIDE_2, Reading.PROBE_FIRST), literal=Stored("two-wide")
    ),
    remark_2.holds(REPAIRED, THEOREM, checks=(samples.TWO_WIDE_2,)),
)
