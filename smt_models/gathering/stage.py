"""The interpreter's Stage 2, asked about one node at a time. The models take their rules here."""

from collections.abc import Iterable
from functools import cached_property
from itertools import product

from reference.grid import CORNER, Port
from reference.model import Ids, Order, Party, RobotId, View
from reference.parts.boundary import HOP_ROUNDS, Hop
from reference.parts.walker import Walker
from reference.scenario import Scenario
from reference.unoriented.algorithm import ThreeStages
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Lead, Marching, Seeking, Stayer
from reference.variants import PAPER, UNORIENTED_FAULTY
from smt_models.gathering.ring import CORNERS, Ring


def robots(*numbers: int) -> Ids:
    return tuple(RobotId(number) for number in sorted(numbers))


def walker(ids: Ids, errand: object, back: Port) -> Party:
    """A party that has just finished a hop."""
    return Party(ids, Walker(errand, Hop(HOP_ROUNDS)), back)


def errand_of(order: Order) -> object:
    return order.memory.errand if isinstance(order.memory, Walker) else order.memory


class Stage:
    def __init__(self, algorithm: str, variant: str, ring: Ring) -> None:
        self.ring = ring
        grid = ring.grid((True,) * len(CORNERS))
        self.blank = Scenario(algorithm, grid, (), variant=variant)
        self.faulty = algorithm == UNORIENTED_FAULTY
        self.excuses_lone = variant == PAPER
        """Whether the proofs for every size may assume that no robot begins alone."""
        self.code = ThreeStages(ring.sides, self.blank.rules, self.faulty)
        self.times = self.code.times
        self.by_agreement = self.code.gathering.by_agreement

    def orders(self, number: int, degree: int, parties: Iterable[Party]) -> dict[int, Order]:
        """Each robot's order, from the whole algorithm's step on one node."""
        view = View(number, degree, tuple(sorted(parties, key=lambda party: party.ids[0])))
        return {robot: order for order in self.code.step(view) for robot in order.ids}

    def at_tour_start(self, parties: Iterable[Party]) -> dict[int, Order]:
        return self.orders(self.times.tours[0], CORNER, parties)

    def at_march_start(self, parties: Iterable[Party]) -> dict[int, Order]:
        return self.orders(self.times.marches[0], CORNER, parties)

    def after_hop(self, degree: int, parties: Iterable[Party]) -> dict[int, Order]:
        return self.orders(self.times.tours[0] + HOP_ROUNDS, degree, parties)

    def end_of_epoch(self, count: int) -> int:
        """The last round of so many epochs, or of Stage 2 if it has fewer."""
        marches, tours = self.times.marches, self.times.tours
        return tours[count] - 1 if count < len(marches) else self.times.gathering_end

    def staying(self, size: int) -> int:
        """How many of a corner's robots stay when a tour begins."""
        orders = self.at_tour_start([Party(robots(*range(1, size + 1)), Waiting())])
        return sum(order.port is None for order in orders.values())

    @cached_property
    def collects_lone(self) -> bool:
        seekers = walker(robots(3), Seeking(Lead(RobotId(2), 0)), 1)
        return self.after_hop(CORNER, [Party(robots(1), Waiting()), seekers])[1].port is not None

    @cached_property
    def routes(self) -> dict[tuple[int, Port], int]:
        """How far a group marches whose seekers find the least ID so many sides from home, on a
        corner that they enter by the given port. In sides; negative is against the seekers' way.
        """
        return {key: self._march(self._tour(*key)) for key in product(CORNERS, (1, 2))}

    def _tour(self, found: int, back: Port) -> object:
        errand: object = Seeking(Lead(RobotId(2), 0))
        least = Party(robots(1), Stayer(Lead(RobotId(1), 0)))
        for side in CORNERS:
            hosts = [least] if side + 1 == found else []
            errand = errand_of(self.after_hop(CORNER, [walker(robots(3), errand, back), *hosts])[3])
        return errand

    def _march(self, memory: object) -> int:
        first = order = self.at_march_start([Party(robots(3), memory)])[3]
        for sides in range(len(CORNERS) + 1):
            if not isinstance(errand := errand_of(order), Marching):
                return sides if first.port == 1 else -sides
            order = self.after_hop(CORNER, [walker(robots(3), errand, 1)])[3]
        raise ValueError("a march goes on for more than a lap")
