"""The memories that pass from one part of the algorithm to another."""

from attrs import frozen

from reference.grid import Port
from reference.rule import Robot
from reference.two_waves.bearing import Bearing


@frozen
class ToBoundary:
    """The errand of Stages 1 and 4."""


@frozen
class ToCentre:
    hops_left: int


@frozen
class Sweep:
    """Down a column and back, collecting its residents."""

    port: Port
    """The port of the base that leads to the columns."""
    column: int
    homeward: Port = 0
    """The port at the head of the column that leads towards the base."""
    returning: bool = False


@frozen
class Fill:
    """Down an empty column, leaving a robot on each node."""


@frozen
class Course:
    """What all of a team remember alike."""

    errand: ToBoundary | ToCentre | Sweep | Fill
    bearing: Bearing
    setbacks: int = 0
    """One more for each trial that a crash spoils, and one fewer for each hop, down to 0."""


@frozen
class Ticket:
    """One robot's share of the record of the first wave: two cleared columns, or 0 for none."""

    one: int = 0
    other: int = 0


@frozen
class Crossing:
    """One of a team, between two trials."""

    course: Course
    ticket: Ticket


@frozen
class Resident:
    """Alone on an interior node. It joins whoever comes, and halts only at the last deadline."""


@frozen
class Central:
    """On a central node, between two epochs."""


@frozen
class Base:
    """Waits on a corner."""

    port: Port
    """Leads along a short side. The columns begin there, and are numbered from 1."""
    column: int
    """The one that this robot has come back from, or 0."""
    ticket: Ticket


def is_crossing(robot: Robot) -> bool:
    return isinstance(robot.memory, Crossing)


def is_central(robot: Robot) -> bool:
    return isinstance(robot.memory, Central)


def is_resident(robot: Robot) -> bool:
    return isinstance(robot.memory, Resident)
