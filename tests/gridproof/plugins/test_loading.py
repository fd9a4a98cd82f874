import json
import subprocess
import sys
from pathlib import Path

import pytest

from gridproof import InputError, run
from gridproof.cli.main import main

ALONE = {"algorithm": "oriented", "width": 2, "height": 2, "robots": [{"id": 1, "at": [0, 0]}]}
LAZY = """
class Lazy:
    def step(self, view):
        return [halt(party.ids) for party in view.active]
"""
LEAVES_A_MARK = LAZY + "open('loaded', 'w').close()\n"


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("run scenario.json", 2),
        ("search scenario.json", 2),
        ("view scenario.json --out page.html", 2),
        ("check trace.jsonl", 0),
        ("check trace.jsonl --exact", 2),
        ("view trace.jsonl --out page.html", 0),
        ("run scenario.json --algorithm oriented", 0),
    ],
)
def test_opening_a_scenario_or_a_trace_loads_no_code(write, command, status):
    write("own.py", LEAVES_A_MARK)
    scenario = {
        "format": 1,
        **ALONE,
        "algorithm": "own.py:Lazy",
        "ports": [["SE", "WS"], ["EN", "WN"]],
    }
    lines = [
        {"format": 1, "scenario": scenario},
        {"round": 1, "halted": [1]},
        {"end": {"rounds": 1}},
    ]
    Path("scenario.json").write_text(json.dumps(scenario))
    Path("trace.jsonl").write_text("\n".join(map(json.dumps, lines)))
    assert main(command.split()) == status
    assert not Path("loaded").exists()
    assert main(["run", "scenario.json", "--algorithm", "own.py:Lazy"]) == 0
    assert Path("loaded").exists()


@pytest.mark.parametrize(
    "launcher", [[sys.executable, "-m", "gridproof"], [Path(sys.executable).with_name("gridproof")]]
)
def test_the_users_files_may_have_the_names_of_our_packages(write, launcher):
    write("reference.py", LAZY)
    write("invariants.py", LAZY + "def nobody_west(grid, state): return (0, 1) not in state.nodes")
    for algorithm in ("reference.py:Lazy", "invariants.py:Lazy"):
        options = "--size 2x2 --robots 1 --workers 1 --json --invariant invariants.py:nobody_west"
        command = [*launcher, "search", "--algorithm", algorithm, *options.split()]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert (done.returncode, done.stderr) == (1, "")
        assert json.loads(done.stdout)["violations"][0]["invariant"] == "nobody-west"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_another_editor_loads(write, encoding):
    write("own.py", LAZY.replace("\n", "\r\n"), encoding)
    assert run(ALONE, "own.py:Lazy").dispersed


def test_a_file_may_import_its_neighbour(write):
    Path("code").mkdir()
    write("code/lazy_neighbour.py", LAZY)
    write("code/own.py", "from lazy_neighbour import Lazy")
    path = list(sys.path)
    assert run(ALONE, "code/own.py:Lazy").dispersed
    assert sys.path == path


def test_an_edited_file_is_read_again(write):
    write("own.py", LAZY)
    assert run(ALONE, "own.py:Lazy").dispersed
    write("own.py", LAZY.replace("halt(party.ids)", "go(party.ids, None, 9)"))
    assert run(ALONE, "own.py:Lazy").violations[0].invariant == "legal-moves"


def test_the_constructor_is_given_the_sides_only_if_the_robots_know_them():
    given = []

    class Curious:
        def __init__(self, sides):
            given.append(sides and (sides.short, sides.long))

        def step(self, view):
            return []

    run({**ALONE, "width": 3}, Curious)
    run({**ALONE, "knows_size": False}, Curious)
    assert given == [(2, 3), None]


@pytest.mark.parametrize(
    ("text", "spec", "message"),
    [
        (LAZY, "own.py", "as in path/to/file.py:Name"),
        (LAZY, "other.py:Lazy", "other.py: No such file"),
        (LAZY, "own.py:lazy", "defines no 'lazy'; it has Lazy"),
        ("def (", "own.py:Lazy", "SyntaxError.*line 2"),
        ("raise SystemExit(0)", "own.py:Lazy", "cannot be loaded: SystemExit"),
        ("class Lazy: pass", "own.py:Lazy", "no method step"),
        ("Lazy = 3", "own.py:Lazy", "expected a class"),
        (LAZY + "    round_limit = 0", "own.py:Lazy", "round_limit must be"),
    ],
)
def test_what_cannot_be_loaded_is_bad_input(write, text, spec, message):
    write("own.py", text)
    with pytest.raises(InputError, match=message):
        run(ALONE, spec)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("def check(state): pass", r"function of \(grid, state\)"),
        ("check = Invariant('check', '', '')", "checks nothing"),
        ("check = Invariant('check', '', '', on_state=print, rounds=5)", "tuple of the rounds"),
    ],
)
def test_an_invariant_that_could_not_be_checked_is_refused(write, text, message):
    write("own.py", text)
    with pytest.raises(InputError, match=message):
        run(ALONE, invariants=["own.py:check"])
