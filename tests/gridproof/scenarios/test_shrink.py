from attrs import evolve
from hypothesis import given, settings

from gridproof import search, strategies
from gridproof.formats.scenario_file import validated
from gridproof.scenarios.edits import mirrored
from gridproof.scenarios.shrink import bulk, irregular_nodes, shrink
from invariants.monitor import check_run
from reference.model import halt


class Lazy:
    def step(self, view):
        return [halt(party.ids) for party in view.active]


@settings(max_examples=15)
@given(strategies.scenarios("oriented", size=strategies.sizes(3, 6), full=True))
def test_all_that_does_not_matter_goes_and_every_try_is_valid(scenario):
    scenario = evolve(scenario, crashes=tuple((robot, 9) for robot, _ in scenario.robots))
    tried = []

    def fails(candidate):
        tried.append(validated(candidate))
        return len(candidate.robots) >= 3 and len(candidate.crashes) >= 1

    least = shrink(scenario, fails)
    assert bulk(least)[:3] == (3, 1, 4)
    assert [robot for robot, _ in least.robots] == [1, 2, 3] and least.crashes[0][1] == 1
    assert not irregular_nodes(least.grid)
    assert len(set(tried)) == len(tried)


@settings(max_examples=10)
@given(strategies.scenarios("unoriented-faulty", size=strategies.sizes(2, 4)))
def test_a_mirror_image_is_the_same_run(scenario):
    one, other = check_run(scenario), check_run(mirrored(scenario, True, False))
    assert (one.rounds, one.moves) == (other.rounds, other.moves)


def test_shrinking_keeps_to_the_least_size_and_the_placement():
    limits = {"size": (5, 5), "min_size": (4, 3), "placement": "corners", "workers": 1}
    found = search(algorithm=Lazy, **limits).scenario
    assert (found.grid.width, found.grid.height, len(found.robots)) == (4, 3, 2)
    assert all(found.grid.degree(node) == 2 for _, node in found.robots)
