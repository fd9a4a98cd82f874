"""The scenarios that `conform` sends: stored ones for the rare paths, and seeded random ones."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import isqrt
from random import Random

from attrs import evolve, frozen

from gridproof.errors import InputError
from gridproof.formats.events import Events
from gridproof.inputs.limits import MAX_ID, MAX_NODES
from gridproof.oracle.check.exact import actions_of
from gridproof.oracle.suite import SUITE_VERSION, suite
from gridproof.scenarios.aimed_crashes import with_aimed_crashes
from gridproof.scenarios.edits import Size, size_of
from gridproof.scenarios.generate import PLACEMENTS, random_grid, random_robots, seeded
from gridproof.scenarios.last_moment_crashes import with_a_last_moment_crash
from invariants.monitor import Monitor
from reference.grid import standard_grid
from reference.scenario import Scenario
from reference.variants import ORIENTED, TWO_WAVES

SHAPES = ("even-square", "odd-square", "rectangle", "two-wide")
LONGEST_SIDE = isqrt(MAX_NODES)
MAX_SIDE = 8
RANDOM_CASES = 30
"""How many random scenarios go with the whole suite."""


def shape_of(size: Size) -> str:
    """2x2 counts as two wide, since `oriented` needs the probe there."""
    if min(size) == 2:
        return "two-wide"
    if size[0] != size[1]:
        return "rectangle"
    return "odd-square" if size[0] % 2 else "even-square"


@frozen
class Limits:
    """What the program claims to handle. Nothing else is sent, not even while shrinking."""

    algorithm: str
    sizes: frozenset[Size]
    robots: int
    crashes: int
    unknown_size: bool
    larger: Callable[[Size], bool] = lambda size: False
    """Which grids beyond `sizes` a vector may have. No random scenario has them."""

    def __attrs_post_init__(self) -> None:
        if not self.sizes:
            raise InputError("no grid is within the limits on sides, sizes and shapes")

    def allow(self, scenario: Scenario) -> bool:
        size = size_of(scenario)
        return (
            scenario.algorithm == self.algorithm
            and (size in self.sizes or self.larger(size))
            and len(scenario.robots) <= self.robots
            and len(scenario.crashes) <= self.crashes
            and (scenario.knows_size or self.unknown_size)
        )

    def slack(self, scenario: Scenario) -> int:
        """How many times as long as a full 8x8 grid a larger one may take a plain simulator."""
        if size_of(scenario) in self.sizes:
            return 1
        return 1 + len(scenario.robots) * scenario.grid.sides.long // MAX_SIDE**3


def vectors_within(limits: Limits, version: int = SUITE_VERSION) -> list[tuple[str, Scenario]]:
    return [(name, scenario) for name, scenario in suite(version).items() if limits.allow(scenario)]


def cases_within(
    limits: Limits, count: int, seed: int, version: int = SUITE_VERSION
) -> Iterator[tuple[str, Scenario]]:
    """`count` named scenarios, the smallest grids first.

    They include the whole suite if there is room. If not, at most half are vectors, and small.
    """
    rng = seeded(seed)
    stored = vectors_within(limits, version)
    if count < len(stored) + RANDOM_CASES:
        stored = [vector for vector in stored if size_of(vector[1]) in limits.sizes]
        stored = rng.sample(stored, min(len(stored), count // 2))
    # Making a scenario takes a run of the reference, so each is made only when its turn comes.
    plan: list[tuple[int, str, Callable[[], Scenario]]] = [
        (scenario.grid.sides.nodes, name, partial(evolve, scenario)) for name, scenario in stored
    ]
    for index, size in enumerate(_sizes(rng, limits, count - len(plan)), start=1):
        make = partial(_random_scenario, rng, limits, size)
        plan.append((size[0] * size[1], f"random-{index}", make))
    for _, name, maker in sorted(plan, key=lambda case: case[0]):
        yield name, maker()


def aimed_at(rng: Random, scenario: Scenario, calm: Sequence[Events]) -> Scenario:
    """The scenario with its crashes moved into `calm`, the program's own run without them.

    Another algorithm may be over long before the rounds that matter to the reference.
    """
    acting: defaultdict[int, list[int]] = defaultdict(list)
    for events in calm:
        for robot in actions_of(events):
            acting[robot].append(events.round)
    # Half crash as they are about to act. The others may by then have halted and been relied on.
    busy = [events.round for events in calm]
    crashes = [(r, rng.choice(rng.choice((acting[r], busy)))) for r, _ in scenario.crashes]
    return evolve(scenario, crashes=tuple(crashes))


def _sizes(rng: Random, limits: Limits, count: int) -> list[Size]:
    """Each kind of grid in turn, or the many rectangles would crowd out the few squares."""
    kinds: defaultdict[tuple[str, int], list[Size]] = defaultdict(list)
    for size in sorted(limits.sizes):
        kinds[shape_of(size), size[0] % 2 + size[1] % 2].append(size)
    turns = rng.sample(list(kinds.values()), len(kinds))
    return [rng.choice(turns[index % len(turns)]) for index in range(count)]


def _random_scenario(rng: Random, limits: Limits, size: Size) -> Scenario:
    if rng.random() < 0.1:
        grid = standard_grid(*size)
    else:
        grid = random_grid(rng, *size, oriented=limits.algorithm == ORIENTED)
    most = min(limits.robots, grid.sides.nodes)
    # Columns are filled only when the boundary cannot hold everyone.
    fewest = rng.choice((1, 1, min(most, grid.sides.perimeter + 1), most))
    count = rng.randint(fewest, most)
    starts = [node for _, node in random_robots(rng, grid, count, rng.choice(PLACEMENTS))]
    ids = rng.sample(range(1, rng.choice((count, 3 * count, MAX_ID)) + 1), count)
    # The unoriented algorithms are sent an unknown size only on request, and then mostly that.
    share = 0.3 if limits.algorithm == ORIENTED else 0.8
    knows_size = not (limits.unknown_size and rng.random() < share)
    robots = tuple(zip(ids, starts, strict=True))
    scenario = Scenario(limits.algorithm, grid, robots, knows_size=knows_size)
    if limits.algorithm == TWO_WAVES and limits.crashes and min(size) > 2 and rng.random() < 0.5:
        return with_a_last_moment_crash(rng, scenario, limits.crashes)
    crashes = rng.choice((0, rng.randint(1, 3), rng.randint(1, count)))
    return with_aimed_crashes(rng, Monitor(scenario), min(crashes, count, limits.crashes))
