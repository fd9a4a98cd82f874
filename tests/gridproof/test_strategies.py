import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from gridproof import run, strategies
from gridproof.formats.scenario_file import validated
from reference.grid import standard_grid, unoriented_node
from reference.variants import ALGORITHMS
from tests.paths import ROOT

DEPTH_FIRST = f"{ROOT / 'examples' / 'depth_first.py'}:DepthFirst"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=15)
@given(data=st.data())
def test_scenarios_are_valid_and_within_their_limits(algorithm, data):
    limits = {"size": strategies.sizes(2, 4), "max_robots": 5, "max_crashes": 2}
    scenario = data.draw(strategies.scenarios(algorithm, **limits))
    assert validated(scenario) == scenario
    assert len(scenario.robots) <= 5 and len(scenario.crashes) <= 2


@settings(max_examples=20)
@given(strategies.oriented_labelings(3, 4) | strategies.oriented_labelings(12, 12))
def test_oriented_labelings_are_oriented(grid):
    assert unoriented_node(grid) is None


@settings(max_examples=20)
@given(st.data())
def test_a_full_heap_with_blind_crashes(data):
    robots = data.draw(strategies.placements(standard_grid(3, 3), full=True, heap=True))
    assert len(dict(robots)) == 9 and len({node for _, node in robots}) == 1
    crashes = data.draw(strategies.crashes(robots, 5, max_crashes=2))
    assert len(crashes) <= 2
    assert all(robot in dict(robots) and 1 <= number <= 5 for robot, number in crashes)


def test_labelings_include_unoriented_ones():
    assert find(strategies.labelings(3, 3), lambda grid: unoriented_node(grid) is not None)


def test_they_find_the_fault_in_a_users_algorithm():
    scenarios = strategies.scenarios(DEPTH_FIRST, size=(3, 3), heap=True, full=True, max_crashes=1)
    once = settings(max_examples=300, phases=[Phase.generate])
    failing = find(scenarios, lambda s: not run(s, DEPTH_FIRST).dispersed, settings=once)
    assert len(failing.crashes) == 1
