"""An oriented grid of any size, with the deadlines and quadrants that Algorithm 1 has on it."""

from collections.abc import Callable
from functools import cache
from typing import Any

import z3

from reference import variants
from reference.grid import Sides
from reference.oriented.geometry import Bearings, quadrant
from reference.variants import ORIENTED, REPAIRS_OF, Rules
from smt_models.lattice import Direction, Lattice, Point
from smt_models.stated import setting, sides_with, stated_bounds
from smt_models.symbolic import decide, evaluate, number, term_of

KNOWS_SIZE, REPAIRED = z3.Bools("knows_size repaired")


def chosen_rules() -> Rules:
    """Forks on the variant."""
    return Rules(REPAIRS_OF[ORIENTED] if decide(REPAIRED) else frozenset())


class World(Lattice):
    def __init__(self) -> None:
        super().__init__(least_side=2, oriented=True)
        self.wide = self.short >= 3
        self.odd = z3.And(self.width % 2 == 1, self.height % 2 == 1)
        self.sides = Sides(number(self.short), number(self.long))
        # The paper's variant is covered where it is right.
        self.assume(z3.Or(REPAIRED, z3.And(self.wide, self.width % 2 == self.height % 2)))

    def bounds(self) -> Any:
        """Forks."""
        sides = sides_with(self.short, self.long)
        variant = variants.REPAIRED if decide(REPAIRED) else variants.PAPER
        return stated_bounds(setting(ORIENTED, sides, variant, decide(KNOWS_SIZE)))

    def spin(self, turn: int) -> Direction:
        """The quarter turn that a robot with this `turn` makes on a corner."""
        return z3.If(term_of(turn) == 1, self.sense, -self.sense)

    def follows(self, node: Point, heading: Direction, turn: int) -> z3.BoolRef:
        """Whether `turn` is the one that keeps a robot with this heading on the boundary."""
        return z3.And(is_turn(turn), self.circling(node, heading, self.spin(turn)))

    def is_forward(self, node: Point, port: int) -> z3.BoolRef:
        return z3.And(
            self.corner(node),
            self.has_port(node, term_of(port)),
            self.circling(node, self.heading(node, term_of(port)), self.sense),
        )

    def bears_out(self, node: Point, bearings: Bearings) -> z3.BoolRef:
        forward = self.heading(node, term_of(bearings.forward))
        return z3.And(
            self.is_forward(node, bearings.forward),
            term_of(bearings.ahead) == self.extent(forward),
            term_of(bearings.behind) == self.extent(forward + 1),
        )

    def has_sides(self, sides: Sides) -> z3.BoolRef:
        return z3.And(term_of(sides.short) == self.short, term_of(sides.long) == self.long)

    def corners(self) -> list[Point]:
        zero = z3.IntVal(0)
        return [Point(x, y) for x in (zero, self.width - 1) for y in (zero, self.height - 1)]

    def opposite(self, corner: Point) -> Point:
        return Point(self.width - 1 - corner.x, self.height - 1 - corner.y)

    def reach(self, corner: Point, heading: Direction) -> z3.ArithRef:
        """How many nodes of one of its sides a corner fills. With a centre, it fills them all."""
        length, other = self.extent(heading), self.extent(heading + 1)
        ahead = evaluate(lambda *sides: quadrant(*sides)[0], length, other)
        behind = evaluate(lambda *sides: quadrant(*sides)[1], other, length)
        share = z3.If(self.circling(corner, heading, self.sense), ahead, behind)
        return z3.If(self.odd, length, share)


def is_turn(turn: int) -> z3.BoolRef:
    return z3.Or(term_of(turn) == 1, term_of(turn) == -1)


def _stated(read: Callable[[Any], object]) -> z3.ArithRef:
    """A number from the stated bounds. It is arbitrary on a grid for which they have none."""
    world = World()
    return z3.simplify(evaluate(lambda: read(world.bounds()), facts=world.facts))


@cache
def end_of(stage: str) -> z3.ArithRef:
    return _stated(lambda bounds: bounds.end_of(stage))


@cache
def keepers_wait_until() -> z3.ArithRef:
    return _stated(lambda bounds: bounds.stages[-2].last if len(bounds.stages) > 1 else None)
