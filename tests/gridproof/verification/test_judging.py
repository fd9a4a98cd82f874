"""A verdict never says more than its evidence showed."""

import pytest
from attrs import evolve, frozen

from gridproof import load_scenario
from gridproof.verification.claim import Claim, Topic
from gridproof.verification.evidence.base import Evidence
from gridproof.verification.evidence.basis import Basis, Part
from gridproof.verification.evidence.finding import Finding, replay
from gridproof.verification.evidence.sampling import Sample, Shape
from gridproof.verification.evidence.solving import SolverOptions
from gridproof.verification.evidence.stored_runs import COUNTEREXAMPLES, Stored
from gridproof.verification.judging import judge
from gridproof.verification.scheduler import Scheduler
from gridproof.verification.subject import Subject
from gridproof.wording.verdicts import PROVED, REFUTED, TESTED, UNKNOWN
from reference.variants import PAPER, REPAIRED, UNORIENTED, Reading

LONE_CORNER = load_scenario(COUNTEREXAMPLES / "lone-corner.json")


@frozen
class Given(Evidence):
    """Evidence of any basis, which finds what the stored run shows when read literally."""

    basis: Basis = Basis.SOLVER
    run: str | None = None
    name = scope = method = "given"
    cost = 0

    @property
    def parts(self):
        return [Part(self.basis, "all")]

    def tasks(self, options):
        return [self.find]

    def find(self):
        stored = self.run and evolve(Stored(self.run).scenario(), readings=frozenset())
        return Finding(replay(stored) if stored else ())


TOPIC = Topic("c", (), "", Subject(("dispersion",)))
SAMPLE = Sample(UNORIENTED, Shape.SQUARES, 1, 2, PAPER)
LISTENING = evolve(SAMPLE, readings=frozenset({Reading.LONE_LISTENS}))


def judged(claim, **replaced):
    findings = {
        piece: replaced.get(piece.method)
        or piece.conclude([task() for task in piece.tasks(SolverOptions())])
        for piece in claim.cited
    }
    return judge(claim, findings, 0.0)


@pytest.mark.parametrize("basis", Basis)
def test_the_weakest_part_decides(basis):
    best = PROVED if basis in (Basis.SOLVER, Basis.ENUMERATION) else TESTED
    weak = Given(basis)
    for claim in (
        TOPIC.holds(REPAIRED, Given(), weak),
        TOPIC.holds(REPAIRED, weak, Given()),
    ):
        assert judged(claim).verdict == best
        assert bool(claim.description()["tested_links"]) == (best == TESTED)
    assert judged(TOPIC.holds(REPAIRED, Given(), checks=(weak,))).verdict == PROVED


def test_no_evidence_proves_nothing():
    assert judged(TOPIC.holds(REPAIRED)).verdict == TESTED


@pytest.mark.parametrize("method", ["given", "sampling"])
def test_any_doubt_leaves_a_claim_unknown(method):
    claim = TOPIC.holds(PAPER, Given(), checks=(SAMPLE,))
    assert judged(claim, **{method: Finding(doubt="gave up")}).verdict == UNKNOWN


def test_a_cross_check_overrules_a_proof():
    found = judged(TOPIC.holds(PAPER, Given(), checks=(Stored("lone-misled"),)))
    assert (found.verdict, found.surprising) == (REFUTED, True)
    assert [c.violation.invariant for c in found.counterexamples] == ["dispersion"]
    assert found.scope == "2x2, 4 robots, no crashes"


@pytest.mark.parametrize(
    ("variant", "subject"),
    [
        (REPAIRED, TOPIC.subject),
        (PAPER, Subject(("round-bound",))),
        (PAPER, Subject(("dispersion",), ("oriented",))),
        (PAPER, Subject(("dispersion",), shapes=(Shape.RECTANGLES,))),
        (PAPER, Subject(("dispersion",), given=("one-corner",))),
        (PAPER, Subject(("dispersion",), given=("nobody-alone",))),
        (PAPER, Subject(("dispersion",), along_with=("one-crowd",))),
    ],
)
def test_a_failure_of_something_else_refutes_nothing(variant, subject):
    claim = evolve(TOPIC, subject=subject).holds(variant, Given(), checks=(Stored("lone-misled"),))
    assert judged(claim).verdict == PROVED


def test_a_stored_run_that_no_longer_fails_refutes_nothing():
    assert judged(TOPIC.fails(Stored("lone-misled")), replay=Finding()).verdict == TESTED


def test_a_run_that_one_reading_mends_refutes_nothing_alone():
    literal, listening = Stored("lone-corner-faulty"), Stored("lone-misled-faulty")
    assert judged(TOPIC.fails(literal)).verdict == UNKNOWN
    assert judged(TOPIC.fails(listening)).verdict != REFUTED
    both = judged(TOPIC.fails(listening, literal))
    assert both.verdict == REFUTED
    assert [set(c.scenario.readings) for c in both.counterexamples] == [{"lone-listens"}, set()]


def test_a_claim_read_kindly_keeps_its_literal_run():
    claim = TOPIC.holds_read_as(LISTENING, literal=Stored("lone-corner"))
    found = judged(claim, sampling=Finding())
    assert (found.verdict, found.literal.scenario) == (TESTED, LONE_CORNER)
    assert judged(claim, sampling=Finding(), replay=Finding()).verdict == UNKNOWN
    unmended = evolve(claim, readings=frozenset({Reading.EARLY_STOP}))
    assert judged(unmended, sampling=Finding()).verdict == UNKNOWN


@pytest.mark.parametrize(("run", "verdict"), [("lone-misled", REFUTED), ("lone-corner", UNKNOWN)])
def test_a_fresh_find_is_played_under_every_reading_before_it_refutes(run, verdict):
    claim = Claim(TOPIC, PAPER, (Given(run=run),))
    (found,) = Scheduler([claim], lambda _: None).run(SolverOptions(), workers=1)
    assert found.verdict == verdict


def test_a_refutation_does_not_wait_for_costlier_evidence():
    costly = evolve(SAMPLE, runs=1000, longest=10)
    claim = TOPIC.holds(PAPER, costly, checks=(Stored("lone-misled"),))
    (found,) = Scheduler([claim], lambda _: None).run(SolverOptions(), workers=1)
    assert (found.verdict, found.method) == (REFUTED, "replay")
