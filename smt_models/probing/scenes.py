"""Turns a model of one probe into a scenario in which a team makes that probe."""

import z3
from attrs import evolve

from reference.grid import COMPASS, Grid, Node, relabeled
from reference.scenario import Scenario
from reference.variants import PAPER, UNORIENTED, Reading
from smt_models.lattice import Direction, Lattice, Point, neighbour, value_in
from smt_models.probing.walks import STEPS


def surroundings(
    lattice: Lattice, model: z3.ModelRef, home: Point, back: Direction | int
) -> tuple[Grid, Node, int]:
    """The model's grid within a probe's reach, with the home and the way back in it.

    A team must begin on the node behind its home, so the grid grows if that is on the boundary.
    """
    way = back if isinstance(back, int) else value_in(model, back)
    place = value_in(model, home.x), value_in(model, home.y)
    return *_cut(lattice, model, place, neighbour(neighbour(place, way), way)), way


def window(lattice: Lattice, model: z3.ModelRef, node: Point) -> tuple[Grid, Node]:
    """The model's grid within a probe's reach of the node, and the node in it."""
    place = value_in(model, node.x), value_in(model, node.y)
    return _cut(lattice, model, place, place)


def _cut(lattice: Lattice, model: z3.ModelRef, centre: Node, far: Node) -> tuple[Grid, Node]:
    left, right = _span(centre[0], far[0], value_in(model, lattice.width))
    top, bottom = _span(centre[1], far[1], value_in(model, lattice.height))
    grid = lattice.grid_in(model, right - left + 1, bottom - top + 1, (left, top))
    return grid, (centre[0] - left, centre[1] - top)


def _span(centre: int, far: int, size: int) -> tuple[int, int]:
    reach = STEPS + 1
    return min(far, max(0, centre - reach)), max(far, min(size - 1, centre + reach))


def as_in_the_paper(scenario: Scenario, stop_early: bool) -> Scenario:
    readings = frozenset([Reading.EARLY_STOP] if stop_early else [])
    return evolve(scenario, variant=PAPER, readings=readings)


def arriving(grid: Grid, home: Node, back: int) -> Scenario:
    """A pair begins behind `home`, on a node whose port 1 is made to lead there."""
    start, onward = neighbour(home, back), COMPASS[(back + 2) % 4]
    grid = relabeled(grid, {start: onward + grid.directions(start).replace(onward, "")})
    return Scenario(UNORIENTED, grid, ((1, start), (2, start)))
