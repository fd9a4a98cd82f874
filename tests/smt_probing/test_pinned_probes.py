"""The models of one probe, pinned to random runs."""

from functools import cache

import pytest
import z3
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof import strategies
from reference.grid import COMPASS
from reference.parts.probe import first_port
from reference.parts.team import Inference, marks
from reference.variants import PAPER, UNORIENTED, UNORIENTED_FAULTY, Reading
from smt_models.lattice import Lattice, point, value_in
from smt_models.probing import cost
from smt_models.probing.catalog import PORT_INFERENCE, PORT_INFERENCE_SMALL, PROBE
from smt_models.probing.scenes import arriving
from smt_models.probing.unrolled import Unrolled
from smt_models.solve import model_of
from tests.smt_probing import pinning
from tests.smt_probing.pinning import admitted, at, closures_of, queries_of, runs, turns, way_of

CASES = ("narrow", "stop_early", "marker_lives")
EARLY = {"variant": PAPER, "readings": frozenset({Reading.EARLY_STOP})}


@st.composite
def arrivals(draw, least=4, most=8):
    """A pair that hops from one interior node to another, and probes there."""
    grid = draw(strategies.labelings(*draw(strategies.sizes(least, most))))
    inside = [node for node in grid.nodes() if grid.degree(node) == 4]
    home = draw(st.sampled_from(inside))
    back = draw(st.sampled_from([p for p in range(1, 5) if grid.follow(home, p)[0] in inside]))
    scenario = arriving(grid, home, way_of(grid, home, back).as_long())
    return scenario, home, back


@settings(max_examples=15)
@given(arrivals(), st.booleans())
def test_the_cost_formula_gives_the_rounds_of_the_run(arrival, stop_early):
    scenario, home, back = arrival
    lattice, place, grid = Lattice(), point("home"), scenario.grid
    out = way_of(grid, home, first_port(back)).as_long()
    rounds = cost.probe_rounds(lattice, place, out, stop_early)
    model = model_of(*lattice.facts, lattice.pinned(grid), place.x == home[0], place.y == home[1])
    played = evolve(scenario, **EARLY) if stop_early else scenario
    assert value_in(model, rounds) == cost.first_probe_rounds(played)


@pytest.mark.parametrize(("side", "longest"), [(3, 18), (4, 48), (5, 74), (6, 78), (7, 80)])
def test_the_longest_probe_on_each_square(side, longest):
    lattice, home = Lattice(), point("home")
    rounds = cost.probe_rounds(lattice, home, 0, stop_early=False)
    grid = (lattice.width == side, lattice.height == side, lattice.interior(home))
    assert model_of(*grid, rounds == longest) is not None
    assert model_of(*grid, rounds > longest) is None


@settings(max_examples=15)
@given(arrivals(most=7))
def test_both_inference_models_give_the_port_of_the_run(arrival):
    scenario, home, back = arrival
    grid, side = scenario.grid, scenario.grid.sides.long
    turn = next(turn for turn in turns(scenario, 82) if isinstance(turn.orders[0].note, Inference))
    first, second = pinning.outcome_for(1, turn.view).closures
    ahead = turn.orders[0].port

    seen = {**at("home", home), "back": way_of(grid, home, back)}
    query = queries_of(PORT_INFERENCE)["straight-ahead"]
    model = admitted(query, {**seen, "closure_1": first, "closure_2": second}, grid)
    assert value_in(model, Lattice().port(point("home"), seen["back"] + 2)) == ahead

    labels = {f"port_{name}": grid.directions(home).index(name) + 1 for name in COMPASS}
    seen = {"x": home[0], "y": home[1], "back": back, "early": first, "late": second}
    model = admitted(queries_of(PORT_INFERENCE_SMALL)[f"{side}x{side}"], seen | labels)
    assert value_in(model, z3.BitVec("answer", 4)) == ahead


@cache
def _unrolled_4x4():
    return Unrolled(4).query()


@settings(max_examples=2)
@given(arrivals(4, 4))
def test_the_unrolled_model_makes_the_moves_of_the_run(arrival):
    scenario, home, back = arrival
    orders = [order for turn in turns(scenario, 50) for order in turn.orders]
    ports = [o.port for o in orders if pinning.explores(o) and o.memory.team.started == 2]
    labels = {
        f"port_{x}_{y}_{name}": port
        for x, y in scenario.grid.nodes()
        for port, name in enumerate(scenario.grid.directions((x, y)), start=1)
    }
    model = admitted(_unrolled_4x4(), {**labels, "home": 4 * home[0] + home[1], "back": back})
    taken = [value_in(model, z3.BitVec(f"round_{now}_port", 3)) for now in range(1, len(ports) + 1)]
    assert taken == [*ports[1:], 0]


def _steps(name, grid, home, ports):
    node, values = home, {}
    for k, port in enumerate(ports, start=1):
        node, entry = grid.follow(node, port)
        parts = {"port": port, "entry": entry, "degree": grid.degree(node), "home": node == home}
        values |= {f"{name}_{part}_{k}": value for part, value in parts.items()}
    return values


def _tree(grid, home, first):
    """The two squares, found on the grid itself."""
    values = {"first": first, "narrow": grid.sides.short == 2}
    out = way_of(grid, home, first).as_long()
    for name, spin in (("left", 1), ("right", 3)):
        ways = [COMPASS[(out + spin * turn) % 4] for turn in range(4)]
        values[f"{name}_exists"] = ways[1] in grid.directions(home)
        if values[f"{name}_exists"]:
            node, ports = home, []
            for way in ways:
                ports.append(grid.directions(node).index(way) + 1)
                node, entry = grid.follow(node, ports[-1])
            values |= {f"{name}_port_{k}": port for k, port in enumerate(ports, start=1)}
            values[f"{name}_flank"] = entry
    return values


def _explorer_states(scenario, robot):
    """The query and the values for each round in which the robot is exploring."""
    grid, crashes = scenario.grid, dict(scenario.crashes)
    home, ports, marker = None, [], []
    for turn in turns(scenario, 180):
        party, order = pinning.party_and_order(robot, turn)
        if party is None:
            continue
        if hasattr(party.memory, "probe"):
            state, now = party.memory.probe, turn.view.round
            values = _tree(grid, home, ports[0]) | _steps("walk", grid, home, ports)
            values |= {f"path_{k}": port for k, port in enumerate(state.path, start=1)}
            values |= closures_of(state.closures) | {"moves": now - party.memory.team.started}
            values["stop_early"] = bool(scenario.readings)
            values["marker_lives"] = any(crashes.get(r, now + 1) > now for r in marker)
            if turn.node == home:
                present = any(marks(other, party.memory.team) for other in turn.view.parties)
                assert present == values["marker_lives"]
            yield f"{'down' if state.outward else 'up'}-edge-{len(ports)}", values
            ports = ports if state.outward else ports[:-1]
        if pinning.explores(order) and pinning.begins_probe(order, turn.view):
            home, ports, team = turn.node, [order.port], order.memory.team
            waiting = [o for o in turn.orders if o.port is None and not o.halts]
            own = [o.ids for o in waiting if getattr(o.memory, "team", None) == team]
            marker = own[0] if own else [team.label]
        elif pinning.explores(order) and order.memory.probe.outward:
            ports = [*ports, order.port]


def test_every_explorer_meets_the_inductive_invariant():
    reached = set()
    wide, narrow = strategies.sizes(4, 7), st.tuples(st.just(2), st.integers(3, 6))

    @settings(max_examples=25)
    @given(
        runs(UNORIENTED_FAULTY, wide | narrow, crashes_until=80) | runs(UNORIENTED, wide, **EARLY),
        st.integers(0, 2),
    )
    def check(scenario, skipped):
        first = scenario.robots[0][1]
        explorer = max(robot for robot, node in scenario.robots if node == first)
        for name, values in list(_explorer_states(scenario, explorer))[skipped:90:3]:
            admitted(queries_of(PROBE)[name], values)
            reached.update([name, *((key, values[key]) for key in CASES)])

    check()
    assert reached >= {name for name in queries_of(PROBE) if "-edge-" in name}
    assert reached >= {(key, value) for key in CASES for value in (True, False)}
