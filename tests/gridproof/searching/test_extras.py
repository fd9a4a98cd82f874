"""The number of robots, coins and the compass, for Python classes and for programs."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
from hypothesis import given, settings

from gridproof import InputError, load_scenario, random_scenario, run, search, strategies
from gridproof.formats.scenario_fields import parse_scenario
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.plugins.wider_view import draw
from gridproof.scenarios.extras import coin_seed_of, has_compass_labeling
from gridproof.searching.running import planner
from gridproof.searching.shrinking import one_find
from tests.paths import ROOT

FILE = Path(__file__).with_name("wider.py")
COMMAND = shlex.join([sys.executable, str(FILE.with_name("wider_program.py"))])
ONE = {"workers": 1, "crashes": 0}


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    monkeypatch.setattr(one_find, "_TOTAL_WORK", 600)
    monkeypatch.setattr(one_find, "_WORK_PER_RETRY", 100)
    monkeypatch.setattr(planner, "_BATCH_WORK", 100)


def own(name):
    return f"{FILE}:{name}"


def heap(robots, size=(2, 2), **more):
    placed = [{"id": robot, "at": [0, 0]} for robot in range(1, robots + 1)]
    return {"width": size[0], "height": size[1], "robots": placed, **more}


def both(name, uses):
    """The same algorithm in Python and as a program."""
    return [{"algorithm": own(name)}, {"program": f"{COMMAND} {name}", "uses": [uses]}]


@pytest.mark.parametrize("how", both("FailsWithThree", "robot-count"))
def test_no_search_mixes_runs_with_different_numbers_of_robots(how):
    proved = search(**how, size=(2, 2), robots=2, placement="heap", exhaustive=True, **ONE)
    assert proved.verdict == "proved" and "told the number of robots" in proved.scope
    for manner in ({"exhaustive": True}, {"runs": 50}):
        found = search(**how, size=(2, 2), robots=3, placement="heap", **manner, **ONE)
        assert found.violation.invariant == "dispersion" and len(found.scenario.robots) == 3


def test_the_count_is_that_of_the_start_whoever_crashes():
    crashed = heap(3, crashes=[{"id": 3, "round": 1}])
    assert run(heap(2), own("FailsWithThree")).ok
    assert not run(crashed, own("FailsWithThree")).dispersed


def test_a_count_that_is_kept_from_another_run_is_refused():
    with pytest.raises(InputError, match="depend on its view alone"):
        search(heap(2), algorithm=own("KeepsTheCount"), exhaustive=True, **ONE)


def test_nothing_is_shown_unasked():
    [fault] = run(heap(1, coin_seed=3), own("Unasked")).violations
    assert 'view.robot_count needs uses = ["robot-count"]' in fault.message
    views = []

    class Counts:
        uses = "robot_count"

        def step(self, view):
            views.append(view)
            view.coin(1)

    [fault] = run(heap(1, coin_seed=3), Counts).violations
    assert 'view.coin needs uses = ["coins"]' in fault.message
    assert (views[0].robot_count, views[0].compass, views[0].draws) == (1, None, None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--algorithm oriented --uses coins", "uses is for a program"),
        ("--program cat --uses coin", 'did you mean "coins"'),
        (f"--algorithm {own('Misspelt')}", 'did you mean "compass"'),
    ],
)
def test_bad_extras_are_refused(gridproof, options, message):
    status, _, err = gridproof(f"run --size 2x2 --robots 2 {options}")
    assert status == 2 and message in err


def test_the_draws_are_frozen():
    # The first eight digits of: printf '7 2 3' | sha256sum
    assert draw(7, 2, 3) == 0x2EBEFD2F


def test_the_seed_decides_the_run_in_any_process_and_language(tmp_path):
    def moves(seed, **how):
        result = run(heap(6, (3, 3), coin_seed=seed), trace=tmp_path / "t.jsonl", **how)
        assert result.ok
        return (tmp_path / "t.jsonl").read_text().splitlines()[1:]

    python, program = both("RandomWalk", "coins")
    assert moves(6, **python) != moves(5, **python) == moves(5, **program)
    (tmp_path / "s.json").write_text(json.dumps(heap(6, (3, 3))))
    words = ["run", tmp_path / "s.json", "--seed", "5", "--algorithm", own("RandomWalk")]
    elsewhere = subprocess.check_output(
        [sys.executable, "-m", "gridproof", *words, "--trace", "-"],
        env=os.environ | {"PYTHONHASHSEED": "1", "PYTHONPATH": str(ROOT)},
        text=True,
    ).splitlines()
    assert elsewhere[1:] == moves(5, **python)
    header = json.loads(elsewhere[0])
    assert header["scenario"]["coin_seed"] == 5
    for kind, value in (("trace", header), ("scenario", header["scenario"])):
        schema = (ROOT / "gridproof" / "formats" / f"{kind}.schema.json").read_text()
        jsonschema.validate(value, json.loads(schema))


def test_only_a_scenario_with_a_seed_has_the_field():
    assert "coin_seed" not in scenario_to_json(parse_scenario(heap(1)))
    assert scenario_to_json(parse_scenario(heap(1, coin_seed=0)))["coin_seed"] == 0
    assert coin_seed_of(random_scenario(size=(2, 2), robots=2, algorithm=own("Snake"))) is None
    for seed in (-1, 2**53, "7", True):
        with pytest.raises(InputError, match="coin_seed"):
            parse_scenario(heap(1, coin_seed=seed))


@pytest.mark.parametrize(
    "how", [f"--algorithm {own('Unlucky')}", f"--program '{COMMAND} Unlucky' --uses coins"]
)
def test_search_varies_the_seed_and_its_find_replays(gridproof, how):
    Path("s.json").write_text(json.dumps(heap(2)))
    assert gridproof(f"run s.json {how}")[0] == 0
    status, found, _ = gridproof(f"search s.json {how} --crashes 0 --runs 999 --workers 1 --json")
    assert status == 1 and coin_seed_of(load_scenario(found["file"], any_algorithm=True)) > 0
    assert gridproof(found["replay"])[0] == 1
    assert gridproof(f"view {found['file']} {how} --out v.svg")[0] == 0
    assert "end together" in Path("v.svg").read_text(encoding="utf-8")
    status, out, err = gridproof(f"search s.json {how} --exhaustive")
    assert (status, out) == (2, "") and "every outcome" in err


def test_a_search_with_coins_resumes_from_its_checkpoint(tmp_path):
    options = {"algorithm": own("RandomWalk"), "size": (2, 2), **ONE}
    first, again = (search(**options, runs=20, checkpoint=tmp_path / "kept") for _ in range(2))
    assert (again.runs, again.behaviours, again.scope) == (20, first.behaviours, first.scope)


def test_a_promise_must_hold_whatever_the_coins_show():
    [fault] = run(heap(1), own("SleepsOnTails")).violations
    assert fault.invariant == "algorithm-error" and "another order" in fault.message


def test_coins_do_not_excuse_hidden_chance():
    with pytest.raises(InputError, match="draws a random number"):
        search(algorithm=own("AlsoRandom"), size=(2, 2), runs=50, shrink=False, **ONE)


@pytest.mark.parametrize("how", both("Snake", "compass"))
def test_a_compass_names_the_ports_of_every_node(how):
    for labeling in (None, "random"):
        scenario = random_scenario(size=(4, 3), robots=5, labeling=labeling, **how)
        assert has_compass_labeling(scenario.grid) == (labeling is None)
        ends = run(scenario, **how).positions.values()
        assert set(ends) == {(0, 0), (1, 0), (2, 0), (3, 0), (3, 1)}
    proved = search(**how, size=(3, 2), robots=2, exhaustive=True, **ONE)
    assert proved.verdict == "proved" and "the compass labeling" in proved.scope


def test_search_and_shrinking_keep_the_compass_labeling():
    grids = set()

    def far(grid, state):
        grids.add(grid)
        return state.round < 9 or (2, 2) not in state.nodes

    assert search(algorithm=own("Snake"), size=(3, 3), runs=40, **ONE).verdict == "tested"
    assert search(algorithm=own("Snake"), size=(4, 4), invariants=[far], runs=99, **ONE).found
    assert len(grids) > 1 and all(map(has_compass_labeling, grids))


@pytest.mark.parametrize("extra", ["compass", "coins", "robot-count"])
def test_a_sweep_gives_the_extras(gridproof, extra):
    name = {"compass": "Snake", "coins": "RandomWalk", "robot-count": "FailsWithThree"}[extra]
    common = "--sides 2 --runs 2 --placement heap --workers 1 --no-plots --json"
    both_ways = f"--algorithm {own(name)} --program '{COMMAND} {name}' --uses {extra}"
    rows = gridproof(f"sweep {both_ways} {common}")[1]["runs"]
    assert all(row["moves"] and "algorithm-error" not in row["violations"] for row in rows)
    assert [row["moves"] for row in rows[:2]] == [row["moves"] for row in rows[2:]]


@settings(deadline=None, max_examples=3)
@given(strategies.scenarios(own("Everything"), size=(3, 3), max_crashes=0))
def test_the_strategies_follow_the_algorithm(scenario):
    assert has_compass_labeling(scenario.grid) and coin_seed_of(scenario) is not None
