"""Shortcuts change nothing: `step` is the definition, and IDs are only compared."""

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof.strategies import scenarios, sizes
from invariants.monitor import check_run
from reference.driver import Driver, PlainDriver
from reference.engine import initial_configuration, step
from reference.scenario import built_in_algorithm
from reference.variants import ALGORITHMS, VARIANTS_OF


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
def test_both_drivers_play_the_run_that_step_defines(algorithm, data):
    scenario = data.draw(runs_of(algorithm))
    skipping, report = changes(scenario, Driver)
    assert changes(scenario, PlainDriver) == (skipping, report)

    rules, now = built_in_algorithm(scenario), initial_configuration(scenario.robots)
    stepped = [now]
    while now.round < report.final.round:
        crashes = [robot for robot, number in scenario.crashes if number == now.round + 1]
        now, _ = step(scenario.grid, rules, now, crashes)
        if now.nodes != stepped[-1].nodes:
            stepped.append(now)
    assert stepped == skipping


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
