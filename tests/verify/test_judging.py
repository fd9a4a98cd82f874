"""A verdict never says more than its evidence showed."""

from typing import ClassVar

import pytest
import z3
from attrs import evolve, frozen

from gridproof import load_scenario
from gridproof.verify import solving
from gridproof.verify.claim import PROVED, REFUTED, TESTED, UNKNOWN, Claim, Subject, judge
from gridproof.verify.evidence import COUNTEREXAMPLES, Stored
from gridproof.verify.finding import Finding, replay
from gridproof.verify.sampling import Sample, Shape
from gridproof.verify.solving import SolverOptions, compare_links, prove
from reference.variants import PAPER, REPAIRED, UNORIENTED
from smt_models.query import Contract, Link, Query

LONE_CORNER = load_scenario(COUNTEREXAMPLES / "lone-corner.json")
X = z3.Int("x")


@frozen
class Complete:
    name: str = "complete"
    scope: str = "everything"
    method: ClassVar[str] = "z3"
    complete: ClassVar[bool] = True


SAMPLE = Sample(UNORIENTED, Shape.SQUARES, 1, 2, PAPER)
CLAIM = Claim("c", PAPER, (), "", PROVED, Subject(("dispersion",)), (Complete(),), (SAMPLE,))
CLEAN = {Complete(): Finding(), SAMPLE: Finding()}
FAILING = CLEAN | {SAMPLE: Finding(replay(LONE_CORNER))}


def verdict(findings, **changes):
    return judge(evolve(CLAIM, **changes), findings, 0.0).verdict


def test_sampling_never_proves():
    assert verdict(CLEAN) == PROVED
    assert verdict(CLEAN, evidence=(Complete(), SAMPLE)) == TESTED
    assert verdict(CLEAN, evidence=(SAMPLE,), support=(Complete(),)) == TESTED


@pytest.mark.parametrize("piece", CLEAN)
def test_any_doubt_leaves_a_claim_unknown(piece):
    assert verdict(CLEAN | {piece: Finding(doubt="gave up")}) == UNKNOWN


def test_a_cross_check_overrules_a_proof():
    found = judge(CLAIM, FAILING, 0.0)
    assert (found.verdict, found.invariant, found.surprising) == (REFUTED, "dispersion", True)
    assert (found.counterexample, found.scope) == (LONE_CORNER, "2x2, 3 robots, no crashes")


@pytest.mark.parametrize(
    "changes",
    [
        {"variant": REPAIRED},
        {"subject": Subject(("round-bound",))},
        {"subject": Subject(("dispersion",), ("oriented",))},
        {"subject": Subject(("dispersion",), shapes=(Shape.RECTANGLES,))},
        {"subject": Subject(("dispersion",), given=("one-corner",))},
    ],
)
def test_a_failure_of_something_else_refutes_nothing(changes):
    assert verdict(FAILING, **changes) == PROVED


def test_a_stored_run_that_no_longer_fails_refutes_nothing():
    stored = Stored("lone-corner")
    assert verdict({stored: Finding()}, evidence=(stored,), support=()) == TESTED


def contract(*queries, links=()):
    return Contract("c", "", "", (), ("dispersion",), lambda: queries, links)


def doubt(*queries, options=None):
    return prove(contract(*queries), options or SolverOptions()).doubt


def test_a_query_needs_premises_that_can_hold():
    assert doubt(Query("q", (X > 1,), X > 0)) is None
    assert "premises" in doubt(Query("q", (X > 1, X < 1), X > 0))
    assert "premises" in doubt(Query("q", (X > 1,), X > 0, witness=(X == 0,)))
    assert "no queries" in doubt()


def test_a_model_counts_only_if_it_replays():
    def finding(scenario):
        return prove(contract(Query("q", (), X > 0, decode=lambda _: scenario)), SolverOptions())

    assert [failure.scenario for failure in finding(LONE_CORNER).failures] == [LONE_CORNER]
    harmless = finding(evolve(LONE_CORNER, robots=LONE_CORNER.robots[:1]))
    assert harmless == Finding(doubt="q fails, but its model does not replay")
    assert "no run need reach" in doubt(Query("q", (), X > 0))


def test_a_link_that_differs_is_a_doubt():
    assert compare_links(contract(links=(Link("l", lambda: None, True),))) == Finding()
    assert "port 3" in compare_links(contract(links=(Link("l", lambda: "port 3", True),))).doubt


def test_the_second_solver_reads_the_files_and_must_agree(tmp_path, monkeypatch):
    query, options = Query("q", (X > 1,), X > 0), SolverOptions(tmp_path, cvc5=True)
    assert doubt(query, options=options) is None
    answers = {path.name: solving.ask_cvc5(path.read_text()) for path in tmp_path.iterdir()}
    assert answers == {"c.q.smt2": "unsat", "c.q.witness.smt2": "sat"}
    monkeypatch.setattr(solving, "ask_cvc5", lambda script: "sat")
    assert "Z3 answers unsat, but cvc5 answers sat" in doubt(query, options=options)
