"""Real runs of both variants meet the axioms, in every role, and memories have the stated size."""

from itertools import product
from random import Random

import pytest
from attrs import evolve

from gridproof.scenarios.generate import random_grid
from gridproof.searching.running.one_run import hostile_run
from invariants.bounds import bounds_of
from invariants.monitor import check_run
from reference.driver import Driver
from reference.engine import Configuration
from reference.grid import standard_grid, unoriented_node
from reference.memory import MemoryMeter, role_of
from reference.scenario import Scenario, built_in_algorithm
from reference.variants import (
    ALGORITHMS,
    ORIENTED,
    PAPER,
    REPAIRED,
    SURVEYORS,
    TWO_WAVES,
    UNORIENTED,
    VARIANTS_OF,
    Repair,
)
from smt_models.evaluation import Run, encoded
from smt_models.trusted import run as formal
from smt_models.trusted.bits import integer_bits, tuple_bits
from smt_models.trusted.run import TURNING, axioms, decision, memory, q, r, t
from smt_models.trusted.theorems import VARIABLES, held_bits, statements
from smt_models.trusted.two_waves import lemmas
from smt_models.trusted.values import LIST
from smt_models.witness import moments, points
from tests.reference.test_repaired import LEARNING, ROLES
from tests.reference.test_two_waves import second_wave

NOT_IN_PAPER = {ORIENTED: {"narrow", "rambler", "explorer"}, "unoriented-faulty": {"retracer"}}


def scenarios(algorithm, variant):
    def hostile(*size, seed, **more):
        return hostile_run(algorithm, *size, seed=seed, variant=variant, **more)[0]

    def heap(width, height, robots, node):
        starts = tuple((3 * robot + 2, node) for robot in range(robots))
        return Scenario(algorithm, standard_grid(width, height), starts, variant=variant)

    ladder = heap(2, 4, 5, (0, 1))
    if algorithm == ORIENTED:
        blind = [hostile(5, 3 + seed % 2, seed=seed, knows_size=False) for seed in range(4)]
        return [hostile(4, 3, seed=3), hostile(2, 4, seed=6), hostile(3, 3, seed=3), *blind, ladder]
    if algorithm == TWO_WAVES:
        return [ladder, hostile(4, 4, seed=1, robots=6), heap(4, 3, 12, (2, 1))]
    team = heap(4, 3, 2, (2, 1))
    untold = [
        evolve(run, knows_size=False) for run in (heap(2, 3, 1, (0, 1)), heap(4, 3, 11, (1, 0)))
    ]
    return [
        hostile(2, 4, seed=11),
        hostile(3, 3, seed=1),
        team if algorithm == UNORIENTED else evolve(team, crashes=((5, 4),)),
        *([heap(5, 4, 17, (1, 0))] if variant == PAPER else untold),
    ]


@pytest.mark.parametrize(
    ("algorithm", "variant"), [(a, v) for a in ALGORITHMS for v in VARIANTS_OF[a]]
)
def test_the_terms_are_the_run(algorithm, variant):
    roles, rng, until = set(), Random(0), decision(algorithm, variant, t + 1).until
    size = held_bits(algorithm, memory(r, t + 1))
    claims = statements(algorithm).values() if variant == REPAIRED else ()
    for scenario in scenarios(algorithm, variant):
        run, ids = Run(scenario), sorted(dict(scenario.robots))
        firsts = moments(run)
        nearby = [(rng.choice(ids), time + rng.randrange(30)) for _, time in firsts]
        for axiom in axioms(algorithm, variant):
            for point in points(run, axiom, firsts + nearby):
                assert run.model.apply(axiom.statement, *point), (scenario, axiom.name, point)
        for robot, time in firsts + nearby:
            others = rng.choice(ids), rng.choice(ids)
            value_of = run.model.at(
                dict(zip(VARIABLES, (robot, *others, time, time + 2), strict=True))
            )
            if (order := run.order(robot, time)).ids:
                roles.update(
                    [role_of(run.state(robot, time)[1].memory), role_of(None, order.halts)]
                )
                assert value_of(until) == order.until
                assert value_of(size) == MemoryMeter(len(ids)).held(order.memory)
            assert all(map(value_of, claims))
    missing = NOT_IN_PAPER.get(algorithm, set()) if variant == PAPER else set()
    further = LEARNING if algorithm in SURVEYORS and variant == REPAIRED else set()
    assert roles == (ROLES[algorithm] | further | {"starting"}) - missing


@pytest.mark.parametrize("wave", [0, 1])
def test_the_terms_deal_and_read_the_tickets_as_the_rule_does(wave):
    """Playing so large a run robot by robot is slow, so the driver plays up to the wave's end."""
    scenario = second_wave()
    time = bounds_of(scenario).wave_ends[wave]
    run, driver = Run(scenario), Driver(scenario, built_in_algorithm(scenario))
    while driver.next_round() <= time:
        driver.commit(driver.decide(driver.next_round()))
    run._states, run._rounds = [Configuration(time, driver.nodes)] * (time + 1), [None] * time
    movers = [order.ids[0] for turn in run.turns(time) for order in turn.orders if order.port]
    obeying = formal.obeying(TWO_WAVES, REPAIRED)
    for robot in (movers[0], movers[len(movers) // 2], movers[-1]):
        assert run.model.apply(obeying.statement, int(robot), time)


@pytest.mark.parametrize("without", [(), (Repair.CENTRAL_GATHERING,)])
def test_a_lemma_of_the_two_waves_fails_just_when_its_invariant_does(without):
    robots = tuple(enumerate([(0, 0), (0, 0), (0, 2), (0, 2), (1, 1)], start=1))
    scenario = Scenario(TWO_WAVES, standard_grid(3, 3), robots, without=frozenset(without))
    run, ends = Run(scenario), [stage.last for stage in bounds_of(scenario).stages]
    frames = [{r: one, q: other, t: end} for one, other, end in product((1, 3, 5), (3, 5), ends)]
    claims = lemmas().items()
    failing = {(n, f[t]) for n, claim in claims for f in frames if not run.model.at(f)(claim)}
    broken = {(v.invariant, v.round) for v in check_run(scenario).violations}
    assert failing == {(name, number) for name, number in broken if name != "dispersion"}
    assert len(failing) == 3 * len(without)


def test_the_axioms_notice_a_run_of_another_rule():
    run = Run(hostile_run(UNORIENTED, 3, 3, seed=1, variant=PAPER)[0])
    obeying = formal.obeying(UNORIENTED, REPAIRED)
    assert not all(run.model.apply(obeying.statement, *moment) for moment in moments(run))


@pytest.mark.parametrize("seed", range(12))
def test_the_oriented_labelings_are_those_that_turn_one_way(seed):
    grid = random_grid(Random(seed), 2 + seed % 3, 2 + seed // 6, oriented=seed % 2 == 0)
    run = Run(Scenario(ORIENTED, grid, ()))
    turns = all(run.model.apply(TURNING.statement, *point) for point in points(run, TURNING, ()))
    assert turns == (unoriented_node(grid) is None)


def test_numbers_and_tuples_have_the_size_that_the_meter_counts():
    model, meter = Run(Scenario(ORIENTED, standard_grid(2, 2), ())).model, MemoryMeter(1)
    for number in (*range(-20, 20), 255, 256, -256, 2**62):
        assert model.apply(integer_bits, number) == meter.bits(number)
        items = (number, 0, 4)[: number % 4]
        assert model.apply(tuple_bits, encoded(items, LIST)) == meter.bits(items)
