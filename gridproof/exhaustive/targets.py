"""The scopes that `verify` covers."""

from attrs import evolve, field, frozen

from gridproof.exhaustive.scope import Scope, Start
from invariants import sightings
from reference.grid import Grid, Node, standard_grid
from reference.scenario import Scenario
from reference.variants import ORIENTED, REPAIRED, TWO_WAVES, UNORIENTED, UNORIENTED_FAULTY


@frozen
class Target:
    name: str
    scope: Scope = field(eq=False)
    cost: float
    """A guess at its CPU seconds."""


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
    crashes = 0 if algorithm == UNORIENTED else crashes
    return Scope(Scenario(algorithm, grid, robots), crashes=crashes, takes_on_trust=False)


def _prefix(algorithm: str, side: int) -> str:
    """The IDs of all claims about our algorithm begin alike."""
    return f"{'two-waves' if algorithm == TWO_WAVES else algorithm}-{side}x{side}"


def _heap(algorithm: str, side: int, crashes: int, cost: float) -> Target:
    scope = _scope(algorithm, side, {(1, 1): tuple(range(1, side * side + 1))}, crashes)
    return Target(f"{_prefix(algorithm, side)}-heap", scope, cost)


def _scattered(algorithm: str, side: int, crashes: int, cost: float) -> Target:
    scope = _scope(algorithm, side, _SCATTERED[side], crashes)
    return Target(f"{_prefix(algorithm, side)}-scattered", scope, cost)


def _placed(algorithm: str, side: int, robots: int, cost: float) -> Target:
    """On 3x3 with all labelings, and on 4x4 with one."""
    scope = _scope(algorithm, side, {(0, 0): (1,)}, robots)
    name = f"{_prefix(algorithm, side)}-{robots}-robots"
    return Target(name, evolve(scope, robots=robots, all_labelings=side == 3), cost)


def _on_trust(target: Target, name: str | None = None) -> Target:
    """Too large without the reductions that believe the algorithm, so it can prove nothing."""
    return Target(name or target.name, evolve(target.scope, takes_on_trust=True), target.cost)


QUICK = (
    _placed(ORIENTED, 3, robots=2, cost=1.5),
    _heap(ORIENTED, 3, crashes=9, cost=2),
    _placed(UNORIENTED, 3, robots=2, cost=0.5),
    _heap(UNORIENTED, 3, crashes=0, cost=0.1),
    _placed(UNORIENTED_FAULTY, 3, robots=2, cost=2),
    _heap(UNORIENTED_FAULTY, 3, crashes=1, cost=1),
    _on_trust(_heap(UNORIENTED_FAULTY, 3, crashes=9, cost=2), "unoriented-faulty-3x3-any-crashes"),
    _heap(TWO_WAVES, 3, crashes=1, cost=3),
)

DEEP = (
    _placed(ORIENTED, 3, robots=3, cost=10),
    _placed(ORIENTED, 4, robots=4, cost=25),
    _scattered(ORIENTED, 3, crashes=9, cost=2),
    _scattered(ORIENTED, 4, crashes=2, cost=1),
    _on_trust(_heap(ORIENTED, 4, crashes=16, cost=10)),
    _placed(UNORIENTED, 3, robots=4, cost=80),
    _placed(UNORIENTED, 4, robots=4, cost=100),
    _scattered(UNORIENTED, 3, crashes=0, cost=0.1),
    _scattered(UNORIENTED, 4, crashes=0, cost=0.2),
    _heap(UNORIENTED, 4, crashes=0, cost=0.1),
    _on_trust(_placed(UNORIENTED_FAULTY, 3, robots=4, cost=180)),
    _on_trust(_placed(UNORIENTED_FAULTY, 4, robots=4, cost=280)),
    _on_trust(_scattered(UNORIENTED_FAULTY, 3, crashes=9, cost=10)),
    _scattered(UNORIENTED_FAULTY, 4, crashes=2, cost=35),
    _on_trust(_heap(UNORIENTED_FAULTY, 4, crashes=4, cost=15)),
    _placed(TWO_WAVES, 3, robots=2, cost=7),
    _scattered(TWO_WAVES, 4, crashes=1, cost=20),
)

# The searches below follow one stage, from the starts that it is about. Besides the claim's own
# invariants they keep those whose breach would let a run slip past them.
_PROBING = ("port-inference", "probe-heading", "probe-succeeds", "probe-cost")
_GATHERING = ("reach-corner", "one-corner")


def _everything(algorithm: str, variant: str, width: int, height: int, robots: int) -> Scope:
    scenario = Scenario(algorithm, standard_grid(width, height), ((1, (0, 0)),), variant=variant)
    crashes = robots if algorithm == UNORIENTED_FAULTY else 0
    return Scope(scenario, robots, crashes, all_labelings=True, takes_on_trust=False)


def crossing(algorithm: str, variant: str) -> Target:
    """Stage 1 on 4x3, the least grid on which a team's first hop can end in the interior."""
    faulty = algorithm == UNORIENTED_FAULTY
    scope = evolve(
        _everything(algorithm, variant, 4, 3, robots=2),
        only=(*_PROBING, "reach-corner", *["probe-halving"] * faulty),
        start=Start.INSIDE,
        stages=1,
        sightings=(sightings.INFERENCE, *[sightings.FAILED_PROBE] * faulty),
    )
    return Target(f"{algorithm}-{variant}-crossing", scope, 12 if faulty else 7)


def _gathering(side: int, cost: float) -> Target:
    """Four robots are the fewest that form two crowds."""
    scope = evolve(
        _everything(UNORIENTED_FAULTY, REPAIRED, side, side, robots=4),
        only=_GATHERING,
        start=Start.CORNERS,
        stages=2,
        sightings=(sightings.COLLECTION, sightings.MARCH, sightings.SPOILED_EPOCH),
    )
    return Target(f"gathering-{side}x{side}", scope, cost)


GATHERING = (_gathering(2, cost=4), _gathering(3, cost=18))
RETRYING = Target(
    "retrying-3x2",
    evolve(
        _everything(UNORIENTED_FAULTY, REPAIRED, 3, 2, robots=3),
        only=_PROBING,
        sightings=(sightings.INFERENCE, sightings.RETRY),
    ),
    cost=3,
)
"""A pair that loses a robot cannot probe again, but a robot whose resident marker crashes can."""
