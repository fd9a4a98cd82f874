"""The tree that a probe searches, in the terms that an explorer sees: ports and degrees."""

from itertools import combinations, pairwise
from typing import Any

import z3
from attrs import frozen

from smt_models.lattice import Direction, Lattice, Point, direction
from smt_models.symbolic import all_of, any_of, term_of

STEPS = 4
SPINS = (1, 3)
"""A quarter turn to the left, and to the right."""


@frozen(eq=False)
class Step:
    """One edge of a walk: the port taken, and what is found at its other end."""

    port: z3.ArithRef
    entry: z3.ArithRef
    degree: z3.ArithRef
    at_home: z3.BoolRef


Walk = tuple[Step, ...]


@frozen(eq=False)
class Flank:
    """The port of a home at 90° to the port by which the probe leaves, if the grid has it."""

    port: z3.ArithRef
    exists: z3.BoolRef


def any_walk(name: str, steps: int = STEPS) -> Walk:
    def step(k: int) -> Step:
        port, entry, degree = (z3.Int(f"{name}_{part}_{k}") for part in ("port", "entry", "degree"))
        return Step(port, entry, degree, z3.Bool(f"{name}_home_{k}"))

    return tuple(map(step, range(1, steps + 1)))


def walk_along(lattice: Lattice, home: Point, headings: list[Direction]) -> Walk:
    node, steps = home, []
    for heading in headings:
        port, node = lattice.port(node, heading), lattice.moved(node, heading)
        entry = lattice.port(node, heading + 2)
        steps.append(Step(port, entry, lattice.degree(node), node.at(home)))
    return tuple(steps)


def any_headings(out: Direction, steps: int) -> list[Direction]:
    return [out, *(direction(f"heading_{k}") for k in range(2, steps + 1))]


def flanks_on(lattice: Lattice, home: Point, out: Direction) -> list[Flank]:
    return [Flank(lattice.port(home, out + s), lattice.leads(home, out + s)) for s in SPINS]


def closed(
    closures: tuple[Any, ...], flanks: list[Flank], marker_lives: z3.BoolRef | bool
) -> z3.BoolRef:
    """The closures are different flanks; as long as the marker lives, they are all of them."""
    ports = [term_of(port) for port in closures]
    genuine = [any_of(z3.And(f.exists, port == f.port) for f in flanks) for port in ports]
    complete = [
        z3.Implies(all_of([marker_lives, f.exists]), any_of(port == f.port for port in ports))
        for f in flanks
    ]
    return all_of([*genuine, *complete, *(a != b for a, b in combinations(ports, 2))])


@frozen(eq=False)
class Tree:
    """The walks from one home that begin with the port `first`. Two may go round a square."""

    first: z3.ArithRef
    squares: tuple[Walk, ...]
    flanks: list[Flank]
    narrow: z3.BoolRef
    """Whether the grid is two wide, so that no node has more than two ways onward."""

    @staticmethod
    def any() -> "Tree":
        names = ("left", "right")
        flanks = [Flank(z3.Int(f"{name}_flank"), z3.Bool(f"{name}_exists")) for name in names]
        return Tree(z3.Int("first"), tuple(map(any_walk, names)), flanks, z3.Bool("narrow"))

    @staticmethod
    def on(lattice: Lattice, home: Point, out: Direction) -> "Tree":
        turning = ([out + spin * turns for turns in range(STEPS)] for spin in SPINS)
        squares = tuple(walk_along(lattice, home, headings) for headings in turning)
        flanks = flanks_on(lattice, home, out)
        return Tree(lattice.port(home, out), squares, flanks, lattice.short == 2)

    def legal(self, walk: Walk) -> z3.BoolRef:
        """Each port exists and does not lead straight back."""
        onward = [
            z3.And(step.port >= 1, step.port <= last.degree, step.port != last.entry)
            for last, step in pairwise(walk)
        ]
        return all_of([walk[0].port == self.first, *onward])

    def squares_close(self) -> z3.BoolRef:
        left, right = self.flanks
        closing = [
            z3.Implies(flank.exists, z3.And(self.legal(square), square[-1].entry == flank.port))
            for square, flank in zip(self.squares, self.flanks, strict=True)
        ]
        differ = z3.Implies(z3.And(left.exists, right.exists), left.port != right.port)
        return all_of([*closing, differ])

    def holds(self, walk: Walk) -> z3.BoolRef:
        """What a grid guarantees of the node at the end of a legal walk."""
        last = walk[-1]
        facts = [
            last.degree <= z3.If(self.narrow, 3, 4),
            last.entry >= 1,
            last.entry <= last.degree,
        ]
        followed = []
        for square, flank in zip(self.squares, self.flanks, strict=True):
            alike = [a.port == b.port for a, b in zip(walk, square, strict=False)]
            followed.append(all_of([flank.exists, *alike]))
            twin = square[len(walk) - 1]
            same_node = z3.And(last.entry == twin.entry, last.degree == twin.degree)
            facts.append(z3.Implies(followed[-1], same_node))
        closes = any_of(followed if len(walk) == STEPS else [])
        return all_of([*facts, last.at_home == closes])


@frozen(eq=False)
class Place:
    """The explorer has just taken the walk's last edge: forwards if `outward`, else backwards."""

    walk: Walk
    outward: bool

    def has_tried(self, other: Walk) -> z3.BoolRef:
        """Walks are tried in the dictionary order of their ports."""
        earlier = z3.BoolVal(not self.outward)
        for own, theirs in reversed(list(zip(self.walk, other, strict=False))):
            earlier = z3.Or(theirs.port < own.port, z3.And(theirs.port == own.port, earlier))
        return earlier

    def rank(self, branches: int) -> z3.ArithRef:
        """The moves made so far, if every node had `branches` ways onward."""
        walk, depth = self.walk, len(self.walk)
        subtree = [2 * sum(branches**k for k in range(STEPS - level)) for level in range(STEPS)]
        rank = z3.IntVal(depth if self.outward else depth - 1 + subtree[depth - 1])
        for level in range(1, depth):
            port = walk[level].port
            rank += subtree[level] * z3.If(port > walk[level - 1].entry, port - 2, port - 1)
        return rank
