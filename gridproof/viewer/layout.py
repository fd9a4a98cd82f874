"""Where robots and their labels go on a node. The page is given the same table as `LAYOUT`.

Lengths are in cells, from the node's centre. All that belongs to a node stays inside its cell, so
no crowding can make labels overlap or leave the grid.
"""

from collections import defaultdict
from typing import NamedTuple

from gridproof.viewer.recording import Robots
from gridproof.viewer.svg import BAD, DIFFERS, INK, SOFT

DETAILED = 52
"""The least cell, in pixels, that has port numbers and several tokens on its node."""
LEGIBLE = 6
"""The least size of a label, in pixels."""
LETTER = 0.72
"""The width of a bold digit in a wide font, for size 1."""
NODE, SMALL_NODE = 0.31, 0.4
"""Half a node's side."""
TRAIL, CLOSED, INFERRED = "#a5c8f2", "#fdeccb", "#0b7a57"


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Seat(NamedTuple):
    x: float
    y: float
    radius: float
    badge: Box | None = None
    """For the size of a crowd. Without one, a crowd shows its size in place of its least ID."""


_UPPER_ROW = Seat(-0.17, -0.145, 0.11, Box(0.13, -0.145, 0.33, 0.2))
_UPPER = (Seat(-0.15, -0.14, 0.12), Seat(0.15, -0.14, 0.12))
_LOWER = (Seat(-0.15, 0.15, 0.12), Seat(0.15, 0.15, 0.12))
SEATS: dict[str, tuple[Seat, ...]] = {
    "small": (Seat(0, 0, 0.37),),
    "small crowded": (Seat(0, -0.17, 0.26, Box(0, 0.3, 0.92, 0.32)),),
    "1": (Seat(0, 0, 0.19),),
    "1 crowded": (Seat(0, -0.11, 0.155, Box(0, 0.18, 0.56, 0.2)),),
    "2": (Seat(-0.155, 0, 0.13), Seat(0.155, 0, 0.13)),
    "2 crowded": (_UPPER_ROW, Seat(-0.17, 0.145, 0.11, Box(0.13, 0.145, 0.33, 0.2))),
    "3": (*_UPPER, Seat(0, 0.15, 0.12)),
    "3 crowded": (_UPPER_ROW, *_LOWER),
    "4": (*_UPPER, *_LOWER),
}
"""By the number of tokens. The largest crowd has the first seat."""

CROSSES = {
    "detailed": Seat(-0.405, -0.25, 0.065, Box(-0.42, -0.43, 0.42, 0.18)),
    "occupied": Seat(-0.42, -0.42, 0.09),
    "empty": Seat(0, 0, 0.24),
}
"""Where robots have crashed. The badge names them."""


def for_the_page() -> dict[str, object]:
    sizes = {"DETAILED": DETAILED, "LEGIBLE": LEGIBLE, "LETTER": LETTER}
    shapes = {"NODE": NODE, "SMALL_NODE": SMALL_NODE, "SEATS": SEATS, "CROSSES": CROSSES}
    inks = {"INK": INK, "SOFT": SOFT, "BAD": BAD, "DIFFERS": DIFFERS}
    return {**sizes, **shapes, **inks, "TRAIL": TRAIL, "CLOSED": CLOSED, "INFERRED": INFERRED}


def tokens_of(parties: list[tuple[Robots, str]], room: int) -> list[tuple[Robots, str]]:
    """A token for each robot if there is room, else for each role, else for the rest together."""
    if sum(len(ids) for ids, _ in parties) <= room:
        return sorted(((robot,), role) for ids, role in parties for robot in ids)
    by_role: defaultdict[str, list[int]] = defaultdict(list)
    for ids, role in parties:
        by_role[role] += ids
    ranked = sorted(by_role, key=lambda role: -len(by_role[role]))
    for role in ranked[room:]:
        by_role[ranked[room - 1]] += by_role[role]
    return [(tuple(sorted(by_role[role])), role) for role in ranked[:room]]


def seats_for(counts: list[int], cell: float) -> tuple[Seat, ...]:
    """With badges, if there is a crowd and they can be read."""
    name = str(len(counts)) if cell >= DETAILED else "small"
    crowded = SEATS.get(f"{name} crowded") if counts[0] > 1 else None
    badge = crowded[0].badge if crowded else None
    return crowded if crowded and badge and badge_size(counts[0], badge, cell) else SEATS[name]


def badge_size(count: int, badge: Box, cell: float) -> float:
    return fitted([f"×{count}"], badge.width * cell - 1, min(14, badge.height * cell * 0.9))[1]


def token_label(count: int, robot: int, seat: Seat, cell: float) -> tuple[str, float]:
    name = str(robot) if robot < 100_000 else f"…{str(robot)[-3:]}"
    choices = [name] if count == 1 or seat.badge else [f"×{count}", "+"]
    radius = seat.radius * cell
    label = fitted(choices, 1.8 * radius, 1.15 * radius)
    # However small it is, a crowd must not pass for one robot.
    return label if label[1] or len(choices) == 1 else ("+", 1.8 * radius)


def crash_label(robots: list[int], badge: Box, cell: float) -> tuple[str, float]:
    choices = [",".join(map(str, robots)), f"×{len(robots)}"]
    return fitted(choices, min(36, badge.width * cell), min(12, badge.height * cell))


def fitted(choices: list[str], width: float, height: float) -> tuple[str, float]:
    """The first of the texts that can be read in this room, and its size; or else nothing."""
    sized = ((text, min(height, width / (LETTER * len(text)))) for text in choices)
    return next((label for label in sized if label[1] >= LEGIBLE), ("", 0))
