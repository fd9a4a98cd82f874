"""A theorem is proved only by a whole proof, of this code, from the axioms of a run alone."""

import shutil
from pathlib import Path

import pytest

import reference
from gridproof.verification.evidence import solving, theorem, unrolled
from gridproof.verification.evidence.finding import Finding
from gridproof.verification.evidence.solving import SolverOptions, answer_to
from gridproof.verification.evidence.theorem import Theorem
from reference.variants import ORIENTED, PAPER, REPAIRED, UNORIENTED
from smt_models import solvers
from smt_models.trusted import audit, run
from smt_models.trusted.kernel import assume, prove
from smt_models.trusted.run import r, t
from smt_models.trusted.smtlib import script
from smt_models.trusted.terms import every, implies
from smt_models.trusted.theorems import VARIABLES, statements

TRUE_QUERY = script([t > 1, ~(t > 0)])


def found_by(piece, options=None):
    return piece.conclude([task() for task in piece.tasks(options or SolverOptions())])


def claimed(algorithm, *using):
    """Facts whose queries are still to be answered."""
    return {name: prove(name, VARIABLES, s, using) for name, s in statements(algorithm).items()}


def test_every_statement_needs_its_own_proof():
    facts = claimed(ORIENTED)
    assert len(audit.obligations(ORIENTED, facts)) == len(facts)
    for wrong in ({"dispersion": facts["until"]}, {}):
        rest = {name: fact for name, fact in facts.items() if name != "dispersion"}
        with pytest.raises(audit.Unproved, match="dispersion"):
            audit.obligations(ORIENTED, rest | wrong)


def test_only_the_axioms_of_this_algorithm_may_be_assumed():
    wish = assume("a wish", (r,), ~run.crashes(r))
    others = run.obeying(UNORIENTED, REPAIRED)(r, t), run.obeying(ORIENTED, PAPER)(r, t)
    for instance in (wish(r), run.NO_CRASHES(r), *others):
        with pytest.raises(audit.Unproved, match="no axiom"):
            audit.obligations(ORIENTED, claimed(ORIENTED, instance))


def test_an_edit_to_the_definition_of_a_run_is_noticed_but_a_comment_is_not(tmp_path, monkeypatch):
    copy = shutil.copytree(Path(reference.__file__).parent, tmp_path / "reference")
    facts, text = claimed(ORIENTED), (copy / "rule.py").read_text()
    monkeypatch.setattr("reference.rule.__file__", str(copy / "rule.py"))
    (copy / "rule.py").write_text(f"# A comment.\n{text}")
    assert audit.obligations(ORIENTED, facts)
    (copy / "rule.py").write_text(text.replace("self._view.parties))", "self._view.parties[:8]))"))
    with pytest.raises(audit.Unproved, match=r"reference/rule\.py"):
        audit.obligations(ORIENTED, facts)


def test_every_file_of_reference_is_either_translated_or_pinned():
    files = {path.stem for path in Path(reference.__file__).parent.glob("*.py")}
    # Only users' algorithms rest.
    pinned = {f"reference.{name}" for name in files - {"__init__", "variants", "resting"}}
    assert pinned | {"invariants.quick_driver"} == set(audit.DEFINITION)


def test_a_failed_step_names_its_clause_and_shows_the_robots(monkeypatch):
    goal = implies(every(t == 0, run.acts(r, t)), run.live(r, t), run.halted(r, t + 1))
    using = [run.GRID(), run.START(r), run.obeying(ORIENTED, REPAIRED)(r, t)]
    monkeypatch.setattr(
        theorem, "obligations_of", lambda _: [prove("all halt", (r, t), goal, using)]
    )
    lines = Theorem(ORIENTED).tasks(SolverOptions())[0]().doubt.splitlines()
    assert lines[1:3] == ["step: all halt", "clause: halted(r, t + 1)"]
    assert lines[4].startswith("  robot r after round t: active on [")


def test_each_query_has_a_limit_of_work():
    nests = [[f"p{i}_{j}" for j in range(12)] for i in range(13)]
    lines = [f"(declare-const {p} Bool)" for row in nests for p in row]
    lines += [f"(assert (or {' '.join(row)}))" for row in nests]
    for column in zip(*nests, strict=True):
        lines += [f"(assert (not (and {a} {b})))" for a in column for b in column if a < b]
    pigeons = "\n".join(["(set-logic ALL)", *lines, "(check-sat)"])
    found = answer_to("pigeons", pigeons, SolverOptions(), limit=50_000)
    assert found.unfinished and "limit of work" in found.doubt
    assert solvers.ask_cvc5(pigeons, limit=5_000).startswith("unknown")


def test_the_second_solver_reads_the_files_and_must_agree(tmp_path, monkeypatch):
    options = SolverOptions(tmp_path, cvc5=True)
    assert answer_to("One is positive", TRUE_QUERY, options) == "unsat"
    (path,) = tmp_path.iterdir()
    assert path.name.startswith("one-is-positive.") and ":status unsat" in path.read_text()
    assert solvers.ask_cvc5(path.read_text()) == "unsat"
    monkeypatch.setattr(solving, "ask_cvc5", lambda script, limit: "sat")
    assert "Z3 answers unsat, but cvc5 answers sat" in answer_to("q", TRUE_QUERY, options).doubt


def test_an_error_of_the_solver_is_no_answer():
    found = answer_to("q", f"(assert (nonsense))\n{TRUE_QUERY}", SolverOptions())
    assert isinstance(found, Finding) and not found.unfinished


def test_a_model_of_the_unrolled_rules_replays():
    found = found_by(unrolled.Unrolled(unrolled.GATHERING, PAPER))
    assert found.failures and all("one-corner" in failure.broken for failure in found.failures)
