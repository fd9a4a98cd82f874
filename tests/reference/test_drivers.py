"""Shortcuts change nothing: `step` is the definition, and IDs are only compared."""

from random import Random

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof.searching.running.one_run import hostile_run
from gridproof.strategies import scenarios, sizes
from invariants.monitor import check_run
from invariants.quick_driver import QuickDriver
from reference.driver import Driver, PlainDriver
from reference.engine import initial_configuration, step
from reference.model import FOREVER, Order, RobotId, ids_of
from reference.scenario import built_in_algorithm
from reference.variants import ALGORITHMS, UNORIENTED_FAULTY, VARIANTS_OF


def runs_of(algorithm):
    return st.tuples(st.sampled_from(VARIANTS_OF[algorithm]), st.booleans()).flatmap(
        lambda how: scenarios(algorithm, variant=how[0], full=how[1], size=sizes(2, 4))
    )


def changes(scenario, driver):
    """The configuration after each round that changed it, and the report."""
    seen = [initial_configuration(scenario.robots)]

    def note(played, driver):
        if driver.nodes != seen[-1].nodes:
            seen.append(driver.configuration())

    return seen, check_run(scenario, observers=[note], driver=driver)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=15)
@given(data=st.data())
def test_the_drivers_play_the_run_that_step_defines(algorithm, data):
    scenario = data.draw(runs_of(algorithm))
    skipping, report = changes(scenario, QuickDriver)
    assert changes(scenario, PlainDriver) == changes(scenario, Driver) == (skipping, report)

    rules, now = built_in_algorithm(scenario), initial_configuration(scenario.robots)
    stepped = [now]
    while now.round < report.final.round:
        crashes = [robot for robot, number in scenario.crashes if number == now.round + 1]
        now, _ = step(scenario.grid, rules, now, crashes)
        if now.nodes != stepped[-1].nodes:
            stepped.append(now)
    assert stepped == skipping


def in_step(scenario, algorithm, last=FOREVER, shown=lambda value: value):
    """Play with `QuickDriver` beside `Driver`, and compare all that an observer can see."""
    quick, plain = QuickDriver(scenario, algorithm), Driver(scenario, algorithm)
    while not plain.finished and (number := plain.next_round()) < last:
        assert (quick.finished, quick.next_round()) == (False, number)
        played, due = quick.decide(number), plain.decide(number)
        assert played == due
        assert quick.commit(played) == plain.commit(due)
        assert shown(list(quick.nodes.items())) == shown(list(plain.nodes.items()))
    assert (quick.finished, quick.next_round()) == (plain.finished, plain.next_round())


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("seed", range(3))
def test_the_quick_driver_plays_the_same_turns(algorithm, seed):
    scenario, _ = hostile_run(algorithm, 4, 3 + seed, seed=seed, min_robots=8)
    in_step(scenario, built_in_algorithm(scenario))


class Erratic:
    """Splits, merges, sleeps and halts at random, with memories that are equal but not the same."""

    def step(self, view):
        rng = Random(repr(view))
        groups = [party.ids for party in view.active]
        if rng.random() < 0.5:
            ids, cut = ids_of(view.active), rng.randrange(3)
            groups = [ids[:cut], ids[cut::2], ids[cut + 1 :: 2]]
        for ids in rng.sample(groups, len(groups)):
            memory = rng.choice([1, True, 1.0, RobotId(1), None])
            if rng.random() < 0.4:
                yield Order(ids, memory, rng.randint(1, view.degree))
            else:
                yield Order(ids, memory, None, rng.random() < 0.04, view.round + rng.randrange(6))


@pytest.mark.parametrize("seed", range(8))
def test_the_quick_driver_obeys_any_orders_alike(seed):
    scenario, _ = hostile_run(UNORIENTED_FAULTY, 3, 3, seed=seed, min_robots=9, crashes=0)
    crashes = tuple((robot, 9 * n + seed + 1) for n, (robot, _) in enumerate(scenario.robots[:3]))
    in_step(evolve(scenario, crashes=crashes), Erratic(), 150, repr)


def moves(scenario, name=int):
    found = []

    def note(played, driver):
        for turn in played.turns:
            acts = (order for order in turn.orders if order.port or order.halts)
            found.extend((played.number, name(r), o.port) for o in acts for r in o.ids)

    report = check_run(scenario, observers=[note])
    return found, report.memory_bits


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=15)
@given(data=st.data())
def test_a_renaming_that_keeps_the_order_keeps_the_run(algorithm, data):
    scenario = data.draw(runs_of(algorithm))
    count = len(scenario.robots)
    fresh = data.draw(st.sets(st.integers(1, 2**31 - 1), min_size=count, max_size=count))
    name = dict(zip(sorted(dict(scenario.robots)), sorted(fresh), strict=True))
    renamed = evolve(
        scenario,
        robots=tuple((name[robot], node) for robot, node in scenario.robots),
        crashes=tuple((name[robot], number) for robot, number in scenario.crashes),
    )
    assert moves(renamed) == moves(scenario, name.get)
