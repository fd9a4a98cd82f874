"""The probe unrolled round by round, in bit-vectors: a second route, for the smallest grid.

It shares nothing with the induction. Its round is written out by hand, and proved equal to
`advance`.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

import z3

from reference.grid import COMPASS, OPPOSITE, Grid, Node, directions_at
from reference.parts import probe
from smt_models.lattice import neighbour
from smt_models.query import HAND_MODEL, LOOK_ALIKE, Contract, Query
from smt_models.symbolic import all_of, always, any_of, choose, decide, number, term_of

BITS = 3
PORTS = range(1, 5)
ROUNDS = {3: 18, 4: 48}
"""The longest probe for each side, so that no round is unrolled in vain."""


class State(NamedTuple):
    """A `Probe`. Only the first `depth` ports of the path and `found` closures count."""

    depth: z3.BitVecRef
    found: z3.BitVecRef
    outward: z3.BoolRef
    path: list[z3.BitVecRef]
    closures: list[z3.BitVecRef]

    def terms(self) -> list[z3.ExprRef]:
        return [self.depth, self.found, self.outward, *self.path, *self.closures]


def _small(name: str) -> z3.BitVecRef:
    return z3.BitVec(name, BITS)


def _constant(value: int) -> z3.BitVecRef:
    return z3.BitVecVal(value, BITS)


def _state(name: str) -> State:
    path = [_small(f"{name}_path_{k}") for k in range(3)]
    closures = [_small(f"{name}_closure_{k}") for k in range(2)]
    outward = z3.Bool(f"{name}_outward")
    return State(_small(f"{name}_depth"), _small(f"{name}_found"), outward, path, closures)


def _select(cases: list[tuple[z3.BoolRef, Any]], otherwise: Any) -> Any:
    for condition, value in reversed(cases):
        otherwise = z3.If(condition, value, otherwise)
    return otherwise


def _advance(
    state: State, degree: z3.BitVecRef, entry: z3.BitVecRef, at_marker: z3.BoolRef
) -> tuple[State, z3.BitVecRef]:
    """The next state and the port to take, which is 0 once the probe is over."""
    depth, found, outward, path, closures = state
    level = z3.If(outward, depth + 1, depth)
    kept = _select([(depth == k + 1, port) for k, port in enumerate(path)], _constant(0))
    back, after = z3.If(outward, entry, kept), z3.If(outward, 0, entry)
    onward = z3.If(after + 1 == back, after + 2, after + 1)
    descends = z3.And(level != 0, level != 4, z3.ULE(onward, degree))
    closes = z3.And(level == 4, at_marker)
    following = State(
        z3.If(z3.Or(descends, level == 0), level, level - 1),
        z3.If(closes, found + 1, found),
        descends,
        [z3.If(z3.And(outward, depth == k), entry, port) for k, port in enumerate(path)],
        [z3.If(z3.And(closes, found == k), entry, port) for k, port in enumerate(closures)],
    )
    return following, z3.If(descends, onward, back)


def _as_int(term: z3.BitVecRef) -> z3.ArithRef:
    return _select([(term == value, value) for value in range(1, 2**BITS)], z3.IntVal(0))


def _round_is_advance() -> Query:
    state, degree, entry, at_marker = _state("now"), _small("degree"), _small("entry"), z3.Bool("m")
    following, port = _advance(state, degree, entry, at_marker)
    ports = [degree, entry, *state.path, *state.closures]
    known = [z3.ULE(state.depth, 3), z3.ULE(state.found, 2)]
    known += [z3.Implies(state.outward, entry != 0), z3.ULE(degree, 4), z3.ULE(entry, 4)]

    def numbers(terms: list[z3.BitVecRef], count: z3.BitVecRef) -> tuple[Any, ...]:
        return tuple(number(_as_int(term)) for term in terms[: choose(count, range(4))])

    def same(values: tuple[int, ...], terms: list[z3.BitVecRef], count: z3.BitVecRef) -> z3.BoolRef:
        pairs = zip(values, terms, strict=False)
        return all_of([count == len(values), *(term_of(a) == _as_int(b) for a, b in pairs)])

    def claim() -> z3.BoolRef:
        path, closures = numbers(state.path, state.depth), numbers(state.closures, state.found)
        seen = number(_as_int(degree)), number(_as_int(entry)), decide(at_marker)
        after, taken = probe.advance(probe.Probe(path, decide(state.outward), closures), *seen)
        return z3.And(
            _as_int(port) == term_of(0 if taken is None else taken),
            following.outward == after.outward,
            same(after.path, following.path, following.depth),
            same(after.closures, following.closures, following.found),
        )

    in_range = [z3.And(term != 0, z3.ULE(term, 4)) for term in ports]
    return Query("round-is-advance", (*known, *in_range), always(claim, known))


class Unrolled:
    """A probe from any interior node of one square grid, entered by any port, on any labeling."""

    def __init__(self, side: int) -> None:
        self.nodes = [(x, y) for x in range(side) for y in range(side)]
        self.ways = {node: directions_at(side, side, node) for node in self.nodes}
        self.labels = {
            (node, way): _small(f"port_{node[0]}_{node[1]}_{way}")
            for node in self.nodes
            for way in self.ways[node]
        }
        self.home, self.back, self.answer = self._place("home"), _small("back"), _small("answer")
        self.rounds = ROUNDS[side]
        self.name = f"{side}x{side}"

    def _place(self, name: str) -> z3.BitVecRef:
        return z3.BitVec(name, (len(self.nodes) - 1).bit_length())

    def at(self, place: z3.BitVecRef, node: Node) -> z3.BoolRef:
        return place == self.nodes.index(node)

    def pinned(self, grid: Grid) -> z3.BoolRef:
        ports = self.labels.items()
        return all_of(term == grid.directions(node).index(way) + 1 for (node, way), term in ports)

    def _labeling(self) -> Iterator[z3.BoolRef]:
        for node, ways in self.ways.items():
            ports = [self.labels[node, way] for way in ways]
            yield z3.Distinct(ports)
            yield from (z3.And(port != 0, z3.ULE(port, len(ways))) for port in ports)

    def _follow(self, place: z3.BitVecRef, port: z3.BitVecRef) -> tuple[Any, Any, Any]:
        """The node that the port leads to, its entry port and its degree. Port 0 stays."""
        places, entries, degrees = [], [], []
        for (node, way), label in self.labels.items():
            taken, there = (
                z3.And(self.at(place, node), port == label),
                neighbour(node, COMPASS.index(way)),
            )
            places.append((taken, self.nodes.index(there)))
            entries.append((taken, self.labels[there, OPPOSITE[way]]))
            degrees.append((taken, len(self.ways[there])))
        return (
            _select(places, place),
            _select(entries, _constant(0)),
            _select(degrees, _constant(0)),
        )

    def query(self) -> Query:
        homes = [node for node in self.nodes if len(self.ways[node]) == 4]
        facts = [*self._labeling(), any_of(self.at(self.home, node) for node in homes)]
        facts.append(any_of(self.back == port for port in PORTS))
        port = _select([(self.back == p, probe.first_port(p)) for p in PORTS], _constant(0))
        place, state = self.home, _state("round_0")
        facts += [state.depth == 0, state.found == 0, state.outward]
        for now in range(1, self.rounds + 1):
            there, entry, degree = self._follow(place, port)
            place = self._place(f"round_{now}_node")
            following, taken = _advance(state, degree, entry, place == self.home)
            state, port = _state(f"round_{now}"), _small(f"round_{now}_port")
            facts += [place == there, port == taken]
            facts += [a == b for a, b in zip(state.terms(), following.terms(), strict=True)]
        inferred = [
            (z3.And(self.back == back, state.closures[0] == a, state.closures[1] == b), ahead)
            for back, a, b in product(PORTS, repeat=3)
            if a != b and (ahead := probe.straight_port(back, (a, b)))
        ]
        facts.append(self.answer == _select(inferred, _constant(0)))
        straight = any_of(
            z3.And(
                self.at(self.home, node),
                self.back == self.labels[node, way],
                self.answer == self.labels[node, OPPOSITE[way]],
            )
            for node, way in product(homes, COMPASS)
        )
        goal = z3.And(port == 0, place == self.home, state.found == 2, straight)
        return Query(self.name, tuple(facts), goal)


def _in_booleans(query: Query) -> Query:
    """cvc5 does not decide the bit-vector form in minutes, so Z3 spells out the bits."""
    holds, formulas = z3.Bool("goal"), z3.Goal()
    formulas.add(*query.premises, holds == query.goal)
    (bits,) = z3.Then(z3.With("simplify", blast_distinct=True), "bit-blast")(formulas)
    return Query(query.name, tuple(bits), holds)


def _queries() -> Iterator[Query]:
    yield _round_is_advance()
    yield _in_booleans(Unrolled(3).query())


PROBE_UNROLLED = Contract(
    "probe-unrolled",
    "An explorer that follows `advance` round by round comes home with two closures, from which"
    " straight_port gives the port opposite the entry port.",
    "3x3, all labelings, interior nodes and entry ports",
    ("the marker stays at home, and no other robot is about",),
    ("port-inference", "probe-succeeds"),
    _queries,
    devices=(LOOK_ALIKE, HAND_MODEL),
)
