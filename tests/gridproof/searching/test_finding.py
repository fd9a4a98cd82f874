"""The quick part of benchmarks/search_targets.py, with limits in runs and not in seconds."""

import json
import subprocess
import sys

import pytest
from attrs import evolve

from gridproof import load_scenario, search
from gridproof.mutation.named import NAMED
from gridproof.plugins.loading import Plugins
from gridproof.searching.generating.second_wave import MILESTONES, WaveWatch
from gridproof.searching.objective import Objective
from gridproof.searching.running.one_run import hostile_run
from gridproof.searching.running.records import GOAL, records
from gridproof.searching.space import space_of
from gridproof.verification.evidence.stored_runs import COUNTEREXAMPLES
from invariants.monitor import Monitor, check_run
from reference.grid import unoriented_node
from reference.variants import ALGORITHMS, TWO_WAVES, UNORIENTED, UNORIENTED_FAULTY


@pytest.mark.parametrize(
    ("algorithm", "repair", "size", "invariant"),
    [
        ("oriented", "unequal-quadrants", (4, 3), "dispersion"),
        ("oriented", "two-wide-walk", (4, 2), "quadrants"),
        (UNORIENTED, "true-perimeter", (4, 3), "boundary-fits"),
        (UNORIENTED, "find-the-rail", (3, 2), "probe-succeeds"),
        (UNORIENTED_FAULTY, "retrace", (4, 4), "singletons"),
        (TWO_WAVES, "take-residents", (4, 4), "dispersion"),
        (TWO_WAVES, "central-gathering", (3, 3), "dispersion"),
    ],
)
def test_a_missing_repair_is_found(algorithm, repair, size, invariant):
    limits = {"size": size, "invariants": [invariant], "runs": 2000, "shrink": False, "workers": 1}
    result = search(algorithm=algorithm, without=[repair], **limits)
    assert result.violation.invariant == invariant
    assert result.violation in check_run(result.scenario).violations


@pytest.mark.parametrize("idea", ["second-wave", "tickets"])
def test_the_adversary_forces_the_wave_that_an_idea_is_for(idea):
    calm = evolve(load_scenario(COUNTEREXAMPLES / f"needs-{idea}.json"), crashes=())
    result = search(calm, runs=10, shrink=False, workers=1)
    assert result.violation.invariant == "dispersion"
    assert (result.to_json()["reached"]["second_wave"] > 0) == (idea == "tickets")
    assert "of them reached the second wave" in result.summary


def test_a_fresh_run_can_have_a_second_wave_with_crashes():
    scenario, report = hostile_run(TWO_WAVES, 8, 11, seed=2)
    watch = WaveWatch(report.bounds)
    assert check_run(scenario, observers=[lambda played, _: watch.observe(played)]).dispersed
    assert watch.reached == set(MILESTONES)


def test_the_lone_corner_shrinks_to_three_robots():
    limits = {"size": (6, 6), "invariants": "dispersion", "runs": 500, "workers": 1}
    found = search(algorithm=UNORIENTED, without=["collect-lone"], **limits).scenario
    assert (len(found.robots), found.grid.width, found.grid.height) == (3, 2, 2)


@pytest.mark.parametrize("name", ["swap-inference-cases", "round-the-quota-down"])
def test_a_broken_interpreter_is_found_out(tmp_path, name):
    [mutant] = [mutant for mutant in NAMED if mutant.name == name]
    mutant.write_copy(tmp_path)
    options = (
        f"--algorithm {mutant.algorithms[0]} --size 4x4 --runs 300 --workers 1 --no-shrink --json"
    )
    command = [sys.executable, "-m", "gridproof", "search", *options.split()]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert done.returncode == 1 and json.loads(done.stdout)["verdict"] == "refuted"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_adversary_keeps_to_its_limits_and_its_run_replays(algorithm):
    crashes = 0
    for seed in range(12):
        scenario, report = hostile_run(algorithm, 4, 3, seed=seed, robots=7, crashes=2)
        assert len(scenario.robots) <= 7 and len(scenario.crashes) <= 2
        assert algorithm != "oriented" or unoriented_node(scenario.grid) is None
        assert check_run(scenario) == report
        crashes += len(scenario.crashes)
    assert crashes > 0


def test_a_later_move_is_a_better_record_for_a_wanted_deadline():
    space = space_of(UNORIENTED, 4, 4)
    objective, monitor = Objective(space, Plugins(), 0, ("reach-corner",)), Monitor(space.pattern)
    deadline = monitor.setting.bounds.end_of("corners")

    def price(*busy_rounds):
        entries = records(objective, monitor, monitor.report(), busy_rounds).values()
        return next(entry.price for entry in entries if entry.group == GOAL)

    assert price(1, deadline) < price(1, 50) == price(1, 50, deadline + 1) < price(1)
