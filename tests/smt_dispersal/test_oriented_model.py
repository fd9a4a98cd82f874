"""Pins the steps of the induction for Algorithm 1 to real runs."""

from functools import cache
from random import Random

import z3
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof.scenarios.generate import random_grid, random_robots
from gridproof.strategies import scenarios, sizes
from reference.model import ids_of
from reference.oriented.algorithm import Spiller
from reference.oriented.approach import Cornered, Keeper
from reference.oriented.geometry import cell_of
from reference.scenario import Scenario, built_in_algorithm
from smt_models.oriented import steps
from smt_models.oriented.invariant import CELL, REFUSES, ROLES
from smt_models.oriented.world import KNOWS_SIZE, REPAIRED
from smt_models.records import same, shape_of
from smt_models.symbolic import all_of, any_of
from tests.smt_dispersal.lives import can_hold, is_at, lives_in

ROLE_OF = {shape_of(memory): role for role, memory in ROLES.items()}


@cache
def model_of(role):
    step = steps.Step(role, any_axes=True)
    outcomes = [(case, outcome.orders[0]) for case, outcome in step.outcomes()]
    return step, [(case, order, step.after(order)) for case, order in outcomes]


def company_of(scenario, robot, moment):
    """The robot's rank among its peers, and what the stand-ins for the corner's sums return."""
    view, memory, rules = moment.turn.view, moment.party.memory, built_in_algorithm(scenario)
    keepers = ids_of(party for party in view.active if isinstance(party.memory, Keeper))
    peers, pins = moment.party.ids, []
    if isinstance(memory, Keeper):
        peers, bearings = keepers, memory.bearings
        longer = max((1, 2), key=lambda port: bearings.lengths(port)[0])
        cell = cell_of(peers.index(robot), len(peers), rules.columns(bearings, longer))
        pins += [cell[0] == steps.COLUMN, cell[1] == steps.DEPTH]
    elif isinstance(memory, Cornered | Spiller):
        peers = ids_of(p for p in view.active if isinstance(p.memory, Cornered | Spiller))
        kept = [order.memory for order in moment.turn.orders if isinstance(order.memory, Keeper)]
        if kept:
            pins.append(rules.capacity(kept[0].bearings) - len(keepers) == steps.CAPACITY)
        else:
            pins.append(steps.CAPACITY == 0)
    return [*pins, peers.index(robot) == steps.RANK, len(peers) == steps.ROBOTS]


def same_order(one, other):
    return same(evolve(one, ids=()), evolve(other, ids=()))


def check_step(scenario, robot, life, moment, labeling):
    grid, real, node = scenario.grid, moment.order, moment.turn.node
    step, outcomes = model_of(ROLE_OF[shape_of(moment.party.memory)])
    refusing = {past.turn.node for past in life if isinstance(past.order.memory, Spiller)}
    corners = [corner for corner in grid.nodes() if grid.degree(corner) == 2]
    pins = [
        labeling,
        scenario.knows_size == KNOWS_SIZE,
        (scenario.variant == "repaired") == REPAIRED,
        is_at(steps.NODE, node),
        moment.round == steps.NOW,
        same(step.before.memory, moment.party.memory),
        *[REFUSES(*corner) == (corner in refusing) for corner in corners],
        *company_of(scenario, robot, moment),
    ]
    if moment.party.entry is not None:
        pins.append(moment.heading(grid) == steps.HEADING)
    # A keeper's cell is settled only when it sets out, since a crash changes the ranks.
    if life[-1].order.halts and not isinstance(real.memory, Keeper):
        pins.append(is_at(CELL, life[-1].turn.node))
    target = node if real.port is None else grid.follow(node, real.port)[0]
    agrees = any_of(
        all_of([case, same_order(order, real), is_at(after.node, target)])
        for case, order, after in outcomes
        if shape_of(order.memory) == shape_of(real.memory)
    )
    place = f"robot {robot} as {step.role} in round {moment.round}"
    assert can_hold(*step.world.facts, *pins), f"the invariant fails for {place}"
    assert not can_hold(*step.world.facts, *pins, z3.Not(agrees)), f"the model differs for {place}"


def check_run(scenario, each_kind_once=None):
    """Compares one step of each kind, and returns the roles that the run has."""
    seen = set() if each_kind_once is None else each_kind_once
    lives, labeling = lives_in(scenario), model_of("start")[0].world.pinned(scenario.grid)
    for robot, life in reversed(lives.items()):
        for moment in life:
            role, order = ROLE_OF[shape_of(moment.party.memory)], moment.order
            if role == "narrow":
                assert moment.round <= 6 * scenario.grid.sides.long
                break
            kind = (role, moment.turn.view.degree, shape_of(order.memory), order.halts)
            if kind not in seen:
                seen.add(kind)
                check_step(scenario, robot, life, moment, labeling)
    return {kind[0] for kind in seen}


@settings(max_examples=10)
@given(st.booleans().flatmap(lambda knows: scenarios("oriented", knows_size=knows, size=sizes())))
def test_the_model_moves_as_the_repaired_interpreter_does(scenario):
    check_run(scenario)


@settings(max_examples=3)
@given(scenarios("oriented", variant="paper", size=st.sampled_from([(4, 4), (5, 5), (4, 6)])))
def test_the_model_moves_as_the_paper_variant_does(scenario):
    check_run(scenario)


def test_every_step_of_the_induction_is_compared_with_a_run():
    rng, seen = Random(1), set()
    for width, height in [(2, 5), (3, 3), (4, 5), (7, 5), (6, 6)]:
        for placement in ("scattered", "heap"):
            grid = random_grid(rng, width, height, oriented=True)
            robots = random_robots(rng, grid, width * height, placement)
            scenario = Scenario("oriented", grid, robots, knows_size=placement == "heap")
            roles = check_run(scenario, seen)
    assert roles == ROLES.keys() - {"narrow"}
