"""Claims about Algorithm 2. `s` is the side of a square and `l` the longer side of any grid."""

from gridproof.verify.claim import Subject
from gridproof.verify.claims import samples
from gridproof.verify.claims.kinds import Topic
from gridproof.verify.evidence import Proof, Stored
from reference.variants import PAPER, UNORIENTED

STAGE_1 = ("reach-corner", "singletons")
STAGES_1_AND_2 = (*STAGE_1, "one-corner")
ENDING = ("dispersion", "termination", "round-bound")
RUNS = (samples.SQUARES_2, samples.RECTANGLES_2)
STAGE_3_CONTRACTS = ("column-count", "boundary-fill", "timetables")
CONTRACTS = ("stage-1", "lemma-3-repaired", *STAGE_3_CONTRACTS, "memory")


def about(*invariants: str, given: tuple[str, ...] = ()) -> Subject:
    return Subject(invariants, (UNORIENTED,), given=given)


lemma_2 = Topic("lemma-2", ("Lemma 2",), about(*STAGE_1))
early = Topic("lemma-2-early-stop", ("Lemma 2",), lemma_2.subject)
lemma_3 = Topic("lemma-3", ("Lemma 3",), about("one-corner", given=STAGE_1))
crowds = Topic("lemma-3-crowds", ("Lemma 3",), about("one-crowd", given=STAGE_1))
counting = Topic("column-count", ("Lemma 4",), about("boundary-fits", given=STAGES_1_AND_2))
lemma_4 = Topic("lemma-4", ("Lemma 4",), about(*ENDING, given=STAGES_1_AND_2))
lemma_4_time = Topic("lemma-4-time", ("Lemma 4",), about("round-bound", given=STAGES_1_AND_2))
lemma_5 = Topic("lemma-5", ("Lemma 5",), about("round-bound"))
memory = Topic("lemma-5-memory", ("Lemma 5",), about("memory-bound"))
theorem_6 = Topic("theorem-6", ("Theorem 6",), about(*ENDING, "memory-bound"))
extension = Topic("rectangles-2", ("Section 5.2",), Subject(None, (UNORIENTED,)))
remark_2 = Topic("remark-2", ("Remark 2",), about(*ENDING, "memory-bound", "port-inference"))

CLAIMS = (
    lemma_2.refuted(
        "Groups from the interior reach a corner within 59s rounds.",
        Stored("corner-deadline"),
        note="O(s) holds, with 84s in place of 59s. The part about boundary robots is the claim"
        " boundary-walk.",
    ),
    lemma_2.proved(
        "stage-1",
        also=RUNS,
        note="examples/slowest-stage-1.json takes 8,077 of its 8,400 rounds.",
    ),
    early.refuted(
        "Groups reach a corner within 59s rounds if probes stop at their second closing walk.",
        Stored("corner-deadline-early-stop"),
    ),
    lemma_3.refuted(
        "All corner robots gather on one corner within 18s rounds.",
        Proof("lemma-3-paper"),
        note="The time is right, but a robot that is alone on its corner never moves.",
    ),
    lemma_3.proved("lemma-3-repaired", also=RUNS),
    crowds.proved("lemma-3-paper-no-lone-robot", variant=PAPER),
    counting.proved("column-count", "boundary-fill", also=RUNS),
    lemma_4.refuted(
        "Robots gathered on a corner disperse.",
        Stored("lone-in-column"),
        note="The last robot of a column's team cannot walk straight alone.",
    ),
    lemma_4.tested(
        "Robots gathered on a corner disperse within 255l rounds.",
        *RUNS,
        rests_on=STAGE_3_CONTRACTS,
        note="examples/slowest-stage-3.json takes 3,294 of its 4,080 rounds.",
    ),
    lemma_4_time.refuted(
        "Stage 3 takes at most 118s rounds.",
        Stored("column-deadline"),
        Stored("column-deadline-early-stop"),
        note="O(s) holds, with 255s in place of 118s. It fails whether or not probes stop early.",
    ),
    lemma_5.refuted(
        "Algorithm 2 takes at most 195s rounds.",
        Stored("column-deadline"),
        Stored("column-deadline-early-stop"),
        note="O(s) holds, with 357s in place of 195s. It fails whether or not probes stop early.",
    ),
    lemma_5.tested("Algorithm 2 takes at most 357l rounds.", *RUNS, rests_on=CONTRACTS),
    memory.tested("A robot holds at most 6L + 90 bits.", samples.PAPER_SQUARES_2),
    memory.tested("A robot holds at most 6L + 90 bits.", *RUNS, rests_on=("memory",)),
    theorem_6.refuted(
        "Algorithm 2, as written, disperses on every unoriented square.",
        Stored("lone-corner"),
        note="This refutes the algorithm that is offered as the proof. That some algorithm meets"
        " the theorem's bounds is borne out by the repaired one.",
    ),
    theorem_6.tested(
        "On an unoriented square, without crashes, Algorithm 2 disperses within 357s rounds and"
        " 6L + 90 bits.",
        samples.SQUARES_2,
        rests_on=CONTRACTS,
    ),
    extension.refuted(
        "With l in place of s, Algorithm 2 disperses on rectangles at least 3 wide.",
        Stored("rectangle-boundary"),
        note="The boundary of a rectangle holds fewer than 4l - 4 robots.",
    ),
    extension.tested(
        "On a rectangle at least 3 wide, without crashes, Algorithm 2 disperses within 357l"
        " rounds and 6L + 90 bits.",
        samples.RECTANGLES_2,
        rests_on=CONTRACTS,
    ),
    remark_2.refuted("The remark's walk disperses on a grid two wide.", Stored("two-wide")),
    remark_2.tested(
        "On a grid two wide, the perimeter walk disperses within 62l rounds and 3L + 60 bits.",
        samples.TWO_WIDE_2,
        rests_on=("ladder", "memory"),
    ),
)
