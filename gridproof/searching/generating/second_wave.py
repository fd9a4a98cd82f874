"""Driving `unoriented-two-waves` into its second wave, and telling whether a run got there.

Chance does not do it. The crowd must be too small to give each column as many robots as it has
nodes, so more robots than the boundary holds must be residents. A team must then be lost in a
column with few of them, so that the cleared columns bring the crowd more robots than room.
"""

from collections import Counter, defaultdict
from random import Random

from invariants.bounds import Bounds
from reference.engine import Occupancy, Round, Turn
from reference.grid import Grid, Node
from reference.model import ids_of
from reference.parts.walker import Walker
from reference.two_waves.rim import Outbound
from reference.two_waves.roles import Base, Resident, Sweep

SECOND_WAVE, CRASH_IN_SECOND_WAVE = MILESTONES = "second_wave", "crash_in_second_wave"


def residents_in_columns(rng: Random, grid: Grid) -> list[Node] | None:
    """A full grid, with residents on all columns but a few. None if it is too small for that."""
    sides = grid.sides
    columns, depth = sides.short - 2, sides.long - 2
    if (columns - 1) * depth <= sides.perimeter:
        return None
    # The way to the centre and back collects up to a column of residents.
    spare = (columns * depth - sides.perimeter - 1) // depth - 1
    empty = set(rng.sample(range(1, columns + 1), rng.randint(1, max(1, spare))))
    if rng.random() < 0.5:
        empty = {*sorted(empty)[1:], (sides.short - rng.randint(0, 1)) // 2}
    axis = rng.randrange(2) if sides.is_square else int(grid.width > grid.height)
    inside = [(x, y) for x in range(1, grid.width - 1) for y in range(1, grid.height - 1)]
    starts = [node for node in inside if node[axis] not in empty]
    corner = rng.choice((0, grid.width - 1)), rng.choice((0, grid.height - 1))
    starts += [corner] * (sides.nodes - len(starts))
    return rng.sample(starts, len(starts))


def is_primed(grid: Grid, starts: list[Node]) -> bool:
    """Whether enough robots begin alone for a second wave."""
    return list(Counter(starts).values()).count(1) > grid.sides.perimeter


def teams_sent(turn: Turn) -> dict[Sweep, list[int]]:
    """Those that leave the base for a wave in this turn."""
    teams: defaultdict[Sweep, list[int]] = defaultdict(list)
    for order in turn.orders:
        trip = order.memory.errand if isinstance(order.memory, Walker) else None
        if isinstance(trip, Outbound) and isinstance(trip.errand, Sweep):
            teams[trip.errand] += order.ids
    return teams


def teams_to_lose(grid: Grid, turn: Turn, nodes: Occupancy) -> list[list[int]]:
    """The teams of the first wave whose loss forces a second. Empty if no loss does."""
    depth, shortfall = grid.sides.long - 2, 0
    residents = [n for n, here in nodes.items() if any(type(p.memory) is Resident for p in here)]
    teams = []
    for sweep, team in teams_sent(turn).items():
        axis = int(grid.follow(turn.node, sweep.port)[0][0] == turn.node[0])
        found = sum(abs(node[axis] - turn.node[axis]) == sweep.column for node in residents)
        if len(team) + found < depth:
            teams.append(team)
            shortfall += depth - len(team) - found
    live = len(ids_of(party for here in nodes.values() for party in here))
    return teams if shortfall > grid.sides.nodes - live else []


class WaveWatch:
    """Notes whether a second wave sets out, and whether one of it crashes before it is back."""

    def __init__(self, bounds: Bounds | None) -> None:
        self._first_wave_end = bounds and bounds.end_of("wave-1")
        self._away: set[int] = set()
        self.reached: set[str] = set()

    def observe(self, played: Round) -> None:
        if played.number - 1 == self._first_wave_end:
            teams = (team for turn in played.turns for team in teams_sent(turn).values())
            self._away = {robot for team in teams for robot in team}
            if self._away:
                self.reached.add(SECOND_WAVE)
        elif self._away:
            if not self._away.isdisjoint(played.crashed):
                self.reached.add(CRASH_IN_SECOND_WAVE)
            for order in (order for turn in played.turns for order in turn.orders):
                if isinstance(order.memory, Base | Resident):
                    self._away.difference_update(order.ids)
