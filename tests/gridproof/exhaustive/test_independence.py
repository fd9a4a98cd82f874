"""Following robots alone must give the states that all the placements give."""

from random import Random

import pytest
from attrs import evolve

from gridproof.exhaustive.bitsets import Bitsets
from gridproof.exhaustive.diagram import Diagram
from gridproof.exhaustive.explorer import Explorer
from gridproof.exhaustive.independence import Independent, TooSoon
from gridproof.exhaustive.labelings import AS_GIVEN
from gridproof.exhaustive.scope import Scope, Start
from gridproof.scenarios.generate import random_grid
from gridproof.scenarios.placement_classes import symmetries
from reference.driver import Driver
from reference.grid import CORNER, standard_grid
from reference.rule import settle
from reference.scenario import Scenario, built_in_algorithm
from reference.unoriented.algorithm import ThreeStages
from reference.unoriented.gathering import is_gathering, is_waiting
from tests.gridproof.exhaustive import brute
from tests.gridproof.exhaustive.legs import in_short_legs


def placed(algorithm, robots, crashes, size=(3, 3), variant="repaired", **limits):
    scenario = Scenario(algorithm, standard_grid(*size), ((1, (0, 0)),), variant=variant)
    return Scope(scenario, robots, crashes, all_labelings=True, **limits)


def begun(scope, labelings, **reductions):
    explorer = Explorer(scope, scope.robots, labelings, evolve(scope.reductions(), **reductions))
    origin = Independent(scope, scope.robots)
    return explorer, origin, *origin.begin(explorer)


def nodes_of(state):
    return frozenset((spot.node, spot.parties) for spot in state[0])


def before_round(number, scenario):
    driver = Driver(scenario, built_in_algorithm(scenario))
    while not driver.finished and driver.next_round() < number:
        driver.commit(driver.decide(driver.next_round()))
    return frozenset(driver.nodes.items())


@pytest.mark.parametrize(
    "scope",
    [
        placed("unoriented-faulty", 2, 1),
        placed("unoriented-two-waves", 2, 1, only=["dispersion"]),
        placed("oriented", 2, 1, variant="paper"),
        placed("unoriented", 3, 0, start=Start.CORNERS),
    ],
)
def test_each_labeling_has_the_states_that_its_single_runs_reach(scope):
    labelings = Diagram(scope.scenario.grid, scope.labelings())
    _, _, number, frontier = begun(scope, labelings, symmetry=False, entry_ports=False)
    grid = random_grid(Random(7), 3, 3, oriented=scope.oriented)
    this = labelings.where({node: [grid.directions(node)] for node in grid.nodes()})
    found = {nodes_of(s) for s, under in frontier.reached.items() if labelings.meet(under, this)}
    nodes = scope.placements(False).nodes
    runs = [
        evolve(scope.scenario, grid=grid, robots=robots, crashes=crashes)
        for robots in brute.placements(grid, scope.robots)
        if all(node in nodes for _, node in robots)
        for crashes in [(), ((1, 1),), ((1, 2),), ((2, 4),)][: 1 + 3 * scope.crashes]
    ]
    assert found == {brute.ranked(before_round(number, run)) for run in runs}


def test_the_states_left_out_are_mirror_images():
    scope = placed("unoriented-faulty", 3, 2)
    labelings = Diagram(scope.scenario.grid, scope.labelings())
    kept, every = (begun(scope, labelings, symmetry=on)[-1].reached for on in (True, False))
    assert len(kept) < len(every) / 4
    assert set(map(nodes_of, every)) == {
        frozenset((mirror[node], parties) for node, parties in nodes_of(state))
        for state in kept
        for mirror in symmetries(scope.scenario.grid)
    }


def test_each_state_comes_with_a_run_that_reaches_it():
    scope = placed("unoriented-faulty", 3, 2, start=Start.INSIDE)
    grid = random_grid(Random(8), 3, 3)
    explorer, origin, number, frontier = begun(scope, Bitsets(grid, AS_GIVEN), symmetry=False)
    rounds = set()
    for state in frontier.reached:
        robots, crashes = origin.run_to(explorer, state, [])
        assert (len(robots), len(crashes)) == (3, 2 - state[1])
        run = evolve(scope.scenario, grid=grid, robots=robots, crashes=tuple(crashes))
        assert brute.by_robot(before_round(number, run)) == brute.by_robot(nodes_of(state))
        rounds.update(when for _, when in crashes)
    assert rounds == {1, 2}


def test_teams_that_probe_are_left_to_the_placements():
    scope = placed("unoriented", 2, 0, size=(4, 4))
    with pytest.raises(TooSoon):
        begun(scope, Diagram(scope.scenario.grid, scope.labelings()))


FAULTS = {
    "a walker minds a robot that waits": lambda me, here: (
        here.round == 4 and not is_waiting(me) and here.anyone(is_waiting)
    ),
    "strangers are counted": lambda me, here: (
        here.round == 4 and not is_waiting(me) and here.count(is_waiting) == 1
    ),
    "a sleeper reads its port": lambda me, here: (
        here.round == 253 and is_gathering(me) and here.count(is_gathering) == 2 and me.entry == 2
    ),
    "a sleeper is picked by its party": lambda me, here: (
        here.round > 20 and is_waiting(me) and here.one_of(is_waiting) is not here.first(is_waiting)
    ),
    "a lone robot stops short": lambda me, here: here.round == 2 and here.degree != CORNER,
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_that_the_reductions_could_hide_is_found(monkeypatch, fault):
    rule = ThreeStages.rule
    monkeypatch.setattr(
        ThreeStages,
        "rule",
        lambda self, me, here: settle() if FAULTS[fault](me, here) else rule(self, me, here),
    )
    outcome = in_short_legs(placed("unoriented", 2, 0))
    assert outcome.counterexample is not None
    assert len(outcome.counterexample.robots) == (1 if "lone" in fault else 2)


def test_the_papers_fault_at_the_end_of_a_stage_is_found():
    outcome = in_short_legs(placed("unoriented-faulty", 2, 1, variant="paper", only=["one-corner"]))
    assert "one-corner" in [violation.invariant for violation in outcome.violations]
