"""Claims about Algorithm 3. `s` is the side of a square and `l` the longer side of any grid."""

from gridproof.verify.claim import Subject
from gridproof.verify.claims import samples
from gridproof.verify.claims.algorithm_2 import ENDING, STAGE_1, STAGES_1_AND_2
from gridproof.verify.claims.kinds import Topic
from gridproof.verify.evidence import Proof, Stored
from reference.variants import PAPER, UNORIENTED_FAULTY

RUNS = (samples.SQUARES_3, samples.RECTANGLES_3)
STAGE_3_CONTRACTS = ("column-waves", "boundary-fill", "timetables")
EVERY_SIZE = "seeker-gathering-every-size"
CONTRACTS = ("stage-1", EVERY_SIZE, *STAGE_3_CONTRACTS, "memory")
BOUNDS = "99l + 80L + 18l(4L + 2) + 2L(168l + 80L) rounds and 4l + 6L + 90 bits"


def about(*invariants: str, given: tuple[str, ...] = ()) -> Subject:
    return Subject(invariants, (UNORIENTED_FAULTY,), given=given)


gathered = about("one-corner", given=STAGE_1)
lemma_7 = Topic("lemma-7", ("Lemma 7",), about(*STAGE_1))
survivor = Topic("stranded-survivor", ("Lemma 7", "Theorem 12"), about(*STAGE_1))
lemma_8 = Topic("lemma-8", ("Lemma 8",), gathered)
lemma_9 = Topic("lemma-9", ("Lemma 9",), gathered)
seekers = Topic("seeker-gathering", ("Lemma 9",), gathered)
crowded = Topic("lemma-9-crowded", ("Lemma 9",), about("one-crowd", given=STAGE_1))
collision = Topic("lemma-9-collision", ("Lemma 9",), about("dispersion", given=STAGE_1))
smallest = Topic("lemma-9-smallest", ("Lemma 9",), about("one-crowd", "dispersion"))
waves = Topic(
    "column-waves", ("Lemma 10",), about("wave-returns", "boundary-fits", given=STAGES_1_AND_2)
)
lemma_10 = Topic("lemma-10", ("Lemma 10",), about(*ENDING, given=STAGES_1_AND_2))
lemma_10_time = Topic("lemma-10-time", ("Lemma 10",), about("round-bound", given=STAGES_1_AND_2))
lemma_11 = Topic("lemma-11", ("Lemma 11",), about("memory-bound"))
theorem_12 = Topic("theorem-12", ("Theorem 12",), about(*ENDING, "memory-bound"))
extension = Topic("rectangles-3", ("Section 6.2",), Subject(None, (UNORIENTED_FAULTY,)))
remark_3 = Topic("remark-3", ("Remark 3",), about(*ENDING, "memory-bound", "port-inference"))

CLAIMS = (
    lemma_7.refuted(
        "Groups from the interior reach a corner within 59s + 56L rounds.",
        Stored("corner-deadline-faulty"),
        Stored("corner-deadline-faulty-early-stop"),
        note="O(s) holds, with 84s + 80L. It fails whether or not probes stop early.",
    ),
    lemma_7.proved("stage-1", also=RUNS),
    survivor.refuted(
        "A robot that crashes leave alone in Stage 1 ends the stage on a corner or alone.",
        Stored("stranded-survivor"),
        Stored("restart-chain"),
        note="The paper is silent on this robot. If it settles it can collide, and if it joins"
        " another such robot the new team can miss the deadline.",
    ),
    survivor.proved("retrace", also=RUNS),
    lemma_8.refuted(
        "The corner robots gather on one corner within 12sL + 6s rounds.",
        Stored("lone-corner-faulty"),
        note="The tours and the march do fit in that time. What fails is the gathering.",
    ),
    lemma_8.proved(EVERY_SIZE, "timetables", also=RUNS),
    lemma_9.refuted(
        "All live corner robots end Stage 2 on one corner.",
        Stored("two-lone-robots-faulty"),
        note="Two lone robots refute it harmlessly. See lemma-9-crowded and lemma-9-collision.",
    ),
    lemma_9.proved(EVERY_SIZE, also=RUNS),
    seekers.refuted(
        "All live corner robots end Stage 2 on one corner.", Proof("seeker-gathering-paper")
    ),
    seekers.proved("seeker-gathering-repaired", also=RUNS),
    crowded.refuted(
        "Even with lone robots excused, Stage 2 ends with one crowd.", Proof("lemma-9-crowded")
    ),
    collision.refuted(
        "Crowds that Stage 2 leaves apart still disperse.", Proof("lemma-9-collision")
    ),
    smallest.proved("lemma-9-smallest", variant=PAPER),
    waves.refuted(
        "A wave is back on its corner within 118s rounds.",
        Stored("wave-deadline"),
        Stored("wave-deadline-early-stop"),
        note="The proof of Lemma 10 uses this. A wave takes up to 168s + 80L rounds.",
    ),
    waves.proved("column-waves", also=RUNS),
    lemma_10.refuted(
        "Robots gathered on a corner disperse.",
        Stored("lone-in-column-faulty"),
        note="The last robot of a column's team cannot walk straight alone.",
    ),
    lemma_10.tested(
        "Robots gathered on a corner disperse within 2L(168l + 80L) + 15l rounds.",
        *RUNS,
        rests_on=STAGE_3_CONTRACTS,
    ),
    lemma_10_time.tested(
        "Stage 3 takes at most 236sL rounds.",
        samples.PAPER_SQUARES_3,
        note="The proof's arithmetic is wrong (see column-waves), but no run is known to break"
        " the total. Sampled runs in which Stage 1 or 2 had already failed say nothing about it.",
    ),
    lemma_11.tested("A robot holds at most 4l + 6L + 90 bits.", samples.PAPER_SQUARES_3),
    lemma_11.tested("A robot holds at most 4l + 6L + 90 bits.", *RUNS, rests_on=("memory",)),
    theorem_12.refuted(
        "Algorithm 3, as written, disperses on every unoriented square under any crashes.",
        Stored("lone-corner-faulty"),
        note="This refutes the algorithm that is offered as the proof. That some algorithm meets"
        " the theorem's bounds is borne out by the repaired one.",
    ),
    theorem_12.tested(
        f"On an unoriented square, under any crashes, Algorithm 3 disperses within {BOUNDS}.",
        samples.SQUARES_3,
        rests_on=CONTRACTS,
    ),
    extension.refuted(
        "With l in place of s, Algorithm 3 disperses on rectangles at least 3 wide.",
        Stored("rectangle-boundary-faulty"),
        note="The boundary of a rectangle holds fewer than 4l - 4 robots.",
    ),
    extension.tested(
        "On a rectangle at least 3 wide, under any crashes, Algorithm 3 disperses within"
        f" {BOUNDS}.",
        samples.RECTANGLES_3,
        rests_on=CONTRACTS,
    ),
    remark_3.refuted("The remark's walk disperses on a grid two wide.", Stored("two-wide-faulty")),
    remark_3.tested(
        "On a grid two wide, under any crashes, the perimeter walk disperses within 62l rounds"
        " and 3L + 60 bits.",
        samples.TWO_WIDE_3,
        rests_on=("ladder", "memory"),
    ),
)
