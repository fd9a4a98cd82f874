"""Reducing a failing scenario in robots, crashes, grid size and irregular ports."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import TypeVar

from attrs import evolve

from gridproof.scenarios.edits import (
    corners_of,
    heaps_of,
    mirrored,
    renumbered,
    retimings,
    without_lines,
    without_robots,
    without_surplus,
)
from gridproof.scenarios.extras import coin_seed_of, with_coin_seed
from reference.grid import Grid, Node, directions_at, relabeled, unoriented_node
from reference.scenario import Scenario
from reference.variants import ORIENTED

Item = TypeVar("Item")
Pass = Callable[[Scenario], Iterator[Scenario]]

ATTEMPTS = 2000
_FEW_ROBOTS = 12
"""Up to here, pairs of changes are tried too."""
_LOW_SEEDS = 16


def shrink(
    scenario: Scenario, still_fails: Callable[[Scenario], bool], *, attempts: int = ATTEMPTS
) -> Scenario:
    """The least scenario by `bulk` that small steps reach while `still_fails` stays true.

    It is called at most `attempts` times, never twice on one scenario, and only on valid ones:
    sides of 2 or more, 1 to n robots, and an oriented labeling for `oriented`.
    """
    best, tried = scenario, set[Scenario]()

    def improve(candidates: Pass) -> bool:
        nonlocal best
        limit = bulk(best)
        for candidate in candidates(best):
            if len(tried) >= attempts:
                break
            if candidate not in tried and _valid(candidate) and bulk(candidate) < limit:
                tried.add(candidate)
                if still_fails(candidate):
                    best = candidate
                    return True
        return False

    while True:
        before = best
        for candidates in _PASSES:
            while improve(candidates):
                pass
        if best is before and not improve(_one_fewer_and_one_moved):
            return best


def bulk(scenario: Scenario) -> tuple[int, ...]:
    """What shrinking lowers, most important first."""
    grid = scenario.grid
    starts = {node for _, node in scenario.robots}
    return (
        len(scenario.robots),
        len(scenario.crashes),
        grid.width * grid.height,
        len(starts),
        len(starts.difference(corners_of(grid))),
        len(irregular_nodes(grid)),
        sum(number for _, number in scenario.crashes),
        sum(robot for robot, _ in scenario.robots),
        coin_seed_of(scenario) or 0,
    )


def irregular_nodes(grid: Grid) -> list[Node]:
    """The nodes whose ports are not in the default order."""
    size = grid.width, grid.height
    return [node for node in grid.nodes() if grid.directions(node) != directions_at(*size, node)]


def _valid(scenario: Scenario) -> bool:
    grid = scenario.grid
    if not 1 <= len(scenario.robots) <= grid.width * grid.height:
        return False
    return scenario.algorithm != ORIENTED or unoriented_node(grid) is None


def _chunks(items: Sequence[Item]) -> Iterator[Collection[Item]]:
    """All of them, then halves, quarters and so on down to single items; the last ones first."""
    size = len(items)
    while size:
        for end in range(len(items), 0, -size):
            yield items[max(0, end - size) : end]
        size //= 2


def _moved(scenario: Scenario, movers: Collection[int], to: Node) -> Scenario:
    robots = tuple((robot, to if robot in movers else node) for robot, node in scenario.robots)
    return evolve(scenario, robots=robots)


def _fewer_crashes(scenario: Scenario) -> Iterator[Scenario]:
    for spared in _chunks(scenario.crashes):
        yield evolve(scenario, crashes=tuple(c for c in scenario.crashes if c not in spared))


def _fewer_robots(scenario: Scenario) -> Iterator[Scenario]:
    for gone in _chunks([robot for robot, _ in scenario.crashes]):
        yield without_robots(scenario, gone)
    for gone in _chunks(sorted(robot for robot, _ in scenario.robots)):
        yield without_robots(scenario, gone)
    for heap in heaps_of(scenario.robots).values():
        yield without_robots(scenario, heap)
        yield without_robots(scenario, heap[-2:])


def _smaller_grid(scenario: Scenario) -> Iterator[Scenario]:
    width, height = scenario.grid.width, scenario.grid.height
    # Two lines at once keep a side's parity, and one of each keeps a square square.
    for across, down in ((width // 2, height // 2), (2, 2), (1, 1), (2, 0), (0, 2), (1, 0), (0, 1)):
        if width - across < 2 or height - down < 2:
            continue
        for columns in _spans(width, across):
            for rows in _spans(height, down):
                smaller = without_surplus(without_lines(scenario, columns, rows))
                yield from retimings(scenario, smaller)


def _spans(length: int, count: int) -> list[range]:
    firsts = dict.fromkeys(((length - count) // 2, length - count, 0))
    return [range(first, first + count) for first in firsts] if count else [range(0)]


def _plainer_starts(scenario: Scenario) -> Iterator[Scenario]:
    heaps = heaps_of(scenario.robots)
    corners = corners_of(scenario.grid)
    for corner in corners:
        yield _moved(scenario, [robot for robot, _ in scenario.robots], corner)
    if len(scenario.robots) <= _FEW_ROBOTS:
        for heap in heaps.values():
            for node in (*heaps, *corners):
                yield _moved(scenario, heap, node)


def _plainer_ports(scenario: Scenario) -> Iterator[Scenario]:
    for across, down in ((True, False), (False, True), (True, True)):
        yield mirrored(scenario, across, down)
    # An oriented labeling of the reverse sense can be made regular only in a mirror.
    views = [scenario]
    if scenario.algorithm == ORIENTED:
        views.append(mirrored(scenario, True, False))
    for view in views:
        size = view.grid.width, view.grid.height
        for nodes in _chunks(irregular_nodes(view.grid)):
            labels = {node: directions_at(*size, node) for node in nodes}
            yield evolve(view, grid=relabeled(view.grid, labels))


def _earlier_crashes(scenario: Scenario) -> Iterator[Scenario]:
    for index, (robot, number) in enumerate(scenario.crashes):
        for power in reversed(range((number - 1).bit_length())):
            crashes = list(scenario.crashes)
            crashes[index] = (robot, number - 2**power)
            yield evolve(scenario, crashes=tuple(crashes))


def _lower_ids(scenario: Scenario) -> Iterator[Scenario]:
    yield renumbered(scenario)


def _other_coins(scenario: Scenario) -> Iterator[Scenario]:
    """A robot's coins go with its ID, so lower IDs may need another seed."""
    if coin_seed_of(scenario) is not None:
        for start in (renumbered(scenario), scenario):
            for seed in range(_LOW_SEEDS):
                yield with_coin_seed(start, seed)


def _one_fewer_and_one_moved(scenario: Scenario) -> Iterator[Scenario]:
    """A way out where no robot can go as long as all the others stay where they are."""
    if len(scenario.robots) > _FEW_ROBOTS:
        return
    for heap in heaps_of(scenario.robots).values():
        fewer = without_robots(scenario, heap[-1:])
        for movers in heaps_of(fewer.robots).values():
            for corner in corners_of(scenario.grid):
                yield _moved(fewer, movers, corner)


_PASSES: tuple[Pass, ...] = (
    _fewer_crashes,
    _smaller_grid,
    _fewer_robots,
    _plainer_starts,
    _plainer_ports,
    _lower_ids,
    _earlier_crashes,
    _other_coins,
)
