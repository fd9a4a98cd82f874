"""The JavaScript example, run as a user runs it: under `gridproof conform` and `check`."""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.paths import ROOT

EXAMPLE = ROOT / "examples" / "oriented.js"
GRIDPROOF = Path(sysconfig.get_path("scripts")) / "gridproof"


@pytest.fixture(autouse=True)
def require_node():
    if shutil.which("node") is None:
        if os.environ.get("CI"):
            pytest.fail("node is not installed, and CI must test the JavaScript example")
        pytest.skip("node is not installed")


def execute(*command, stdin=""):
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", timeout=300)


def conform(program, saved, *options):
    arguments = ["--algorithm", "oriented", "--json", "--out", saved, *options]
    return execute(GRIDPROOF, "conform", *arguments, "--", "node", program)


def check_exactly(program, scenario):
    ran = execute("node", program, stdin=scenario)
    assert ran.returncode == 0, ran.stderr
    return execute(GRIDPROOF, "check", "-", "--exact", stdin=ran.stdout)


def scenario_text(width=3, height=3, starts=((0, 0),), **fields):
    robots = [{"id": number, "at": at} for number, at in enumerate(starts, 1)]
    scenario = {"algorithm": "oriented", "width": width, "height": height, "robots": robots}
    return json.dumps(scenario | fields)


def test_the_example_conforms(tmp_path):
    done = conform(EXAMPLE, tmp_path / "failure.json", "--cases", "40")
    assert done.returncode == 0, done.stdout + done.stderr
    report = json.loads(done.stdout)
    assert (report["conforms"], report["mode"], report["passed"]) == (True, "exact", 40)


def test_a_copy_with_one_rule_changed_is_caught(tmp_path):
    # The copy still disperses: it only breaks the tie between equal sides the other way.
    rule = "this.length(1) >= this.length(2)"
    source = EXAMPLE.read_text(encoding="utf-8")
    assert source.count(rule) == 1
    copy = tmp_path / "changed.js"
    copy.write_text(source.replace(rule, rule.replace(">=", ">")), encoding="utf-8")
    saved = tmp_path / "failure.json"

    done = conform(copy, saved, "--shapes", "square", "--max-side", "4")

    assert done.returncode == 1, done.stdout + done.stderr
    failure = json.loads(done.stdout)["failure"]
    assert (failure["kind"], failure["difference"]["stage"]) == ("exact", "columns")
    scenario = saved.read_text(encoding="utf-8")
    assert check_exactly(copy, scenario).returncode == 1
    assert check_exactly(EXAMPLE, scenario).returncode == 0


@pytest.mark.parametrize(
    "scenario",
    [
        pytest.param(
            scenario_text(4, 4, [(0, 0), (3, 0)] * 8, crashes=[{"id": 1, "round": 10}]),
            id="a crashed keeper makes room",
        ),
        pytest.param(
            scenario_text(
                2,
                5,
                [(1, 1), (1, 4), (0, 0), (1, 3), (0, 1), (1, 4), (0, 3), (0, 4), (0, 3), (1, 4)],
                crashes=[{"id": 7, "round": 26}],
            ),
            id="a later resident is not the marker",
        ),
    ],
)
def test_rules_that_random_crashes_seldom_reach(scenario):
    done = check_exactly(EXAMPLE, scenario)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ("{", "JSON"),
        (scenario_text(algorithm="unoriented"), "only the repaired `oriented`"),
        (scenario_text(variant="paper"), "only the repaired `oriented`"),
        (scenario_text(width=1), "at least 2x2"),
        (scenario_text(starts=[(0, 0)] * 10), "at most one robot for each node"),
        (scenario_text(3, 2, ports=[["SE", "WSE", "WS"], ["EN", "WNE", "WN"]]), "not an oriented"),
    ],
)
def test_the_example_refuses_what_it_cannot_run(scenario, cause):
    done = execute("node", EXAMPLE, stdin=scenario)
    assert (done.returncode, done.stdout) == (2, "")
    [message] = done.stderr.splitlines()
    assert cause in message
