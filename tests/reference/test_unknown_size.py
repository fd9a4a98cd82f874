"""Unoriented robots that are not told the size learn it, and then act as if they had been."""

from random import Random

import pytest
from attrs import evolve

from gridproof.oracle.check.specification_terms import place_of
from gridproof.scenarios.generate import random_grid
from gridproof.viewer.record_run import record_run
from gridproof.viewer.second_run import default_second
from invariants.bounds import bounds_of
from invariants.monitor import Monitor, check_run
from reference.grid import Sides, standard_grid
from reference.memory import MemoryMeter
from reference.parts.informed import Informed
from reference.scenario import Scenario, built_in_algorithm
from reference.unoriented.corners import Waiting
from reference.variants import SURVEYORS, UNORIENTED, UNORIENTED_FAULTY


def heap(algorithm, grid, robots, node, knows_size=False):
    starts = tuple((robot, node) for robot in range(1, robots + 1))
    return Scenario(algorithm, grid, starts, knows_size=knows_size)


def deeds(scenario, algorithm=None, after=0):
    """Each move and halt after a round, with the rounds counted from there."""
    found = []

    def note(played, driver):
        orders = (order for turn in played.turns for order in turn.orders)
        acted = [(r, o.port) for o in orders if o.port or o.halts for r in o.ids]
        found.extend((played.number - after, *deed) for deed in acted if played.number > after)

    assert check_run(scenario, algorithm, observers=[note]).violations == ()
    return sorted(found, key=lambda deed: deed[:2])


@pytest.mark.parametrize("algorithm", SURVEYORS)
def test_the_rule_made_for_one_grid_serves_any_other(algorithm):
    rule = built_in_algorithm(heap(algorithm, standard_grid(2, 9), 1, (0, 0)))
    scenario = heap(algorithm, random_grid(Random(1), 4, 3, oriented=False), 5, (1, 1))
    assert deeds(scenario, rule) == deeds(scenario)


@pytest.mark.parametrize("algorithm", SURVEYORS)
def test_after_the_survey_the_run_is_that_of_robots_told_the_size_on_the_opposite_corner(algorithm):
    grid = random_grid(Random(2), 4, 3, oriented=False)
    told = heap(algorithm, grid, 12, (3, 2), knows_size=True)
    assert deeds(heap(algorithm, grid, 12, (0, 0)), after=3 * (4 + 3)) == deeds(told)


@pytest.mark.parametrize(("start", "scouting"), [((0, 0), 5), ((1, 2), 7)])
def test_on_a_grid_two_wide_the_ladder_begins_after_the_scouting(start, scouting):
    scenario = heap(UNORIENTED, random_grid(Random(3), 2, 5, oriented=False), 6, start)
    assert deeds(scenario, after=scouting) == deeds(evolve(scenario, knows_size=True))


def test_a_robot_keeps_the_sides_in_its_memory_and_the_meter_counts_them():
    monitor = Monitor(heap(UNORIENTED, standard_grid(9, 4), 1, (0, 0)))
    while monitor.driver.round < 4 + 3 * (8 + 3) + 1:
        monitor.play_round()
    [party] = monitor.driver.nodes[8, 3]
    assert party.memory == Informed(Sides(4, 9), Waiting())
    meter = MemoryMeter(1)
    assert meter.held(party.memory) == meter.held(Waiting()) + 5 + 5 + 3 + 4


@pytest.mark.parametrize(
    ("algorithm", "size", "rounds", "bits"),
    [
        (UNORIENTED, (8, 4), 357 * 8 + 36, 7 * 5 + 102),
        (UNORIENTED_FAULTY, (8, 4), 1072 + 36 + 144 * 22 + 10 * 1744 + 120, 32 + 7 * 5 + 102),
        (UNORIENTED_FAULTY, (2, 8), 62 * 8 + 7, 3 * 4 + 60),
    ],
)
def test_the_stated_bounds(algorithm, size, rounds, bits):
    bounds = bounds_of(heap(algorithm, standard_grid(*size), 1, (0, 0)))
    assert (bounds.rounds, bounds.memory_bits) == (rounds, bits)


def test_the_probes_of_informed_robots_are_watched(monkeypatch):
    """From a corner, the only probes are those in the columns."""
    scenario = heap(UNORIENTED, standard_grid(3, 3), 9, (0, 0))
    probes = record_run(Monitor(scenario)).probes
    assert probes and all(len(probe.closures) == 2 and probe.inferred for probe in probes)
    monkeypatch.setattr(
        "invariants.monitor.bounds_of", lambda s: evolve(bounds_of(s), probe_rounds=9)
    )
    assert [violation.invariant for violation in check_run(scenario).violations] == ["probe-cost"]


def test_a_difference_is_explained_with_the_sides_that_the_robot_has_learned():
    monitor, places = Monitor(heap(UNORIENTED, standard_grid(3, 4), 1, (1, 0))), {}
    while played := monitor.play_round():
        place = place_of(played.turns[0].view.parties[0], "corners", UNORIENTED)
        places[place.procedure] = place.variables
    assert {"UNKNOWN_SIZE", "LEARN_SIDES"} < set(places)
    assert (places["UNORIENTED"]["s"], places["UNORIENTED"]["l"]) == (3, 4)


def test_it_is_compared_with_the_run_that_knows_the_size_and_crashes_at_the_same_moment():
    calm = heap(UNORIENTED_FAULTY, standard_grid(3, 4), 2, (0, 0))
    played = evolve(calm, crashes=((2, bounds_of(calm).stages[1].first + 80),))
    rival = default_second(played, played, is_trace=False)
    assert rival == evolve(played, knows_size=True, crashes=((2, played.crashes[0][1] - 21),))
