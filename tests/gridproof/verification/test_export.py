"""Each exported query states the answer that a solver gives to it."""

import re

import pytest

from gridproof.verification.evidence.solving import SolverOptions, answer_to
from smt_models.solvers import ask_cvc5, ask_z3
from smt_models.trusted.run import t
from smt_models.trusted.smtlib import script

QUERIES = {"unsat": script([t > 1, ~(t > 0)]), "sat": script([t > 1])}


def exported(folder, query, **limit):
    answer_to("query", query, SolverOptions(folder), **limit)
    (path,) = folder.iterdir()
    text = path.read_text()
    assert text.startswith("(set-info :smt-lib-version 2.6)\n")
    (status,) = re.findall(r"^\(set-info :status (\w+)\)$", text.split("(check-sat)")[0], re.M)
    return text, status


@pytest.mark.parametrize("answer", QUERIES)
def test_the_status_is_what_both_solvers_answer_to_the_file(tmp_path, answer):
    text, status = exported(tmp_path, QUERIES[answer])
    assert status == ask_z3(text) == ask_cvc5(text) == answer


def test_a_query_that_z3_gave_up_is_unknown(tmp_path):
    assert exported(tmp_path, QUERIES["sat"], limit=1)[1] == "unknown"


def test_a_query_that_z3_could_not_read_is_unknown(tmp_path):
    assert exported(tmp_path, f"(assert (nonsense))\n{QUERIES['unsat']}")[1] == "unknown"
