"""Pins the argument that counts the waves to runs that need more than one."""

from itertools import pairwise

import z3
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof.strategies import labelings
from invariants.bounds import bounds_of
from reference.parts.walker import Walker
from reference.scenario import Scenario
from reference.unoriented.column import Outbound
from smt_models.turns import turns_of
from smt_models.unoriented import corner
from tests.smt_dispersal.lives import can_hold, logarithms

SIDE = 9


@st.composite
def uneven_columns(draw):
    """A full grid on which single robots hold all columns but one or two."""
    grid, inner = draw(labelings(SIDE, SIDE)), range(1, SIDE - 1)
    free = draw(st.sets(st.sampled_from(inner), min_size=1, max_size=2))
    across = 0 if grid.directions((0, 0))[0] == "E" else 1
    singles = [(x, y) for x in inner for y in inner if (x, y)[across] not in free]
    starts = [(0, 0)] * (SIDE**2 - len(singles)) + singles
    calm = Scenario("unoriented-faulty", grid, tuple(enumerate(starts, start=1)))
    ends = bounds_of(calm).wave_ends
    first_wave = st.integers(ends[0] - ends.step + 2, ends[0])
    crashes = draw(st.dictionaries(st.integers(1, SIDE**2), first_wave, max_size=1))
    return evolve(calm, crashes=tuple(crashes.items()))


def waves_in(scenario):
    """For each wave, the robots on the corner and the teams that they send."""
    for turn in turns_of(scenario):
        errands = [o.memory.errand for o in turn.orders if isinstance(o.memory, Walker)]
        if turn.node == (0, 0) and errands and isinstance(errands[0], Outbound):
            yield sum(len(order.ids) for order in turn.orders), len(errands)


@settings(max_examples=4)
@given(uneven_columns())
def test_each_wave_does_as_the_count_supposes(scenario):
    queries, waves = {query.name: query for query in corner.wave_steps()}, list(waves_in(scenario))
    premises = [*queries["wave-halves"].premises, *queries["next-wave"].premises]
    assert len(waves) >= 2
    for wave, ((robots, teams), (left, lost)) in enumerate(pairwise(waves)):
        real = {corner.WAVE: wave, corner.COLUMNS: SIDE - 2, corner.ROBOTS: robots}
        real |= {corner.OPEN: teams, corner.LEFT: left, corner.LOST: lost}
        pins = [logarithms(scenario), *[term == value for term, value in real.items()]]
        assert left <= robots - lost * (robots // teams)
        assert can_hold(*premises, *pins)
        assert not can_hold(*pins, z3.Not(queries["next-wave"].goal))
