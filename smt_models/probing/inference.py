"""The inference itself: which four-step walks close, and what `straight_port` makes of them."""

from collections.abc import Iterator
from itertools import permutations, product

import z3

from reference.grid import COMPASS, OPPOSITE, Node, directions_at, relabeled, standard_grid
from reference.parts import probe
from reference.scenario import Scenario
from smt_models.lattice import Direction, Lattice, Point, direction, neighbour, point, value_in
from smt_models.probing.links import GRID
from smt_models.probing.scenes import arriving, surroundings
from smt_models.probing.walks import SPINS, STEPS
from smt_models.query import HAND_MODEL, Contract, Query
from smt_models.symbolic import all_of, always, any_of, evaluate, number, term_of

SHOWN_BY = ("port-inference", "probe-succeeds")
SMALL_SIDES = range(3, 8)


def _walk(
    lattice: Lattice, home: Point, ports: list[z3.ArithRef]
) -> tuple[z3.BoolRef, list[Direction], z3.ArithRef]:
    """Whether the ports make a closing walk that never turns back; its headings; its last entry."""
    node, entry, legal, headings = home, None, [], []
    for port in ports:
        legal += [lattice.has_port(node, port), True if entry is None else port != entry]
        headings.append(lattice.heading(node, port))
        node = lattice.moved(node, headings[-1])
        entry = lattice.port(node, headings[-1] + 2)
    return all_of([*legal, node.at(home)]), headings, entry


def _queries() -> Iterator[Query]:
    lattice, home, back = Lattice(), point("home"), direction("back")
    lattice.assume(lattice.contains(home), lattice.interior(home))
    back_port = lattice.port(home, back)
    first = evaluate(probe.first_port, back_port)
    out = lattice.heading(home, first)

    def decode(model: z3.ModelRef) -> Scenario:
        return arriving(*surroundings(lattice, model, home, back))

    def query(name: str, goal: z3.BoolRef, *premises: z3.BoolRef) -> Query:
        return Query(name, (*lattice.facts, *premises), goal, decode=decode)

    closes, headings, entry = _walk(lattice, home, [first, *z3.Ints("second third fourth")])
    flanks = [lattice.port(home, out + spin) for spin in SPINS]
    round_a_square = [
        all_of([entry == flank, *(way == out + spin * step for step, way in enumerate(headings))])
        for spin, flank in zip(SPINS, flanks, strict=True)
    ]
    yield query("only-unit-squares-close", any_of(round_a_square), closes)

    for spin, name in zip(SPINS, ("left", "right"), strict=True):
        node, ports = home, []
        for step in range(STEPS):
            ports.append(lattice.port(node, out + spin * step))
            node = lattice.moved(node, out + spin * step)
        yield query(f"{name}-square-closes", _walk(lattice, home, [first, *ports[1:]])[0])

    early, late = z3.Ints("closure_1 closure_2")
    in_either_order = z3.Or([z3.And(early == a, late == b) for a, b in permutations(flanks)])

    def infers_straight() -> z3.BoolRef:
        port = probe.straight_port(number(back_port), (number(early), number(late)))
        return term_of(port) == lattice.port(home, back + 2)

    yield query("straight-ahead", always(infers_straight), in_either_order)


PORT_INFERENCE = Contract(
    "port-inference",
    "Exactly two four-step walks close on an interior node, and from the ports by which they"
    " re-enter, in either order, straight_port gives the port opposite the entry port.",
    "every grid from 3x3, all labelings, interior nodes and entry ports",
    (),
    SHOWN_BY,
    _queries,
    (GRID,),
    needs=("probe",),
)


def _closing_ways(side: int, home: Node, out: int) -> list[int]:
    """The direction from which each closing walk re-enters, found by trying all walks."""
    found = []
    for turns in product((-1, 0, 1), repeat=STEPS - 1):
        node, way = neighbour(home, out), out
        for turn in turns:
            way = (way + turn) % 4
            if COMPASS[way] not in directions_at(side, side, node):
                break
            node = neighbour(node, way)
        else:
            if node == home:
                found.append((way + 2) % 4)
    return found


def _inferred(back: int, closures: tuple[int, ...]) -> int:
    return probe.straight_port(back, closures) or 0


def small_query(side: int) -> Query:
    """Shares nothing with the symbolic lattice: bit-vectors, real nodes and tables of the code."""
    ports = range(1, 5)
    x, y, back, answer = z3.BitVecs("x y back answer", 4)
    labels = [z3.BitVec(f"port_{name}", 4) for name in COMPASS]
    first, early, late = z3.BitVecs("first early late", 4)
    premises = [z3.Distinct(labels), any_of([back == port for port in ports])]
    premises += [z3.And(z3.UGE(label, 1), z3.ULE(label, 4)) for label in labels]
    premises += [z3.Implies(back == port, first == probe.first_port(port)) for port in ports]
    premises += [
        z3.Implies(z3.And(back == b, early == c, late == d), answer == _inferred(b, (c, d)))
        for b in ports
        for c, d in permutations(ports, 2)
    ]
    homes = [(across, down) for across in range(1, side - 1) for down in range(1, side - 1)]
    premises.append(any_of([z3.And(x == home[0], y == home[1]) for home in homes]))
    miscounted = []
    for home, out in product(homes, range(4)):
        case = z3.And(x == home[0], y == home[1], labels[out] == first)
        ways = _closing_ways(side, home, out)
        if len(ways) != 2:
            miscounted.append(case)
            continue
        orders = [z3.And(early == labels[a], late == labels[b]) for a, b in permutations(ways)]
        premises.append(z3.Implies(case, z3.Or(orders)))
    straight = any_of(
        z3.And(back == label, answer == labels[COMPASS.index(OPPOSITE[name])])
        for name, label in zip(COMPASS, labels, strict=True)
    )

    def decode(model: z3.ModelRef) -> Scenario:
        # One more ring of nodes leaves room for the team to begin in the interior.
        home = (value_in(model, x) + 1, value_in(model, y) + 1)
        order = sorted(COMPASS, key=lambda name: value_in(model, labels[COMPASS.index(name)]))
        grid = relabeled(standard_grid(side + 2, side + 2), {home: "".join(order)})
        return arriving(grid, home, COMPASS.index(order[value_in(model, back) - 1]))

    goal = z3.And(straight, z3.Not(any_of(miscounted)))
    return Query(f"{side}x{side}", tuple(premises), goal, decode=decode)


PORT_INFERENCE_SMALL = Contract(
    "port-inference-small",
    PORT_INFERENCE.statement,
    "3x3 to 7x7, all labelings, interior nodes and entry ports",
    (),
    SHOWN_BY,
    lambda: map(small_query, SMALL_SIDES),
    needs=("probe",),
    argued=("other nodes' labels only order the closures",),
    devices=(HAND_MODEL,),
)
