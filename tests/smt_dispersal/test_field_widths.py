"""The widths from which the bounds on memory are proved, beside the memories of real runs."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof.strategies import scenarios, sizes
from reference.grid import standard_grid
from reference.scenario import Scenario
from reference.variants import ALGORITHMS
from smt_models.unoriented import memory


@settings(max_examples=30)
@given(st.sampled_from(ALGORITHMS).flatmap(lambda name: scenarios(name, size=sizes(2, 7))))
def test_no_field_is_wider_than_listed(scenario):
    assert memory.misfit_in(scenario) is None


@pytest.mark.parametrize("size", [(4, 4), (3, 17), (16, 4)])
def test_the_fields_of_a_full_grid_are_no_wider_than_listed(size):
    robots = tuple((robot, (1, 1)) for robot in range(1, size[0] * size[1] + 1))
    for name in ALGORITHMS:
        assert memory.misfit_in(Scenario(name, standard_grid(*size), robots)) is None


def test_a_field_that_is_listed_too_narrow_is_noticed(monkeypatch):
    monkeypatch.setattr(memory, "_PORT", 1)
    assert "take more than" in memory.fields_fit()
