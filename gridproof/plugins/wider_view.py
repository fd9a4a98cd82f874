"""Shows a node to an algorithm, with the extras that it uses.

All of them are in the view. So a step is still a function of its view, and whatever repeats a
step or keeps its answer needs to know nothing about them.
"""

from collections.abc import Collection, Iterable
from hashlib import sha256

from attrs import field, frozen

from gridproof.scenarios.extras import COINS, COMPASS, ROBOT_COUNT, Uses, coin_seed_of
from reference.engine import Turn, take_turn
from reference.grid import Node, Port
from reference.model import Algorithm, Party, View
from reference.scenario import Scenario

MOST_SIDES = 2**32
EXTRA_BEHIND = {"robot_count": ROBOT_COUNT, "coin": COINS, "compass": COMPASS, "port_to": COMPASS}
"""For each member of a WiderView."""

Parties = tuple[Party, ...]


def not_asked_for(member: str) -> str:
    return f'view.{member} needs uses = ["{EXTRA_BEHIND[member]}"] in the algorithm'


@frozen
class WiderView(View):
    """What the algorithm does not use is None."""

    robot_count: int | None
    """At the start of the run, so that it gives no crash away."""
    compass: str | None
    """The directions of the ports, in their order."""
    draws: dict[int, int] | None = field(hash=False)
    """This round's random number for each robot on the node."""

    def coin(self, robot: int, sides: int = 2) -> int:
        """The robot's throw in this round, from 0 to `sides` - 1."""
        if self.draws is None:
            raise ValueError(not_asked_for("coin"))
        if not isinstance(robot, int) or robot not in self.draws:
            raise ValueError(f"view.coin takes the ID of one robot on this node, not {robot!r}")
        if not isinstance(sides, int) or not 1 <= sides <= MOST_SIDES:
            raise ValueError(f"a coin has 1 to 2**32 sides, not {sides!r}")
        return self.draws[robot] % sides

    def port_to(self, direction: str) -> Port | None:
        """None at the edge of the grid."""
        if self.compass is None:
            raise ValueError(not_asked_for("port_to"))
        if direction not in ("N", "E", "S", "W"):
            raise ValueError(f'a direction is "N", "E", "S" or "W", not {direction!r}')
        return self.compass.find(direction) + 1 or None


def draw(seed: int, number: int, robot: int) -> int:
    """Stored scenarios rest on this. It has no state, so skipping a step changes no other draw."""
    return int.from_bytes(sha256(b"%d %d %d" % (seed, number, robot)).digest()[:4], "big")


def widened(view: View, uses: Collection[str], robots: int, seed: int, compass: str) -> View:
    if not uses:
        return view
    draws: dict[int, int] | None = None
    if COINS in uses:
        draws = {r: draw(seed, view.round, r) for party in view.parties for r in party.ids}
    return WiderView(
        view.round,
        view.degree,
        view.parties,
        robots if ROBOT_COUNT in uses else None,
        compass if COMPASS in uses else None,
        draws,
    )


def uses_of(algorithm: Algorithm | None) -> Uses:
    return getattr(algorithm, "uses", frozenset())


class TurnTaker:
    """For runs on the scenario's grid that begin with `robots` robots."""

    def __init__(self, algorithm: Algorithm, scenario: Scenario, robots: int) -> None:
        self._algorithm, self._uses = algorithm, uses_of(algorithm)
        self._grid, self._robots, self._seed = scenario.grid, robots, coin_seed_of(scenario) or 0
        self._foresee = getattr(algorithm, "foresee", None)

    def turn(self, number: int, node: Node, parties: Parties) -> Turn:
        if not self._uses:
            return take_turn(self._grid, self._algorithm, number, node, parties)
        view = self._view(number, node, parties)
        return Turn(node, view, tuple([o for o in self._algorithm.step(view) if o.ids]))

    def foresee(self, number: int, places: Iterable[tuple[Node, Parties]]) -> None:
        """A program answers faster if it is sent all of a round's requests at once."""
        if self._foresee:
            self._foresee([self._view(number, node, parties) for node, parties in places])

    def _view(self, number: int, node: Node, parties: Parties) -> View:
        compass = self._grid.directions(node)
        view = View(number, len(compass), parties)
        return widened(view, self._uses, self._robots, self._seed, compass)
