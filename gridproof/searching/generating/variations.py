"""Small changes to a run that showed something new, in the hope of something newer."""

from collections.abc import Callable
from random import Random

from attrs import evolve

from gridproof.scenarios.edits import corners_of, renumbered, without_robots
from gridproof.scenarios.extras import COINS, with_fresh_coins
from gridproof.searching.generating.starts import hostile_grid, hostile_robots
from gridproof.searching.space import Space
from reference.grid import Node, relabeled
from reference.scenario import Scenario

Variation = Callable[[Random, Scenario, Space], Scenario]


def varied(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    choices = _OF_CRASHES * 2 if scenario.crashes else ()
    if not space.fixed:
        choices += _OF_THE_ROBOTS if space.compass else _OF_THE_PORTS + _OF_THE_ROBOTS
    if COINS in space.uses:
        choices += (_throw_anew,) * (1 + len(choices) // 3)
    for _ in range(rng.choice((1, 1, 2, 4)) if choices else 0):
        changed = rng.choice(choices)(rng, scenario, space)
        if space.premises_hold(changed):
            scenario = changed
    return scenario


def _shift_a_blow(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    """Robots that crashed together still do. The later crashes may keep their distance."""
    if not scenario.crashes:
        return scenario
    moved = rng.choice(scenario.crashes)[1]
    shift = rng.choice((-1, 1)) * rng.randint(1, rng.choice((3, 12, 40)))
    later_too = rng.random() < 0.3
    crashes = tuple(
        (robot, max(1, number + shift * (number == moved or (later_too and number > moved))))
        for robot, number in scenario.crashes
    )
    return evolve(scenario, crashes=crashes)


def _spare_one(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    spared = rng.randrange(len(scenario.crashes) or 1)
    return evolve(scenario, crashes=scenario.crashes[:spared] + scenario.crashes[spared + 1 :])


def _throw_anew(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    return with_fresh_coins(rng, scenario, space.uses)


def _relabel(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    grid = scenario.grid
    starts = [node for _, node in scenario.robots]
    pool = rng.choice((grid.nodes(), grid.nodes(), starts, corners_of(grid)))
    labels = {}
    for node in rng.choices(pool, k=rng.randint(1, 1 + len(set(pool)) // 4)):
        ways = grid.directions(node)
        first = rng.randrange(1, len(ways))
        turned = ways[first:] + ways[:first]
        keeps_sense = space.oriented or len(ways) == 2
        labels[node] = turned if keeps_sense else "".join(rng.sample(ways, len(ways)))
    return evolve(scenario, grid=relabeled(grid, labels))


def _relabel_all(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    grid = scenario.grid
    return evolve(scenario, grid=hostile_grid(rng, grid.width, grid.height, space.oriented))


def _place_anew(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    scenario = renumbered(scenario)
    return evolve(scenario, robots=hostile_robots(rng, scenario.grid, len(scenario.robots)))


def _somewhere(rng: Random, scenario: Scenario) -> Node:
    starts = [node for _, node in scenario.robots]
    return rng.choice(rng.choice((scenario.grid.nodes(), corners_of(scenario.grid), starts)))


def _move_one(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    robots = dict(scenario.robots)
    robots[rng.choice(scenario.robots)[0]] = _somewhere(rng, scenario)
    return evolve(scenario, robots=tuple(robots.items()))


def _move_a_heap(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    old, new = rng.choice(scenario.robots)[1], _somewhere(rng, scenario)
    robots = tuple((robot, new if node == old else node) for robot, node in scenario.robots)
    return evolve(scenario, robots=robots)


def _swap_two(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    robots = dict(scenario.robots)
    (one, here), (other, there) = rng.choices(scenario.robots, k=2)
    robots[one], robots[other] = there, here
    return evolve(scenario, robots=tuple(robots.items()))


def _add_some(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    scenario = renumbered(scenario)
    count, node = len(scenario.robots), _somewhere(rng, scenario)
    most = min(space.robots, scenario.grid.sides.nodes, count + rng.randint(1, 2))
    added = tuple((robot, node) for robot in range(count + 1, most + 1))
    return evolve(scenario, robots=scenario.robots + added)


def _remove_one(rng: Random, scenario: Scenario, space: Space) -> Scenario:
    if len(scenario.robots) <= space.min_robots:
        return scenario
    return renumbered(without_robots(scenario, [rng.choice(scenario.robots)[0]]))


_OF_CRASHES: tuple[Variation, ...] = (_shift_a_blow, _shift_a_blow, _spare_one)
_OF_THE_PORTS: tuple[Variation, ...] = (_relabel, _relabel, _relabel, _relabel_all)
_OF_THE_ROBOTS: tuple[Variation, ...] = (
    _place_anew,
    _move_one,
    _move_a_heap,
    _swap_two,
    _add_some,
    _remove_one,
)
