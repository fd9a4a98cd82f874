"""Claims about Algorithm 3."""

from attrs import evolve

from gridproof.exhaustive.targets import GATHERING
from gridproof.verification import errata
from gridproof.verification.claim import Topic
from gridproof.verification.claims import samples
from gridproof.verification.claims.algorithm_2 import (
    DISPERSES,
    GATHERED,
    NOR_REPAIRED,
    ONLY_THE_ALGORITHM,
    RECTANGLES,
    SQUARES,
    STAGE_1,
    STAGES_1_AND_2,
    TWO_WIDE,
    WHOLE,
)
from gridproof.verification.claims.samples import read_as
from gridproof.verification.evidence import unrolled
from gridproof.verification.evidence.enumeration import Enumeration
from gridproof.verification.evidence.stored_runs import Stored
from gridproof.verification.evidence.theorem import Theorem
from gridproof.verification.subject import Subject
from invariants.observations import CROWD_GATHERS, NOBODY_ALONE
from reference.variants import PAPER, REPAIRED, UNORIENTED_FAULTY, Reading

RUNS = (samples.SQUARES_3, samples.RECTANGLES_3)
THEOREM = Theorem(UNORIENTED_FAULTY)
LONE_ROBOTS = (Stored("lone-misled-faulty"), Stored("lone-corner-faulty"))
"""The first is for a lone robot that listens, and the second for one that does not."""
BOUNDS = "It takes 99l + 80L + 18l(4L + 2) + 2L(168l + 80L) rounds and 4l + 6L + 90 bits at most."
ALG = (UNORIENTED_FAULTY,)
NONE_ALONE = (*STAGE_1, NOBODY_ALONE)
IN_TIME = (*STAGES_1_AND_2, "wave-returns")

lemma_7 = Topic(
    "lemma-7",
    ("Lemma 7",),
    "Under any crashes, teams from the interior reach a corner by the end of Stage 1: round"
    " 59l + 56L as written, 84l + 80L as repaired.",
    Subject(("reach-corner",), ALG),
    errata.CORNER_DEADLINE,
)
survivor = Topic(
    "stranded-survivor",
    ("Lemma 7", "Theorem 12"),
    "A robot that crashes leave alone in Stage 1 does not settle on another robot's node.",
    Subject(("singletons",), ALG),
    errata.STRANDED,
)
gathered = Subject(("one-corner",), ALG, given=STAGE_1, along_with=(CROWD_GATHERS,))
GATHERS = f"When Stage 2 ends, under any crashes, {GATHERED}."
lemma_8 = Topic(
    "lemma-8",
    ("Lemma 8",),
    f"{GATHERS} The stage lasts 12lL + 6l rounds as written, 18l(4L + 2) as repaired.",
    gathered,
    errata.LONE_ROBOT,
)
lemma_9 = Topic("lemma-9", ("Lemma 9",), GATHERS, gathered, errata.LONE_ROBOT)
seekers = Topic("seeker-gathering", ("Lemma 9",), GATHERS, gathered, errata.LONE_ROBOT)
as_stated = Topic(
    "lemma-9-as-stated",
    ("Lemma 8", "Lemma 9"),
    "When Stage 2 ends, all live corner robots are on one corner.",
    Subject(("one-corner",), ALG, given=STAGE_1),
    errata.LONE_ROBOT,
)
enumerated = Topic("seeker-gathering-small", ("Lemma 9",), GATHERS, gathered)
crowded = Topic(
    "lemma-9-crowded",
    ("Lemma 9",),
    "If no robot begins Stage 2 alone, at most one corner ends it with two robots or more.",
    Subject(("one-crowd",), ALG, given=NONE_ALONE),
    errata.SPLIT_CROWDS,
)
collision = Topic(
    "lemma-9-collision",
    ("Lemma 9",),
    "On a square, if no robot begins Stage 2 alone, crowds that it leaves apart still disperse.",
    Subject(("dispersion",), ALG, SQUARES, NONE_ALONE, along_with=("one-crowd",)),
    errata.END_OF_TOURS,
)
smallest = Topic(
    "lemma-9-smallest",
    ("Lemma 9",),
    "Under the literal reading, five robots or fewer, none of which begins Stage 2 alone, do not"
    " end it in two crowds.",
    crowded.subject,
)
waves = Topic(
    "column-waves",
    ("Lemma 10",),
    "A wave is back on its corner within the rounds allowed for it: 118l as written,"
    " 168l + 80L as repaired.",
    Subject(("wave-returns",), ALG, given=STAGES_1_AND_2),
    errata.COLUMN_DEADLINE,
)
lemma_10 = Topic(
    "lemma-10",
    ("Lemma 10",),
    "On a square, robots that Stages 1 and 2 have gathered on a corner disperse, if each wave is"
    " back before the next.",
    Subject((*DISPERSES, "boundary-fits"), ALG, SQUARES, IN_TIME),
    errata.LAST_IN_COLUMN,
)
lemma_10_time = Topic(
    "lemma-10-time",
    ("Lemma 10",),
    "Stage 3 ends in O(lL) rounds: 236lL as written, 2L(168l + 80L) + 15l as repaired.",
    Subject(("round-bound",), ALG, given=STAGES_1_AND_2),
)
lemma_11 = Topic(
    "lemma-11",
    ("Lemma 11",),
    "A robot holds at most 4l + 6L + 90 bits.",
    Subject(("memory-bound",), ALG),
)
theorem_12 = Topic(
    "theorem-12",
    ("Theorem 12",),
    "On an unoriented square, under any crashes, Algorithm 3 disperses in O(lL) rounds and bits.",
    Subject(WHOLE, ALG, SQUARES),
    errata.LONE_ROBOT,
)
whole_rectangles = Topic(
    "theorem-12-rectangles",
    ("Section 6.2",),
    "On a rectangle at least 3 wide, under any crashes, Algorithm 3 disperses in O(lL) rounds and"
    " bits.",
    Subject(WHOLE, ALG, RECTANGLES),
    errata.LONE_ROBOT,
)
extension = Topic(
    "rectangles-3",
    ("Section 6.2",),
    "On a rectangle at least 3 wide, robots that Stages 1 and 2 have gathered on a corner"
    " disperse, if each wave is back before the next.",
    Subject((*DISPERSES, "boundary-fits"), ALG, RECTANGLES, IN_TIME),
    errata.BOUNDARY_COUNT,
)
remark_3 = Topic(
    "remark-3",
    ("Remark 3",),
    "On a grid two wide, under any crashes, the perimeter walk disperses within 62l rounds and"
    " 3L + 60 bits.",
    Subject((*WHOLE, "port-inference"), ALG, TWO_WIDE),
    errata.FIRST_HOP,
)

CLAIMS = (
    lemma_7.fails(Stored("corner-deadline-faulty-early-stop"), note="The order of growth holds."),
    lemma_7.holds(REPAIRED, THEOREM, checks=RUNS),
    survivor.holds_read_as(
        read_as(samples.PAPER_SQUARES_3, Reading.REGROUP),
        literal=Stored("stranded-survivor"),
        note="New teams can then miss the deadline of Lemma 7, as in restart-chain.json.",
    ),
    survivor.holds(REPAIRED, THEOREM, checks=RUNS),
    lemma_8.fails(
        *LONE_ROBOTS, note="The tours and the march do fit in that time. The gathering fails."
    ),
    lemma_8.holds(REPAIRED, THEOREM, checks=RUNS),
    lemma_9.fails(*LONE_ROBOTS),
    lemma_9.holds(REPAIRED, THEOREM, checks=RUNS),
    seekers.fails(*LONE_ROBOTS),
    seekers.holds(
        REPAIRED, THEOREM, checks=(unrolled.Unrolled(unrolled.GATHERING, REPAIRED), *RUNS)
    ),
    as_stated.fails(
        Stored("two-lone-robots-faulty"),
        unrolled.Unrolled(unrolled.GATHERING, PAPER),
        note=NOR_REPAIRED.format("lemma-9"),
    ),
    crowded.fails(
        Stored("lemma-9-survivors"),
        Stored("lemma-9-no-agreement"),
    ),
    collision.holds_read_as(
        read_as(samples.PAPER_SQUARES_3, Reading.TOUR_ON, Reading.SETTLED_HELPS),
        literal=Stored("lemma-9-collision"),
        checks=(Stored("lemma-9-survivors"),),
        note="Few runs leave two crowds at all, so this is weak evidence. One that does, and"
        " disperses, is lemma-9-survivors.json.",
    ),
    smallest.holds(
        PAPER, evolve(samples.PAPER_SQUARES_3, runs=200, longest=4, robots=5, placement="corners")
    ),
    waves.fails(
        Stored("wave-deadline-early-stop"), note="The proof of Lemma 10 uses this constant."
    ),
    waves.holds(REPAIRED, THEOREM, checks=RUNS),
    lemma_10.holds_read_as(
        read_as(samples.PAPER_SQUARES_3, Reading.SETTLED_HELPS),
        literal=Stored("lone-in-column-faulty"),
        note="A wave needs more rounds than the proof allows; see column-waves.",
    ),
    lemma_10.holds(REPAIRED, THEOREM, checks=(samples.SQUARES_3,)),
    lemma_10_time.holds(
        PAPER,
        samples.PAPER_SQUARES_3,
        note="The proof's constant for one wave is wrong, but no run is known to break the total.",
    ),
    lemma_10_time.holds(REPAIRED, THEOREM, checks=RUNS),
    lemma_11.holds(PAPER, samples.PAPER_SQUARES_3),
    lemma_11.holds(REPAIRED, THEOREM, checks=RUNS),
    theorem_12.fails(*LONE_ROBOTS, note=ONLY_THE_ALGORITHM),
    theorem_12.holds(REPAIRED, THEOREM, checks=(samples.SQUARES_3,), note=BOUNDS),
    whole_rectangles.fails(
        Stored("lone-misled-rectangle-faulty"),
        Stored("lone-corner-rectangle-faulty"),
        note="It fails as on squares.",
    ),
    whole_rectangles.holds(REPAIRED, THEOREM, checks=(samples.RECTANGLES_3,), note=BOUNDS),
    extension.holds_read_as(
        read_as(samples.RECTANGLES_3, Reading.BOUNDARY_COUNT, Reading.SETTLED_HELPS),
        literal=Stored("rectangle-boundary-faulty"),
        note="This is what the extension adds. The whole run is theorem-12-rectangles.",
    ),
    extension.holds(REPAIRED, THEOREM, checks=(samples.RECTANGLES_3,)),
    remark_3.holds_read_as(
        read_as(samples.TWO_WIDE_3, Reading.PROBE_FIRST), literal=Stored("two-wide-faulty")
    ),
    remark_3.holds(REPAIRED, THEOREM, checks=(samples.TWO_WIDE_3,)),
)
DEEP = (enumerated.holds(REPAIRED, *map(Enumeration, GATHERING)),)
