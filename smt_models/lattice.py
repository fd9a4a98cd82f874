"""A grid whose width, height and labeling are symbolic.

The labeling is an uninterpreted function from node and direction to port. Its axioms are stated
for each node that a query mentions, so no query needs a quantifier.
"""

from collections.abc import Callable, Sequence
from functools import wraps
from itertools import combinations
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeAlias, TypeVar, cast

import z3

from reference.grid import COMPASS, OFFSET, Grid, Node, directions_at
from smt_models.symbolic import all_of

Direction: TypeAlias = z3.BitVecRef
"""Two bits that index COMPASS. Adding 1 is a quarter turn, and adding 2 turns round."""

DIRECTIONS = range(len(COMPASS))
WEST, SOUTH, EAST, NORTH = DIRECTIONS

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Point(NamedTuple):
    x: z3.ArithRef
    y: z3.ArithRef

    def at(self, other: "Point") -> z3.BoolRef:
        return z3.And(self.x == other.x, self.y == other.y)


def point(name: str) -> Point:
    return Point(z3.Int(f"{name}_x"), z3.Int(f"{name}_y"))


def direction(name: str) -> Direction:
    return z3.BitVec(name, 2)


def by_direction(heading: Direction | int, values: Sequence[Any]) -> Any:
    if isinstance(heading, int):
        return values[heading % 4]
    west, south, east, north = values
    return z3.If(heading == 0, west, z3.If(heading == 1, south, z3.If(heading == 2, east, north)))


def _key(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_key, value))
    return ("term", value.get_id()) if isinstance(value, z3.AstRef) else value


def _remembered(
    method: Callable[Concatenate["Lattice", Arguments], Result],
) -> Callable[Concatenate["Lattice", Arguments], Result]:
    """Building terms is what takes the time, and every path asks for the same ones."""

    @wraps(method)
    def lookup(self: "Lattice", *arguments: Any) -> Any:
        key = (method.__name__, _key(arguments))
        if key not in self.built:
            # The arguments are kept alive, or Z3 could reuse their identities.
            self.built[key] = (arguments, cast(Any, method)(self, *arguments))
        return self.built[key][1]

    return cast(Any, lookup)  # type: ignore[no-any-return]


class Lattice:
    """`facts` collects the premises of one query: the axioms, and whatever is assumed."""

    def __init__(self, least_side: int = 3, oriented: bool = False) -> None:
        self.width, self.height = width, height = z3.Ints("width height")
        self.short = z3.If(width <= height, width, height)
        self.long = z3.If(width <= height, height, width)
        self.facts: list[z3.BoolRef] = [width >= least_side, height >= least_side]
        self.built: dict[object, tuple[object, Any]] = {}
        self.oriented = oriented
        self.sense = z3.If(z3.Bool("reversed"), z3.BitVecVal(3, 2), z3.BitVecVal(1, 2))
        """On an oriented grid, the quarter turn that leads from each port to the next."""
        integer = z3.IntSort()
        self._labels = [z3.Function(f"port_{name}", integer, integer, integer) for name in COMPASS]

    def assume(self, *facts: z3.BoolRef) -> None:
        self.facts += facts

    @_remembered
    def contains(self, node: Point) -> z3.BoolRef:
        return z3.And(node.x >= 0, node.x < self.width, node.y >= 0, node.y < self.height)

    @_remembered
    def ahead(self, node: Point, heading: Direction | int) -> z3.ArithRef:
        """How many hops there are to the edge of the grid."""
        x, y = node
        return by_direction(heading, [x, self.height - 1 - y, self.width - 1 - x, y])

    @_remembered
    def extent(self, heading: Direction | int) -> z3.ArithRef:
        """How many nodes a line in this direction has."""
        return by_direction(heading, [self.width, self.height] * 2)

    @_remembered
    def exits(self, node: Point) -> list[z3.BoolRef]:
        return [self.ahead(node, way) > 0 for way in DIRECTIONS]

    @_remembered
    def leads(self, node: Point, heading: Direction | int) -> z3.BoolRef:
        return by_direction(heading, self.exits(node))

    @_remembered
    def degree(self, node: Point) -> z3.ArithRef:
        return z3.If(self.interior(node), 4, z3.If(self.corner(node), 2, 3))

    @_remembered
    def interior(self, node: Point) -> z3.BoolRef:
        return z3.And(self.exits(node))

    @_remembered
    def corner(self, node: Point) -> z3.BoolRef:
        west, south, east, north = self.exits(node)
        return z3.Not(z3.Or(z3.And(west, east), z3.And(south, north)))

    @_remembered
    def side(self, node: Point) -> z3.BoolRef:
        return z3.Not(z3.Or(self.interior(node), self.corner(node)))

    @_remembered
    def along(self, node: Point, heading: Direction) -> z3.BoolRef:
        """Whether the line through `node` in this direction is a side of the grid."""
        return z3.Not(z3.And(self.leads(node, heading + 1), self.leads(node, heading - 1)))

    @_remembered
    def circling(self, node: Point, heading: Direction, spin: Direction) -> z3.BoolRef:
        """Whether this heading follows the boundary so as to turn by `spin` at the next corner."""
        return z3.And(z3.Or(spin == 1, spin == 3), z3.Not(self.leads(node, heading - spin)))

    @_remembered
    def moved(self, node: Point, heading: Direction | int, hops: z3.ArithRef | int = 1) -> Point:
        x, y = node
        return Point(
            by_direction(heading, [x - hops, x, x + hops, x]),
            by_direction(heading, [y, y + hops, y, y - hops]),
        )

    @_remembered
    def port(self, node: Point, heading: Direction | int) -> z3.ArithRef:
        return by_direction(heading, self._ports(node))

    @_remembered
    def has_port(self, node: Point, port: z3.ArithRef) -> z3.BoolRef:
        return z3.And(port >= 1, port <= self.degree(node))

    @_remembered
    def heading(self, node: Point, port: z3.ArithRef | int) -> Direction:
        """Where a port leads, if the node has it."""
        found, ports = z3.BitVecVal(NORTH, 2), self._ports(node)
        for way in (EAST, SOUTH, WEST):
            found = z3.If(ports[way] == port, z3.BitVecVal(way, 2), found)
        return found

    @_remembered
    def _ports(self, node: Point) -> list[z3.ArithRef]:
        """The port of each direction, and 0 where the grid ends."""
        ports, exits = [label(*node) for label in self._labels], self.exits(node)
        axioms = [
            z3.If(there, self.has_port(node, port), port == 0)
            for there, port in zip(exits, ports, strict=True)
        ]
        axioms += [z3.Or(a == 0, a != b) for a, b in combinations(ports, 2)]
        if self.oriented:
            axioms += [self._in_turn(node, ports, way) for way in DIRECTIONS]
        self.facts.append(z3.Implies(self.contains(node), z3.And(axioms)))
        return ports

    def _in_turn(self, node: Point, ports: list[z3.ArithRef], way: int) -> z3.BoolRef:
        """Directions a quarter turn apart have successive ports. That fixes the whole cycle."""
        a, b, degree = ports[way], ports[(way + 1) % 4], self.degree(node)
        rising = z3.If(a == degree, b == 1, b == a + 1)
        falling = z3.If(b == degree, a == 1, a == b + 1)
        return z3.Or(a == 0, b == 0, z3.If(self.sense == 1, rising, falling))

    def pinned(self, grid: Grid) -> z3.BoolRef:
        """The lattice is this very grid."""
        labels = [
            label(*node) == grid.directions(node).find(name) + 1
            for node in grid.nodes()
            for label, name in zip(self._labels, COMPASS, strict=True)
        ]
        return all_of([self.width == grid.width, self.height == grid.height, *labels])

    def grid_in(self, model: z3.ModelRef, width: int, height: int, origin: Node = (0, 0)) -> Grid:
        """The part of a model's grid that begins at `origin`.

        A node keeps the model's order of directions as far as the model has one.
        """
        sense = -1 if self.oriented and value_in(model, self.sense) == 3 else 1

        def directions(x: int, y: int) -> str:
            present = directions_at(width, height, (x, y))[::sense]
            place = (x + origin[0], y + origin[1])
            ports = {d: value_in(model, self._labels[COMPASS.index(d)](*place)) for d in present}
            ordered = "".join(sorted(present, key=lambda d: ports[d] or len(COMPASS) + 1))
            return present if self.oriented and ordered not in present * 2 else ordered

        rows = (tuple(directions(x, y) for x in range(width)) for y in range(height))
        return Grid(width, height, tuple(rows))


def value_in(model: z3.ModelRef, term: z3.ExprRef) -> int:
    value = model.eval(term, model_completion=True)
    return int(z3.is_true(value) if z3.is_bool(value) else value.as_long())


def neighbour(node: Node, way: int) -> Node:
    dx, dy = OFFSET[COMPASS[way % 4]]
    return node[0] + dx, node[1] + dy
