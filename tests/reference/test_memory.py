from dataclasses import dataclass
from enum import Enum

import pytest
from attrs import frozen
from hypothesis import given, settings
from hypothesis import strategies as st

from invariants.bounds import bounds_of
from reference.grid import Grid, Sides
from reference.memory import Encoded, MemoryMeter, bits_of, role_of
from reference.model import RobotId
from reference.oriented.algorithm import Settler
from reference.parts.boundary import Hop
from reference.parts.ladder import Rambler
from reference.parts.probe import Probe
from reference.parts.team import Explorer, Team
from reference.parts.walker import Walker
from reference.scenario import Scenario
from reference.unoriented.column import Base, InColumn, Mission
from reference.unoriented.corners import Crossing, ToCorner

Colour = Enum("Colour", "RED GREEN BLUE")


class Count(int):
    pass


@frozen
class Empty:
    pass


@dataclass(frozen=True)
class Pair:
    left: object
    right: object


@pytest.mark.parametrize(
    ("memory", "bits"),
    [
        (None, 1),
        (True, 1),
        (0, 1),
        (8, 4),
        (-8, 5),
        (Count(8), 4),
        (RobotId(2**30), 3),
        (Colour.BLUE, 2),
        (0.5, 64),
        ("ab", 16),
        ((4, 4), 9),
        (frozenset({1}), 3),
        (Empty(), 5),
        (Pair(Empty(), 3), 12),
    ],
)
def test_bits(memory, bits):
    assert MemoryMeter(robots=5).bits(memory) == bits_of(memory, id_bits=3) == bits


def nested(parts):
    lists = st.lists(parts, max_size=6)
    records = st.builds(Pair, parts, parts) | st.builds(Crossing, lists.map(tuple))
    return records | lists.map(tuple) | lists.map(frozenset)


ALIKE = [None, 0, False, 1, True, 1.0, RobotId(1), Count(1), -1, -4, 2**40, "", Colour.RED, Empty()]


@settings(max_examples=40)
@given(st.lists(st.recursive(st.sampled_from(ALIKE), nested, max_leaves=12), max_size=4))
def test_the_meter_counts_what_the_definition_does(memories):
    meter = MemoryMeter(robots=5)
    for memory in [*memories, *map(Pair, memories, ALIKE), *memories]:
        assert meter.held(memory) == 3 + bits_of(memory, 3)


def test_a_memory_that_cannot_be_counted_is_refused():
    with pytest.raises(TypeError, match="cannot hold a list"):
        MemoryMeter(1).bits(Pair([], 0))


def test_the_meter_is_not_misled_by_values_that_are_gone():
    meter = MemoryMeter(1)
    assert all(meter.bits((1,) * (n % 7)) == 1 + 2 * (n % 7) for n in range(5000))
    assert all(meter.bits(Pair(Pair(2**n, 0), 0)) == n + 13 for n in range(20, 5000))


def test_roles():
    assert role_of(None) == "starting"
    assert role_of(Crossing(), halted=True) == "settled"
    assert role_of(Walker(ToCorner(), Hop(1))) == "to-corner"


@pytest.mark.parametrize("algorithm", ["oriented", "unoriented", "unoriented-faulty"])
@pytest.mark.parametrize("long", [3, 4, 7, 16, 100, 1000, 10**5])
@pytest.mark.parametrize("short", [2, 3, None])
def test_the_widest_roles_fit_the_bound_with_every_field_at_its_largest(algorithm, short, long):
    short = short or long
    bounds = bounds_of(Scenario(algorithm, Grid(long, short, ()), ()))

    def explorer(errand):
        return Explorer(Team(RobotId(1), 4, bounds.rounds, errand), Probe((4, 4, 4), True, (4, 4)))

    if short == 2:
        widest = [explorer(Rambler())]
    elif algorithm == "oriented":
        widest = [Settler(-1, long, short, Sides(short, long))]
    elif algorithm == "unoriented":
        widest = [explorer(InColumn(Mission(Base(2, long), long, False, long), 3))]
    else:
        mission = Mission(Base(2, long, 2**long - 1), long, True)
        widest = [explorer(InColumn(mission, 3)), explorer(Crossing((4,) * long))]
    assert max(map(MemoryMeter(short * long).held, widest)) <= bounds.memory_bits


def test_a_memory_from_another_language_brings_its_own_size_and_role():
    memory = Encoded('{"role": "scout"}')
    memory.bits, memory.role = 9, "scout"
    assert (MemoryMeter(1).bits(memory), role_of(memory)) == (9, "scout")
    assert repr(memory) == '{"role": "scout"}'
