"""`verify` and `sweep` as calls, and the runs that their results hold."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import gridproof
from gridproof import InputError
from gridproof.cli.main import main
from gridproof.parts import halt
from tests.paths import ROOT


class Heap:
    def step(self, view):
        return [halt(view.active[0].ids)]


def never(grid, state):
    return "<b>no</b>"


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def verdicts():
    return gridproof.verify("Lemma 3", variant="paper", workers=1)


def test_the_calls_load_only_when_used_and_stay_calls():
    program = """
import sys, gridproof
assert not {"z3", "attrs", "gridproof.verification", "gridproof.sweeping"} & set(sys.modules)
import gridproof.cli.sweep, gridproof.cli.verify
assert all(callable(getattr(gridproof, name)) for name in gridproof.__all__)
"""
    root = gridproof.__path__[0] + "/.."
    subprocess.run([sys.executable, "-c", program], check=True, cwd=root)


def test_verify_gives_the_rows_of_the_command(verdicts, capsys, tmp_path):
    assert verdicts.ok
    assert not list(tmp_path.iterdir())
    assert main(["verify", "Lemma 3", "--variant=paper", "--json", "--workers=1"]) == 0
    printed = json.loads(capsys.readouterr().out)["claims"]
    for row, claim in zip(printed, verdicts, strict=True):
        differing = {key for key, value in claim.to_json().items() if value != row[key]}
        assert differing <= {"seconds", "counterexample", "counterexamples"}
        assert gridproof.load_scenario(row["counterexample"]) == claim.counterexample


def test_a_refuted_claim_can_be_run_viewed_and_saved(verdicts):
    claim = verdicts["lemma-3", "paper"]
    assert claim is verdicts["LEMMA-3"]
    assert claim.verdict == "refuted"
    assert claim.to_json()["invariant"] in [v.invariant for v in gridproof.run(claim).violations]
    assert (
        gridproof.view(claim).html()
        == gridproof.view(claim.counterexample, at=claim.to_json()["invariant"]).html()
    )
    assert "<iframe" in claim._repr_html_()
    assert "refuted" in verdicts._repr_html_()
    assert "Each is as the docs state" in str(verdicts)
    assert "Lemma 3" in claim.explain()
    assert "lemma-3-paper.html" in verdicts.save("site").read_text(encoding="utf-8")
    with pytest.raises(InputError, match='did you mean "lemma-3 paper"'):
        verdicts["lemma-3", "papr"]


def test_an_undecided_claim_is_not_ok_and_has_no_run():
    result = gridproof.verify(["theorem-12"], variant="repaired", timeout=1e-9, workers=1)
    assert (result[0].verdict, result.ok) == ("unknown", False)
    for source in (result, result[0]):
        with pytest.raises(InputError, match="no run"):
            gridproof.view(source)


def test_sweep_gives_the_rows_of_the_command(capsys, tmp_path):
    result = gridproof.sweep("oriented", sides=range(2, 4), runs=2, seed=3, workers=1)
    assert result.ok
    assert not list(tmp_path.iterdir())
    words = "sweep --algorithm oriented --sides 2 3 --runs 2 --seed 3 --workers 1 --no-plots --json"
    assert main(words.split()) == 0
    assert json.loads(capsys.readouterr().out)["runs"] == result.to_json()["runs"]
    [table] = result.save("mine", plots=False)
    assert table.read_text() == (tmp_path / "out/sweep/sweep.csv").read_text()


def test_a_sweep_of_a_class_keeps_a_run_that_fails():
    result = gridproof.sweep([Heap, "oriented"], sides=(3, 2), runs=1, workers=1)
    assert [run.algorithm for run in result.runs] == ["Heap", "Heap", "oriented", "oriented"]
    assert (result.ok, result.counterexample.grid.width) == (False, 2)
    assert "2 runs broke an invariant: dispersion." in str(result)
    assert "end together" in gridproof.view(result).svg()


def test_a_result_is_viewed_with_its_own_code():
    scenario = gridproof.random_scenario(size=(2, 2), robots=2, placement="heap")
    result = gridproof.run(scenario, Heap, never, max_bits=50)
    shown = gridproof.view(scenario, algorithm=Heap, invariants=[never], max_bits=50)
    assert gridproof.view(result).html() == shown.html()
    assert gridproof.run(result) == result
    other = gridproof.run(result, "unoriented")
    assert [violation.invariant for violation in other.violations] == ["never"]
    assert "against unoriented" in gridproof.view(result, compare=other).html()


@pytest.mark.parametrize(
    ("call", "arguments", "message"),
    [
        ("verify", {"claims": "lema-3"}, 'did you mean "lemma-3"'),
        ("verify", {"claims": 9}, "expected the name of a claim"),
        ("verify", {"variant": "old"}, "variant: unknown name"),
        ("verify", {"timeout": 0}, "timeout: expected a number above 0"),
        ("verify", {"workers": "2"}, "workers: expected a whole number"),
        ("verify", {"seed": -1}, "seed: must be at least 0"),
        ("verify", {"smtlib": True}, "smtlib: expected a path"),
        ("sweep", {"sides": []}, "give at least one"),
        ("sweep", {"sides": "4"}, "expected a whole number"),
        ("sweep", {"runs": 0}, "runs: must be at least 1"),
        ("sweep", {"crashes": -1}, "crashes: must be at least 0"),
        ("sweep", {"placement": "pile"}, "placement: unknown name"),
        ("sweep", {"algorithm": 5}, "expected a class"),
        ("sweep", {"algorithm": [Heap, Heap()]}, "two algorithms are called Heap"),
    ],
)
def test_bad_arguments(call, arguments, message):
    with pytest.raises(InputError, match=re.escape(message)):
        getattr(gridproof, call)(**arguments)


def test_the_page_lists_every_call_and_its_code_works(capsys):
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in gridproof.__all__ if not re.search(rf"[`.]{name}\b", page)] == []
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1], {})
    assert "After round 2: 6 robots." in capsys.readouterr().out
    assert Path("run.html").exists()
