import json
from pathlib import Path

import pytest

from gridproof.formats.scenario_file import load_scenario
from invariants.monitor import check_run

SEARCH = "search --workers 1"
LONE_CORNER = f"{SEARCH} --algorithm unoriented --variant paper --size 3x3 --invariant dispersion"


def test_a_find_is_shrunk_saved_told_and_replayed(gridproof):
    status, out, _ = gridproof(LONE_CORNER)
    assert status == 1
    assert "Counterexample to dispersion" in out and "end together" in out
    assert len(load_scenario("counterexample.json").robots) == 3
    status, replayed, _ = gridproof(out.splitlines()[-1].strip())
    assert status == 1 and "Violation of dispersion" in replayed


def test_an_earlier_find_is_not_overwritten(gridproof):
    Path("counterexample.json").write_text("precious")
    _, result, _ = gridproof(f"{LONE_CORNER} --no-shrink --json")
    assert Path("counterexample.json").read_text() == "precious"
    assert json.loads(Path(result["file"]).read_text()) == result["scenario"]


def test_the_scenario_can_go_to_standard_output(gridproof):
    status, out, err = gridproof(f"{LONE_CORNER} --no-shrink --out -")
    assert status == 1 and json.loads(out)["variant"] == "paper"
    assert "Counterexample" in err and "Saved" not in err


def test_sampling_is_never_called_a_proof(gridproof):
    status, out, _ = gridproof(f"{SEARCH} --algorithm oriented --size 4x3 --runs 30")
    assert status == 0 and "30 runs" in out and "not a proof" in out
    assert not list(Path().glob("*.json"))


def test_a_search_that_finishes_no_run_is_undecided(gridproof):
    line = f"{SEARCH} --algorithm unoriented-faulty --size 60x60 --seconds 0.001 --json"
    status, result, _ = gridproof(line)
    assert (status, result["verdict"], result["runs"]) == (3, "unknown", 0)


def test_other_invariants_are_reported_but_do_not_count(gridproof):
    options = "--variant paper --size 2x2 --invariant port-inference --runs 40"
    status, out, _ = gridproof(f"{SEARCH} --algorithm unoriented {options}")
    assert status == 0 and "Broken along the way" in out and "one-corner" in out


@pytest.mark.parametrize(("measure", "field"), [("rounds", "rounds"), ("bits", "memory_bits")])
def test_maximizing_saves_the_record_and_more_runs_never_lower_it(gridproof, measure, field):
    line = f"{SEARCH} --algorithm oriented --min-size 3x3 --size 7x7 --maximize {measure} --json"
    _, first, _ = gridproof(f"{line} --runs 1")
    status, best, _ = gridproof(f"{line} --runs 100")
    assert status == 0 and best[field] >= first[field]
    assert getattr(check_run(load_scenario(best["file"])), field) == best[field]


def test_a_scenario_keeps_its_grid_and_robots(gridproof):
    given = load_scenario("examples/stranded-survivor.json")
    line = f"{SEARCH} examples/stranded-survivor.json --variant paper --crashes 1 --no-shrink"
    assert gridproof(line)[0] == 1
    found = load_scenario("counterexample.json")
    assert (found.grid, found.robots, len(found.crashes)) == (given.grid, given.robots, 1)


def test_exhaustive_search_proves_refutes_or_says_that_it_was_cut_short(gridproof):
    line = f"{SEARCH} --algorithm unoriented --size 2x2 --robots 2 --exhaustive --json"
    status, result, _ = gridproof(line)
    assert (status, result["verdict"]) == (0, "proved")
    status, result, _ = gridproof(f"{line} --variant paper")
    assert (status, result["violations"][0]["invariant"]) == (1, "one-corner")
    assert gridproof(result["replay"])[0] == 1
    status, result, _ = gridproof(f"{line} --size 4x4 --robots 6 --seconds 0.01")
    assert (status, result["verdict"]) == (3, "unknown")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "give a scenario, or both"),
        ("--algorithm orientd --size 3x3", "oriented"),
        ("--algorithm oriented --size 1x5", "one wide"),
        ("--algorithm oriented --size 3x3 --min-size 4x3", "does not fit"),
        ("--algorithm oriented --size 3x3 --invariant dispersal", "dispersion"),
        ("--algorithm oriented --size 3x3 --without retrace", "retrace"),
        ("--algorithm oriented --size 3x3 --seconds nan", "--seconds"),
        ("--algorithm oriented --size 3x3 --exhaustive --maximize bits", "for random search"),
        ("--algorithm oriented --size 3x3 --out nowhere/find.json", "nowhere"),
        ("--algorithm oriented --size 3x3 --out a --checkpoint a", "both write"),
        ("--algorithm oriented --size 3x3 --out - --json", "standard output"),
        ("--algorithm examples/depth_first.py:DepthFirst --size 3x3 --variant paper", "built-in"),
        ("examples/lone-corner.json --size 3x3", "cannot go with a scenario"),
        ("examples/lone-corner.json --out examples/lone-corner.json", "lone-corner.json"),
    ],
)
def test_bad_usage_gets_one_message(gridproof, options, message):
    status, out, err = gridproof(f"{SEARCH} {options}")
    assert (status, out) == (2, "")
    assert message in err and err.count("\n") == 1
