"""The formal statements have the bounds and the deadlines that `gridproof run` checks."""

from itertools import product

import pytest

from invariants.catalog import invariants_for
from invariants.monitor import setting_of
from reference.grid import Grid
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, TWO_WAVES
from smt_models.evaluation import Model
from smt_models.trusted import run
from smt_models.trusted.counting import ID_LIMIT
from smt_models.trusted.run import p, q, r, s, t
from smt_models.trusted.theorems import deadlines, most_bits, statements

SIDES = (2, 3, 4, 5, 8, 9, 16, 33, 1000)
BY_CONSTRUCTION = {"halted-stay", "conservation", "census"}
TIMED = {
    *("boundary-walk", "reach-corner", "singletons", "one-corner"),
    *("quadrants", "centre", "wave-returns", "round-bound"),
}
COROLLARIES = {"termination", "one-crowd"}


def settings(algorithm, sides):
    for width, height, knows in product(sides, sides, {True, algorithm == TWO_WAVES}):
        yield setting_of(Scenario(algorithm, Grid(width, height, ()), (), knows_size=knows))


def model_of(scenario, halted=False):
    """Robot 1 stays on a side for ever, so each statement fails just when it is due."""
    meanings = {
        run.WIDTH.symbol: lambda: scenario.grid.width,
        run.HEIGHT.symbol: lambda: scenario.grid.height,
        run.KNOWS_SIZE.symbol: lambda: scenario.knows_size,
        ID_LIMIT.symbol: lambda: 2,
        run.placed: lambda _: True,
        run.y: lambda *_: 1,
        run.halted: lambda *_: halted,
    }
    return Model(meanings)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_bounds_on_rounds_and_memory(algorithm):
    for setting in settings(algorithm, SIDES):
        value_of = model_of(setting.scenario).at({})
        assert value_of(deadlines(algorithm)[2]) == setting.bounds.rounds
        assert value_of(most_bits(algorithm)) == setting.bounds.memory_bits
        assert setting.bounds.probe_rounds == 80


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_statement_is_due_when_its_invariant_is(algorithm):
    claims = statements(algorithm)
    for setting in settings(algorithm, (2, 3, 4, 5)):
        due = {invariant.name: invariant.rounds for invariant in invariants_for(setting)}
        assert set(due) - set(claims) <= BY_CONSTRUCTION | COROLLARIES
        if setting.scenario.grid.height == 2:
            continue
        times = {
            0,
            *(time + d for rounds in due.values() for time in rounds or () for d in (-1, 0)),
        }
        for name in TIMED.intersection(claims):
            model = model_of(setting.scenario, halted=name == "singletons")
            waves = range(len(setting.bounds.wave_ends) + 2 if name == "wave-returns" else 1)
            frames = ({r: 1, q: 1, p: 1, t: time, s: wave} for time in times for wave in waves)
            failing = {frame[t] for frame in frames if not model.at(frame)(claims[name])}
            assert failing == set(due.get(name, ())), (name, setting.scenario)
