"""`PartyByParty` gives every robot the order that `RobotByRobot` does."""

from itertools import product

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof.searching.running.one_run import hostile_run
from invariants.monitor import check_run
from reference.engine import regroup
from reference.model import Party, RobotId, View
from reference.obeying import PartyByParty, RobotByRobot
from reference.rule import is_settled, leave, wait
from reference.scenario import built_in_rule
from reference.variants import ALGORITHMS, PAPER, READINGS_OF, VARIANTS_OF


def by_robot(orders):
    assert all(list(order.ids) == sorted(order.ids) for order in orders)
    pairs = [(robot, evolve(order, ids=())) for order in orders for robot in order.ids]
    return sorted(pairs, key=lambda pair: pair[0])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_in_hostile_runs(algorithm):
    readings = [(PAPER, [reading]) for reading in sorted(READINGS_OF[algorithm])]
    rules = [(variant, []) for variant in VARIANTS_OF[algorithm]]
    runs = [*product(rules, [(2, 5), (4, 4), (5, 4), (5, 5)]), *product(readings, [(3, 4)])]
    for seed, ((variant, read), size) in enumerate(runs):
        crowd = size[0] * size[1] - seed % 3
        scenario, _ = hostile_run(
            algorithm, *size, seed=seed, variant=variant, readings=read, min_robots=crowd
        )
        plain = RobotByRobot(built_in_rule(scenario))

        def compare(played, driver, plain=plain):
            for turn in played.turns:
                assert by_robot(turn.orders) == by_robot(plain.step(turn.view))

        check_run(scenario, observers=[compare])


GROUPS = [lambda _: True, lambda _: False, is_settled, lambda robot: robot.memory == 1]
groups, sizes = st.sampled_from(GROUPS), st.integers(-2, 5)
questions = st.one_of(
    st.builds(lambda who: lambda here: here.rank(who) // 2, groups),
    st.builds(lambda many, who: lambda here: here.among_lowest(many, who), sizes, groups),
    st.builds(
        lambda shares, who: lambda here: here.dealt_to(range(len(shares)), shares.__getitem__, who),
        st.lists(sizes, max_size=4),
        groups,
    ),
)
states = st.tuples(st.sampled_from([None, 1]), st.sampled_from([1, 2]), st.booleans())


@settings(max_examples=300)
@given(st.dictionaries(st.integers(1, 20), states, min_size=1), st.lists(questions, max_size=3))
def test_whatever_a_rule_asks(robots, asked):
    def rule(me, here):
        answers = []
        for question in asked:
            answers.append(question(here))
            if answers[-1] is None:
                return wait(tuple(answers))
        return leave(tuple(answers), 1)

    view = View(1, 2, regroup([Party((RobotId(n),), *state) for n, state in robots.items()]))
    assert by_robot(PartyByParty(rule).step(view)) == by_robot(RobotByRobot(rule).step(view))
