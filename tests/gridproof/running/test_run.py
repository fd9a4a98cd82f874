import io
import json
import subprocess
import sys
import tracemalloc
from pathlib import Path

import pytest

from gridproof.cli.main import main
from gridproof.errors import InputError
from gridproof.formats.scenario_file import load_scenario
from gridproof.formats.trace_reader import open_trace
from gridproof.oracle.check.api import check
from gridproof.running.api import run
from reference.grid import standard_grid, unoriented_node
from reference.model import go, halt
from reference.scenario import Scenario
from tests.paths import ROOT

EXAMPLES = ROOT / "examples"
FULL, LONE_CORNER = EXAMPLES / "figure-1-full.json", EXAMPLES / "lone-corner.json"
PAIR = Scenario("oriented", standard_grid(2, 2), ((1, (0, 0)), (2, (0, 0))))

OWN_CODE = """
from reference.model import halt

class Lazy:
    def step(self, view):
        print("thinking")
        return [halt(party.ids) for party in view.active]

class Broken:
    def step(self, view):
        return 1 / 0

def never_on_the_origin(grid, state):
    return (0, 0) not in state.nodes
"""


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("own.py").write_text(OWN_CODE)

    def call(options, *paths):
        status = main(["run", *map(str, paths), *options.split()])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in options and out else out, err

    return call


def broken(report):
    return [violation["invariant"] for violation in report["violations"]]


def test_the_report_shows_grid_stages_memory_and_verdict(cli):
    status, out, err = cli("", FULL)
    rows = [line.split() for line in out.splitlines()]
    assert (status, err) == (0, "")
    assert ["15", ".", "13", "11"] in rows
    assert ["quadrants", "9", "12", "3l"] in rows
    assert "the bound is 3L + 60 = 72" in out
    assert "Dispersed after 23 rounds and 117 moves." in out


def test_a_violation_says_what_it_cites(cli):
    status, out, _ = cli("", LONE_CORNER)
    assert status == 1
    assert "Violation of one-corner (Lemma 3) in round 231" in out
    [violation] = cli("--json", LONE_CORNER)[1]["violations"]
    assert (violation["round"], violation["cites"]) == (231, "Lemma 3")


def test_options_override_the_file(cli):
    assert cli("--variant Repaired", LONE_CORNER)[0] == 0
    data = json.loads(LONE_CORNER.read_text()) | {
        "variant": "repaired",
        "without": ["collect-lone"],
    }
    Path("s.json").write_text(json.dumps(data))
    assert cli("s.json")[0] == 1
    assert cli("s.json --variant repaired")[0] == 0
    assert cli("s.json --algorithm oriented --unknown-size --out o.json")[0] == 0
    saved = load_scenario("o.json")
    assert (saved.algorithm, saved.knows_size, saved.without) == ("oriented", False, frozenset())


def test_judging_by_one_invariant(cli):
    assert cli("--invariant one-corner", LONE_CORNER)[0] == 1
    status, report, _ = cli("--invariant dispersion --json", LONE_CORNER)
    assert (status, broken(report), report["disregarded"]) == (0, [], ["one-corner"])


def test_dispersion_does_not_hold_of_a_run_that_never_ends(cli):
    Path("idle.py").write_text(
        "from gridproof.parts import stay\n"
        "class Idle:\n"
        "    def step(self, view):\n"
        "        return [stay(party.ids, None) for party in view.active]\n"
    )
    status, out, _ = cli("--algorithm idle.py:Idle --invariant dispersion --max-rounds 9", FULL)
    assert status == 3 and "not ended by round 9" in out and "held" not in out


def test_a_scenario_built_in_python_needs_no_algorithm():
    assert run(Scenario(grid=PAIR.grid, robots=PAIR.robots), "oriented") == run(PAIR)
    with pytest.raises(InputError, match="at least one robot"):
        run(Scenario(grid=PAIR.grid), "oriented")
    with pytest.raises(InputError, match="width"):
        run(Scenario(robots=PAIR.robots), "oriented")


def test_own_algorithms_and_invariants(cli):
    status, report, err = cli("--algorithm own.py:Lazy --json --out o.json --trace t", LONE_CORNER)
    assert (status, broken(report), report["stages"]) == (1, ["dispersion"], [])
    assert "thinking" in err
    assert check("t").scenario.algorithm == "own.py:Lazy"
    assert "never loads code" in cli("o.json")[2]
    assert cli("o.json --algorithm own.py:Lazy")[0] == 1
    report = cli("--invariant own.py:never_on_the_origin --json", FULL)[1]
    assert broken(report) == ["never-on-the-origin"]


def test_a_run_cut_short_never_passes_for_a_chosen_invariant(cli):
    status, report, _ = cli("--algorithm own.py:Broken --invariant dispersion --json", FULL)
    assert (status, broken(report)) == (1, ["algorithm-error"])


def test_a_random_scenario_is_repeatable_and_can_be_saved(cli):
    options = "--algorithm oriented --size 5x4 --robots 12 --crashes 3 --placement heap"
    status, trace, _ = cli(f"{options} --seed 4 --trace - --out s.json")
    scenario = load_scenario("s.json")
    assert (status, len(scenario.robots), len(scenario.crashes)) == (0, 12, 3)
    assert len({node for _, node in scenario.robots}) == 1
    assert unoriented_node(scenario.grid) is None
    assert trace == cli("s.json --trace -")[1] == cli(f"{options} --seed 4 --trace -")[1]
    assert trace != cli(f"{options} --seed 5 --trace -")[1]


@pytest.mark.parametrize("seed", range(3))
def test_random_crashes_fall_in_rounds_where_robots_act(cli, seed):
    options = f"--algorithm unoriented --size 4x4 --robots 14 --seed {seed}"
    cli(f"{options} --trace calm")
    out = cli(f"{options} --crashes 6 --out s.json")[1]
    with open_trace("calm") as calm:
        active = {events.round for events in calm}
    assert {number for _, number in load_scenario("s.json").crashes} <= active
    assert "The paper promises nothing" in out


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(FULL.read_bytes())))
    assert cli("- --json") == cli("--json", FULL)
    monkeypatch.setattr(sys, "stdin", None)
    assert cli("-") == (2, "", "gridproof: standard input is closed\n")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "give a SCENARIO file"),
        ("missing.json", "missing.json: No such file"),
        ("s.json --robots 3", "--robots is for a random scenario"),
        ("s.json --trace - --json", "cannot share standard output"),
        ("s.json --trace s.json", "would replace the input"),
        ("s.json --trace t --out ./t", "cannot both write"),
        ("s.json --trace no/t", "its folder does not exist"),
        ("s.json --invariant one-cornr", 'did you mean "one-corner"?'),
        ("s.json --algorithm orientd", 'did you mean "oriented"?'),
        ("s.json --algorithm own.py:Lazy --variant paper", "--variant is for the built-in"),
        ("s.json --unknown-size --variant paper", '"repaired" works without it'),
        ("--algorithm oriented --size 1x5 --robots 1", "one wide is outside the paper"),
        ("--algorithm oriented --size 4 --robots 1", "expected WIDTHxHEIGHT"),
        ("--algorithm oriented --size 2x2 --robots 5", "more robots than nodes"),
        ("--algorithm oriented --size 2x2 --robots 1 --crashes 2", "more crashes than robots"),
    ],
)
def test_bad_usage_gets_one_message(cli, options, message):
    Path("s.json").write_bytes(LONE_CORNER.read_bytes())
    status, out, err = cli(options)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert Path("s.json").read_bytes() == LONE_CORNER.read_bytes()


def test_run_and_check_load_nothing_heavy(tmp_path):
    script = (
        "import sys; from gridproof.cli.main import main;"
        "assert main(['run', sys.argv[1], '--trace', 't']) == main(['check', 't', '--exact']) == 0;"
        "print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, FULL]
    loaded = subprocess.check_output(command, cwd=tmp_path, text=True).splitlines()[-1].split()
    heavy = {"z3", "hypothesis", "rich", "jsonschema", "gridproof.viewer", "reference.unoriented"}
    assert "attrs" in loaded
    assert heavy.isdisjoint(loaded)


def test_the_function_takes_a_file_a_scenario_or_parsed_json():
    result = run(FULL)
    assert result == run(load_scenario(FULL)) == run(json.loads(FULL.read_text()))
    assert (result.ok, result.dispersed, result.rounds, result.moves) == (True, True, 23, 117)
    assert (len(result.positions), result.positions[15]) == (14, (0, 0))
    assert "<iframe" in result._repr_html_()
    with pytest.raises(InputError, match="repeated"):
        run(Scenario("oriented", PAIR.grid, PAIR.robots[:1] * 2))


def test_a_class_cannot_pass_for_the_built_in_algorithm():
    class Oriented:
        def step(self, view):
            return [halt(party.ids) for party in view.active]

    result = run(PAIR, Oriented)
    assert (result.scenario.algorithm, result.dispersed) == ("own Oriented", False)
    assert "<iframe" in result._repr_html_()


def test_memory_does_not_grow_with_the_trace(tmp_path):
    def peak(rounds):
        class Restless:
            round_limit = rounds

            def step(self, view):
                return [go(party.ids, None, 1) for party in view.active]

        tracemalloc.start()
        try:
            assert run(PAIR, Restless, trace=tmp_path / "t").rounds == rounds
            assert check(tmp_path / "t").moves == 2 * rounds
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    # Python keeps up to 100 kB of spare tuples. Keeping the rounds would take six times that.
    assert peak(2400) < peak(400) + 150_000


def test_progress_is_shown_only_on_a_terminal(cli, monkeypatch):
    monkeypatch.setattr("gridproof.cli.printing._REDRAW_SECONDS", 0)
    _, plain, err = cli("--json", FULL)
    assert err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, report, err = cli("--json", FULL)
    assert report == plain
    assert err.endswith("round 23; the bound is 24\r\033[K")
