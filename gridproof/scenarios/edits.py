"""Simple facts about a scenario, and edits that leave it well formed."""

from collections.abc import Collection, Iterable, Iterator

from attrs import evolve

from invariants.bounds import bounds_of
from reference.grid import Grid, Node, directions_at, relabeled
from reference.scenario import Scenario
from reference.variants import ALGORITHMS

Size = tuple[int, int]

Robots = tuple[tuple[int, Node], ...]


def heaps_of(robots: Iterable[tuple[int, Node]]) -> dict[Node, list[int]]:
    """The IDs on each node, in order."""
    heaps: dict[Node, list[int]] = {}
    for robot, node in sorted(robots):
        heaps.setdefault(node, []).append(robot)
    return heaps


def corners_of(grid: Grid) -> list[Node]:
    return [(x, y) for y in (0, grid.height - 1) for x in (0, grid.width - 1)]


def without_robots(scenario: Scenario, robots: Collection[int]) -> Scenario:
    gone = set(robots)
    return evolve(
        scenario,
        robots=tuple(pair for pair in scenario.robots if pair[0] not in gone),
        crashes=tuple(pair for pair in scenario.crashes if pair[0] not in gone),
    )


def without_surplus(scenario: Scenario) -> Scenario:
    """The robots with the highest IDs make way if the rest fill the grid."""
    ids = sorted(robot for robot, _ in scenario.robots)
    return without_robots(scenario, ids[scenario.grid.sides.nodes :])


def renumbered(scenario: Scenario) -> Scenario:
    """With the IDs 1 to k, in the same order."""
    robots = sorted(scenario.robots)
    rank = {robot: index for index, (robot, _) in enumerate(robots, start=1)}
    return evolve(
        scenario,
        robots=tuple((rank[robot], node) for robot, node in robots),
        crashes=tuple((rank[robot], number) for robot, number in scenario.crashes),
    )


def mirrored(scenario: Scenario, across: bool, down: bool) -> Scenario:
    """The same run, seen with west and east swapped, or north and south, or both."""
    grid = scenario.grid
    swap = str.maketrans("WESN", ("EW" if across else "WE") + ("NS" if down else "SN"))

    def image(node: Node) -> Node:
        x, y = node
        return (grid.width - 1 - x if across else x, grid.height - 1 - y if down else y)

    labels = {image(node): grid.directions(node).translate(swap) for node in grid.nodes()}
    robots = tuple((robot, image(node)) for robot, node in scenario.robots)
    return evolve(scenario, grid=relabeled(grid, labels), robots=robots)


def without_lines(scenario: Scenario, columns: range, rows: range) -> Scenario:
    """Cut out adjacent columns and rows. Their robots move to the next line that is left."""
    grid = scenario.grid
    xs = [x for x in range(grid.width) if x not in columns]
    ys = [y for y in range(grid.height) if y not in rows]

    def label(x: int, y: int) -> str:
        possible = directions_at(len(xs), len(ys), (x, y))
        return "".join(way for way in grid.directions((xs[x], ys[y])) if way in possible)

    def closed_up(place: int, cut: range, kept: list[int]) -> int:
        return min(place - sum(line < place for line in cut), len(kept) - 1)

    ports = tuple(tuple(label(x, y) for x in range(len(xs))) for y in range(len(ys)))
    robots = tuple(
        (robot, (closed_up(x, columns, xs), closed_up(y, rows, ys)))
        for robot, (x, y) in scenario.robots
    )
    return evolve(scenario, grid=Grid(len(xs), len(ys), ports), robots=robots)


def retimings(old: Scenario, new: Scenario) -> Iterator[Scenario]:
    """`new`, with its crashes moved in several ways to follow the timetable of its other size."""
    if not new.crashes:
        yield new
        return
    starts = [(1, 1)]
    if old.algorithm in ALGORITHMS:
        first_of = {stage.name: stage.first for stage in bounds_of(new).stages}
        starts += [(s.first, first_of[s.name]) for s in bounds_of(old).stages if s.name in first_of]
    before, after = old.grid.sides.long, new.grid.sides.long
    for scale in dict.fromkeys((1, (after - 1) / (before - 1), after / before)):
        crashes = []
        for robot, number in new.crashes:
            was, now = max(pair for pair in starts if pair[0] <= number)
            crashes.append((robot, now + round((number - was) * scale)))
        yield evolve(new, crashes=tuple(crashes))


def size_of(scenario: Scenario) -> Size:
    return scenario.grid.width, scenario.grid.height


def transposed(scenario: Scenario) -> Scenario:
    """Robots know both side lengths but not which runs which way, so they see no change."""
    grid, swap = scenario.grid, str.maketrans("WNES", "NWSE")
    columns = zip(*grid.ports, strict=True)
    ports = tuple(tuple(label.translate(swap) for label in column) for column in columns)
    robots = tuple((robot, (y, x)) for robot, (x, y) in scenario.robots)
    return evolve(scenario, grid=Grid(grid.height, grid.width, ports), robots=robots)
