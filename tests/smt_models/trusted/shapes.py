"""Classes, constants and functions for the small programs."""

from enum import StrEnum

from attrs import frozen

from reference.model import RobotId

LIMIT = 3
PAIR = (1, 2)


class Colour(StrEnum):
    RED = "red"
    BLUE = "blue"


WARM, ALL_COLOURS = frozenset({Colour.RED}), frozenset(Colour)
SIZES = {"small": 1, "large": 9}


@frozen
class Unit:
    pass


@frozen
class Point:
    x: int
    y: int = 7

    @property
    def total(self):
        return self.x + self.y

    def moved(self, by=1):
        return Point(self.x + by, self.y)


@frozen
class Twin:
    """Has the fields of a Point, but equals none."""

    x: int
    y: int


@frozen
class Box:
    inside: object
    shut: bool = False
    trail: tuple[int, ...] = ()


@frozen
class Badge:
    owner: RobotId
    at: Point


ORIGIN = Point(0, 0)


def difference(first, second=10):
    return first - second


def adder(number):
    return lambda other: other + number


def positive(number):
    assert number > 0
    return number
