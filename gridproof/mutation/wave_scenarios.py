"""What chance seldom reaches in `unoriented-two-waves`: second waves, late epochs, long grids."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from random import Random

from attrs import evolve

from gridproof.mutation.role_crashes import with_crashes
from gridproof.scenarios.edits import corners_of
from gridproof.scenarios.generate import random_grid
from gridproof.scenarios.last_moment_crashes import last_moments, struck
from invariants.bounds import bounds_of
from reference.engine import Occupancy
from reference.grid import Grid, Node, relabeled
from reference.model import ids_of
from reference.scenario import Scenario
from reference.two_waves.crossing import Prober
from reference.two_waves.timetable import EPOCH_ROUNDS
from reference.variants import TWO_WAVES


def wave_scenarios(rng: Random) -> Iterator[tuple[str, Scenario]]:
    """Each with its purpose."""
    for count in (14, 15):
        yield "p-or-one-more", _on(random_grid(rng, 4, 5), [(0, 0)] * count)
    yield "uneven-teams", _on(random_grid(rng, 5, 5), [(4, 0)] * 23)
    crowd = _on(random_grid(rng, 5, 5), [(0, 0)] * 25)
    yield "first-column-lost", _losing(crowd, "base", range(8))
    yield from _late_epochs(rng)
    yield from _setbacks(rng)
    grid = _led(random_grid(rng, 4, 4), {(0, 0): "E", (3, 0): "W"})
    crowds = _on(grid, [(0, 0), (3, 0), (3, 0), (0, 0), (0, 0), (0, 0)])
    yield "label-crashes", evolve(crowds, crashes=((1, bounds_of(crowds).stages[2].first + 1),))
    yield "deep-column", _on(random_grid(rng, 3, 34), [(0, 0)] * 73 + [(1, 30), (1, 32)])
    far = _led(random_grid(rng, 4, 262), {(1, 1): "S"})
    starts = [(1, 1), (1, 1), (1, 200), (2, 130), (2, 131), (0, 0), (3, 0), (3, 261), (3, 261)]
    yield "long", _on(far, starts)
    crowd = _on(_led(random_grid(rng, 3, 90), {(1, 1): "S"}), [(1, 1)] * 259)
    # The crowd is there for one count, and would only swell the trace.
    yield "team-of-259", evolve(crowd, crashes=tuple((r, 12) for r in range(1, 260) if r % 64))
    yield from _second_waves(rng)
    yield from _last_moments(rng)
    # Columns 5 and 6 are lost. The seats that come back from them know columns 3, 4, 7 and 10.
    wide = _losing(_primed(rng, 12, 13, [5, 6]), "base", range(24, 36))
    lost = [rank for rank in range(144) if rank % 72 // 9 not in (2, 3, 7)]
    yield "second-wave-of-ten-columns", _losing(wide, "wave-1", lost)


def _on(grid: Grid, starts: Sequence[Node]) -> Scenario:
    return Scenario(TWO_WAVES, grid, tuple(enumerate(starts, start=1)))


def _led(grid: Grid, ways: dict[Node, str]) -> Grid:
    """Port 1 of each node leads the given way."""
    return relabeled(
        grid, {n: way + grid.directions(n).replace(way, "") for n, way in ways.items()}
    )


def _losing(scenario: Scenario, stage: str, ranks: Collection[int]) -> Scenario:
    """The robots with these ranks on the base crash just after the deal that follows the stage."""
    deal = next(s.last for s in bounds_of(scenario).stages if s.name == stage) + 1
    victims: list[int] = []

    def aim(number: int, nodes: Occupancy) -> Iterable[int]:
        if number == deal:
            crowd = max(map(ids_of, nodes.values()), key=len)
            victims.extend(crowd[rank] for rank in ranks)
        return victims if number > deal else ()

    return with_crashes(scenario, aim)


def _late_epochs(rng: Random) -> Iterator[tuple[str, Scenario]]:
    """An epoch fails if the least crowd loses its stayers, or the other its seekers."""
    for least, other, losses in ((3, 2, "L"), (3, 4, "LO"), (5, 8, "OLOL")):
        crowds = [list(range(1, least + 1)), list(range(least + 1, least + other + 1))]
        grid = random_grid(rng, 4, 4)
        # Both measure the northern side, and so turn in on different columns.
        west, east = corners_of(grid)[:2]
        scenario = _on(_led(grid, {west: "E", east: "W"}), [west] * least + [east] * other)
        crashes, first = [], bounds_of(scenario).stages[2].first
        for index, loss in enumerate(losses):
            crowd = crowds["LO".index(loss)]
            half = slice(len(crowd) // 2) if loss == "L" else slice(len(crowd) // 2, None)
            crashes += [(robot, first + EPOCH_ROUNDS * index + 1) for robot in crowd[half]]
            del crowd[half]
        yield f"epoch-{len(losses) + 1}", evolve(scenario, crashes=tuple(crashes))


def _setbacks(rng: Random) -> Iterator[tuple[str, Scenario]]:
    """Two teams head for each other, and one loses its scouts as often as it can at first."""
    for gap, losses, flipped in ((3, 1, False), (5, 1, True), (5, 2, False), (5, 3, True)) * 3:
        west, east = (1, 1), (gap + 1 + rng.randrange(2), 1)
        grid = _led(random_grid(rng, gap + 4, 3), {west: "E", east: "W"})
        starts = [west] * 2 ** (losses + 1) + [east] * 2
        scenario = _on(grid, starts[::-1] if flipped else starts)

        def aim(number: int, nodes: Occupancy, last: int = 9 * losses + 9) -> Iterable[int]:
            near = (party for (x, _), here in nodes.items() if x < 4 for party in here)
            scouts = ids_of(p for p in near if isinstance(p.memory, Prober) and not p.memory.marks)
            return scouts if number <= last and len(scouts) > 1 else ()

        yield "setbacks", with_crashes(scenario, aim)


def _last_moments(rng: Random) -> Iterator[tuple[str, Scenario]]:
    """The first of each kind, in runs with a march of two steps, two teams, and a fill."""
    ways = {(0, 0): "E", (3, 3): "W"}
    crowds = _on(_led(random_grid(rng, 4, 4), ways), [(0, 0), (0, 0), (3, 3), (3, 3)])
    two_teams = _on(random_grid(rng, 4, 4), [(0, 0)] * 13)
    seen: set[str] = set()
    for calm in (crowds, two_teams, _on(random_grid(rng, 3, 5), [(0, 0)] * 15)):
        for kind, blows in last_moments(calm).items():
            if kind not in seen:
                seen.add(kind)
                yield kind, struck(calm, blows[0])


def _primed(rng: Random, width: int, height: int, empty: Sequence[int]) -> Scenario:
    """The crowd goes to the centre and back along an empty column, and so stays small."""
    middle = {(x, y): "N" for x in empty for y in ((height - 1) // 2, height // 2)}
    taken = [(x, y) for x in range(1, width - 1) if x not in empty for y in range(1, height - 1)]
    starts = [(0, 0)] * (width * height - len(taken)) + taken
    starts = [*rng.sample(starts[:-1], len(starts) - 1), starts[-1]]
    return _on(_led(random_grid(rng, width, height), middle), starts)


def _second_waves(rng: Random) -> Iterator[tuple[str, Scenario]]:
    # The last robot of the third team becomes a resident. Then 63 seats share four columns.
    one_team = _losing(_primed(rng, 7, 10, [3]), "base", range(15, 21))
    yield "second-wave", one_team
    yield "second-wave-loses-a-column", _losing(one_team, "wave-1", range(16))
    yield "second-wave-keeps-one-ticket", _losing(one_team, "wave-1", range(16, 32))
    # The greatest ID is left over from the second deal, and may alone know the first column.
    two_teams = _losing(_primed(rng, 8, 12, [3, 4]), "base", [0, *range(19, 36)])
    yield "second-wave-of-two-teams", _losing(two_teams, "wave-1", [*range(10), *range(38, 48)])
    yield "second-wave-loses-a-team", _losing(two_teams, "wave-1", [*range(19), *range(38, 57)])
