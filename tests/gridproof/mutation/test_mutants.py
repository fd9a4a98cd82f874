"""The edits are real, and the proofs notice them."""

import json
import os
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest
from attrs import evolve

import gridproof
from gridproof.cli import mutants as command
from gridproof.cli.main import main
from gridproof.mutation import reprove
from gridproof.mutation.against_proofs import Trial
from gridproof.mutation.generate import KINDS, generated_mutants
from gridproof.mutation.mutant import source_of
from gridproof.mutation.named import NAMED
from invariants.monitor import check_run
from reference.oriented import algorithm as oriented

BY_NAME = {mutant.name: mutant for mutant in NAMED}
SLIPS = sorted((Path(__file__).parent / "slips").glob("*.json"))


def test_every_edit_fits_the_source_and_changes_it():
    mutants = (*NAMED, *generated_mutants())
    assert len({mutant.name for mutant in mutants}) == len(mutants)
    assert {mutant.kind for mutant in generated_mutants()} == set(KINDS)
    for mutant in mutants:
        text = source_of(mutant.file)
        assert mutant.start >= 0 and text.startswith(mutant.old, mutant.start), mutant.name
        assert mutant.old != mutant.new
    for mutant in (*NAMED, *generated_mutants()[::7]):
        text = source_of(mutant.file)
        compile(
            text[: mutant.start] + mutant.new + text[mutant.start + len(mutant.old) :], "", "exec"
        )


@pytest.mark.parametrize("path", SLIPS, ids=lambda path: path.stem)
def test_each_slip_breaks_a_run_that_sound_code_passes(path, tmp_path):
    assert check_run(gridproof.load_scenario(path)).violations == ()
    BY_NAME[path.stem].write_copy(tmp_path)
    roots = os.pathsep.join([str(tmp_path), str(Path(gridproof.__file__).parents[1])])
    words = [sys.executable, "-P", "-m", "gridproof", "run", str(path), "--json"]
    ended = subprocess.run(words, env={**os.environ, "PYTHONPATH": roots}, capture_output=True)
    assert json.loads(ended.stdout)["violations"]


def test_the_proof_notices_a_false_promise_and_misses_none_of_a_seeded_handful(capsys):
    paper_only = next(m for m in generated_mutants() if m.old == "(length + 1) // 2")
    names = [m.name for m in generated_mutants() if m.algorithms == ("oriented",)]
    handful = Random(0).sample(names, 5)
    assert main(["mutants", "keepers-oversleep", paper_only.name, *handful, "--json"]) == 0
    noticed, survivor, *others = json.loads(capsys.readouterr().out)["mutants"]
    assert (noticed["noticed"], noticed["claim"], noticed["verdict"]) == (
        True,
        "theorem-1",
        "unknown",
    )
    assert (survivor["outcome"], survivor["verdict"]) == ("survives", "proved")
    assert len(others) == len(handful) and any(trial["noticed"] for trial in others)


def test_a_theorem_that_stays_proved_on_broken_code_is_a_miss(monkeypatch):
    monkeypatch.setattr(reprove, "queries", lambda algorithm: iter(()))
    monkeypatch.setattr(oriented, "cell_of", lambda *_: (0, 0))
    outcome, detail = reprove.examine("oriented", set(), "")
    assert "dispersion" in detail and Trial("m", "constant", "oriented", outcome, detail).is_wrong


def test_a_timeout_is_not_noticing(capsys):
    assert main(["mutants", "one-wave", "--timeout", "0.001", "--json"]) == 3
    assert json.loads(capsys.readouterr().out)["mutants"][0]["noticed"] is None


def test_an_edit_that_is_unknown_or_no_longer_fits_is_named(monkeypatch, capsys):
    assert main(["mutants", "one-wav"]) == 2
    assert 'did you mean "one-wave"' in capsys.readouterr().err
    monkeypatch.setattr(command, "NAMED", [evolve(BY_NAME["one-wave"], old="?!")])
    assert main(["mutants", "one-wave"]) == 2
    assert "one-wave no longer fits" in capsys.readouterr().err
