import json
import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

import gridproof
from gridproof.oracle.conform.cases import RANDOM_CASES, Limits, cases_within, shape_of
from gridproof.oracle.conform.examiner import Examiner
from gridproof.oracle.conform.report import conformance_report
from gridproof.oracle.rules import coverage
from gridproof.oracle.suite import suite as vectors
from reference.grid import standard_grid, unoriented_node

GRIDPROOF = [sys.executable, "-m", "gridproof"]
TINY = "conform --algorithm oriented --size 2x2 --robots 1 --crashes 0 --known-size --cases 1"


def scenarios_of(result):
    return [case.scenario for case in result.cases]


def test_the_reference_conforms_to_itself(cli):
    options = "conform --algorithm unoriented-faulty --max-side 3 --cases 2 --junit j.xml --"
    status, out, err = cli(options, *GRIDPROOF, "run", "-", "--trace", "-")
    assert (status, err, os.listdir()) == (0, "", ["j.xml"])
    assert "Passed 2 scenarios" in out and "a test, not a proof" in out
    [suite] = ElementTree.parse("j.xml").getroot()
    assert (suite.get("tests"), suite.get("failures")) == ("2", "0")
    assert [len(case) for case in suite] == [0, 0]


def test_a_difference_is_shrunk_saved_and_can_be_replayed(cli, wanderer):
    options = "conform --algorithm oriented --min-side 4 --max-side 5 --out f.json --"
    status, out, _ = cli(options, *wanderer, "honest")
    saved = gridproof.load_scenario("f.json")
    assert (status, len(saved.robots), saved.crashes) == (1, 1, ())
    assert saved.grid == standard_grid(4, 4)
    assert "First difference from the reference: round 1" in out
    replay = out.splitlines()[-1]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    again = subprocess.run(replay, shell=True, capture_output=True, env=os.environ | {"PATH": path})
    assert (again.returncode, b"First difference" in again.stdout) == (1, True)


def test_unoriented_robots_are_sent_an_unknown_size_only_on_request(cli, wanderer):
    def sent(**asked):
        options = {"mode": "randomized", "cases": 3, "max_side": 3, "robots": 2}
        result = gridproof.conform([*wanderer, "honest"], "unoriented", **options, **asked)
        return {scenario.knows_size for scenario in scenarios_of(result)}

    assert sent(unknown_size=True) == {True} and False in sent(ask_unknown_size=True)
    for words, cause in [
        ("unoriented --known-size", "not both"),
        ("unoriented-two-waves", "needs"),
    ]:
        status, _, err = cli(f"conform --unknown-size --algorithm {words} -- false")
        assert status == 2 and cause in err


def test_the_size_is_withheld_in_the_saved_scenario_only_if_that_matters():
    result = gridproof.conform(["false"], "oriented")
    assert (result.cases[-1].scenario.knows_size, result.failure.scenario.knows_size) == (
        False,
        True,
    )


@pytest.fixture
def sent(monkeypatch):
    """What `conform` sends to a program that is always right, with the timeouts that it gives."""

    def call(algorithm, **options):
        slack = []
        monkeypatch.setattr(Examiner, "trace", lambda self, s: slack.append(self.slack(s)) or [])
        result = gridproof.conform(["unused"], algorithm, **options)
        return result, {case.name for case in result.cases}, slack

    return call


def test_by_default_every_vector_is_sent_and_every_rule_covered(sent):
    result, names, slack = sent("oriented")
    own = {name for name, scenario in vectors().items() if scenario.algorithm == "oriented"}
    assert (own <= names, len(names - own)) == (True, RANDOM_CASES)
    assert result.to_json()["rules"]["not_covered"] == ()
    assert "  Quadrants: capacity, admission" in conformance_report(result)
    for case, factor in zip(result.cases, slack, strict=True):
        assert factor == 1 or case.scenario.grid.sides.long > 8
    assert max(slack) > 10


@pytest.mark.parametrize("limit", [{"max_side": 8}, {"cases": 20}, {"sizes": [(4, 4)]}])
def test_a_limit_keeps_the_large_vectors_back_and_the_report_says_so(sent, limit):
    result, _, _ = sent("oriented", **limit)
    assert max(s.grid.sides.long for s in scenarios_of(result)) <= 8
    assert {"cells", "survey"} <= set(result.rules.not_covered)
    assert "Columns: cells" in conformance_report(result).partition("Not covered")[2]


def test_random_scenarios_cover_no_rule():
    rules = coverage("unoriented-faulty", {"random-1"})
    assert (rules.covered, "waves" in rules.not_covered) == ((), True)
    assert "waves" not in coverage("unoriented", ()).not_covered


def test_the_rules_of_the_unknown_size_are_listed_only_if_it_was_sent():
    assert {"look", "learn"}.isdisjoint(coverage("unoriented", ()).not_covered)
    assert {"look", "learn"} <= set(coverage("unoriented", (), unknown_size=True).not_covered)
    assert coverage("unoriented", vectors(), unknown_size=True).covered[-2:] == ("look", "learn")


def test_shrinking_that_stops_early_says_so_and_can_go_on(cli, wanderer):
    options = "conform --algorithm oriented --size 4x4 --out f.json --shrink-seconds 1e-9 --"
    status, out, _ = cli(options, *wanderer, "honest")
    assert (status, "Shrinking stopped early, at its limit" in out) == (1, True)
    assert len(gridproof.load_scenario("f.json").robots) > 1
    status, out, _ = cli("", *shlex.split(out.splitlines()[-1])[1:])
    assert len(gridproof.load_scenario("f.json").robots) > 1
    saved = gridproof.load_scenario("f-2.json")
    assert (status, "stopped early" in out, len(saved.robots)) == (1, False, 1)
    assert saved.grid == standard_grid(4, 4)


@pytest.mark.parametrize(
    ("options", "message"),
    [("unoriented", "its algorithm is oriented"), ("oriented --robots 2", "outside the limits")],
)
def test_a_given_scenario_must_fit_the_test(cli, options, message):
    gridproof.save_scenario(vectors()["oriented-15-4x4"], "s.json")
    status, _, err = cli(f"conform --scenario s.json --algorithm {options} -- true")
    assert (status, message in err) == (2, True)


def test_shrinking_keeps_the_kind_of_failure(wanderer):
    command = [*wanderer, "fifth-gives-up"]
    result = gridproof.conform(command, "unoriented", mode="randomized", min_side=3, max_side=4)
    failure = result.failure
    assert (failure.kind, len(failure.scenario.robots)) == ("dispersion", 5)
    assert failure.scenario.grid == standard_grid(3, 3)
    assert len(result.cases[-1].scenario.robots) > 5


def test_crashes_fall_within_the_run_of_another_algorithm(wanderer):
    # The reference's crashes on these grids come long after this program has finished.
    limits = {"mode": "randomized", "sizes": [(3, 3)], "cases": 10}
    honest = gridproof.conform([*wanderer, "honest"], "unoriented-faulty", **limits)
    rounds = [number for scenario in scenarios_of(honest) for _, number in scenario.crashes]
    assert honest.ok and rounds and max(rounds) < 100
    assert "Peeking was not tested" in conformance_report(honest)
    faulty = gridproof.conform([*wanderer, "immortal-once-halted"], "unoriented-faulty", **limits)
    assert (faulty.failure.kind, len(faulty.failure.scenario.crashes)) == ("crash-schedule", 1)


@pytest.mark.parametrize(
    ("fault", "kind", "message"),
    [
        ("dies", "died", "died with exit status 7"),
        ("killed", "died", "died of signal 9 (SIGKILL)"),
        ("floods", "flood", "floods its standard output"),
        ("logs", "log-lines", 'line 2: not a JSON object: "DEBUG round 1"'),
        ("logs-first", "log-lines", 'line 1: not a JSON object: "[INFO] starting"'),
        ("no-newlines", "no-newlines", "forgets the newline"),
        ("no-end", "truncated", "no end line follows"),
        ("silent", "truncated", "the trace is empty"),
        ("repr", "malformed", "line 1, column 2: not JSON"),
        ("one-list", "malformed", "not a list"),
        ("pretty", "malformed", "pretty-printed"),
        ("wrong-header", "wrong-scenario", "in: robots"),
    ],
)
def test_a_program_is_told_which_fault_it_has(cli, wanderer, fault, kind, message):
    status, report, _ = cli(f"{TINY} --mode disperse --json --", *wanderer, fault)
    failure = report["failure"]
    assert (status, report["conforms"], failure["kind"]) == (1, False, kind)
    assert message in failure["message"]
    assert failure["stderr"] == r"thinking \x1b[31mhard"
    assert json.loads(Path(report["saved"]).read_text()) == failure["scenario"]


def test_a_flood_on_standard_error_is_cut_to_its_end(cli, wanderer):
    status, out, _ = cli(f"{TINY} --", *wanderer, "floods-stderr")
    assert (status, "floods its standard error" in out, len(out) < 4000) == (1, True, True)


def test_a_hang(cli):
    status, out, _ = cli(f"{TINY} --timeout 0.05 --", "sleep", "60")
    assert (status, "hangs: it had not ended at the timeout of 0.05 s" in out) == (1, True)


def test_a_program_that_dies_is_still_told_where_it_first_went_wrong(cli, wanderer):
    status, out, _ = cli(f"{TINY} --junit j.xml --", *wanderer, "dies")
    assert (status, "First difference from the reference: round 1" in out) == (1, True)
    assert "The end of its standard error:\n  thinking" in out
    [suite] = ElementTree.parse("j.xml").getroot()
    [[failure]] = suite
    assert (suite.get("failures"), failure.get("type")) == ("1", "died")
    assert failure.get("message") == "the program died with exit status 7"
    assert "thinking" in failure.text and '"robots"' in failure.text


def test_output_in_utf_16_passes(cli, wanderer):
    assert cli(f"{TINY} --mode randomized --", *wanderer, "utf-16")[0] == 0


def test_the_command_runs_without_a_shell(cli):
    status, out, _ = cli(f"{TINY} --", "echo", "$(touch made); `touch made` > made")
    assert (status, "$(touch made)" in out, Path("made").exists()) == (1, True, False)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
@pytest.mark.parametrize(
    ("fault", "interrupt", "status"),
    [("honest", None, 0), ("hangs", signal.SIGINT, 130), ("hangs", signal.SIGTERM, 130)],
)
def test_no_process_is_left_behind(tmp_path, wanderer, fault, interrupt, status):
    notebook = tmp_path / "children"
    notebook.touch()
    options = f"{TINY} --mode randomized --timeout 50 --".split()
    with subprocess.Popen(
        [*GRIDPROOF, *options, *wanderer, fault, notebook],
        cwd=tmp_path,
        # A shell starts its background jobs with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while len(notebook.read_text().split()) < 2 and process.poll() is None:
            time.sleep(0.02)
        if interrupt:
            process.send_signal(interrupt)
    children = notebook.read_text().split()
    assert (process.returncode, len(children)) == (status, 2)
    assert not any(map(is_running, children))


def test_the_callers_own_processes_are_left_alone(wanderer):
    with subprocess.Popen(["sleep", "60"], start_new_session=True) as own:
        result = gridproof.conform([*wanderer, "honest"], "oriented", mode="randomized", cases=1)
        assert (result.ok, own.poll()) == (True, None)
        own.kill()


def test_the_limits_hold_for_every_scenario(wanderer):
    result = gridproof.conform(
        [*wanderer, "honest"],
        "oriented",
        mode="randomized",
        cases=8,
        max_side=6,
        shapes=["even-square"],
        robots=5,
        crashes=1,
        unknown_size=False,
    )
    sent = scenarios_of(result)
    assert {(s.grid.width, s.grid.height) for s in sent} == {(4, 4), (6, 6)}
    assert max(len(s.robots) for s in sent) == 5
    assert {(len(s.crashes), s.knows_size) for s in sent} == {(0, True), (1, True)}


def test_the_scenarios_are_seeded_and_varied():
    sizes = frozenset((width, height) for width in range(2, 6) for height in range(2, 6))
    limits = Limits("oriented", sizes, 100, 100, unknown_size=True)
    cases = list(cases_within(limits, 40, seed=1))
    assert cases == list(cases_within(limits, 40, seed=1)) != list(cases_within(limits, 40, seed=2))
    made = [scenario for name, scenario in cases if name.startswith("random-")]
    assert len({shape_of((s.grid.width, s.grid.height)) for s in made}) == 4
    assert {s.knows_size for s in made} == {bool(s.crashes) for s in made} == {True, False}
    assert any(len(s.robots) == s.grid.sides.nodes for s in made)
    assert all(unoriented_node(s.grid) is None for s in made)


@pytest.mark.parametrize(
    ("options", "command", "message"),
    [
        ("", "no-such-program", "cannot start 'no-such-program'"),
        ("", "node oriented.js", "runs without a shell"),
        ("--timeout 0", "true", "seconds above 0"),
        ("--timeout nan", "true", "seconds above 0"),
        ("--shapes sqare", "true", 'did you mean "square"?'),
        ("--shapes odd-square --max-side 2", "true", "no grid is within the limits"),
        ("--size 3x3 --max-side 4", "true", "not both"),
        ("--max-side 100000", "true", "above the limit"),
        ("--algorithm unoriented --crashes 1", "true", "only for runs without crashes"),
        ("--junit no/j.xml", "true", "its folder does not exist"),
        ("--junit f --out f", "true", "cannot both write"),
    ],
)
def test_bad_usage_gets_one_message(cli, options, command, message):
    status, out, err = cli(f"conform --algorithm oriented --cases 1 {options} --", command)
    assert (status, out, err.count("\n"), os.listdir()) == (2, "", 1, [])
    assert message in err


def test_a_command_in_one_string_is_refused():
    with pytest.raises(gridproof.InputError, match="a list of words"):
        gridproof.conform("node oriented.js", "oriented")
