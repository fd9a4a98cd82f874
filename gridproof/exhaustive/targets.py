"""The scopes that `verify` covers for the repaired algorithms."""

from attrs import evolve, frozen

from gridproof.exhaustive.scope import Scope
from reference.grid import Grid, Node
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, ORIENTED, UNORIENTED, UNORIENTED_FAULTY


@frozen
class Target:
    name: str
    scope: Scope


def _grid(*rows: str) -> Grid:
    return Grid(len(rows), len(rows), tuple(tuple(row.split()) for row in rows))


# Unlike the paper's Figure 1, these give one direction different port numbers from node to node.
_TURNED = {
    3: _grid("ES SEW WS", "NSE ENWS SNW", "EN NWE NW"),
    4: _grid("ES SEW EWS WS", "NSE ENWS SENW WSN", "ENS WSEN NWSE SNW", "NE ENW NWE WN"),
}
_SCRAMBLED = {
    3: _grid("ES SWE WS", "NSE ENSW SNW", "NE EWN WN"),
    4: _grid("ES SWE EWS WS", "NSE ENWS SNEW WNS", "ENS WESN NWES SWN", "NE EWN NWE WN"),
}

# For each node, the robots that start there. Too few settle alone for the boundary to hold
# the rest, so the columns must be filled.
_SCATTERED: dict[int, dict[Node, tuple[int, ...]]] = {
    3: {(1, 1): (3, 8), (0, 0): (2, 5, 9), (2, 1): (4, 6), (0, 2): (1,), (1, 2): (7,)},
    4: {
        (1, 1): (2, 7, 12),
        (2, 1): (5, 16),
        (2, 2): (9,),
        (0, 0): (4, 8, 11, 15),
        (3, 1): (3, 13),
        (3, 3): (1,),
        (1, 3): (6, 10, 14),
    },
}


def _scope(algorithm: str, side: int, starts: dict[Node, tuple[int, ...]], crashes: int) -> Scope:
    grid = (_TURNED if algorithm == ORIENTED else _SCRAMBLED)[side]
    robots = tuple(sorted((robot, node) for node, ids in starts.items() for robot in ids))
    return Scope(
        Scenario(algorithm, grid, robots), crashes=0 if algorithm == UNORIENTED else crashes
    )


def _heap(algorithm: str, side: int, crashes: int) -> Target:
    scope = _scope(algorithm, side, {(1, 1): tuple(range(1, side * side + 1))}, crashes)
    return Target(f"{algorithm}-{side}x{side}-heap", scope)


def _scattered(algorithm: str, side: int, crashes: int) -> Target:
    scope = _scope(algorithm, side, _SCATTERED[side], crashes)
    return Target(f"{algorithm}-{side}x{side}-scattered", scope)


def _placed(algorithm: str, side: int, robots: int, all_labelings: bool) -> Target:
    scope = _scope(algorithm, side, {(0, 0): (1,)}, robots)
    name = f"{algorithm}-{side}x{side}-{robots}-robots"
    return Target(name, evolve(scope, robots=robots, all_labelings=all_labelings))


_ROBOTS_ON_ALL_LABELINGS = {ORIENTED: 3, UNORIENTED: 4, UNORIENTED_FAULTY: 4}

QUICK = tuple(
    target
    for algorithm in ALGORITHMS
    for target in (_placed(algorithm, 3, 2, all_labelings=True), _heap(algorithm, 3, crashes=9))
)

DEEP = tuple(
    target
    for algorithm in ALGORITHMS
    for target in (
        _placed(algorithm, 3, _ROBOTS_ON_ALL_LABELINGS[algorithm], all_labelings=True),
        _placed(algorithm, 4, 4, all_labelings=False),
        _scattered(algorithm, 3, crashes=9),
        _scattered(algorithm, 4, crashes=2),
        _heap(algorithm, 4, crashes=16 if algorithm == ORIENTED else 4),
    )
)
