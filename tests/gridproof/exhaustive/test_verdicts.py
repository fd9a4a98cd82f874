"""The search must break exactly the invariants that some single run breaks."""

from pathlib import Path
from random import Random

import pytest
from attrs import asdict, evolve

import gridproof
from gridproof.errors import InputError
from gridproof.exhaustive.scope import Scope, Start
from gridproof.exhaustive.search import merge
from gridproof.exhaustive.shard import shards_of
from gridproof.formats.scenario_file import load_scenario
from gridproof.plugins.loading import Plugins
from gridproof.scenarios.generate import random_grid
from gridproof.verification.evidence.stored_runs import COUNTEREXAMPLES
from reference.grid import standard_grid
from reference.parts.boundary import begin_hop_by
from reference.rule import wait
from reference.scenario import Scenario
from reference.variants import Repair
from tests.gridproof.exhaustive import brute
from tests.gridproof.exhaustive.legs import in_short_legs

OWN_CODE = Path(__file__).parent / "own_code.py"


def searched(scope):
    return merge(scope, {index: shard() for index, shard in enumerate(shards_of(scope))})


def found_one_by_one(scope):
    found = found_by(searched, scope)
    if scope.robots is None or scope.reductions().independence:
        assert found_by(in_short_legs, scope) == found
    return found


def found_by(searched, scope):
    """A search stops at its first find, so each invariant is asked about on its own."""
    found = set()
    names = [invariant.name for invariant in scope.invariants()]
    while names:
        outcome = searched(evolve(scope, only=names))
        assert outcome.cut_short is None
        if outcome.complete:
            break
        scenario = outcome.counterexample
        assert len(scenario.crashes) <= scope.crashes
        assert scope.all_labelings or scenario.grid == scope.scenario.grid
        assert scope.robots or scenario.robots == scope.scenario.robots
        broken = {violation.invariant for violation in outcome.violations}
        found |= broken
        if broken.isdisjoint(names) or broken & {i.name for i in scope.invariants() if i.fatal}:
            break
        names = [name for name in names if name not in broken]
    return found


def built_in(algorithm, size, nodes=(), variant="paper", without=(), **limits):
    grid = random_grid(Random(3), *size, oriented=algorithm == "oriented")
    robots = tuple((7 * index + 4, node) for index, node in enumerate(nodes or [(0, 0)]))
    scenario = Scenario(algorithm, grid, robots, variant=variant, without=frozenset(without))
    return Scope(scenario, **limits)


def around(name):
    scenario = load_scenario(COUNTEREXAMPLES / f"{name}.json")
    return Scope(scenario, crashes=len(scenario.crashes))


def own(algorithm, *invariants, **limits):
    specs = [f"{OWN_CODE}:{name}" for name in (algorithm, *invariants)]
    scenario = Scenario(algorithm, standard_grid(2, 2), ((1, (0, 0)), (2, (0, 0))))
    return Scope(scenario, plugins=Plugins.load(specs[0], specs[1:]), **limits)


@pytest.mark.parametrize(
    ("scope", "last_round"),
    [
        (built_in("oriented", (3, 2), [(1, 0)] * 6, all_labelings=True), 0),
        (built_in("oriented", (4, 3), [(0, 0)] * 12, crashes=1), 12),
        (built_in("unoriented", (2, 2), [(0, 0), (0, 0), (1, 1)], all_labelings=True), 0),
        (built_in("unoriented", (3, 3), robots=2), 0),
        (around("stranded-survivor"), 30),
        (around("needs-retrace"), 30),
        (built_in("unoriented", (2, 2), (), "repaired", [Repair.COLLECT_LONE], robots=3), 0),
    ],
)
def test_faulty_variants(scope, last_round):
    expected = brute.broken_invariants(scope, last_round)
    assert expected
    assert found_one_by_one(scope) == expected


def test_a_find_names_the_robots_as_the_scenario_does():
    scope = own("Mourner", crashes=4)
    robots = tuple((robot, (0, 0)) for robot in (90, 7, 2**31 - 1, 40))
    outcome = searched(evolve(scope, scenario=evolve(scope.scenario, robots=robots)))
    assert outcome.reductions.id_order
    assert outcome.counterexample.crashes == ((7, 3), (90, 5))


@pytest.mark.parametrize(
    ("name", "broken", "scope", "last_round"),
    [
        (
            "reference.oriented.algorithm.cell_of",
            lambda rank, robots, columns: divmod(rank, max(1, robots // columns)),
            built_in("oriented", (3, 3), [(1, 1)] * 9, "repaired", crashes=1),
            14,
        ),
        (
            "reference.parts.walker.begin_hop_by",
            lambda port: begin_hop_by(1),
            built_in("unoriented", (2, 2), [(0, 0), (0, 1)] * 2, "repaired", all_labelings=True),
            0,
        ),
        (
            "reference.unoriented.corners.walk_on",
            lambda errand, back: wait(None, 20),
            built_in("unoriented", (3, 3), (), "repaired", robots=1),
            0,
        ),
    ],
)
def test_a_broken_interpreter(monkeypatch, name, broken, scope, last_round):
    assert searched(scope).complete
    monkeypatch.setattr(name, broken)
    expected = brute.broken_invariants(scope, last_round)
    assert expected
    assert found_one_by_one(scope) == expected


@pytest.mark.parametrize(
    ("scope", "holds"),
    [
        (own("Ring", robots=2, crashes=2), True),
        (own("HonestRing", robots=2, all_labelings=True), True),
        (own("HonestRing", "nobody_is_made", robots=2, crashes=1), True),
        (own("OddRing", robots=2), True),
        (own("OddRing", robots=2, crashes=1, start=Start.HEAP, all_labelings=True), False),
        (own("Clique", robots=3, start=Start.HEAP, all_labelings=True), True),
        (own("Clique", robots=3), False),
        (own("OddRing", robots=2, crashes=1), False),
        (own("Nervous"), True),
        (own("Nervous", crashes=1), False),
        (own("Confused", robots=1, all_labelings=True), False),
        (own("ConfusedTheOtherWay", robots=1, all_labelings=True), False),
        (own("HonestRing", "far_corner_has_no_pair", robots=2, all_labelings=True), False),
        (own("HonestRing", "robot_2_has_company", crashes=1), False),
        (own("Nervous", "quiet_in_round_3"), True),
        (own("Nervous", "quiet_in_round_3", crashes=1, only=["quiet-in-round-3"]), False),
        (own("HonestRing", "not_the_standard_grid", all_labelings=True), False),
        (own("HonestRing", "never_east", all_labelings=True), False),
        (own("HonestRing", "admits_reading", crashes=1), False),
        (own("HonestRing", "reads_crashes", crashes=1), False),
        (own("HonestRing", "reads_robots", robots=2), True),
        (own("HonestRing", "reads_robots", robots=2, crashes=1), False),
        (own("HonestRing", "after_the_end", crashes=1), True),
        (own("HonestRing", "after_the_end", crashes=2), False),
    ],
)
def test_the_users_own_code(scope, holds):
    expected = brute.broken_invariants(scope, last_round=7 if scope.robots is None else 4)
    found = found_one_by_one(scope)
    assert (not expected) == (not found) == holds
    assert found == expected if not scope.only else set(scope.only) <= found <= expected


@pytest.mark.parametrize(
    ("code", "reductions"),
    [
        (["HonestRing"], ["merging", "symmetry", "id_order", "crash_timing"]),
        (["Ring"], ["merging", "symmetry", "crash_timing"]),
        (["HonestRing", "nobody_is_made"], ["merging"]),
        (["HonestRing", "reads_robots"], []),
    ],
)
def test_reductions_that_the_users_code_could_upset_are_off(code, reductions):
    scope = own(*code, robots=2, all_labelings=True)
    outcome = searched(scope)
    assert [name for name, used in asdict(outcome.reductions).items() if used] == reductions
    assert ("numbered from 1" in scope.describe()) == ("id_order" not in reductions)


@pytest.mark.parametrize(
    ("algorithm", "message"),
    [("Oversleeper", "in round 1 to stay until"), ("Inventor", "has compares_ids_only, but")],
)
@pytest.mark.parametrize("search", [searched, in_short_legs])
def test_a_false_promise_is_refused(search, algorithm, message):
    with pytest.raises(InputError, match=message):
        search(own(algorithm))


@pytest.mark.parametrize(("robots", "verdict"), [(1, "proved"), (2, "refuted")])
def test_a_compass_rules_out_mirror_images(robots, verdict):
    """The fault needs both robots in the south-east, which no symmetry would pick."""
    limits = {"size": (2, 2), "robots": robots, "crashes": 0, "workers": 1, "shrink": False}
    result = gridproof.search(algorithm=f"{OWN_CODE}:SouthEast", exhaustive=True, **limits)
    assert result.verdict == verdict
    assert "the compass labeling" in result.scope
    assert "symmetry" not in result.to_json()["exhaustive"]["reductions"]


def test_a_find_that_does_not_replay_is_neither_proof_nor_counterexample():
    outcome = searched(own("Forgetful", robots=1))
    assert (outcome.complete, outcome.counterexample) == (False, None)
    assert "must depend only on what it is shown" in outcome.cut_short
