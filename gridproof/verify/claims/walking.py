"""Claims about the probe and the boundary walk, which both unoriented algorithms use."""

from gridproof.verify.claim import Subject
from gridproof.verify.claims import samples
from gridproof.verify.claims.kinds import Topic
from gridproof.verify.evidence import Proof
from reference.variants import PAPER

STRAIGHT, STRAIGHT_FAULTY = ("Section 5.1",), ("Section 6.1",)
REPAIRED_RUNS = (samples.SQUARES_2, samples.SQUARES_3)
PAPER_RUNS = (samples.PAPER_SQUARES_2, samples.PAPER_SQUARES_3)
SHARED = "Both variants run this code."

inference = Topic("port-inference", STRAIGHT, Subject(("port-inference",)))
small = Topic("port-inference-small", STRAIGHT, inference.subject)
crashes = Topic(
    "port-inference-crashes",
    STRAIGHT_FAULTY,
    Subject(("port-inference", "probe-succeeds", "probe-halving")),
)
probe = Topic("probe", STRAIGHT, Subject(("port-inference", "probe-succeeds")))
cost = Topic("probe-cost", STRAIGHT, Subject(("probe-cost",)))
early = Topic("probe-cost-early-stop", STRAIGHT, cost.subject)
boundary = Topic("boundary-walk", ("Section 5.1", "Lemma 2"), Subject(("boundary-walk",)))
straight = Topic("straight-walk", STRAIGHT, inference.subject)

CLAIMS = (
    inference.proved("port-inference", variant=PAPER, also=PAPER_RUNS, note=SHARED),
    inference.proved("port-inference", also=REPAIRED_RUNS, note=SHARED),
    small.proved("port-inference-small", variant=PAPER, note=SHARED),
    small.proved("port-inference-small", note=SHARED),
    probe.proved("probe", variant=PAPER, also=PAPER_RUNS, note=SHARED),
    probe.proved("probe", also=REPAIRED_RUNS, note=SHARED),
    crashes.proved("port-inference-crashes", variant=PAPER, also=PAPER_RUNS[1:], note=SHARED),
    crashes.proved("port-inference-crashes", also=REPAIRED_RUNS[1:], note=SHARED),
    cost.refuted(
        "A probe takes at most 56 rounds.",
        Proof("probe-cost-paper"),
        note="The cost is a constant, as the paper needs, but the constant is 80.",
    ),
    cost.proved(
        "probe",
        also=REPAIRED_RUNS,
        note="The 80 rounds are attained from 7x7 on, as in examples/slowest-stage-1.json.",
    ),
    early.refuted(
        "A probe that stops at its second closing walk takes at most 56 rounds.",
        Proof("probe-cost-early-stop"),
    ),
    boundary.proved("boundary-walk", variant=PAPER, also=PAPER_RUNS, note=SHARED),
    boundary.proved("boundary-walk", also=REPAIRED_RUNS, note=SHARED),
    straight.proved("straight-walk", variant=PAPER, note=SHARED),
    straight.proved("straight-walk", note=SHARED),
)
DEEP = (Topic("probe-unrolled", STRAIGHT, probe.subject).proved("probe-unrolled"),)
