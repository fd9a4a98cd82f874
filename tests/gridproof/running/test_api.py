"""Random scenarios, scenarios without an algorithm, and stepping through a run."""

import json
import re
from pathlib import Path

import pytest

import gridproof
from gridproof import InputError, Scenario
from gridproof.cli.main import main
from gridproof.parts import go, halt
from reference.engine import initial_configuration, step
from reference.grid import standard_grid
from reference.scenario import built_in_algorithm

BARE = {"width": 2, "height": 2, "robots": [{"id": 1, "at": [0, 0]}, {"id": 2, "at": [0, 0]}]}


class Part:
    def step(self, view):
        ids = view.active[0].ids
        return [halt(ids[:1], "<home>"), go(ids[1:], "away", 1)]


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "options",
    [
        {"algorithm": "oriented", "crashes": 3, "seed": 7},
        {"algorithm": "unoriented", "variant": "paper", "placement": "heap", "seed": -2},
        {"algorithm": "unoriented-faulty", "crashes": 2, "labeling": "standard"},
    ],
)
def test_a_random_scenario_is_that_of_the_command(options):
    flags = [f"--{name}={value}" for name, value in options.items()]
    main(["run", "--size", "3x3", "--robots", "5", "--out", "s.json", *flags])
    made = gridproof.random_scenario(size=(3, 3), robots=5, **options)
    assert made == gridproof.load_scenario("s.json")


def test_a_negative_seed_is_its_own():
    one, other = (gridproof.random_scenario(size=(4, 4), robots=9, seed=s) for s in (5, -5))
    assert one != other


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"size": "3x3"}, "size: expected (width, height)"),
        ({"size": (1, 3)}, "one wide"),
        ({"robots": 10}, "more robots than nodes"),
        ({"robots": "two"}, "robots: expected a whole number"),
        ({"crashes": 1}, "so give one"),
        ({"seed": 0.5}, "seed: expected a whole number"),
        ({"placement": "hep"}, 'did you mean "heap"'),
        ({"labeling": 3}, "labeling: expected a name"),
        ({"algorithm": Part, "variant": "paper"}, "for the built-in algorithms"),
        ({"algorithm": "unoriented", "variant": "papr"}, 'did you mean "paper"'),
    ],
)
def test_bad_arguments_for_a_random_scenario(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        gridproof.random_scenario(**{"size": (3, 3), "robots": 2} | change)


@pytest.mark.parametrize("form", ["file", "loaded", "dict", "object"])
def test_a_scenario_needs_no_algorithm_if_one_is_passed(form):
    Path("s.json").write_text(json.dumps(BARE))
    source = {
        "file": "s.json",
        "loaded": gridproof.load_scenario("s.json"),
        "dict": BARE,
        "object": Scenario(None, standard_grid(2, 2), ((1, (0, 0)), (2, (0, 0)))),
    }[form]
    assert gridproof.run(source, Part).ok
    assert gridproof.run(source, "oriented").scenario.algorithm == "oriented"
    assert "Part on 2" in gridproof.view(source, algorithm=Part).html()
    assert gridproof.search(source, algorithm=Part, runs=2, workers=1).verdict == "tested"
    for call in (gridproof.run, gridproof.view, gridproof.search):
        with pytest.raises(InputError, match="no algorithm was passed"):
            call(source)


@pytest.mark.parametrize("words", [["run"], ["search", "--runs=1"], ["view", "--out=a.html"]])
def test_so_in_every_command(words, capsys):
    Path("s.json").write_text(json.dumps(BARE))
    assert main([*words, "s.json", "--algorithm", "oriented"]) == 0
    assert main([*words, "s.json"]) == 2
    assert "no algorithm was passed" in capsys.readouterr().err


def test_the_passed_algorithm_must_suit_the_scenario():
    with pytest.raises(InputError, match="without"):
        gridproof.run(BARE | {"without": ["epochs"]}, "oriented")


def test_steps_are_the_rounds_of_the_engine():
    scenario = gridproof.random_scenario(algorithm="oriented", size=(4, 4), robots=9, crashes=3)
    result = gridproof.run(scenario)
    steps = result.steps()
    state, algorithm = initial_configuration(scenario.robots), built_in_algorithm(scenario)
    assert {robot: seen.at for robot, seen in steps[0].robots.items()} == dict(scenario.robots)
    for shown in steps[1:]:
        doomed = [robot for robot, number in scenario.crashes if number == shown.round]
        state, played = step(scenario.grid, algorithm, state, doomed)
        assert (shown.round, shown.crashed) == (played.number, played.crashed)
        assert shown.robots == {
            robot: (node, party.entry, party.halted, party.memory)
            for node, parties in state.nodes.items()
            for party in parties
            for robot in party.ids
        }
    assert state.finished
    assert sum(len(shown.moves) for shown in steps) == result.moves


def test_steps_read_well():
    steps = gridproof.run(BARE, Part).steps()
    assert steps[1].moves == {2: 1}
    assert re.search(r"robot 2 +\[0, 1\] +\d +left by port 1 +.away", str(steps[1]))
    assert "&lt;home&gt;" in steps[-1]._repr_html_()
    for bad in (3, "end"):
        with pytest.raises(InputError, match="a round from 0 to 2"):
            steps[bad]


def test_the_last_step_is_the_round_that_left_the_model():
    class Lost:
        def step(self, view):
            return [go(view.active[0].ids, None, 1 if view.round < 3 else 9)]

    last = gridproof.run(BARE | {"crashes": [{"id": 1, "round": 3}]}, Lost).steps()[-1]
    assert (last.round, last.crashed, list(last.robots)) == (3, (1,), [2])
    assert [violation.invariant for violation in last.violations] == ["legal-moves"]


@pytest.mark.parametrize("source", [None, 5, [BARE]])
def test_what_is_no_scenario_is_refused(source):
    with pytest.raises(InputError, match="expected a scenario"):
        gridproof.run(source, Part)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gridproof.load_scenario(None), "expected a path"),
        (lambda: gridproof.save_scenario(BARE, "s.json"), "expected a Scenario"),
        (lambda: gridproof.check(BARE), "expected a path"),
        (lambda: gridproof.write_vectors(3), "expected a path"),
        (lambda: gridproof.conform(5, "oriented"), "a list of words"),
        (lambda: gridproof.run(BARE, Part, trace=1), "expected a path"),
        (lambda: gridproof.view(BARE, algorithm=Part, robot=[1]), "a whole number"),
        (lambda: gridproof.view(BARE, algorithm=Part, progress=True), "a function"),
        (lambda: gridproof.view(BARE, algorithm=Part, at=[0, 1]).svg(notes=3), "a list of 2"),
    ],
)
def test_an_argument_of_the_wrong_type_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
