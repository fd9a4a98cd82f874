"""`gridproof view`, its bad input, and the display in a notebook."""

import codecs
import gzip
import json
import subprocess
import sys
from html import unescape
from pathlib import Path

import pytest

from gridproof.cli.main import main
from gridproof.errors import InputError
from gridproof.running.api import run
from gridproof.viewer import recording
from gridproof.viewer.api import view
from tests.gridproof.viewer.cases import CRASH, DEPTH_FIRST, LONE, ROOT, rename_algorithm


@pytest.fixture(autouse=True)
def in_a_folder_with_a_scenario(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lone.json").write_text(json.dumps(LONE))


def test_the_name_chooses_a_page_or_a_figure(capsys):
    assert main(["view", "lone.json", "--out", "page.html"]) == 0
    assert capsys.readouterr() == ("Wrote page.html; open it in a browser.\n", "")
    assert Path("page.html").read_text(encoding="utf-8") == view(LONE).html()
    assert main(["view", "lone.json", "--out", "F.SVG", "--at", "0,5", "--at=end", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {"out": "F.SVG", "format": "svg"}
    assert Path("F.SVG").read_text(encoding="utf-8") == view(LONE, at=[0, 5, 158]).svg()


def test_a_trace_from_standard_input_goes_to_standard_output(trace_of):
    path = trace_of(CRASH)
    command = [sys.executable, "-m", "gridproof", "view", "-", "--out", "-", "--format", "svg"]
    done = subprocess.run(command, input=path.read_bytes(), capture_output=True, check=True)
    assert done.stdout.decode() == view(path).svg()


def test_ordinary_files_read_like_clean_ones(trace_of):
    clean = trace_of(CRASH)
    windows = clean.read_text().replace("\n", "\r\n")
    for content in (
        codecs.BOM_UTF8 + windows.encode(),
        windows.encode("utf-16"),
        gzip.compress(clean.read_bytes()),
    ):
        Path("other").write_bytes(content)
        assert view("other").html() == view(clean).html()


def test_a_built_in_algorithm_can_replace_the_scenarios():
    expected = view(LONE | {"algorithm": "oriented"}, compare=True).html()
    assert view(LONE, algorithm="oriented", compare=True).html() == expected


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("missing.json", "missing.json"),
        ("empty.json", "empty.json"),
        ("lone.json --compare missing.json", "missing.json"),
        ("lone.json --at 159", "the run ends in round 158"),
        ("lone.json --at=-1", 'cannot show "-1"'),
        ("lone.json --at gatherng", "gathering"),
        ("lone.json --at difference", 'cannot show "difference"'),
        ("lone.json --robot 4", "no such robot"),
        ("lone.json --invariant dispersion", "use --at dispersion"),
        ("lone.json --algorithm missing.py:Name", "missing.py"),
        ("lone.json --format svg --at " + ",".join("0" * 25), "at most 24 rounds"),
        ("lone.json --out figure.png", "ends in .html, and a figure's in .svg"),
        ("lone.json --out nowhere/page.html", "folder does not exist"),
        ("lone.json --out lone.json --format html", "would replace the input"),
        ("lone.json --out - --json", "cannot share standard output"),
        ("- --compare -", "only one of the two runs"),
        ("trace.jsonl --algorithm oriented", "this is a trace"),
    ],
)
def test_bad_input_gets_one_message_and_loses_nothing(words, message, capsys, trace_of):
    trace_of(CRASH, rename_algorithm)
    Path("empty.json").touch()
    Path("page.html").write_text("an earlier page")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main(["view", "--out", "page.html", *words.split()]) == 2
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1) and message in error
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_progress_is_told_round_by_round(trace_of):
    lines = []
    view(trace_of(LONE), compare=True, progress=lines.append)
    assert (lines[0], lines[-1]) == ("Reading round 119", "Playing round 158")


def test_a_result_is_a_source():
    assert view(run(LONE)).html() == view(LONE).html()


def test_a_run_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(recording, "MAX_CHANGES", 10)
    with pytest.raises(InputError, match="too long to show"):
        view(LONE)


def test_a_view_and_a_result_display_their_page_in_a_sandboxed_frame():
    for shown in (view(LONE), run(LONE)):
        frame, _, page = shown._repr_html_().partition(' srcdoc="')
        assert 'sandbox="allow-scripts"' in frame
        assert unescape(page) == view(LONE).html() + '"></iframe>'


def test_a_result_of_the_users_algorithm_displays_that_algorithm():
    displayed = run(CRASH, DEPTH_FIRST)._repr_html_()
    assert displayed == view(CRASH, algorithm=DEPTH_FIRST)._repr_html_()


def test_a_large_result_does_not_fill_the_notebook_unasked(monkeypatch):
    monkeypatch.setattr("gridproof.viewer.api.MOST_ROBOTS", 2)
    assert "drawn only on request" in run(LONE)._repr_html_()


@pytest.mark.parametrize(("ci", "outcome"), [("", "1 skipped"), ("true", "1 error")])
def test_without_a_browser_the_tests_skip_except_in_ci(ci, outcome, tmp_path):
    test = "tests/gridproof/viewer/test_page.py::test_crowds_and_crashes"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-rs", "-p", "no:cacheprovider", test],
        cwd=ROOT,
        env={"PATH": str(tmp_path), "CI": ci, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert outcome in done.stdout and "no Chromium on PATH" in done.stdout
    assert done.returncode == bool(ci)
