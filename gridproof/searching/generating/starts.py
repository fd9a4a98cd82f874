"""Hostile sizes, labelings and placements: everything about a run but its crashes."""

from collections.abc import Callable
from random import Random

from attrs import evolve

from gridproof.scenarios.edits import Robots, Size, corners_of
from gridproof.scenarios.extras import equipped, with_fresh_coins
from gridproof.scenarios.generate import PLACEMENTS, random_grid, random_robots
from gridproof.searching.generating.second_wave import residents_in_columns
from gridproof.searching.space import Space
from reference.grid import (
    COMPASS,
    INTERIOR,
    OFFSET,
    Grid,
    Node,
    directions_at,
    relabeled,
    standard_grid,
)
from reference.scenario import Scenario
from reference.variants import TWO_WAVES


def hostile_start(rng: Random, space: Space) -> Scenario:
    if space.fixed:
        return with_fresh_coins(rng, evolve(space.pattern, crashes=()), space.uses)
    grid = hostile_grid(rng, *_size(rng, space), space.oriented)
    most = min(space.robots, grid.sides.nodes)
    count = _robot_count(rng, min(space.min_robots, most), most)
    if space.placement is not None:
        robots = random_robots(rng, grid, count, space.placement)
    elif (
        space.pattern.algorithm == TWO_WAVES
        and most == grid.sides.nodes
        and rng.random() < 0.6
        and (starts := residents_in_columns(rng, grid))
    ):
        robots = tuple(enumerate(starts, start=1))
    elif space.pattern.algorithm == TWO_WAVES and grid.sides.short > 2 and rng.random() < 0.2:
        grid, starts = _facing_residents(rng, grid)
        starts += [starts[0]] * (space.min_robots - len(starts))
        robots = tuple(enumerate(starts[:most], start=1))
    elif most == grid.sides.nodes and rng.random() < 0.12:
        # A full grid with all its room in one place punishes any even split.
        robots = tuple(enumerate(_one_empty_line(rng, grid, most), start=1))
    else:
        robots = hostile_robots(rng, grid, count)
    return equipped(rng, evolve(space.pattern, grid=grid, robots=robots, crashes=()), space.uses)


def _size(rng: Random, space: Space) -> Size:
    """Small grids are cheap, and the largest holds the longest runs, so both ends are favoured."""
    if rng.random() < 0.15:
        return space.size
    width, height = (
        min(rng.randint(least, most), rng.randint(min(least + 1, most), most))
        for least, most in zip(space.min_size, space.size, strict=True)
    )
    if rng.random() < 0.3 and space.min_size[1] <= width <= space.size[1]:
        return width, width
    return width, height


def _robot_count(rng: Random, least: int, most: int) -> int:
    """Full grids reach the last stage and leave no slack; a few robots meet the special cases."""
    low, high = rng.choice(
        ((most, most), (most, most), (most - 4, most), (2, 9), (4, 9), (1, most))
    )
    return max(least, min(most, rng.randint(low, high)))


def hostile_grid(rng: Random, width: int, height: int, oriented: bool = False) -> Grid:
    """Uniform labelings average out. These also steer every node's low ports the same way."""
    if rng.random() < 0.4:
        return random_grid(rng, width, height, oriented)
    plain = standard_grid(width, height)
    compass = rng.sample(COMPASS, len(COMPASS))
    target = rng.choice([((width - 1) / 2, (height - 1) / 2), rng.choice(plain.nodes())])
    pull, noise, sense = rng.choice((1, -1)), rng.choice((0, 0, 0.1, 0.3)), rng.choice((1, -1))

    def by_compass(node: Node, way: str) -> float:
        return compass.index(way)

    def by_distance(node: Node, way: str) -> float:
        x, y = node[0] + OFFSET[way][0], node[1] + OFFSET[way][1]
        return pull * ((x - target[0]) ** 2 + (y - target[1]) ** 2)

    def by_circling(node: Node, way: str) -> float:
        x, y = node[0] - target[0], node[1] - target[1]
        return pull * (x * OFFSET[way][1] - y * OFFSET[way][0])

    cost = rng.choice((by_compass, by_distance, by_circling))

    def label(node: Node) -> str:
        cycle = directions_at(width, height, node)[::sense]
        ways = rng.sample(cycle, len(cycle))
        if rng.random() >= noise:
            ways.sort(key=lambda way: cost(node, way))
        first = cycle.index(ways[0])
        return cycle[first:] + cycle[:first] if oriented else "".join(ways)

    rows = (tuple(label((x, y)) for x in range(width)) for y in range(height))
    return Grid(width, height, tuple(rows))


def hostile_robots(rng: Random, grid: Grid, count: int) -> Robots:
    """Robots 1 to `count`."""
    if rng.random() < 0.35:
        return random_robots(rng, grid, count, rng.choice(PLACEMENTS))
    starts = rng.choice(_LAYOUTS)(rng, grid, count)
    if rng.random() < 0.6:
        rng.shuffle(starts)
    elif rng.random() < 0.5:
        starts.reverse()
    return tuple(enumerate(starts, start=1))


def _interior(grid: Grid) -> list[Node]:
    return [node for node in grid.nodes() if grid.degree(node) == INTERIOR] or grid.nodes()


def _even_corners(rng: Random, grid: Grid, count: int) -> list[Node]:
    corners = rng.sample(corners_of(grid), rng.randint(2, 4))
    return [corners[index % len(corners)] for index in range(count)]


def _crowd_and_loners(rng: Random, grid: Grid, count: int) -> list[Node]:
    crowd, *loners = rng.sample(rng.choice((corners_of(grid), grid.nodes())), rng.randint(2, 4))
    return ([crowd, *loners] + [crowd] * count)[:count]


def _residents(rng: Random, grid: Grid, count: int) -> list[Node]:
    """One robot on each interior node, but for some gaps; the rest in a heap."""
    interior = _interior(grid)
    gaps = rng.choice((0, 1, rng.randint(0, len(interior))))
    return _singles_and_heap(rng, grid, count, rng.sample(interior, len(interior) - gaps))


def _one_empty_line(rng: Random, grid: Grid, count: int) -> list[Node]:
    interior = _interior(grid)
    axis, gap = rng.randrange(2), rng.choice(interior)
    singles = [node for node in interior if node[axis] != gap[axis]]
    return _singles_and_heap(rng, grid, count, rng.sample(singles, len(singles)))


def _facing_residents(rng: Random, grid: Grid) -> tuple[Grid, list[Node]]:
    """A team sets out along a line of single robots, who can feed a chain of setbacks."""
    interior, across = _interior(grid), int(grid.width > grid.height)
    chosen = rng.choice(interior)[across]
    head, *rest = (node for node in interior if node[across] == chosen)
    ways = grid.directions(head)
    first = ways.index("SE"[across])
    return relabeled(grid, {head: ways[first:] + ways[:first]}), [head] * rng.randint(2, 4) + rest


def _singles_and_heap(rng: Random, grid: Grid, count: int, singles: list[Node]) -> list[Node]:
    heap = rng.choice(rng.choice((corners_of(grid), grid.nodes())))
    return (singles[: max(0, count - 2)] + [heap] * count)[:count]


def _small_teams(rng: Random, grid: Grid, count: int) -> list[Node]:
    """Teams and single robots side by side in the interior, so that their paths cross."""
    interior = _interior(grid)
    starts: list[Node] = []
    for node in rng.sample(interior, len(interior)):
        starts += [node] * rng.choice((1, 1, 2, 2, 3, 4))
    return (starts + [rng.choice(grid.nodes())] * count)[:count]


_LAYOUTS: tuple[Callable[[Random, Grid, int], list[Node]], ...] = (
    _even_corners,
    _crowd_and_loners,
    _residents,
    _one_empty_line,
    _small_teams,
)
