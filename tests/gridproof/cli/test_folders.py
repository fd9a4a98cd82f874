"""An output folder holds one run's files, and the user's own."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest

import gridproof
from gridproof.verification.evidence.query_files import save_query
from tests.paths import ROOT

SWEEP = "sweep --sides 3 --runs 1 --workers 1 --out o"
PASSING, FAILING = (f"{SWEEP} --algorithm {name}" for name in ("oriented", "own.py:Lazy"))
VERIFY = "verify --variant paper --workers 1"
CONFORM = "conform --algorithm oriented --size 2x2 --cases 1 --shrink-seconds 1e-9 --junit j.xml"


def listing(folder="o"):
    return set(os.listdir(folder))


def test_a_sweep_replaces_an_earlier_one(cli):
    assert cli(f"{FAILING} --no-plots")[0] == 1
    for plot in (ROOT / "docs" / "sweep").glob("*.svg"):
        shutil.copyfile(plot, Path("o", plot.name))
    assert listing() == {"sweep.csv", "violation.json", "rounds.svg", "bits.svg"}
    Path("o/.gridproof-0123456789ab.part").touch()
    Path(live := f"o/.gridproof-{os.getpid()}-0123456789ab.part").touch()
    assert cli(f"{PASSING} --no-plots")[0] == 0
    assert listing() == {"sweep.csv", Path(live).name}


def test_and_spares_the_users_files_of_the_same_names(cli, files):
    cli(f"{PASSING} --no-plots")
    cli("run s.json --out o/violation.json")
    cli("view s.json --out o/rounds.svg")
    mine = {name: data for name, data in files().items() if name != "o/sweep.csv"}
    assert "o/violation-2.json" in cli(f"{FAILING} --no-plots")[1]
    assert cli(f"{PASSING} --no-plots")[0] == 0
    assert cli(PASSING)[0] == 2
    assert listing() == {"sweep.csv", "violation.json", "rounds.svg"}
    assert mine.items() <= files().items()


def test_a_protected_file_or_an_input_is_not_stale(cli):
    cli(f"{FAILING} --no-plots")
    assert cli(f"{SWEEP} --no-plots --program 'true o/sweep.csv'")[0] == 2
    Path("o/violation.json").chmod(0o444)
    assert cli(f"{PASSING} --no-plots")[0] == 0
    assert listing() == {"sweep.csv", "violation.json"}


@pytest.mark.parametrize(
    ("line", "name"),
    [
        (f"{PASSING} --no-plots", "sweep.csv"),
        (f"{VERIFY} probe-cost --out o", "index.html"),
        ("vectors o", "manifest.json"),
    ],
)
def test_a_folder_that_cannot_serve_is_refused_before_the_work(cli, files, line, name):
    os.mkdir("o")
    Path("o", name).write_text("mine")
    before = files()
    status, out, err = cli(line)
    assert (status, out, "would be replaced" in err, files()) == (2, "", True, before)
    status, out, err = cli(re.sub(r" o\b", " /proc", line))
    assert (status, out, "cannot write in the folder /proc" in err) == (2, "", True)


def test_verify_replaces_its_counterexamples_and_pages(cli, files):
    cli(f"{VERIFY} probe-cost --out o")
    assert listing() == {"index.html", "probe-cost-paper.json", "probe-cost-paper.html"}
    shutil.copyfile("o/probe-cost-paper.json", "o/kept.json")
    shutil.copyfile("o/probe-cost-paper.html", "o/kept.html")
    taken = "probe-cost-early-stop-paper"
    cli(f"run s.json --variant repaired --out o/{taken}.json")
    mine = Path(f"o/{taken}.json").read_bytes()
    assert cli(f"{VERIFY} probe-cost-early-stop --out o")[0] == 0
    kept = {"kept.json", "kept.html", f"{taken}.json", "index.html"}
    assert listing() == kept | {f"{taken}-2.json", f"{taken}-2.html"}
    assert Path(f"o/{taken}.json").read_bytes() == mine


def test_the_default_folder_keeps_the_counterexamples_to_other_claims(cli):
    for claim in ("probe-cost --out out", "probe-cost-early-stop", "probe-cost"):
        assert cli(f"{VERIFY} {claim}")[0] == 0
    assert listing("out") == {"probe-cost-paper.json", "probe-cost-early-stop-paper.json"}


def test_queries_of_this_release_and_of_the_first_are_replaced(cli):
    os.mkdir("o")
    for name in ("stale", "edited"):
        save_query(Path("o"), name, "(check-sat)\n", "sat")
    edited = next(Path("o").glob("edited.*"))
    edited.write_text(text := edited.read_text() + "; a remark\n")
    for name in ("probe.step.smt2", "probe.step.witness.smt2", "mine.smt2"):
        Path("o", name).write_text(text)
    assert gridproof.verify("probe-cost", variant="paper", smtlib="o", workers=1).ok
    assert listing() == {edited.name, "mine.smt2"}


def test_a_smaller_suite_replaces_a_larger_one_even_without_its_manifest(cli):
    cli("vectors o --suite 1")
    smaller = listing()
    for interrupted in (False, True):
        cli("vectors o")
        assert listing() > smaller
        if interrupted:
            os.remove("o/manifest.json")
        assert (cli("vectors o --suite 1")[0], listing()) == (0, smaller)
    trace = next(Path("o").glob("*.jsonl"))
    trace.write_text("the trace of my program")
    assert (cli("vectors o")[0], trace.read_text()) == (2, "the trace of my program")


def test_no_earlier_junit_report_passes_for_this_run(cli):
    assert cli(f"{CONFORM} -- true")[0] == 1
    assert {"j.xml", "conform-failure.json"} <= listing(".")
    assert cli(f"{CONFORM} -- ./missing")[0] == 2
    assert "j.xml" not in listing(".")


def test_a_pass_takes_the_reported_failure_away(cli):
    Path("conform-failure.json").write_text("mine")
    assert "Saved as conform-failure-2.json" in cli(f"{CONFORM} -- true")[1]
    cli(f"{CONFORM} --out f.json -- true")
    reference = f"{sys.executable} -m gridproof run - --trace -"
    assert cli(f"{CONFORM} --out f.json -- {reference}")[0] == 0
    assert ("f.json" in listing("."), Path("conform-failure.json").read_text()) == (False, "mine")
