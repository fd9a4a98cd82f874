import runpy
from pathlib import Path
from random import Random

import pytest

import gridproof
from gridproof.formats.events import Events, events_of
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.oracle.conform.peeking import twins_of, unexplained_difference
from gridproof.oracle.suite import suite
from gridproof.scenarios.generate import random_grid, random_robots, with_random_crashes
from invariants.monitor import check_run
from reference.scenario import Scenario

rounds_of = runpy.run_path(str(Path(__file__).with_name("wanderer.py")))["rounds_of"]


def wandering(fault):
    return lambda scenario: [Events(**r) for r in rounds_of(scenario_to_json(scenario), fault)]


def reference_rounds(scenario):
    rounds = []
    check_run(scenario, observers=[lambda played, _: rounds.append(events_of(played))])
    return [events for events in rounds if not events.empty]


def random_scenarios(count):
    rng = Random(0)
    for _ in range(count):
        grid = random_grid(rng, rng.randint(2, 5), rng.randint(2, 5))
        robots = random_robots(rng, grid, rng.randint(1, grid.sides.nodes * 3 // 4))
        yield with_random_crashes(
            rng, Scenario("unoriented", grid, robots), rng.randint(0, len(robots)), last=6
        )


def accusations(program, scenarios):
    """The changes by which the program is found out."""
    found = set()
    for scenario in scenarios:
        trace = program(scenario)
        for twin in twins_of(scenario):
            if unexplained_difference(scenario, trace, twin, program(twin.scenario)):
                found.add(twin.change.rstrip("0123456789 "))
    return found


def test_an_honest_program_is_never_accused():
    assert accusations(wandering("honest"), random_scenarios(400)) == set()


def test_the_reference_is_never_accused():
    small = [scenario for scenario in suite(1).values() if scenario.grid.sides.nodes <= 9]
    assert len({scenario.algorithm for scenario in small}) == 3
    assert accusations(reference_rounds, small) == set()


@pytest.mark.parametrize(
    ("fault", "changes"),
    [
        ("reads-x", {"mirrored east to west", "mirrored in its diagonal"}),
        ("reads-compass", {"mirrored east to west", "mirrored in its diagonal"}),
        ("reads-width", {"mirrored in its diagonal"}),
        ("reads-count", {"without robot"}),
        ("reads-far-robots", {"without robot", "without the crash of robot"}),
        ("reads-crashes", {"without robot", "without the crash of robot"}),
    ],
)
def test_each_way_of_peeking_is_exposed(fault, changes):
    assert accusations(wandering(fault), random_scenarios(60)) == changes


def test_conform_passes_an_honest_program(cli, wanderer):
    options = "conform --algorithm unoriented-faulty --mode disperse --max-side 4 --cases 6 --"
    status, out, _ = cli(options, *wanderer, "honest")
    assert (status, "the tests for peeking found none" in out) == (0, True)


def test_conform_saves_both_scenarios_that_a_peeking_program_treats_differently(cli, wanderer):
    options = "conform --algorithm unoriented --mode disperse --max-side 3 --out f.json --"
    status, out, _ = cli(options, *wanderer, "reads-x")
    assert (status, "peeks at coordinates or compass directions" in out) == (1, True)
    scenario, twin = map(gridproof.load_scenario, ("f.json", "f-twin.json"))
    assert len(scenario.robots) == 2
    assert twin in [other.scenario for other in twins_of(scenario)]
    assert wandering("reads-x")(scenario) != wandering("reads-x")(twin)


def test_a_program_that_tosses_coins_is_not_said_to_peek(wanderer):
    command, limits = [*wanderer, "random"], {"sizes": [(4, 4)], "cases": 4}
    failure = gridproof.conform(command, "unoriented", mode="disperse", **limits).failure
    assert (failure.kind, "randomized" in failure.message) == ("nondeterministic", True)
    assert gridproof.conform(command, "unoriented", mode="randomized", **limits).ok
