import json
import os
import re
import signal
import subprocess
import sys

import pytest
from attrs import evolve

from gridproof.cli import verify as command
from gridproof.cli.main import main
from gridproof.verification.claims import all_claims, choose_claims
from gridproof.verification.explaining import explanations
from gridproof.verification.report import summary

# The second claim's runs never come to an end.
HOPELESS = """
import functools, sys, time
from gridproof.cli.main import main
from gridproof.verification.evidence import sampling

sampling.Sample.tasks = lambda *_: [functools.partial(time.sleep, 600)]
sys.exit(main(["verify", "lemma-3", "lemma-9-smallest", "--variant", "paper", *sys.argv[1:]]))
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_refutation_replays_for_this_very_claim(capsys):
    assert main(["verify", "Theorem 12", "RECTANGLES_1", "--variant", "paper", "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)["claims"]
    assert [(row["id"], row["verdict"], row["cites"]) for row in rows] == [
        ("rectangles-1", "refuted", ["Section 4.2"]),
        ("theorem-12", "refuted", ["Theorem 12"]),
    ]
    for row in rows:
        assert main(["run", row["counterexample"], "--invariant", row["invariant"]]) == 1
        assert row["kind"] == "error"
        for run in row["counterexamples"]:
            assert main(["run", run["scenario"], "--invariant", run["invariant"]]) == 1
    assert [len(row["counterexamples"]) for row in rows] == [1, 2]


def test_a_row_read_kindly_has_its_literal_run_beside_it(tmp_path, capsys):
    assert main(["verify", "Remark 2", "--variant", "paper", "--json", "--out", "."]) == 0
    (row,) = json.loads(capsys.readouterr().out)["claims"]
    assert (row["verdict"], row["counterexample"]) == ("tested", None)
    assert (row["kind"], row["readings"]) == ("gap in the text", ["probe-first"])
    literal = row["literal"]
    assert main(["run", literal["scenario"], "--invariant", literal["invariant"]]) == 1
    assert "remark-2-paper-literal.html" in (tmp_path / "index.html").read_text()


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("Lemma 9", {"lemma-9"}),
        (" lemma  4 ", {"lemma-4", "lemma-4-time"}),
        ("lemma-4", {"lemma-4"}),
        ("column waves", {"column-waves"}),
        ("Section 6.2", {"rectangles-3", "theorem-12-rectangles"}),
    ],
)
def test_the_papers_own_names(name, ids):
    assert {claim.id for claim in choose_claims([name], deep=False)} == ids


def test_the_output_ends_with_the_statements_that_were_decided(capsys):
    assert main(["verify", "theorem-6", "Lemma 3", "lemma-5", "--variant", "paper"]) == 0
    last = [re.split(r"\s\s+", line) for line in capsys.readouterr().out.splitlines()[-3:]]
    assert last == [
        ["statement", "about", "as written", "as repaired", "finding"],
        ["Lemma 3", "gathering", "refuted", "-", "error"],
        ["Theorem 6", "Algorithm 2 disperses", "refuted", "-", "error"],
    ]


def test_a_row_on_small_grids_does_not_speak_for_its_lemma():
    (small,) = choose_claims(["seeker-gathering"], False, "repaired")
    (lemma,) = choose_claims(["lemma-9"], False, "repaired")
    assert summary([(small, "proved")]) == ""
    assert "  tested+  " in summary([(small, "proved"), (lemma, "tested")])
    assert "  refuted  " in summary([(small, "refuted"), (lemma, "tested")]).splitlines()[-1]


def test_each_explanation_fits_on_a_screen():
    for name in {claim.id for claim in all_claims()}:
        lines = explanations(choose_claims([name], deep=False)).splitlines()
        assert len(lines) <= 40 and max(map(len, lines)) <= 100, name
    words = " ".join(explanations(choose_claims(["theorem-12"], deep=False)).split())
    assert words.count("dispersion: ") == 1
    assert "L is log2 n, rounded up" in words and "l is the longer side" in words


def test_lines_table_and_index(tmp_path, capsys):
    assert main(["verify", "probe-cost", "--variant=paper", "--out", "a/b"]) == 0
    output = capsys.readouterr().out
    assert output.startswith("probe-cost  paper     refuted")
    assert "1 refuted. Each is as the docs state." in output
    assert "probe-cost-paper.html" in (tmp_path / "a/b/index.html").read_text()


def test_a_verdict_that_the_docs_do_not_state_exits_1(monkeypatch, capsys):
    claims = [
        evolve(claim, meant_to_fail=False) for claim in choose_claims(["lemma-8"], False, "paper")
    ]
    monkeypatch.setattr(command, "choose_claims", lambda *_: claims)
    assert main(["verify"]) == 1
    assert "Not as the docs state: lemma-8 (paper)" in capsys.readouterr().out


def test_listing_and_explaining_compute_and_write_nothing(tmp_path, capsys):
    assert main(["verify", "--list"]) == 0
    assert "nothing was computed" in capsys.readouterr().out
    assert main(["verify", "theorem-12", "--explain"]) == 0
    explained = capsys.readouterr().out
    assert "round-bound: live(r, t) and" in explained and "=> halted(r, t)" in explained
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["lema-9"], 'did you mean "lemma-9"'),
        (["zzz"], "--list"),
        (["--timeout", "0"], "--timeout"),
        (["lemma-9-crowded", "--variant", "repaired"], "none of these"),
        (["lemma-8", "--out", os.devnull], os.devnull),
    ],
)
def test_bad_input(capsys, words, cause):
    assert main(["verify", *words]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("how", ["timeout", "ctrl-c"])
def test_stopping_keeps_the_verdicts_reached_and_leaves_no_process(how):
    words = [sys.executable, "-c", HOPELESS, *(["--timeout", "4"] if how == "timeout" else [])]
    process = subprocess.Popen(
        words,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert process.stdout.readline().split()[:3] == ["lemma-3", "paper", "refuted"]
    if how == "ctrl-c":
        os.killpg(process.pid, signal.SIGINT)
    output = process.communicate(timeout=60)[0]
    assert process.returncode == 3
    assert ("within 4 seconds" if how == "timeout" else "interrupted") in output
    assert "1 refuted, 1 unknown." in output
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


def test_the_index_says_what_a_refutation_does_not_show(tmp_path):
    assert main(["verify", "theorem-6", "--variant", "paper", "--out", "."]) == 0
    assert "borne out by the repaired one" in (tmp_path / "index.html").read_text()
