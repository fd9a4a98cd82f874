"""The steps take a party alone on its node, or all applicants as one. This tests that they may."""

from collections.abc import Iterator
from random import Random

from attrs import evolve

from reference.engine import Turn
from reference.grid import standard_grid
from reference.model import Algorithm, Order, Party, RobotId, ids_of
from reference.oriented.algorithm import Spiller
from reference.oriented.approach import Cornered, Keeper, Narrow
from reference.scenario import Scenario, built_in_algorithm
from reference.variants import ORIENTED
from smt_models.oriented.invariant import SHAPES
from smt_models.records import shape_of
from smt_models.turns import by_robot, turns_of

_SIZES = ((2, 5), (4, 3), (4, 4), (5, 5), (6, 6))


def _scenarios() -> Iterator[Scenario]:
    """Full grids, on which applicants reach a corner by both its ports and are too many for it."""
    rng = Random(0)
    for width, height in _SIZES:
        grid = standard_grid(width, height)
        near, opposite = [(0, 0), (0, 1), (1, 0), (1, 1)], [(0, 0), (width - 1, height - 1)]
        for spots in (rng.sample(grid.nodes(), 4), near, opposite):
            robots = tuple(enumerate(rng.choices(spots, k=width * height), start=1))
            yield Scenario(ORIENTED, grid, robots, knows_size=rng.random() < 0.5)


def company_does_not_matter() -> str | None:
    for scenario in _scenarios():
        rules, grid = built_in_algorithm(scenario), scenario.grid
        for turn in turns_of(scenario):
            given = by_robot(turn.orders)
            if any(given.get(robot) != order for robot, order in _expected(rules, turn)):
                return f"on {grid.width}x{grid.height}, at {turn.node} in round {turn.view.round}"
    return None


def _expected(rules: Algorithm, turn: Turn) -> Iterator[tuple[RobotId, Order | None]]:
    """Each robot's order if its peers were of its own party, and only keepers were about."""
    parties = [party for party in turn.view.active if shape_of(party.memory) in SHAPES]
    keepers = [party for party in parties if isinstance(party.memory, Keeper)]
    applicants = [party for party in parties if isinstance(party.memory, Cornered | Spiller)]
    for party in parties:
        peers = next((group for group in (keepers, applicants) if party in group), [party])
        company: list[Party] = keepers if peers is applicants else []
        if not isinstance(party.memory, Narrow):
            view = evolve(turn.view, parties=(evolve(party, ids=ids_of(peers)), *company))
            orders = by_robot(rules.step(view))
            yield from ((robot, orders.get(robot)) for robot in party.ids)
