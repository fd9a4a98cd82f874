"""A seeded random scenario, for `gridproof run` and for Python."""

from collections.abc import Iterable

from attrs import evolve

from gridproof.errors import InputError
from gridproof.formats.scenario_fields import NO_ALGORITHM, parse_size
from gridproof.inputs.values import LARGEST, integer, one_of, pair
from gridproof.run_setup import Command, Setup, algorithm_or_program
from gridproof.scenarios.aimed_crashes import with_aimed_crashes
from gridproof.scenarios.extras import COMPASS, compass_grid, with_fresh_coins
from gridproof.scenarios.generate import PLACEMENTS, random_grid, random_robots, seeded
from reference.scenario import Scenario
from reference.variants import ORIENTED

LABELINGS = ("random", "oriented", COMPASS, "standard")
"""The last two are the same."""


def random_scenario(
    *,
    size: tuple[int, int],
    robots: int,
    algorithm: object = None,
    variant: str | None = None,
    knows_size: bool = True,
    crashes: int = 0,
    seed: int = 0,
    placement: str | None = None,
    labeling: str | None = None,
    program: Command | None = None,
    timeout: float | None = None,
    uses: Iterable[str] = (),
    max_rounds: int | None = None,
    max_bits: int | None = None,
) -> Scenario:
    """The scenario that `gridproof run` makes from the same options. Bad input raises InputError.

    `algorithm` and the last five are as for `run`. Crashes are aimed at the rounds in which the
    algorithm acts, so they need one. Without crashes it may be left for `run` to give.
    """
    setup = Setup.of(
        algorithm_or_program(algorithm, program, timeout, uses), (), max_rounds, max_bits
    )
    with setup.session():
        return drawn(setup, size, robots, variant, knows_size, crashes, seed, placement, labeling)


def drawn(
    setup: Setup,
    size: tuple[int, int],
    robots: int,
    variant: str | None,
    knows_size: bool,
    crashes: int,
    seed: int,
    placement: str | None,
    labeling: str | None,
    dashes: str = "",
) -> Scenario:
    """`dashes` goes before the name of an argument in a message."""
    width, height = parse_size(*pair(size, "size", "(width, height)"), "size")
    robots = integer(robots, f"{dashes}robots", 1, LARGEST)
    crashes = integer(crashes, f"{dashes}crashes", 0, LARGEST)
    if robots > width * height:
        raise InputError(
            f"{dashes}robots: more robots than nodes: {robots} on a {width}x{height} grid"
        )
    if crashes > robots:
        raise InputError(f"{dashes}crashes: more crashes than robots: {crashes} of {robots}")
    if crashes and setup.name is None:
        raise InputError("crashes: they are aimed at the moves of an algorithm, so give one")
    placement = one_of(placement or PLACEMENTS[0], f"{dashes}placement", PLACEMENTS)
    labeling = labeling and one_of(labeling, f"{dashes}labeling", LABELINGS)
    if type(seed) is not int:
        seed = integer(seed, f"{dashes}seed", -LARGEST, LARGEST)
    rng = seeded(seed)
    blank = Scenario(setup.name or NO_ALGORITHM, compass_grid(width, height), ())
    uses = setup.uses(evolve(blank, knows_size=knows_size))
    if labeling in (COMPASS, "standard") or (not labeling and COMPASS in uses):
        grid = blank.grid
    else:
        grid = random_grid(rng, width, height, ORIENTED in (setup.name, labeling))
    start = evolve(blank, grid=grid, robots=random_robots(rng, grid, robots, placement))
    scenario = with_fresh_coins(rng, setup.adjusted(start, variant, knows_size), uses)
    return with_aimed_crashes(rng, setup.monitor(scenario), crashes) if crashes else scenario
