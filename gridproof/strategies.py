"""Hypothesis strategies for grids, robots, crashes and whole scenarios.

They are for tests of any dispersion algorithm. Examples shrink towards small grids, the default
ports, few robots and no crashes.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import permutations
from random import Random
from typing import Any

from attrs import evolve
from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from gridproof.inputs.limits import MAX_ID
from gridproof.inputs.values import is_spec
from gridproof.plugins.loading import Plugins
from gridproof.scenarios.edits import Robots, Size
from gridproof.scenarios.extras import COINS, compass_grid, with_coin_seed
from gridproof.searching.generating.starts import hostile_grid, hostile_robots
from gridproof.searching.running.one_run import attack
from gridproof.searching.space import space_of
from reference.grid import Grid, directions_at
from reference.scenario import Scenario
from reference.variants import REPAIRED

__all__ = [
    "aimed_crashes",
    "crashes",
    "labelings",
    "oriented_labelings",
    "placements",
    "scenarios",
    "sizes",
]

_Crashes = tuple[tuple[int, int], ...]

_SEEDS = st.integers(0, 2**32)
_SPELLED_OUT = 100
"""Larger grids come from a seed, since Hypothesis limits the choices in one example."""


def sizes(min_side: int = 2, max_side: int = 6) -> SearchStrategy[Size]:
    """Widths and heights: squares, rectangles, and by default grids two wide."""
    side = st.integers(max(2, min_side), max_side)
    return side.map(lambda length: (length, length)) | st.tuples(side, side)


def labelings(width: int, height: int) -> SearchStrategy[Grid]:
    """Grids with any port labeling."""
    return _grids(width, height, False, lambda ways: list(map("".join, permutations(ways))))


def oriented_labelings(width: int, height: int) -> SearchStrategy[Grid]:
    """Grids on which the ports of every node turn the same way."""

    def turning(sense: int) -> SearchStrategy[Grid]:
        def rotations(ways: str) -> list[str]:
            return [(ways[first:] + ways[:first])[::sense] for first in range(len(ways))]

        return _grids(width, height, True, rotations)

    return turning(1) | turning(-1)


def _grids(
    width: int, height: int, oriented: bool, labels: Callable[[str], Sequence[str]]
) -> SearchStrategy[Grid]:
    hostile = _SEEDS.map(lambda seed: hostile_grid(Random(seed), width, height, oriented))
    if width * height > _SPELLED_OUT:
        return hostile

    def row(y: int) -> SearchStrategy[tuple[str, ...]]:
        choices = (labels(directions_at(width, height, (x, y))) for x in range(width))
        return st.tuples(*map(st.sampled_from, choices))

    return st.tuples(*map(row, range(height))).map(lambda rows: Grid(width, height, rows)) | hostile


@st.composite
def placements(
    draw: DrawFn,
    grid: Grid,
    *,
    max_robots: int | None = None,
    full: bool = False,
    heap: bool = False,
) -> Robots:
    """Pairs of ID and node. `full` gives as many robots as are allowed, `heap` one start."""
    most = min(grid.sides.nodes, grid.sides.nodes if max_robots is None else max_robots)
    count = most if full or draw(st.integers(0, 2)) == 2 else draw(st.integers(1, most))
    nodes = st.sampled_from(grid.nodes())
    if heap:
        starts = [draw(nodes)] * count
    elif count > _SPELLED_OUT or draw(st.booleans()):
        starts = [node for _, node in hostile_robots(Random(draw(_SEEDS)), grid, count)]
    else:
        starts = draw(st.lists(nodes, min_size=count, max_size=count))
    spacing = draw(st.sampled_from((1, 1, 7, MAX_ID // count)))
    return tuple((rank * spacing, node) for rank, node in enumerate(starts, start=1))


def crashes(
    robots: Robots, last_round: int, *, max_crashes: int | None = None
) -> SearchStrategy[_Crashes]:
    """Pairs of ID and round, chosen blindly. `aimed_crashes` finds more."""
    victims = st.sampled_from([robot for robot, _ in robots])
    rounds = st.dictionaries(victims, st.integers(1, last_round), max_size=max_crashes)
    return rounds.map(lambda chosen: tuple(chosen.items()))


def aimed_crashes(
    scenario: Scenario, *, max_crashes: int | None = None, algorithm: Any = None
) -> SearchStrategy[_Crashes]:
    """The crashes that an adversary picks as it watches the run. Each draw plays one run.

    `algorithm` is the user's class or "file.py:Name", in place of the scenario's own.
    """
    plugins = Plugins.load(algorithm)
    limit = len(scenario.robots) if max_crashes is None else max_crashes

    def aim(seed: int) -> _Crashes:
        if seed == 0 or limit == 0:
            return ()
        return attack(scenario, seed=seed, crashes=limit, plugins=plugins)[0].crashes

    return _SEEDS.map(aim)


@st.composite
def scenarios(
    draw: DrawFn,
    algorithm: Any,
    *,
    variant: str = REPAIRED,
    without: Iterable[str] = (),
    readings: Iterable[str] = (),
    knows_size: bool = True,
    size: Size | SearchStrategy[Size] | None = None,
    max_robots: int | None = None,
    max_crashes: int | None = None,
    full: bool = False,
    heap: bool = False,
    oriented: bool = False,
) -> Scenario:
    """Whole scenarios with aimed crashes, for a built-in name, a class or "file.py:Name".

    By default the sides are 2 to 6, and any robots may crash, but none in `unoriented`.
    """
    own = None if isinstance(algorithm, str) and not is_spec(algorithm) else algorithm
    width, height = size if isinstance(size, tuple) else draw(sizes() if size is None else size)
    plugins = Plugins.load(own)
    space = space_of(
        plugins.label or algorithm,
        width,
        height,
        variant=variant,
        without=without,
        readings=readings,
        knows_size=knows_size,
        robots=max_robots,
        crashes=max_crashes,
        oriented=oriented,
        any_algorithm=own is not None,
    )
    space = space.using(plugins.uses(space.pattern))
    if space.compass:
        grid = compass_grid(width, height)
    else:
        grid = draw((oriented_labelings if space.oriented else labelings)(width, height))
    robots = draw(placements(grid, max_robots=space.robots, full=full, heap=heap))
    calm = evolve(space.pattern, grid=grid, robots=robots)
    if COINS in space.uses:
        calm = with_coin_seed(calm, draw(_SEEDS))
    return evolve(calm, crashes=draw(aimed_crashes(calm, max_crashes=space.crashes, algorithm=own)))
