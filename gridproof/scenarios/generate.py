"""Seeded random labelings, placements and crashes."""

from random import Random

from attrs import evolve

from reference.grid import Grid, Node, directions_at
from reference.scenario import Scenario

PLACEMENTS = ("scattered", "heap", "heaps", "pairs", "corners")


def random_grid(rng: Random, width: int, height: int, oriented: bool = False) -> Grid:
    """Uniform over all labelings, or over the oriented ones."""
    sense = rng.choice((1, -1))

    def label(node: Node) -> str:
        directions = directions_at(width, height, node)[::sense]
        if not oriented:
            return "".join(rng.sample(directions, len(directions)))
        first = rng.randrange(len(directions))
        return directions[first:] + directions[:first]

    rows = (tuple(label((x, y)) for x in range(width)) for y in range(height))
    return Grid(width, height, tuple(rows))


def random_robots(
    rng: Random, grid: Grid, count: int, placement: str = "scattered"
) -> tuple[tuple[int, Node], ...]:
    """Robots 1 to `count`, placed in one of the ways in PLACEMENTS."""
    nodes = grid.nodes()
    if placement == "pairs":
        starts = rng.sample((rng.sample(nodes, (count + 1) // 2) * 2)[:count], count)
    else:
        spots = {
            "scattered": nodes,
            "heap": [rng.choice(nodes)],
            "heaps": rng.sample(nodes, rng.randint(2, 4)),
            "corners": [node for node in nodes if grid.degree(node) == 2],
        }[placement]
        starts = rng.choices(spots, k=count)
    return tuple(enumerate(starts, start=1))


def with_random_crashes(rng: Random, scenario: Scenario, count: int, last: int) -> Scenario:
    """The scenario with `count` robots crashing, each in a uniform round up to `last`."""
    victims = sorted(rng.sample([robot for robot, _ in scenario.robots], count))
    return evolve(scenario, crashes=tuple((v, rng.randint(1, max(1, last))) for v in victims))


def seeded(seed: int) -> Random:
    """`Random` drops the sign of a number, but not that of a text."""
    return Random(str(seed) if isinstance(seed, int) and seed < 0 else seed)
