"""`search`, as a Python function."""

import os
from collections.abc import Iterable
from math import inf
from typing import Any

from attrs import evolve

from gridproof.errors import InputError
from gridproof.formats.ledger import guarded
from gridproof.formats.output import plan_checkpoint
from gridproof.formats.scenario_file import load_scenario, parse_scenario, validated
from gridproof.formats.text import PathLike
from gridproof.formats.values import describe, integer, one_of, pair, suggestion
from gridproof.plugins.guard import ALGORITHM_ERROR
from gridproof.plugins.loading import Plugins
from gridproof.running.runner import Command, Setup, algorithm_or_program
from gridproof.searching.conduct import at_random, exhaustively
from gridproof.searching.quest import MEASURES, Quest
from gridproof.searching.result import SearchResult
from gridproof.searching.space import Size, Space, listed, space_around, space_of
from gridproof.workers.local import MAX_WORKERS
from gridproof.workers.shards import RunOptions
from reference.scenario import Scenario
from reference.variants import REPAIRED

DEFAULT_SECONDS = 60
STARTS = ("heap", "corners")
_LARGEST = 2**63 - 1


@guarded
def search(
    scenario: Scenario | dict[str, Any] | PathLike | None = None,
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
    max_rounds: int | None = None,
    max_bits: int | None = None,
) -> SearchResult:
    """Look for a small run that breaks an invariant. Bad input raises InputError.

    Give `algorithm` and `size`, or a `scenario` whose grid and robots are to be kept. `robots`
    and `crashes` are upper limits. `algorithm`, `invariants` and the last four are as for `run`,
    and the other arguments are the options of `gridproof search`.
    """
    checks = list(invariants) if _is_collection(invariants) else [invariants]
    algorithm = algorithm_or_program(algorithm, program, timeout)
    setup = Setup.of(algorithm, checks, max_rounds, max_bits)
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
        start = _read(scenario, setup)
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
    measure = None if maximize is None else one_of(maximize, "search: maximize", MEASURES)
    wanted = _wanted(space, plugins, setup.only) if setup.only or measure else ()
    quest = Quest(
        space, plugins, integer(seed, "search: seed", -_LARGEST, _LARGEST), wanted, measure
    )
    options = _options(seconds, workers, checkpoint, scheduler)
    plan_checkpoint(checkpoint)
    if exhaustive:
        _refuse(
            "is for random search, and cannot go with exhaustive",
            runs=runs,
            maximize=maximize,
            min_size=min_size,
        )
        with plugins.session():
            return exhaustively(quest, options, shrink)
    if runs is not None:
        runs = integer(runs, "search: runs", 1, _LARGEST)
    elif seconds is None:
        options = evolve(options, seconds=DEFAULT_SECONDS)
    with plugins.session():
        return at_random(quest, runs, options, shrink)


def _is_collection(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str)


def _refuse(reason: str, **given: object) -> None:
    for name, value in given.items():
        if value:
            raise InputError(f"search: {name.replace('_', '-')} {reason}")


def _read(scenario: Scenario | dict[str, Any] | PathLike, setup: Setup) -> Scenario:
    replaced = setup.name is not None
    if isinstance(scenario, Scenario):
        return setup.adopt(validated(scenario, any_algorithm=replaced))
    if isinstance(scenario, dict):
        return setup.adopt(parse_scenario(scenario, any_algorithm=replaced))
    return setup.adopt(load_scenario(scenario, any_algorithm=replaced), os.fspath(scenario))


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
    if seconds is not None and not (isinstance(seconds, int | float) and 0 < seconds <= inf):
        raise InputError(f"search: seconds: expected a number above 0, found {seconds!r}")
    if workers is not None:
        workers = integer(workers, "search: workers", 1, MAX_WORKERS)
        _refuse("brings its own workers, so it cannot go with workers", scheduler=scheduler)
    return RunOptions(workers, scheduler, checkpoint, seconds)
