"""Each reduction must leave the reachable configurations as brute force finds them."""

from functools import cache
from random import Random

import pytest
from attrs import asdict, evolve

from gridproof.exhaustive.bitsets import Bitsets
from gridproof.exhaustive.diagram import Diagram
from gridproof.exhaustive.explorer import Explorer
from gridproof.exhaustive.labelings import AS_GIVEN, count_labelings, every_labeling
from gridproof.exhaustive.scope import NO_REDUCTIONS, Scope
from gridproof.scenarios.generate import random_grid
from gridproof.scenarios.placement_classes import Placements, symmetries
from reference.grid import standard_grid
from reference.scenario import Scenario, built_in_algorithm
from tests.gridproof.exhaustive import brute
from tests.gridproof.exhaustive.legs import in_short_legs

MERGING = evolve(NO_REDUCTIONS, merging=True)


def scope_of(algorithm, size, nodes, crashes=0, **rules):
    """Only the invariants of the model count, so that a faulty variant is played to its end."""
    grid = random_grid(Random(5), *size, oriented=algorithm == "oriented")
    robots = tuple((3 * index + 2, node) for index, node in enumerate(nodes))
    return Scope(Scenario(algorithm, grid, robots, **rules), crashes=crashes, only=["legal-moves"])


def explored(scope, reductions, labelings=None, starts=None):
    labelings = labelings or Bitsets(scope.scenario.grid, AS_GIVEN)
    explorer = Explorer(scope, len(scope.scenario.robots), labelings, reductions)
    explorer.log = []
    explorer.explore(starts or [scope.scenario.robots])
    return explorer


def configurations(states):
    return {frozenset((spot.node, spot.parties) for spot in state[0]) for state in states}


SCOPES = {
    "centre": scope_of("oriented", (3, 3), [(1, 1), (1, 0), (2, 2), (1, 1)], 4),
    "spilling": scope_of("oriented", (4, 3), [(0, 0)] * 5, 2, variant="paper"),
    "ladder": scope_of("unoriented-faulty", (3, 2), [(1, 0)] * 4, 3),
    "probe": scope_of("unoriented", (4, 4), [(1, 1), (2, 2), (1, 1), (2, 2)], 1),
    "epochs": scope_of("unoriented-faulty", (2, 2), [(0, 0), (1, 1), (0, 0)], 3),
    "agreement": scope_of("unoriented-faulty", (3, 3), [(0, 0), (2, 1)] * 2, 2, variant="paper"),
}


@cache
def history(name):
    scenario = SCOPES[name].scenario
    algorithm = built_in_algorithm(scenario)
    return brute.history(scenario.grid, algorithm, [scenario.robots], SCOPES[name].crashes)


@pytest.mark.parametrize("reduction", ["merging", "id_order", "crash_timing", "idle_rounds", "all"])
@pytest.mark.parametrize("name", SCOPES)
def test_every_round_has_the_configurations_that_brute_force_has(name, reduction):
    scope = SCOPES[name]
    reductions = scope.reductions() if reduction == "all" else evolve(MERGING, **{reduction: True})
    alike = cache(brute.ranked) if reductions.id_order else lambda nodes: nodes
    explorer = explored(scope, reductions)
    rounds, ended = history(name)

    assert configurations(explorer.ended) == set(map(alike, ended))
    log = iter(explorer.log)
    played = next(log)
    for number, expected in rounds.items():
        # After a skipped round, nothing has changed by the next one played.
        played = played if number <= played.number else next(log)
        assert configurations(played.before.reached) == set(map(alike, expected)), number
    assert next(log, None) is None


@pytest.mark.parametrize("name", ["centre", "spilling", "probe", "agreement"])
def test_legs_play_what_one_search_plays(monkeypatch, name):
    def moving(explorers):
        return {
            (played.number, *configurations([state]), state[1])
            for explorer in explorers
            for played in explorer.log
            for state in played.before.thinned
            if not all(played.moves[spot].still for spot in state[0])
        }

    def logging(*arguments):
        legs.append(explorer := Explorer(*arguments))
        explorer.log = []
        return explorer

    scope, legs = SCOPES[name], []
    monkeypatch.setattr("gridproof.exhaustive.shard.Explorer", logging)
    assert in_short_legs(scope).complete
    assert len(legs) > 5
    assert moving(legs) == moving([explored(scope, scope.reductions())])
    ended = configurations(state for leg in legs for state in leg.ended)
    assert ended == set(map(brute.ranked, history(name)[1]))


def test_without_merging_there_is_one_state_for_each_run():
    scope = scope_of("oriented", (2, 2), [(0, 0), (0, 0)], 2)
    runs = [
        (scenario.crashes, frozenset(final.nodes.items()))
        for scenario in brute.scenarios(scope, last_round=12)
        for final in [scope.plugins.check_run(scenario).final]
        if all(number <= final.round for _, number in scenario.crashes)
    ]
    ended = explored(scope, NO_REDUCTIONS).ended
    assert len(ended) == len(runs) > 20
    assert {(state[2].crashes, *configurations([state])) for state in ended} == set(runs)


def test_each_reduction_saves_work():
    scope = SCOPES["epochs"]
    plain = explored(scope, MERGING)
    assert explored(scope, evolve(MERGING, id_order=True)).visited < plain.visited
    assert len(explored(scope, evolve(MERGING, idle_rounds=True)).log) < len(plain.log)
    unused = [name for name, used in asdict(scope.reductions()).items() if not used]
    assert unused == ["symmetry", "entry_ports", "independence"]


@pytest.mark.parametrize("kind", [Bitsets, Diagram])
@pytest.mark.parametrize(
    "scope",
    [
        scope_of("oriented", (3, 2), [(1, 0)] * 3, 1, variant="paper"),
        scope_of("unoriented", (3, 2), [(1, 0)] * 3, 1),
    ],
)
def test_ports_chosen_late_give_each_labeling_its_own_runs(scope, kind):
    every = list(brute.labelings(3, 2, scope.oriented))
    assert count_labelings(every_labeling(every[0], scope.oriented)) == len(every)
    compare_by_labeling(scope, kind, Random(1).sample(every, 30))


def test_ports_chosen_late_on_a_grid_with_an_interior():
    scope = scope_of("unoriented", (3, 3), [(1, 1), (1, 1), (0, 1)], variant="paper")
    rng = Random(2)
    compare_by_labeling(scope, Diagram, [random_grid(rng, 3, 3) for _ in range(25)])


def test_forgetting_entry_ports_loses_no_ending_and_makes_none():
    scope = scope_of("unoriented", (2, 2), [(0, 0), (1, 1), (0, 0), (0, 1)], 1)
    scope = evolve(scope, all_labelings=True)
    scenario, reductions = scope.scenario, scope.reductions()
    labelings = Bitsets(scenario.grid, scope.labelings())
    explorer = explored(scope, evolve(reductions, id_order=False), labelings)
    plain = explored(scope, evolve(reductions, id_order=False, entry_ports=False), labelings)
    assert explorer.visited < plain.visited
    for grid in Random(4).sample(list(brute.labelings(2, 2)), 2):
        this = labelings.where({node: [grid.directions(node)] for node in grid.nodes()})
        reached = [state for state, under in explorer.ended.items() if under & this]
        _, expected = brute.history(grid, built_in_algorithm(scenario), [scenario.robots], 1)
        assert set(map(brute.by_robot, configurations(reached))) == set(
            map(brute.by_robot, expected)
        )


def compare_by_labeling(scope, kind, grids):
    scenario = scope.scenario
    labelings = kind(scenario.grid, every_labeling(scenario.grid, scope.oriented))
    ended = explored(scope, evolve(scope.reductions(), id_order=False), labelings).ended
    answers = set()
    for grid in grids:
        this = labelings.where({node: [grid.directions(node)] for node in grid.nodes()})
        assert labelings.example(labelings.meet(this, labelings.everything)) == grid
        reached = [state for state, under in ended.items() if labelings.meet(under, this)]
        algorithm = built_in_algorithm(scenario)
        _, expected = brute.history(grid, algorithm, [scenario.robots], scope.crashes)
        assert configurations(reached) == expected
        answers.add(frozenset(expected))
    assert len(answers) > 5


@pytest.mark.parametrize(
    "scope",
    [
        scope_of("unoriented", (2, 2), [(0, 0)] * 2, 2),
        scope_of("oriented", (3, 2), [(0, 0)] * 2, 2, variant="paper"),
        scope_of("unoriented", (2, 3), [(0, 0)] * 2, 1, variant="paper"),
    ],
)
def test_the_placements_left_out_give_only_mirror_images(scope):
    grid = scope.scenario.grid
    labelings = Bitsets(grid, every_labeling(grid, scope.oriented))

    def endings(starts):
        return configurations(explored(scope, scope.reductions(), labelings, starts).ended)

    chosen = [tuple(enumerate(nodes, start=1)) for nodes in Placements(grid, True).classes(2)]
    images = {
        frozenset((symmetry[node], parties) for node, parties in nodes)
        for nodes in endings(chosen)
        for symmetry in symmetries(grid)
    }
    assert images == endings(brute.placements(grid, 2))
    assert len(chosen) < len(brute.placements(grid, 2)) / 3


@pytest.mark.parametrize("size", [(2, 2), (3, 2), (3, 3), (3, 4)])
def test_the_classes_of_placements_split_all_placements(size):
    placements = Placements(standard_grid(*size), symmetric=True)
    classes = [nodes for first in placements.classes(1) for nodes in placements.classes(3, first)]
    members = [image for nodes in classes for image in placements.images(nodes)]
    assert len(classes) == placements.count_classes(3)
    assert len(members) == len(set(members)) == (size[0] * size[1]) ** 3
