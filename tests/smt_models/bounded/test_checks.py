"""The bounded checks hold of the repaired rules, and their models replay."""

from functools import cache
from random import Random

import pytest
from attrs import evolve

from invariants.monitor import check_run
from reference.parts.probe import ALL_PORTS
from reference.unoriented import algorithm
from reference.variants import PAPER, REPAIRED
from smt_models.bounded.catalog import checks
from smt_models.bounded.unrolling import Unrolling
from smt_models.evaluation import Run
from smt_models.solvers import ask_cvc5, ask_z3
from smt_models.trusted import run
from smt_models.trusted.run import acts, leaves_by, r, t
from smt_models.trusted.terms import every


def named(name, variant=REPAIRED):
    (check,) = [check for check in checks(variant, deep=True) if check.name == name]
    return check


def broken_invariants(scenario):
    return {violation.invariant for violation in check_run(scenario).violations}


@pytest.mark.parametrize("name", ["port-inference-2x3-crashes", "gathering-2x2"])
def test_a_check_holds_and_is_not_empty(name):
    check = named(name)
    assert {ask_z3(query) for query in check.queries()} == {"unsat"}
    assert ask_z3(check.premises()) == "sat"
    assert check.counterexample() is None


def test_cvc5_reads_the_queries():
    pytest.importorskip("cvc5")
    assert ask_cvc5(named("port-inference-2x3-crashes").queries()[0]) == "unsat"


@pytest.mark.parametrize("name", ["gathering-2x2", "gathering-2x2-crashes-of-1"])
def test_the_papers_gathering_fails_in_a_run_that_replays(name):
    assert "one-corner" in broken_invariants(named(name, PAPER).counterexample())


def careless(back, closures):
    match closures:
        case (one, other):
            return other if back == one else one if back == other else (ALL_PORTS - one) % 4 + 1
    return None


def test_a_broken_straight_port_fails_in_a_run_that_replays(monkeypatch):
    check = named("port-inference-4x3")
    monkeypatch.setattr(algorithm, "straight_port", careless)
    for name in ("decision", "obeying"):
        monkeypatch.setattr(run, name, cache(getattr(run, name).__wrapped__))
    scenario = evolve(check, parts=check.parts[:1]).counterexample()
    assert "port-inference" in broken_invariants(scenario)
    monkeypatch.undo()
    assert not broken_invariants(scenario)


def test_too_few_samples_cannot_hide_a_run():
    check = evolve(named("port-inference-2x3-crashes"), samples=1)
    before = check.queries()
    assert ask_z3(before[0]) == "sat"
    assert check.counterexample() is None
    assert check.queries() != before


@pytest.mark.parametrize("name", ["port-inference-4x3-crashes", "gathering-2x2-crashes-of-3"])
def test_the_circuit_moves_as_the_interpreter_does(name):
    scope, rng = named(name).parts[-1], Random(1)
    samples = [scope.sample(rng) for _ in range(12)]
    unrolled, runs = Unrolling(scope, samples), [Run(sample) for sample in samples]
    for time in range(max(0, scope.rounds - 72), scope.rounds):
        for robot, port in zip(scope.ids, (time % 2 + 1, time % 3, time % 5), strict=False):
            formula = every(r == robot, acts(r, t), leaves_by(r, t) == port)
            digits = unrolled.circuit.samples(unrolled.anywhere(formula, [time]))
            real = [played.model.at({r: robot, t: time})(formula) for played in runs]
            assert [digits >> place & 1 == 1 for place in range(len(runs))] == real
