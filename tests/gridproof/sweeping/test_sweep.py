import csv
import json

import pytest

import gridproof
from gridproof.cli.main import main

STAY = """
from gridproof.parts import halt

class Stay:
    def step(self, view):
        return [halt(party.ids) for party in view.active]
"""


def sweep(tmp_path, *words):
    status = main(["sweep", "--out", str(tmp_path), "--workers", "1", *words])
    with open(tmp_path / "sweep.csv", newline="") as stream:
        return status, list(csv.DictReader(stream))


def test_rows_and_plots(tmp_path, capsys):
    status, rows = sweep(tmp_path, "--sides", "5", "4", "--runs", "2")
    assert status == 0
    assert [(row["algorithm"], row["side"], row["run"]) for row in rows[4:8]] == [
        ("unoriented", side, run) for side in "45" for run in "01"
    ]
    bounds = [rows[4][name] for name in ("paper_rounds", "repaired_rounds", "diameter")]
    assert bounds == [str(195 * 4), str(357 * 4), "6"]
    for row in rows:
        assert 0 < int(row["last_move"]) <= int(row["repaired_rounds"])
        assert 0 < int(row["memory_bits"]) <= int(row["repaired_bits"])
    assert any(row["crashes"] != "0" for row in rows)
    assert all(row["crashes"] == "0" for row in rows if row["algorithm"] == "unoriented")
    for label in ("last move", "last halt", "paper's bound", "repaired bound", "diameter"):
        assert label in (tmp_path / "rounds.svg").read_text()
    assert "most bits held" in (tmp_path / "bits.svg").read_text()
    assert "last move" in capsys.readouterr().out


def test_an_unknown_size_leaves_out_what_needs_the_size(tmp_path, capsys):
    words = ["--unknown-size", "--sides", "3", "--runs", "1", "--no-plots"]
    status, rows = sweep(tmp_path, *words)
    assert (status, [row["paper_rounds"] for row in rows]) == (0, ["30", "", ""])
    assert rows[1]["repaired_rounds"] == str(357 * 3 + 18) and rows[1]["algorithm"] == "unoriented"
    told = gridproof.sweep("unoriented", sides=3, runs=1, workers=1).runs[0]
    assert int(rows[1]["last_halt"]) >= told.last_halt + 18
    assert sweep(tmp_path, *words, "--algorithm", "unoriented-two-waves")[0] == 2
    assert "needs the size" in capsys.readouterr().err


def test_the_same_seed_gives_the_same_rows(tmp_path):
    words = ["--algorithm", "oriented", "--sides", "6", "--runs", "5", "--no-plots"]
    first = sweep(tmp_path, *words)
    assert sweep(tmp_path, *words, "--workers", "2") == first
    assert sweep(tmp_path, *words, "--seed", "1") != first


def test_a_users_algorithm_has_no_bounds_and_its_failure_is_saved(tmp_path, capsys):
    (tmp_path / "stay.py").write_text(STAY)
    own = f"{tmp_path / 'stay.py'}:Stay"
    status, rows = sweep(tmp_path, "--algorithm", own, "--sides", "4", "--runs", "1", "--json")
    assert status == 1
    assert [(r["last_move"], r["last_halt"], r["paper_rounds"], r["violations"]) for r in rows] == [
        ("0", "1", "", "dispersion")
    ]
    assert json.loads(capsys.readouterr().out)["complete"]
    assert not gridproof.run(tmp_path / "violation.json", own).dispersed


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--sides", "1"], "one wide"),
        (["--sides", "4x4"], "side of a square"),
        (["--algorithm", "orientd"], '"oriented"'),
        (["--runs", "99999999"], "at most"),
    ],
)
def test_bad_input(tmp_path, capsys, words, cause):
    assert main(["sweep", "--out", str(tmp_path / "new"), *words]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "new").exists()
