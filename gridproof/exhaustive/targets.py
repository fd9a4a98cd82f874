"""The scopes that `verify` covers for the repaired algorithms."""

from attrs import frozen

from gridproof.exhaustive.scope import Scope
from reference.grid import Grid, Node, standard_grid
from reference.scenario import Scenario
from reference.variants import ORIENTED, UNORIENTED, UNORIENTED_FAULTY


@frozen
class Target:
    name: str
    scope: Scope


def _grid(*rows: str) -> Grid:
    return Grid(len(rows), len(rows), tuple(tuple(row.split()) for row in rows))


_SCRAMBLED = {
    3: _grid("ES SWE WS", "NSE ENWS SNW", "NE EWN WN"),
    4: _grid("ES SWE EWS WS", "NSE ENWS SNEW WNS", "ENS WESN NWES SWN", "NE EWN NWE WN"),
}


def _target(algorithm: str, side: int, kind: str, robots: int, crashes: int) -> Target:
    """`kind` is what varies: "labelings" and placements, "placements", or only crashes."""
    grid = standard_grid(side, side) if algorithm == ORIENTED else _SCRAMBLED[side]
    heap: tuple[tuple[int, Node], ...] = tuple((r, (1, 1)) for r in range(1, robots + 1))
    scope = Scope(
        Scenario(algorithm, grid, heap),
        robots=None if kind == "full" else robots,
        crashes=0 if algorithm == UNORIENTED else crashes,
        all_labelings=kind == "labelings",
    )
    return Target(f"{algorithm}-{side}x{side}-{kind}-{robots}", scope)


_ALL = (ORIENTED, UNORIENTED, UNORIENTED_FAULTY)
QUICK = tuple(_target(a, 3, "full", 9, 9) for a in _ALL)
DEEP = tuple(
    _target(a, *limits)
    for a in _ALL
    for limits in ((3, "labelings", 2, 2), (4, "placements", 3, 3), (4, "full", 16, 2))
)
