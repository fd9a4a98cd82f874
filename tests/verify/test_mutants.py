"""One edit, end to end. `gridproof mutants` runs them all."""

import json

import pytest
from attrs import evolve

from gridproof.cli import mutants as command
from gridproof.cli.main import main
from gridproof.verify.claims import all_claims
from gridproof.verify.mutants import MUTANTS, write_broken_copy
from gridproof.verify.mutation import try_mutant


@pytest.mark.parametrize("mutant", MUTANTS, ids=lambda mutant: mutant.name)
def test_each_edit_fits_the_source_and_names_a_claim(tmp_path, mutant):
    write_broken_copy(mutant, tmp_path)
    source = (tmp_path / "reference" / mutant.file).read_text(encoding="utf-8")
    assert mutant.new in source
    compile(source, mutant.file, "exec")
    assert mutant.claim in {claim.id for claim in all_claims()}


def test_verify_notices(monkeypatch, capsys):
    quickest = evolve(command.BY_NAME["round-the-quota-down"], claim="oriented-3x3-heap")
    monkeypatch.setitem(command.BY_NAME, quickest.name, quickest)
    assert main(["mutants", quickest.name, "--json"]) == 0
    (trial,) = json.loads(capsys.readouterr().out)["mutants"]
    assert (trial["noticed"], trial["claim"], trial["verdict"]) == (True, quickest.claim, "refuted")


def test_a_timeout_is_not_noticing():
    mutant = evolve(MUTANTS[0], new=MUTANTS[0].old)
    assert try_mutant(mutant, timeout=0.001).noticed is None


def test_an_edit_that_no_longer_fits_is_named(monkeypatch, capsys):
    monkeypatch.setitem(command.BY_NAME, "one-wave", evolve(command.BY_NAME["one-wave"], old="?!"))
    assert main(["mutants", "one-wave"]) == 2
    assert "one-wave no longer fits" in capsys.readouterr().err
