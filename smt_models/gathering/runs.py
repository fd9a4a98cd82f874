"""Real runs of Stage 2, for comparing the models with."""

from collections.abc import Iterator
from random import Random

from attrs import evolve

from reference.driver import Driver
from reference.grid import Grid, Node, directions_at
from reference.model import Party
from reference.parts.boundary import HOP_ROUNDS
from reference.scenario import Scenario, built_in_algorithm
from smt_models.gathering.ring import Ring
from smt_models.gathering.stage import Stage

Robots = dict[int, tuple[Node, Party]]
CRASH_TOURS = 3
"""Sampled crashes fall in the first tours, while there is something left to spoil."""


class Run:
    def __init__(self, scenario: Scenario) -> None:
        self.driver = Driver(scenario, built_in_algorithm(scenario))

    def after(self, number: int) -> Robots:
        """The live robots after a round. Rounds must be asked for in order."""
        driver = self.driver
        while (due := driver.next_round()) <= number:
            driver.commit(driver.decide(due))
        return {
            robot: (node, party)
            for node, parties in driver.nodes.items()
            for party in parties
            for robot in party.ids
        }


def stage_of(scenario: Scenario) -> Stage:
    ring = Ring(scenario.grid.width, scenario.grid.height)
    return Stage(scenario.algorithm, scenario.variant, ring)


def sample(rng: Random, stage: Stage, most: int) -> Scenario:
    """Any labeling and up to `most` robots on corners. In Algorithm 3 some crash, often as a
    whole half or a whole corner, in or next to a round in which seekers meet somebody."""
    ring = stage.ring
    count = rng.randint(2, min(most, ring.sides.nodes))
    robots = tuple(enumerate(rng.choices(ring.corners, k=count), start=1))
    crashes: dict[int, int] = {}
    for corner in ring.corners if stage.faulty else ():
        group = [robot for robot, node in robots if node == corner]
        half, some = len(group) // 2, rng.sample(group, rng.randint(0, len(group)))
        for victims in rng.sample([group[:half], group[half:], group, some, [], [], []], 2):
            tour = rng.choice([stage.times.tours[0], *stage.times.tours[:CRASH_TOURS]])
            number = tour + HOP_ROUNDS * rng.randint(0, ring.length + 1) + rng.choice((0, 0, 1, -1))
            crashes.update(dict.fromkeys(victims, number))
    grid = Grid(ring.width, ring.height, tuple(_rows(rng, ring)))
    return evolve(stage.blank, grid=grid, robots=robots, crashes=tuple(sorted(crashes.items())))


def _rows(rng: Random, ring: Ring) -> Iterator[tuple[str, ...]]:
    for y in range(ring.height):
        row = [directions_at(ring.width, ring.height, (x, y)) for x in range(ring.width)]
        yield tuple("".join(rng.sample(ports, len(ports))) for ports in row)
