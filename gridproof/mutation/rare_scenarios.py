"""Scenarios for what chance seldom reaches: late waves and epochs, long trails, wide grids."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from random import Random

from attrs import evolve

from gridproof.mutation.role_crashes import with_crashes
from gridproof.mutation.wave_scenarios import wave_scenarios
from gridproof.scenarios.edits import corners_of
from gridproof.scenarios.generate import random_grid, random_robots
from invariants.bounds import bounds_of
from reference.engine import Occupancy
from reference.grid import Grid, Node, relabeled, standard_grid
from reference.memory import role_of
from reference.model import ids_of
from reference.parts.team import Explorer
from reference.scenario import Scenario
from reference.variants import ORIENTED, TWO_WAVES, UNORIENTED, UNORIENTED_FAULTY

Named = tuple[str, Scenario]


def constructed(rng: Random, algorithm: str) -> Iterator[Named]:
    """Each with its purpose. The IDs are small."""
    for width, height, placement in ((2, 9, "heap"), (36, 2, "heaps"), (2, 70, "heap")):
        yield "two-wide", _full(rng, algorithm, width, height, placement)
    if algorithm == ORIENTED:
        yield from _oriented(rng)
        yield from _late_rounds()
        return
    if algorithm == TWO_WAVES:
        yield from wave_scenarios(rng)
        return
    yield from _far_corners(rng, algorithm)
    yield "one-over-p", _in_columns(rng, algorithm, 3, [1, 0, 0])
    yield "twelve-columns", _in_columns(rng, algorithm, 1, [1] * 12)
    if algorithm == UNORIENTED:
        yield "uneven-columns", _in_columns(rng, algorithm, 3, [3, 0, 1, 2, 0, 3, 1, 0, 2, 3, 1])
        yield "deep-column", _in_columns(rng, algorithm, 88, [88])
        yield "many-columns", _in_columns(rng, algorithm, 1, [1, 0, 1] * 23)
        yield "long-crossing", _crossing(rng, algorithm, 90, 3)
        yield "short-share", _too_few(rng, algorithm, 8, 31)
        yield "empty-share", _too_few(rng, algorithm, 9, 34)
        # One robot more than the boundary holds, so that a team of 256 goes down the column.
        grid = _led(standard_grid(3, 258), (0, 0), "E")
        yield "column-of-256", Scenario(algorithm, grid, _heap((0, 0), grid.sides.perimeter + 1))
    else:
        yield "too-few-for-a-column", _too_few(rng, algorithm, 13, 50)
        yield "late-failed-probe", evolve(_crossing(rng, algorithm, 90, 2), crashes=((2, 3100),))
        crowd = Scenario(algorithm, standard_grid(3, 90), _heap((0, 0), 259))
        crashes = tuple((robot, _epoch(crowd, 0) + 2) for robot, _ in crowd.robots)
        yield "crowd-of-seekers", evolve(crowd, crashes=crashes)
        yield from _rivals()
        yield from _late_epochs(rng)
        yield from _trails(rng)
        yield from _late_waves(rng)
        yield from _crucial_rounds(rng)
        crowd = Scenario(algorithm, standard_grid(16, 16), _heap((0, 0), 256))
        # Only the deal is of interest, and the trips would cost more than all before it.
        dealt = bounds_of(crowd).stages[2].first + 4
        yield "wave-of-256", evolve(crowd, crashes=tuple((r, dealt) for r, _ in crowd.robots))


def _full(rng: Random, algorithm: str, width: int, height: int, placement: str) -> Scenario:
    grid = random_grid(rng, width, height, oriented=algorithm == ORIENTED)
    return Scenario(algorithm, grid, random_robots(rng, grid, width * height, placement))


def _oriented(rng: Random) -> Iterator[Named]:
    for width, height in ((13, 13), (14, 14), (3, 36), (69, 3), (4, 35), (132, 3), (19, 19)):
        full = _full(rng, ORIENTED, width, height, "heap" if width % 2 else "heaps")
        yield "full", evolve(full, knows_size=height != 14 and width != 69)
    yield "spill-round-the-grid", _full(rng, ORIENTED, 18, 15, "heap")
    yield "large-quadrants", _full(rng, ORIENTED, 34, 32, "corners")
    grid = random_grid(rng, 3, 262, oriented=True)
    yield "long", Scenario(ORIENTED, grid, random_robots(rng, grid, 12, "heap"))
    grid = standard_grid(1001, 5)
    yield "long", Scenario(ORIENTED, grid, random_robots(rng, grid, 2))


def _late_rounds() -> Iterator[Named]:
    """Steps of `oriented` that usually come early, put off until after round 3,000."""
    grid = standard_grid(3004, 3)
    # The ports of the node where the crossing ends are turned, so that the other turn is right.
    grid = relabeled(grid, {(0, 1): "ENS"})
    yield "late-crossing", Scenario(ORIENTED, grid, _heap((3002, 1), 1))

    def aim(number: int, nodes: Occupancy) -> Iterable[int]:
        memories = (party.memory for parties in nodes.values() for party in parties)
        return [memory.team.label for memory in memories if isinstance(memory, Explorer)]

    # Robots grope their way to both western corners, and each probe then loses its marker.
    starts = [(2008, 0)] * 3 + [(2008, 1), (2007, 0), (2007, 1)]
    ladder = Scenario(ORIENTED, standard_grid(2010, 2), tuple(enumerate(starts, start=1)))
    yield "late-scouts", with_crashes(ladder, aim)

    crowd = Scenario(ORIENTED, standard_grid(3, 750), _heap((2, 749), 376))
    # One robot is sent on. Those that are kept crash, or their walks would swell the trace.
    yield "late-overflow", evolve(crowd, crashes=tuple((r, 2260) for r in range(1, 376)))


def _led(grid: Grid, node: Node, direction: str) -> Grid:
    """The grid with port 1 of the node leading in that direction."""
    return relabeled(grid, {node: direction + grid.directions(node).replace(direction, "")})


def _on_corners(algorithm: str, grid: Grid, groups: Sequence[Sequence[int]]) -> Scenario:
    """The groups stand north-west, north-east, south-west and south-east."""
    pairs = zip(groups, corners_of(grid), strict=True)
    return Scenario(algorithm, grid, tuple((r, corner) for ids, corner in pairs for r in ids))


def _epoch(scenario: Scenario, index: int) -> int:
    return bounds_of(scenario).stages[1].first + 18 * scenario.grid.sides.long * index


def _far_corners(rng: Random, algorithm: str) -> Iterator[Named]:
    grid = _led(_led(random_grid(rng, 37, 3), (0, 0), "E"), (0, 2), "E")
    scenario = _on_corners(algorithm, grid, [(2, 6), (1,), (4, 5), (3, 7)])
    if algorithm == UNORIENTED_FAULTY:
        # The later epochs would cost much and show nothing.
        scenario = evolve(
            scenario, crashes=tuple((r, _epoch(scenario, 1) + 9) for r in range(2, 8))
        )
    yield "far-corners", scenario


def _rivals() -> Iterator[Named]:
    """Two parties of seekers reach both lone robots together, and a crash changes who is least."""
    grid = _led(_led(standard_grid(3, 3), (0, 0), "E"), (2, 2), "N")
    scenario = _on_corners(UNORIENTED_FAULTY, grid, [(2, 5, 8), (1,), (4,), (3, 6, 7)])
    for name, delay in (("before", 1), ("at", 6), ("after", 8)):
        crashes = ((5, _epoch(scenario, 0) + delay),)
        yield f"rival-crashes-{name}-a-lone-robot", evolve(scenario, crashes=crashes)


def _late_epochs(rng: Random) -> Iterator[Named]:
    """An epoch fails if the least group loses its stayers, or the other group its seekers."""
    for side, least, other, losses in (
        (3, 3, 4, "LO"),
        (4, 5, 8, "OLOL"),
        (4, 5, 9, "LOLOL"),
        (6, 17, 16, "LOLOLOL"),
        (6, 17, 16, "OOOLLLLL"),
    ):
        groups = [list(range(1, least + 1)), list(range(least + 1, least + other + 1))]
        grid = random_grid(rng, side, side)
        scenario = _on_corners(UNORIENTED_FAULTY, grid, [groups[0], (), (), groups[1]])
        crashes = []
        for index, loss in enumerate(losses):
            group = groups["LO".index(loss)]
            half = slice(len(group) // 2) if loss == "L" else slice(len(group) // 2, None)
            crashes += [(robot, _epoch(scenario, index) + 1) for robot in group[half]]
            del group[half]
        yield f"epoch-{len(losses) + 1}", evolve(scenario, crashes=tuple(crashes))


def _crossing(rng: Random, algorithm: str, width: int, robots: int) -> Scenario:
    grid = _led(random_grid(rng, width, 3), (1, 1), "E")
    return Scenario(algorithm, grid, _heap((1, 1), robots))


def _heap(node: Node, count: int) -> tuple[tuple[int, Node], ...]:
    return tuple((robot, node) for robot in range(1, count + 1))


def _trails(rng: Random) -> Iterator[Named]:
    """A team shrinks to one robot on the last interior node of its row."""
    for length, robots in ((3, 2), (6, 3), (18, 2), (40, 4), (90, 257), (260, 2)):

        def aim(number: int, nodes: Occupancy, last: int = length + 1) -> Sequence[int]:
            arrived = nodes.get((last, 1), ())
            crossing = any(role_of(party.memory) == "crossing" for party in arrived)
            return ids_of(arrived)[1:] if crossing else ()

        scenario = _crossing(rng, UNORIENTED_FAULTY, length + 3, robots)
        if robots > 100:
            # The crowd is there for the first probe's count, and would only swell the trace.
            scenario = evolve(scenario, crashes=tuple((r, 5) for r in range(2, robots)))
        yield f"trail-of-{length}", with_crashes(scenario, aim)


def _in_columns(rng: Random, algorithm: str, depth: int, vacancies: Sequence[int]) -> Scenario:
    """A full grid whose columns have so many free nodes, with the others taken in round 1."""
    width, height = len(vacancies) + 2, depth + 2
    # On a rectangle the group first walks its side, and counts the columns from the far end.
    xs = range(1, width - 1) if width == height else range(width - 2, 0, -1)
    taken = [
        (x, y)
        for x, free in zip(xs, vacancies, strict=True)
        for y in rng.sample(range(1, height - 1), depth - free)
    ]
    starts = [(0, 0)] * (width * height - len(taken)) + taken
    grid = _led(random_grid(rng, width, height), (0, 0), "E")
    return Scenario(algorithm, grid, tuple(enumerate(starts, start=1)))


def _too_few(rng: Random, algorithm: str, side: int, robots: int) -> Scenario:
    """More robots than the boundary holds, and fewer than the columns do."""
    return Scenario(algorithm, random_grid(rng, side, side), _heap((0, 0), robots))


def _late_waves(rng: Random) -> Iterator[Named]:
    """A wave follows only if a column has more free nodes than its share had robots."""

    def grid(depth: int, columns: int, free: Mapping[int, int]) -> Scenario:
        vacancies = [free.get(column, 0) for column in range(1, columns + 1)]
        return _in_columns(rng, UNORIENTED_FAULTY, depth, vacancies)

    yield "second-wave", grid(6, 6, {4: 6})
    yield "p-left-with-an-open-column", grid(6, 6, {2: 5})
    slack = grid(3, 20, {3: 3, 10: 3, 17: 3})
    second = bounds_of(slack).wave_ends[0] + 1
    # Column 2 gets the third and the fourth robot. They crash before they can tell the others.
    yield "closed-column-is-forgotten", evolve(slack, crashes=((3, second), (4, second)))
    yield "closed-columns-past-64", grid(3, 68, {2: 3, 35: 3, 64: 2, 67: 3})
    # Nobody waits out the second wave, and one team of the first settles in it to the last robot.
    yield "third-wave", grid(16, 22, {c: 16 if c == 12 else 6 for c in range(2, 21, 2)})


def _crucial_rounds(rng: Random) -> Iterator[Named]:
    """One crash that decides the run if it comes in time, in the last such round and the next."""

    def timed(name: str, scenario: Scenario, robot: int, rounds: Iterable[int]) -> Iterator[Named]:
        return ((name, evolve(scenario, crashes=((robot, number),))) for number in rounds)

    grid = _led(_led(random_grid(rng, 3, 3), (0, 0), "E"), (2, 0), "W")
    groups = _on_corners(UNORIENTED_FAULTY, grid, [(1, 5, 6, 7), (3, 4), (), ()])
    start = _epoch(groups, 0)
    yield from timed("label-crashes", groups, 1, (start, start + 1))
    yield from timed("pair-becomes-lone", groups, 4, (start, start + 1))
    pairs = _on_corners(UNORIENTED_FAULTY, grid, [(1, 2), (3, 4), (), ()])
    # The other pair's seeker stands on the corner from the fourth round on, and looks in the sixth.
    yield from timed("stayer-crashes-on-a-visit", pairs, 1, range(start + 5, start + 8))
    yield from timed("seeker-crashes-near-home", pairs, 4, range(start + 23, start + 26))
    yield from timed("stayer-crashes-at-the-march", pairs, 3, (start + 24, start + 36))
    for depth, columns in ((1, 1), (1, 2)):
        crowd = _in_columns(rng, UNORIENTED_FAULTY, depth, [1] + [0] * (columns - 1))
        first = bounds_of(crowd).stages[2].first
        wave = first + (0 if depth == columns else 3 * (columns + 2))
        yield from timed("crowd-falls-to-p", crowd, 2, sorted({first, first + 1, wave, wave + 1}))
