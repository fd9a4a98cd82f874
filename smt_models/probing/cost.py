"""How long a probe takes on a given labeling, and a labeling on which it takes too long."""

from collections.abc import Iterator
from functools import partial

import z3

from reference.driver import PlainDriver
from reference.grid import Node
from reference.parts.team import Explorer
from reference.scenario import Scenario, built_in_algorithm
from smt_models.lattice import EAST, WEST, Lattice, Point, neighbour, point
from smt_models.probing.scenes import arriving, as_in_the_paper, surroundings
from smt_models.probing.search import LONGEST_EARLY_PROBE, LONGEST_PROBE
from smt_models.probing.walks import SPINS, STEPS
from smt_models.query import HAND_MODEL, Contract, Link, Query
from smt_models.solve import model_of
from smt_models.symbolic import all_of, any_of

PAPER_ROUNDS = 56

Route = tuple[int, ...]
"""The headings of a walk from home."""


def _routes(route: Route) -> Iterator[Route]:
    yield route
    if len(route) < STEPS:
        for turn in (0, *SPINS):
            yield from _routes((*route, (route[-1] + turn) % 4))


def probe_rounds(lattice: Lattice, home: Point, out: int, stop_early: bool) -> z3.ArithRef:
    """Two rounds for each edge of the search tree that an explorer enters, from the interior."""

    def end_of(route: Route) -> Point:
        offset: Node = (0, 0)
        for way in route:
            offset = neighbour(offset, way)
        return Point(home.x + offset[0], home.y + offset[1])

    def no_later(route: Route, square: Route) -> z3.BoolRef | bool:
        for depth, (own, theirs) in enumerate(zip(route, square, strict=False)):
            if own != theirs:
                fork = end_of(route[:depth])
                return lattice.port(fork, own) < lattice.port(fork, theirs)
        return True

    squares = [tuple((out + spin * step) % 4 for step in range(STEPS)) for spin in SPINS]
    entered = []
    for route in _routes((out,)):
        inside = [lattice.contains(end_of(route[: depth + 1])) for depth in range(len(route))]
        in_time = not stop_early or any_of(no_later(route, square) for square in squares)
        entered.append(z3.If(all_of([*inside, in_time]), 2, 0))
    # A probe that stops early is home already, and saves the way back round its square.
    return z3.Sum(entered) - (STEPS if stop_early else 0)


def _at_most(rounds: int, stop_early: bool) -> Query:
    """The team comes from the west, which loses nothing, since a counterexample is wanted."""
    lattice, home = Lattice(), point("home")
    lattice.assume(lattice.contains(home), lattice.interior(home), home.x >= 2)
    lattice.assume(lattice.port(home, EAST) == 1, lattice.port(home, WEST) == 2)
    goal = probe_rounds(lattice, home, EAST, stop_early) <= rounds

    def decode(model: z3.ModelRef) -> Scenario:
        return as_in_the_paper(arriving(*surroundings(lattice, model, home, WEST)), stop_early)

    return Query(f"at-most-{rounds}-rounds", tuple(lattice.facts), goal, decode=decode)


def first_probe_rounds(scenario: Scenario) -> int:
    """How many moves the explorers of the run's first probe make."""
    driver, moves = PlainDriver(scenario, built_in_algorithm(scenario)), 0
    for number in range(1, 2 * LONGEST_PROBE):
        played = driver.decide(number)
        driver.commit(played)
        if any(isinstance(o.memory, Explorer) for turn in played.turns for o in turn.orders):
            moves += 1
        elif moves:
            break
    return moves


def _attains(rounds: int, stop_early: bool) -> str | None:
    query = _at_most(rounds - 1, stop_early)
    model = model_of(*query.premises, z3.Not(query.goal))
    if model is None or query.decode is None:
        return f"the model has no probe of {rounds} rounds"
    taken = first_probe_rounds(query.decode(model))
    return None if taken == rounds else f"a probe of {rounds} rounds takes {taken} when it is run"


LONGEST_ATTAINED = tuple(
    Link(f"a run that attains {rounds} rounds", partial(_attains, rounds, early), complete=True)
    for rounds, early in ((LONGEST_PROBE, False), (LONGEST_EARLY_PROBE, True))
)


def _paper_cost(name: str, reading: str, stop_early: bool) -> Contract:
    return Contract(
        name,
        f"A probe that {reading} takes at most {PAPER_ROUNDS} rounds.",
        "every grid from 3x3, all labelings",
        (),
        ("probe-cost",),
        lambda: [_at_most(PAPER_ROUNDS, stop_early)],
        devices=(HAND_MODEL,),
    )


PROBE_COST_PAPER = _paper_cost("probe-cost-paper", "tries every walk", False)
PROBE_COST_EARLY_STOP = _paper_cost("probe-cost-early-stop", "stops at its second closure", True)
