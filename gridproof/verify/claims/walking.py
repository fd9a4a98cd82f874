"""Claims about the probe and the boundary walk, which both unoriented algorithms use."""

from gridproof.exhaustive.targets import RETRYING, crossing
from gridproof.verify import errata
from gridproof.verify.claim import Topic
from gridproof.verify.claims import samples
from gridproof.verify.contracts import Proof
from gridproof.verify.enumeration import Enumeration
from gridproof.verify.replaying import Stored
from gridproof.verify.subject import Subject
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
any_team = Topic("port-inference-crashes-every-size", STRAIGHT_FAULTY, WITH_CRASHES, SURVIVES)
probe = Topic(
    "probe",
    STRAIGHT,
    "In any company, a probe whose explorer and marker survive finds both closing walks.",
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
    "A robot that begins on the boundary is on a corner within 3l rounds.",
    Subject(("boundary-walk",)),
)
straight = Topic(
    "straight-walk", STRAIGHT, "A team crosses the interior on one straight line.", INFERS
)
unrolled = Topic("probe-unrolled", STRAIGHT, RIGHT_PORT, probe.subject)

INFERENCE_PROOF, CRASHES_PROOF = Proof("port-inference"), Proof("port-inference-crashes")
EARLY_RUN = Stored("probe-cost-early-stop")

CLAIMS = (
    inference.holds(
        PAPER, Enumeration(crossing(UNORIENTED, PAPER)), checks=(INFERENCE_PROOF, *PAPER_RUNS)
    ),
    inference.holds(
        REPAIRED, Enumeration(crossing(UNORIENTED, REPAIRED)), checks=(INFERENCE_PROOF, *RUNS)
    ),
    every_size.holds(PAPER, INFERENCE_PROOF, checks=PAPER_RUNS),
    every_size.holds(REPAIRED, INFERENCE_PROOF, checks=RUNS),
    small.holds(PAPER, Proof("port-inference-small")),
    small.holds(REPAIRED, Proof("port-inference-small")),
    probe.holds(PAPER, Proof("probe"), checks=PAPER_RUNS),
    probe.holds(REPAIRED, Proof("probe"), checks=RUNS),
    crashes.holds(
        PAPER,
        Enumeration(crossing(UNORIENTED_FAULTY, PAPER)),
        checks=(CRASHES_PROOF, samples.PAPER_SQUARES_3),
    ),
    crashes.holds(
        REPAIRED,
        Enumeration(crossing(UNORIENTED_FAULTY, REPAIRED)),
        Enumeration(RETRYING),
        checks=(CRASHES_PROOF, samples.SQUARES_3),
    ),
    any_team.holds(PAPER, CRASHES_PROOF, checks=(samples.PAPER_SQUARES_3,)),
    any_team.holds(REPAIRED, CRASHES_PROOF, checks=(samples.SQUARES_3,)),
    cost.fails(
        EARLY_RUN,
        Proof("probe-cost-paper"),
        note="The cost is a constant, as the paper needs, but the constant is 80.",
    ),
    cost.holds(
        REPAIRED,
        Proof("probe"),
        checks=RUNS,
        note="The 80 rounds are attained from 7x7 on, as in examples/slowest-stage-1.json.",
    ),
    early.fails(EARLY_RUN, Proof("probe-cost-early-stop")),
    boundary.holds(PAPER, Proof("boundary-walk"), checks=PAPER_RUNS),
    boundary.holds(REPAIRED, Proof("boundary-walk"), checks=RUNS),
    straight.holds(PAPER, Proof("straight-walk")),
    straight.holds(REPAIRED, Proof("straight-walk")),
)
DEEP = (unrolled.holds(REPAIRED, Proof("probe-unrolled")),)
