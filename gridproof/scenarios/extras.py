"""What a user's algorithm may use beyond the paper's model, and what a scenario needs for it."""

from collections.abc import Collection
from random import Random

from attrs import asdict, evolve, field, frozen

from gridproof.inputs.values import listed, one_of
from reference.grid import Grid, standard_grid
from reference.scenario import Scenario

ROBOT_COUNT, COINS, COMPASS = EXTRAS = ("robot-count", "coins", "compass")

MAX_COIN_SEED = 2**53 - 1
"""Every reader of JSON keeps a number up to this whole."""

Uses = frozenset[str]

_WORDS = {
    ROBOT_COUNT: ", told the number of robots",
    COINS: ", with coins",
    COMPASS: ", with a compass",
}


def parse_uses(given: object, place: str) -> Uses:
    """From a list of names, or from names between commas."""
    names = [
        name
        for item in listed(given)
        for name in (item.split(",") if isinstance(item, str) else [item])
    ]
    return frozenset(one_of(name, place, EXTRAS) for name in names)


def described(uses: Collection[str]) -> str:
    """To follow the limits of a search."""
    return "".join(words for extra, words in _WORDS.items() if extra in uses)


@frozen
class Seeded(Scenario):
    """A scenario with coins. The proofs rest on `Scenario`, and no built-in algorithm has any."""

    coin_seed: int = field(kw_only=True)


def coin_seed_of(scenario: Scenario) -> int | None:
    return scenario.coin_seed if isinstance(scenario, Seeded) else None


def with_coin_seed(scenario: Scenario, seed: int) -> Scenario:
    fields = asdict(scenario, recurse=False)
    fields["coin_seed"] = seed
    return Seeded(**fields)


def with_fresh_coins(rng: Random, scenario: Scenario, uses: Collection[str]) -> Scenario:
    return with_coin_seed(scenario, rng.getrandbits(32)) if COINS in uses else scenario


def compass_grid(width: int, height: int) -> Grid:
    """The compass labeling: every node numbers the directions that it has in the order WSEN.

    On the boundary, numbers alone cannot say which direction is missing, so the view names them.
    Robots that know where each port leads learn nothing from its number, so one labeling is enough.
    """
    return standard_grid(width, height)


def has_compass_labeling(grid: Grid) -> bool:
    return grid == compass_grid(grid.width, grid.height)


def equipped(rng: Random, scenario: Scenario, uses: Collection[str]) -> Scenario:
    """A random scenario, with the labeling and the coins for an algorithm that `uses` them."""
    if COMPASS in uses:
        scenario = evolve(scenario, grid=compass_grid(scenario.grid.width, scenario.grid.height))
    return with_fresh_coins(rng, scenario, uses)
