"""`conform --program`, and the limit on rounds for programs that write whole traces."""

import json
import shlex
import sys
from pathlib import Path

import pytest

from gridproof import conform
from tests.paths import ROOT

SMALL = "conform --algorithm unoriented --mode disperse --scenario s.json --json"


def write_heap(algorithm, side, robots):
    heap = [{"id": robot, "at": [1, 1]} for robot in range(1, robots + 1)]
    scenario = {"algorithm": algorithm, "width": side, "height": side, "robots": heap}
    Path("s.json").write_text(json.dumps(scenario))


@pytest.fixture
def built_in(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    return [sys.executable, str(Path(__file__).with_name("built_in.py")), "unoriented-faulty"]


def test_the_protocol_can_express_algorithm_3_move_for_move(command, built_in):
    write_heap("unoriented-faulty", 3, 9)
    result = conform(program=built_in, algorithm="unoriented-faulty", scenario="s.json")
    assert result.ok


def test_a_slip_is_found_shrunk_and_replayed(command, built_in):
    write_heap("unoriented-faulty", 3, 4)
    line = "conform --algorithm unoriented-faulty --min-side 3 --scenario s.json --program"
    status, out, _ = command(line, shlex.join([*built_in, "1"]))
    assert status == 1
    assert "Failed (exact)" in out and "3x3, 1 robot\n" in out
    status, again, _ = command(out.splitlines()[-1].strip().removeprefix("gridproof") + " --json")
    assert (status, again["failure"]["difference"]["round"]) == (1, 1)


@pytest.mark.parametrize(
    ("habit", "limit", "kind"),
    [
        ("dies", "", "algorithm-error"),
        ("keeps-state", "", "nondeterministic"),
        ("keeps-sides", "", "nondeterministic"),
        ("idles", "--max-rounds 9", "termination"),
        ("hoards", "--max-bits 8", "memory-bound"),
    ],
)
def test_bad_programs_fail(command, unruly, habit, limit, kind):
    write_heap("unoriented", 2, 3)
    line = f"{SMALL} {limit} --junit j.xml --program"
    status, result, _ = command(line, unruly(habit))
    assert (status, result["failure"]["kind"]) == (1, kind)
    assert f'type="{kind}"' in Path("j.xml").read_text()
    if habit == "dies":
        assert '"round": 2' in result["failure"]["message"]
        assert result["failure"]["stderr"] == r"last \x1b[31mwords"


def test_a_program_that_writes_traces_is_held_to_the_round_limit(command):
    writer = ["--", sys.executable, "-m", "gridproof", "run", "-", "--trace", "-"]
    write_heap("oriented", 2, 1)
    rounds = command("run s.json --json")[1]["rounds"]
    line = "conform --algorithm oriented --mode randomized --scenario s.json --json --max-rounds"
    assert command(line, str(rounds), *writer)[0] == 0
    status, result, _ = command(line, str(rounds - 1), "--shrink-seconds=0.01", *writer)
    assert (status, result["failure"]["kind"]) == (1, "termination")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "either"),
        ("--program cat -- cat", "either"),
        ("--max-rounds 5 -- cat", "the mode exact"),
        ("--mode disperse --max-bits 5 -- cat", "a trace does not show memory"),
        ("--program ./absent", "cannot start"),
    ],
)
def test_bad_usage(command, words, cause):
    status, _, err = command(f"conform --algorithm oriented {words}")
    assert status == 2
    assert cause in err
