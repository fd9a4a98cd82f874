"""Claims about the probe and the boundary walk, which both unoriented algorithms use."""

from gridproof.exhaustive.targets import RETRYING, crossing
from gridproof.verification import errata
from gridproof.verification.claim import Topic
from gridproof.verification.claims import samples
from gridproof.verification.evidence.enumeration import Enumeration
from gridproof.verification.evidence.stored_runs import Stored
from gridproof.verification.evidence.theorem import Theorem
from gridproof.verification.evidence.unrolled import INFERENCE, Unrolled
from gridproof.verification.subject import Subject
from reference.variants import PAPER, REPAIRED, UNORIENTED, UNORIENTED_FAULTY

STRAIGHT, STRAIGHT_FAULTY = ("Section 5.1",), ("Section 6.1",)
RUNS = (samples.SQUARES_2, samples.SQUARES_3)
PAPER_RUNS = (samples.PAPER_SQUARES_2, samples.PAPER_SQUARES_3)

INFERS = Subject(("port-inference", "probe-heading"))
SURVIVES = Subject(("port-inference", "probe-heading", "probe-succeeds", "probe-halving"))
RIGHT_PORT = "The port that a team infers from its probe is the one opposite its entry port."
WITH_CRASHES = (
    "Under any crashes an inferred port is the right one, and a probe fails only if all its"
    " explorers or its whole marker crash. Neither half of a team of t exceeds ceil(t/2)."
)

inference = Topic("port-inference", STRAIGHT, RIGHT_PORT, INFERS)
every_size = Topic("port-inference-every-size", STRAIGHT, RIGHT_PORT, INFERS)
small = Topic("port-inference-small", STRAIGHT, RIGHT_PORT, INFERS)
crashes = Topic("port-inference-crashes", STRAIGHT_FAULTY, WITH_CRASHES, SURVIVES)
few_crashes = Topic("port-inference-crashes-small", STRAIGHT_FAULTY, WITH_CRASHES, SURVIVES)
any_team = Topic("port-inference-crashes-every-size", STRAIGHT_FAULTY, WITH_CRASHES, SURVIVES)
probe = Topic(
    "probe",
    STRAIGHT,
    "In any company, a probe whose explorer and marker survive gives the port straight ahead.",
    Subject(("port-inference", "probe-heading", "probe-succeeds")),
)
cost = Topic(
    "probe-cost",
    STRAIGHT,
    "A probe ends within the rounds allowed for it: 56 as written, 80 as repaired.",
    Subject(("probe-cost",)),
    errata.PROBE_COST,
)
early = Topic(
    "probe-cost-early-stop",
    STRAIGHT,
    "A probe that stops at its second closing walk takes at most 56 rounds.",
    cost.subject,
    errata.PROBE_COST,
)
boundary = Topic(
    "boundary-walk",
    ("Section 5.1", "Lemma 2"),
    "A robot that begins on the boundary is on a corner within 3l rounds, unless the grid is"
    " two wide.",
    Subject(("boundary-walk",)),
)
straight = Topic(
    "straight-walk", STRAIGHT, "A team crosses the interior on one straight line.", INFERS
)
unrolled = Topic("probe-unrolled", STRAIGHT, RIGHT_PORT, probe.subject)

FAULTY = Theorem(UNORIENTED_FAULTY)
BOTH = (Theorem(UNORIENTED), FAULTY)
UNROLLED = Unrolled(INFERENCE, REPAIRED)
PAPER_CROSSING = Enumeration(crossing(UNORIENTED, PAPER))
EARLY_RUN = Stored("probe-cost-early-stop")

CLAIMS = (
    inference.holds(PAPER, PAPER_CROSSING, checks=PAPER_RUNS),
    inference.holds(REPAIRED, *BOTH, checks=(UNROLLED, *RUNS)),
    every_size.holds(PAPER, *PAPER_RUNS),
    every_size.holds(REPAIRED, *BOTH, checks=RUNS),
    small.holds(PAPER, PAPER_CROSSING),
    small.holds(REPAIRED, Enumeration(crossing(UNORIENTED, REPAIRED))),
    probe.holds(PAPER, *PAPER_RUNS),
    probe.holds(REPAIRED, *BOTH, checks=RUNS),
    crashes.holds(
        PAPER, Enumeration(crossing(UNORIENTED_FAULTY, PAPER)), checks=(samples.PAPER_SQUARES_3,)
    ),
    crashes.holds(REPAIRED, FAULTY, checks=(UNROLLED, samples.SQUARES_3)),
    any_team.holds(PAPER, samples.PAPER_SQUARES_3),
    any_team.holds(REPAIRED, FAULTY, checks=(samples.SQUARES_3,)),
    cost.fails(
        EARLY_RUN, note="The cost is a constant, as the paper needs, but the constant is 80."
    ),
    cost.holds(
        REPAIRED,
        *BOTH,
        checks=RUNS,
        note="The 80 rounds are attained from 7x7 on, as in examples/slowest-stage-1.json.",
    ),
    early.fails(EARLY_RUN),
    boundary.holds(PAPER, *PAPER_RUNS),
    boundary.holds(REPAIRED, *BOTH, checks=RUNS),
    straight.holds(PAPER, PAPER_CROSSING),
    straight.holds(REPAIRED, *BOTH),
)
DEEP = (
    unrolled.holds(REPAIRED, UNROLLED.deepened()),
    few_crashes.holds(
        REPAIRED, *map(Enumeration, (crossing(UNORIENTED_FAULTY, REPAIRED), RETRYING))
    ),
)
