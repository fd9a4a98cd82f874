"""The witness accepts the theorems as they are, and names what would make one empty."""

import pytest

from reference.oriented import algorithm as oriented
from reference.variants import ALGORITHMS, ORIENTED, REPAIRED
from smt_models import witness as module
from smt_models.trusted.counting import has_bit
from smt_models.trusted.kernel import assume
from smt_models.trusted.run import WIDTH, a, acts, axioms, halted, r, t
from smt_models.trusted.source import Refused
from smt_models.trusted.terms import every, implies
from smt_models.trusted.theorems import statements
from smt_models.witness import witness


@pytest.fixture(autouse=True)
def translated_before_any_patch():
    statements(ORIENTED), axioms(ORIENTED, REPAIRED)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_theorems_are_not_empty(algorithm):
    assert witness(algorithm) is None


def test_an_axiom_that_real_runs_break(monkeypatch):
    wrong = assume("nobody halts", (r, t), ~halted(r, t))
    monkeypatch.setattr(module, "axioms", lambda *how: [*axioms(*how), wrong])
    assert 'breaks "nobody halts"' in witness(ORIENTED)


def test_a_false_law_of_bits(monkeypatch):
    monkeypatch.setattr(module, "LAWS_OF_BITS", [assume("1 is empty", (a,), ~has_bit(1, a))])
    assert 'breaks "1 is empty", a = 0' in witness(ORIENTED)


def test_premises_that_nothing_meets(monkeypatch):
    empty = implies(acts(r, t), implies(every(WIDTH > 1, halted(r, t)), halted(r, 0)))
    monkeypatch.setattr(module, "statements", lambda _: {"empty": empty})
    assert "meets the premises of empty" in witness(ORIENTED)


def test_a_rule_that_is_refused(monkeypatch):
    def refuse(*_):
        raise Refused("file.py:1: no")

    monkeypatch.setattr(module, "axioms", refuse)
    assert witness(ORIENTED) == "file.py:1: no"


@pytest.mark.parametrize(
    ("broken", "failure"),
    [
        (lambda *_: 1 // 0, "ZeroDivisionError"),
        (lambda *_: sum(1 for _ in range(2**62)), "TimeoutError"),
        (lambda *_: (1, 1), 'breaks "every robot follows oriented'),
    ],
)
def test_a_broken_rule(monkeypatch, broken, failure):
    monkeypatch.setattr(module, "CPU_SECONDS", 0.3 if failure == "TimeoutError" else 10)
    monkeypatch.setattr(oriented, "cell_of", broken)
    assert failure in witness(ORIENTED)
