"""A seeded random scenario, for `gridproof run` and for Python."""

from gridproof.errors import InputError
from gridproof.formats.scenario_file import NO_ALGORITHM, parse_size
from gridproof.formats.values import LARGEST, integer, one_of, pair
from gridproof.running.crashes import with_aimed_crashes
from gridproof.running.runner import Command, Setup, algorithm_or_program
from gridproof.scenarios.generate import PLACEMENTS, random_grid, random_robots
from gridproof.scenarios.seeds import seeded
from reference.grid import standard_grid
from reference.scenario import Scenario
from reference.variants import ORIENTED

LABELINGS = ("random", "oriented", "standard")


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
    max_rounds: int | None = None,
    max_bits: int | None = None,
) -> Scenario:
    """The scenario that `gridproof run` makes from the same options. Bad input raises InputError.

    `algorithm` and the last four are as for `run`. Crashes are aimed at the rounds in which the
    algorithm acts, so they need one. Without crashes it may be left for `run` to give.
    """
    setup = Setup.of(algorithm_or_program(algorithm, program, timeout), (), max_rounds, max_bits)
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
    labeling = one_of(labeling or LABELINGS[0], f"{dashes}labeling", LABELINGS)
    if type(seed) is not int:
        seed = integer(seed, f"{dashes}seed", -LARGEST, LARGEST)
    rng = seeded(seed)
    if labeling == "standard":
        grid = standard_grid(width, height)
    else:
        grid = random_grid(rng, width, height, ORIENTED in (setup.name, labeling))
    start = Scenario(setup.name or NO_ALGORITHM, grid, random_robots(rng, grid, robots, placement))
    scenario = setup.adjusted(start, variant, knows_size)
    return with_aimed_crashes(rng, setup.monitor(scenario), crashes) if crashes else scenario
