"""The arithmetic of Algorithm 1: turns, quadrants, cells and deadlines.

On an oriented grid, always leaving by the entry port plus one follows the boundary in one
direction, and minus one in the other. That sign is a walker's `turn`.
"""

from attrs import frozen

from reference.grid import CORNER, Port, Sides


def rotate(port: Port, steps: int, degree: int) -> Port:
    return (port - 1 + steps) % degree + 1


@frozen
class Bearings:
    """What a robot knows of the corner it is on."""

    forward: Port
    """The port whose side is followed with turn +1."""
    ahead: int
    """The number of nodes on that side."""
    behind: int
    """The number of nodes on the other side."""

    @property
    def sides(self) -> Sides:
        return Sides(min(self.ahead, self.behind), max(self.ahead, self.behind))

    def turn(self, port: Port) -> int:
        return 1 if port == self.forward else -1

    def lengths(self, port: Port) -> tuple[int, int]:
        """The length of the side that `port` leads along, then of the other side."""
        return (self.ahead, self.behind) if port == self.forward else (self.behind, self.ahead)


def bearings_on_arrival(entry: Port, turn: int, walked: int, other: int) -> Bearings:
    """The bearings of a corner reached along a side of `walked` nodes."""
    if turn == 1:
        return Bearings(rotate(entry, 1, CORNER), other, walked)
    return Bearings(entry, walked, other)


def has_centre(sides: Sides) -> bool:
    return sides.nodes % 2 == 1


def quadrant(ahead: int, behind: int) -> tuple[int, int]:
    """How far a corner's quadrant reaches along the side ahead and along the side behind.

    Each side is ahead of one of its corners and behind the other, so the halves add up.
    """
    return (ahead + 1) // 2, behind // 2


def cell_of(rank: int, robots: int, columns: int) -> tuple[int, int]:
    """The column and the depth in it for the robot with `rank` lower IDs on its corner."""
    quota = (robots + columns - 1) // columns
    return rank // quota, rank % quota


@frozen
class Timetable:
    """The last round of each stage."""

    corners: int
    centre: int
    """Used only on a grid that has a centre."""
    gathered: int


def timetable(sides: Sides, knows_size: bool) -> Timetable:
    long = sides.long
    measuring = 0 if knows_size and sides.is_square else sides.short + long
    corners = 2 * long + measuring
    gathering = 2 * long + measuring if has_centre(sides) else 3 * long
    return Timetable(corners, corners + long, corners + gathering)
