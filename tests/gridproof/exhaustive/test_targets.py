"""`verify` searches the targets. These tests see that the targets are worth searching."""

import pytest
from attrs import evolve

from gridproof.exhaustive.search import merge
from gridproof.exhaustive.shard import shards_of
from gridproof.exhaustive.targets import DEEP, QUICK
from gridproof.formats.scenario_file import validated
from invariants.monitor import check_run
from reference.memory import role_of

TARGETS = {target.name: target.scope for target in QUICK + DEEP}


def test_every_target_is_a_legal_scenario_with_a_name_of_its_own():
    assert len(TARGETS) == len(QUICK + DEEP)
    for scope in TARGETS.values():
        assert validated(scope.scenario) == scope.scenario


@pytest.mark.parametrize("name", [name for name, scope in TARGETS.items() if not scope.robots])
def test_a_given_placement_fills_the_grid_and_reaches_the_columns(name):
    scenario, roles = TARGETS[name].scenario, set()

    def note_roles(played, driver):
        roles.update(role_of(order.memory) for turn in played.turns for order in turn.orders)

    assert check_run(scenario, observers=[note_roles]).dispersed
    assert len(scenario.robots) == scenario.grid.sides.nodes
    in_column = {"oriented": "settler", "unoriented-two-waves": "homebound"}
    assert in_column.get(scenario.algorithm, "in-column") in roles


def test_a_target_refutes_the_papers_variant():
    scope = TARGETS["unoriented-faulty-3x3-2-robots"]
    scope = evolve(scope, scenario=evolve(scope.scenario, variant="paper"))
    outcome = merge(scope, {index: shard() for index, shard in enumerate(shards_of(scope))})
    assert "one-corner" in [violation.invariant for violation in outcome.violations]
