"""When the stages end. `l` is the longer side, and `L` is ceil(log2 n).

A team needs four slots a hop, one of them for a setback, and L more in all. A hop along the
boundary takes three rounds.
"""

from attrs import frozen

from reference.grid import Sides
from reference.parts.boundary import HOP_ROUNDS
from reference.two_waves.peeking import PEEK_ROUNDS

SLOT_ROUNDS = PEEK_ROUNDS + 1
"""A trial, and a hop if it is due. Slots run from round 1 without a break."""
TOUR_ROUNDS = 4 * PEEK_ROUNDS
EPOCH_ROUNDS = TOUR_ROUNDS + 2


@frozen
class Timetable:
    """The last round of each stage."""

    corners: int
    centre: int
    gathering: int
    base: int
    first_wave: int
    second_wave: int
    filling: int


def timetable(sides: Sides) -> Timetable:
    side, setbacks = HOP_ROUNDS * sides.long, SLOT_ROUNDS * sides.log_nodes
    half_way = 2 * SLOT_ROUNDS * sides.long
    column = side + 2 * half_way + setbacks
    corners = column + side
    centre = corners + 2 * sides.long + half_way + setbacks
    gathering = centre + EPOCH_ROUNDS * (4 * sides.log_nodes + 2)
    base = gathering + half_way + setbacks + 2 * side
    return Timetable(
        corners, centre, gathering, base, base + 2 * column, base + 4 * column, base + 5 * column
    )
