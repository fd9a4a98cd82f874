"""Plays scenarios, and asks whether a query's premises admit what happened."""

from functools import cache

import z3
from hypothesis import strategies as st

from gridproof import strategies
from reference.driver import Driver
from reference.grid import COMPASS
from reference.parts.team import Explorer, follow_probes
from reference.scenario import Scenario, built_in_algorithm
from smt_models.lattice import Lattice


@cache
def queries_of(contract):
    return {query.name: query for query in contract.queries()}


@st.composite
def runs(draw, algorithm, sizes, crashes_until=0, **options):
    """Small heaps, which a few crashes can halve or strand."""
    grid = draw(strategies.labelings(*draw(sizes)))
    nodes = [node for node in grid.nodes() if grid.degree(node) == 4] or grid.nodes()
    starts = [draw(st.sampled_from(nodes))] * draw(st.integers(2, 5))
    starts += draw(st.lists(st.sampled_from(grid.nodes()), max_size=grid.sides.nodes - len(starts)))
    robots = tuple(enumerate(starts, start=1))
    crashes = draw(strategies.crashes(robots[:5], crashes_until)) if crashes_until else ()
    return Scenario(algorithm, grid, robots, crashes, **options)


def turns(scenario, last_round):
    driver = Driver(scenario, built_in_algorithm(scenario))
    while not driver.finished and (number := driver.next_round()) <= last_round:
        played = driver.decide(number)
        yield from played.turns
        driver.commit(played)


def outcome_for(robot, view, stop_early=False):
    return next((o for o in follow_probes(view, stop_early)[1] if robot in o.ids), None)


def party_and_order(robot, turn):
    party = next((party for party in turn.view.active if robot in party.ids), None)
    return party, next((order for order in turn.orders if robot in order.ids), None)


def begins_probe(order, view):
    team = getattr(order.memory, "team", None)
    return team is not None and team.started == view.round


def explores(order):
    return isinstance(order.memory, Explorer)


def way_of(grid, node, port):
    return z3.BitVecVal(COMPASS.index(grid.directions(node)[port - 1]), 2)


def at(name, node):
    return {f"{name}_x": node[0], f"{name}_y": node[1]}


def closures_of(closures):
    ports = {f"closure_{k}": port for k, port in enumerate(closures, start=1)}
    return {"closures": len(closures), **ports}


@cache
def pinned(grid):
    return Lattice().pinned(grid)


@cache
def _solver_and_names(query):
    solver, names, seen = z3.SimpleSolver(), {}, set()
    solver.add(*query.premises)
    terms = [*query.premises, query.goal]
    while terms:
        if (term := terms.pop()).get_id() not in seen:
            seen.add(term.get_id())
            terms += term.children()
            if z3.is_const(term):
                names[term.decl().name()] = term
    return solver, names


def admitted(query, values, grid=None):
    """A model of the premises with these values, each of which must name one of its variables."""
    solver, names = _solver_and_names(query)
    with solver:
        solver.add(*(names[name] == value for name, value in values.items()))
        solver.add(True if grid is None else pinned(grid))
        assert solver.check() == z3.sat, f"{query.name} leaves out {values}"
        return solver.model()
