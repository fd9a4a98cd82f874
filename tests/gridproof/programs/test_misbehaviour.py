"""A bad program gets one message, and leaves no process. The fixture `unruly` checks the latter."""

import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from gridproof import InputError, run, search
from gridproof.programs import answers, process
from tests.paths import ROOT

GRIDPROOF = [sys.executable, "-m", "gridproof"]
HEAP = {
    "algorithm": "oriented",
    "width": 2,
    "height": 2,
    "robots": [{"id": robot, "at": [0, 0]} for robot in (1, 2, 3)],
}
SECOND_REQUEST = (
    '{"format": 1, "round": 2, "degree": 2, "sides": [2, 2],'
    ' "parties": [{"ids": [2, 3], "entry": 2, "memory": null, "halted": false}]}'
)
SLOW = {
    "hangs": "it hangs",
    "forgets-newline": "must end with a newline",
}
QUICK = {
    "dies": "died with exit status 7",
    "is-killed": "died of signal 9 (SIGKILL)",
    "closes-output": "closed its standard output",
    "floods": "floods its standard output",
    "floods-with-lines": "not a JSON object",
    "logs": "log lines belong on standard error",
    "answers-twice": "more lines than it read",
    "forgets-a-robot": "no order for robot 2",
    "takes-port-3": "through port 3, but the node has 2 ports",
}


def every_run(program, robots=3, **options):
    options = {"crashes": 0, "max_rounds": 12, "workers": 1, **options}
    return search(program=program, size=(2, 2), robots=robots, exhaustive=True, **options)


@pytest.mark.parametrize("habit", [*QUICK, *SLOW])
def test_the_message_has_the_cause_the_request_and_standard_error(unruly, habit):
    result = run(HEAP, program=unruly(habit), timeout=2 if habit in SLOW else None)
    [violation] = result.violations
    assert (violation.invariant, violation.round, result.dispersed) == ("algorithm-error", 2, False)
    for part in ({**QUICK, **SLOW}[habit], SECOND_REQUEST, r"last \x1b[31mwords"):
        assert part in violation.message
    assert len(violation.message) < 3000


@pytest.mark.parametrize(
    "line", ["run --robots 3", "search --workers 1 --no-shrink --out - --runs 9"]
)
def test_children_that_hold_its_output_or_leave_its_group_are_ended_too(unruly, line):
    # In a process of its own, as the second kind can be found only by one that has no threads.
    words = [*GRIDPROOF, *line.split(), "--size=2x2", "--placement=heap", "--program"]
    done = subprocess.run([*words, unruly("dies-leaving-children")], cwd=ROOT, capture_output=True)
    assert done.returncode == 1
    assert b"died with exit status 7" in done.stdout + done.stderr


def test_forgetting_to_flush_is_told_from_hanging(unruly):
    [violation] = run(HEAP, program=unruly("forgets-to-flush"), timeout=1).violations
    assert "it must flush" in violation.message


def test_standard_error_may_be_busy_but_not_endless(unruly):
    assert run(HEAP, program=unruly("chatters")).ok
    [violation] = run(HEAP, program=unruly("floods-stderr")).violations
    assert "floods its standard error" in violation.message


def test_in_a_round_sent_ahead_the_right_request_is_blamed(unruly):
    starts = [[0, 0], [0, 0], [1, 2], [1, 2], [1, 2]]
    robots = [{"id": robot, "at": at} for robot, at in enumerate(starts, start=1)]
    [violation] = run({**HEAP, "height": 3, "robots": robots}, program=unruly("dies")).violations
    assert violation.robots == (4, 5)
    assert '"ids": [4, 5]' in violation.message


def test_more_than_a_pipe_holds_can_be_on_its_way_in_both_directions():
    requests = [b"%d %b\n" % (number, b"x" * 1000) for number in range(1000)]
    with process.Process(["cat"], None, 10) as echo:
        assert [line + b"\n" for line in echo.answers(requests)] == requests


@pytest.mark.parametrize("how", ["--runs 50", "--exhaustive"])
def test_search_shrinks_a_death_and_its_replay_shows_it(command, unruly, how):
    line = f"search --size 2x2 --robots 3 --crashes 0 --max-rounds 12 --workers 2 {how} --json"
    status, found, _ = command(line, "--program", unruly("dies"))
    assert (status, found["violations"][0]["invariant"]) == (1, "algorithm-error")
    assert len(found["scenario"]["robots"]) <= 3
    status, replayed, _ = command(found["replay"].removeprefix("gridproof ") + " --json")
    assert (status, replayed["violations"]) == (1, found["violations"])


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("sweep --sides 2 3 --no-plots", 1),
        ("view s.json --out a.html", 0),
        ("run s.json --trace -", 1),
    ],
)
def test_commands_without_a_report_print_the_message_once(command, unruly, line, status):
    Path("s.json").write_text(json.dumps(HEAP))
    found, _, err = command(line, "--program", unruly("dies"))
    assert (found, err.count("exit status 7"), err.count("request: {")) == (status, 1, 1)


@pytest.mark.parametrize(
    "habit", ["counts", "keeps-state", "knows-it-has-begun", "keeps-sides", "throws-dice", "tires"]
)
def test_a_program_with_a_past_is_never_proved(unruly, habit, monkeypatch):
    if habit in ("counts", "throws-dice"):
        monkeypatch.undo()  # Only the full number of repeats shows these.
    with pytest.raises(InputError, match=r"(?s)its request alone.*request: \{"):
        every_run(unruly(habit), robots=2 + (habit == "knows-it-has-begun"))


def test_answers_that_are_forgotten_are_checked_first(unruly, monkeypatch):
    monkeypatch.setattr(answers, "KEPT_BYTES", 0)
    with pytest.raises(InputError, match="its request alone"):
        every_run(unruly("keeps-sides"), robots=2)


@pytest.mark.parametrize("habit", ["keeps-state", "tires"])
def test_a_single_run_notices_a_past_too_and_leaves_no_trace(unruly, habit, tmp_path):
    with pytest.raises(InputError, match="its request alone"):
        run(HEAP, program=unruly(habit), trace=tmp_path / "t.jsonl")
    assert not (tmp_path / "t.jsonl").exists()


@pytest.mark.parametrize("habit", ["true-until", "varies-its-wording", "knows-only-2x2"])
def test_an_honest_program_is_proved_and_told_what_is_trusted(unruly, habit):
    result = every_run(unruly(habit), robots=2)
    assert result.verdict == "proved"
    assert "takes on trust" in result.summary


def test_a_false_until_is_never_proved(unruly):
    with pytest.raises(InputError, match="until round 5, but gives them another order in round 3"):
        every_run(unruly("false-until"))


def test_a_single_run_reports_a_false_until(unruly):
    [violation] = run(HEAP, program=unruly("false-until")).violations
    assert (violation.invariant, violation.round) == ("algorithm-error", 3)
    assert "until round 5" in violation.message
    assert run(HEAP, program=unruly("true-until")).ok


def test_runs_that_do_not_end_are_never_proved(unruly):
    assert every_run(unruly("idles"), robots=1).violation.invariant == "termination"
    result = every_run(unruly("idles"), robots=1, invariants=["dispersion"])
    assert result.verdict == "unknown"
    assert "had not ended by round 12" in result.summary


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_no_signal_to_gridproof_leaves_a_hanging_program_behind(unruly, tmp_path, number):
    line = "search --size 2x2 --placement heap --workers 1 --timeout 100 --program"
    words = [*GRIDPROOF, *line.split(), unruly("hangs")]
    pids, deadline = tmp_path / "pids", time.monotonic() + 30
    with subprocess.Popen(words, cwd=ROOT, stdout=subprocess.DEVNULL) as ours:
        while not (pids.exists() and pids.read_text()) and time.monotonic() < deadline:
            time.sleep(0.05)
        time.sleep(0.2)
        ours.send_signal(number)
    assert pids.read_text()
    assert ours.returncode in (130, -signal.SIGKILL)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run --size 2x2 --robots 1 --program ./absent", "cannot start './absent'"),
        ("search --size 2x2 --program ./absent", "cannot start './absent'"),
        ("sweep --sides 2 --no-plots --program ./absent", "cannot start './absent'"),
        ("run --size 2x2 --robots 1 --program ''", "expected a command"),
        ("run --size 2x2 --robots 1 --program 'a \"b'", "no closing quotation"),
        ("run --size 2x2 --robots 1 --program cat --algorithm oriented", "not both"),
        ("run --size 2x2 --robots 1 --algorithm oriented --timeout 3", "answers of a program"),
        ("run --size 2x2 --robots 1 --algorithm oriented --max-bits 3", "your own algorithm"),
        ("search --size 2x2 --program cat --variant paper", "built-in"),
        ("run s.json", "pass it with --program"),
        ("run s.json --program 'cat a.js' --trace a.js", "would replace"),
        ("view s.json --program 'cat a.js' --format html --out a.js", "would replace"),
        ("search s.json --program 'cat a.js' --out a.js", "would replace"),
    ],
)
def test_bad_usage(command, line, cause):
    Path("s.json").write_text(json.dumps({**HEAP, "algorithm": "program: touch started"}))
    Path("a.js").write_text("mine")
    status, _, err = command(line)
    assert (status, err.count("\n")) == (2, 1)
    assert cause in err
    assert Path("a.js").read_text() == "mine"
    assert not Path("started").exists()
