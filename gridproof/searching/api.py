"""`search`, as a Python function."""

from collections.abc import Iterable
from typing import Any

from attrs import evolve

from gridproof.errors import InputError
from gridproof.files.in_use import guarded
from gridproof.files.reading import PathLike
from gridproof.files.writing import plan_checkpoint
from gridproof.formats.scenario_file import validated
from gridproof.inputs.values import (
    LARGEST,
    describe,
    duration,
    file_name,
    integer,
    listed,
    one_of,
    pair,
    suggestion,
)
from gridproof.plugins.guard import ALGORITHM_ERROR
from gridproof.plugins.loading import Plugins
from gridproof.run_setup import (
    Code,
    Command,
    ScenarioSource,
    Setup,
    algorithm_or_program,
    unwrapped,
)
from gridproof.scenarios.edits import Size
from gridproof.searching.objective import MEASURES, Objective
from gridproof.searching.random_search import at_random
from gridproof.searching.reporting.result import Asked, SearchResult
from gridproof.searching.space import Space, space_around, space_of
from gridproof.workers.local import MAX_WORKERS
from gridproof.workers.shards import RunOptions
from reference.scenario import Scenario
from reference.variants import REPAIRED

DEFAULT_SECONDS = 60
STARTS = ("heap", "corners")


@guarded
def search(
    scenario: ScenarioSource | None = None,
    *,
    algorithm: object = None,
    variant: str | None = None,
    without: Iterable[str] = (),
    readings: Iterable[str] = (),
    knows_size: bool = True,
    size: Size | None = None,
    min_size: Size | None = None,
    robots: int | None = None,
    crashes: int | None = None,
    placement: str | None = None,
    oriented: bool = False,
    invariants: Iterable[object] = (),
    maximize: str | None = None,
    finds: int = 1,
    exhaustive: bool = False,
    seconds: float | None = None,
    runs: int | None = None,
    seed: int = 0,
    shrink: bool = True,
    workers: int | None = None,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
    program: Command | None = None,
    timeout: float | None = None,
    uses: Iterable[str] = (),
    max_rounds: int | None = None,
    max_bits: int | None = None,
) -> SearchResult:
    """Look for a small run that breaks an invariant. Bad input raises InputError.

    Give `algorithm` and `size`, or a `scenario` whose grid and robots are to be kept. `robots`
    and `crashes` are upper limits. `algorithm`, `invariants` and the last five are as for `run`,
    and the other arguments are the options of `gridproof search`.
    """
    algorithm = algorithm_or_program(algorithm, program, timeout, uses)
    scenario, code = unwrapped(scenario, Code(algorithm, listed(invariants), max_rounds, max_bits))
    setup = Setup.of(*code)
    plugins = setup.plugins or Plugins()
    if not plugins.portable and (checkpoint is not None or scheduler is not None):
        raise InputError("a checkpoint or a scheduler needs your code as path/to/file.py:Name")
    without, readings = listed(without), listed(readings)
    if plugins.algorithm is not None:
        _refuse(
            "is for the built-in algorithms", variant=variant, without=without, reading=readings
        )
    if scenario is not None:
        _refuse(
            "cannot go with a scenario, which gives the grid and the robots",
            size=size,
            min_size=min_size,
            robots=robots,
            placement=placement,
            oriented=oriented,
        )
        start = setup.read(scenario)
        space = space_around(_with_rules(start, variant, without, readings, knows_size), crashes)
    elif setup.name is None or size is None:
        raise InputError("search: give a scenario, or both an algorithm and a size")
    else:
        space = space_of(
            setup.name,
            *pair(size, "search: size", "(width, height)"),
            variant=variant or REPAIRED,
            without=without,
            readings=readings,
            knows_size=knows_size,
            min_size=min_size and pair(min_size, "search: min-size", "(width, height)"),
            robots=robots,
            crashes=crashes,
            placement=placement and one_of(placement, "search: placement", STARTS),
            oriented=oriented,
            any_algorithm=True,
        )
    space = space.using(setup.uses(space.pattern))
    measure = None if maximize is None else one_of(maximize, "search: maximize", MEASURES)
    wanted = _wanted(space, plugins, setup.only) if setup.only or measure else ()
    seed = integer(seed, "search: seed", -LARGEST, LARGEST)
    if (finds := integer(finds, "search: finds", 1, LARGEST)) > 1:
        _refuse("cannot go with several finds", exhaustive=exhaustive, maximize=maximize)
    objective = Objective(space, plugins, seed, wanted, measure, finds)
    asked = Asked(plugins, setup.only, measure, finds)
    options = _options(seconds, workers, checkpoint, scheduler)
    plan_checkpoint(checkpoint)
    if exhaustive:
        from gridproof.searching.exhaustive_search import exhaustively

        _refuse(
            "is for random search, and cannot go with exhaustive",
            runs=runs,
            maximize=maximize,
            min_size=min_size,
        )
        with plugins.session():
            return evolve(exhaustively(objective, options, shrink), asked=asked)
    if runs is not None:
        runs = integer(runs, "search: runs", 1, LARGEST)
    elif seconds is None:
        options = evolve(options, seconds=DEFAULT_SECONDS)
    with plugins.session():
        return evolve(at_random(objective, runs, options, shrink), asked=asked)


def _refuse(reason: str, **given: object) -> None:
    for name, value in given.items():
        if value:
            raise InputError(f"search: {name.replace('_', '-')} {reason}")


def _with_rules(
    scenario: Scenario, variant: Any, without: Any, readings: Any, knows_size: bool
) -> Scenario:
    """Any option about the rules replaces the scenario's departures from its variant."""
    if variant or without or readings:
        scenario = evolve(
            scenario, variant=variant or scenario.variant, without=without, readings=readings
        )
    scenario = evolve(scenario, knows_size=knows_size and scenario.knows_size)
    return validated(scenario, "search", any_algorithm=True)


def _wanted(space: Space, plugins: Plugins, names: tuple[str, ...]) -> tuple[str, ...]:
    """The named invariants and the user's own."""
    own = [invariant.name for invariant in plugins.extra if invariant is not ALGORITHM_ERROR]
    known = [invariant.name for invariant in plugins.extra]
    known += space.invariant_names()
    for name in names:
        if name not in known:
            hint = suggestion(name, list(dict.fromkeys(known)))
            raise InputError(f"invariant: these runs have none called {describe(name)}; {hint}")
    return tuple(dict.fromkeys([*names, *own]))


def _options(
    seconds: float | None, workers: int | None, checkpoint: PathLike | None, scheduler: str | None
) -> RunOptions:
    file_name(checkpoint, "search: checkpoint", optional=True)
    seconds = duration(seconds, "search: seconds")
    if not isinstance(scheduler, str | None):
        raise InputError(f"search: scheduler: expected an address, found {describe(scheduler)}")
    if workers is not None:
        workers = integer(workers, "search: workers", 1, MAX_WORKERS)
        _refuse("brings its own workers, so it cannot go with workers", scheduler=scheduler)
    return RunOptions(workers, scheduler, checkpoint, seconds)
