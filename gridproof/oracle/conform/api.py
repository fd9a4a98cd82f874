"""Testing a program on many scenarios, and shrinking the first that it fails."""

import os
import time
from collections.abc import Callable, Iterable, Sequence
from random import Random

from attrs import evolve

from gridproof.errors import InputError
from gridproof.files.in_use import files_in_use, files_named, guarded
from gridproof.files.reading import PathLike
from gridproof.files.writing import plan_outputs
from gridproof.formats.scenario_fields import needs_size, parse_size
from gridproof.formats.scenario_file import load_scenario
from gridproof.inputs.limits import MAX_NODES, MAX_ROUND
from gridproof.inputs.values import duration, integer, listed, one_of, pair
from gridproof.oracle.conform.cases import (
    LONGEST_SIDE,
    MAX_SIDE,
    RANDOM_CASES,
    SHAPES,
    Limits,
    aimed_at,
    cases_within,
    shape_of,
    vectors_within,
)
from gridproof.oracle.conform.examiner import NONDETERMINISTIC, Examiner, Failure, Void
from gridproof.oracle.conform.forecast import with_forecasts
from gridproof.oracle.conform.result import DISPERSE, EXACT, MODES, Case, ConformResult
from gridproof.oracle.conform.saving import save_failure
from gridproof.oracle.conform.shrinking import SHRINK_SECONDS, shrink_failure
from gridproof.oracle.suite import SUITE_VERSION
from gridproof.run_setup import Command, Setup, algorithm_or_program
from gridproof.scenarios.edits import Size
from gridproof.scenarios.generate import seeded
from gridproof.workers.local import MAX_WORKERS
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, ORIENTED, REPAIRED, UNORIENTED

CASES, TIMEOUT = 100, 10.0
MAX_CASES = 100_000


@guarded
def conform(
    command: Sequence[PathLike] | None = None,
    algorithm: str | None = None,
    *,
    program: Command | None = None,
    max_rounds: int | None = None,
    max_bits: int | None = None,
    mode: str = EXACT,
    seed: int = 0,
    cases: int | None = None,
    timeout: float = TIMEOUT,
    min_side: int = 2,
    max_side: int | None = None,
    sizes: Iterable[Size] | None = None,
    shapes: Iterable[str] | None = None,
    robots: int | None = None,
    crashes: int | None = None,
    unknown_size: bool = True,
    ask_unknown_size: bool = False,
    scenario: PathLike | None = None,
    shrink_seconds: float = SHRINK_SECONDS,
    out: PathLike | None = None,
    progress: Callable[[str], None] | None = None,
    workers: int = 1,
) -> ConformResult:
    """Send scenarios to a program until it fails one, and shrink that one.

    `command` is a list of words, and is run without a shell. `robots` and `crashes` are upper
    limits. `scenario` is a file to send in place of all others. A failing scenario is saved to
    `out`. docs/oracle.md describes the modes. `program` takes the place of `command`, and is as for
    `run`, as are `max_rounds` and `max_bits`. `workers` processes play the reference for a
    `command` in the mode `exact`; the result does not depend on their number. Unless
    `unknown_size` is false, `oriented` is sent scenarios of unknown size; the unoriented algorithms
    only with `ask_unknown_size`.

    `sizes` are pairs, and `progress` is called with a line of text. Descendants that leave the
    program's process group are ended only if the caller has no other threads or children.
    """
    if (command is None) == (program is None):
        raise InputError("give either a command that writes traces, or --program")
    words = listed(command)
    plain = words and all(isinstance(word, str | bytes | os.PathLike) for word in words)
    if program is None and (isinstance(command, str | os.PathLike) or not plain):
        raise InputError('command: expected a list of words, such as ["node", "oriented.js"]')
    algorithm, mode = one_of(algorithm, "algorithm", ALGORITHMS), one_of(mode, "mode", MODES)
    if max_rounds is not None:
        if mode == EXACT:
            raise InputError("max-rounds: in the mode exact, the reference decides the rounds")
        max_rounds = integer(max_rounds, "max-rounds", 1, MAX_ROUND)
    if max_bits is not None and program is None:
        raise InputError("max-bits: a trace does not show memory; it is measured with --program")
    timeout = duration(timeout, "timeout") or TIMEOUT
    shrink_seconds = duration(shrink_seconds, "shrink_seconds") or SHRINK_SECONDS
    workers = integer(workers, "workers", 1, MAX_WORKERS)
    if algorithm == UNORIENTED and crashes:
        raise InputError("crashes: unoriented is specified only for runs without crashes")
    if ask_unknown_size and not unknown_size:
        raise InputError("give either --known-size or --unknown-size, not both")
    if ask_unknown_size and (reason := needs_size(algorithm, REPAIRED)):
        raise InputError(f"unknown-size: {reason}")
    most_crashes = 0 if algorithm == UNORIENTED else MAX_NODES if crashes is None else crashes
    wanted = _shapes(shapes)
    # Another algorithm may be slow on the large vectors, which were chosen for ours.
    any_size = sizes is None and max_side is None and (mode == EXACT or scenario is not None)
    limits = Limits(
        algorithm,
        frozenset(size for size in _sizes(min_side, max_side, sizes) if shape_of(size) in wanted),
        MAX_NODES if robots is None else integer(robots, "robots", 1, MAX_NODES),
        integer(most_crashes, "crashes", 0, MAX_NODES),
        unknown_size and (algorithm == ORIENTED or ask_unknown_size or scenario is not None),
        lambda size: any_size and min(size) >= min_side and shape_of(size) in wanted,
    )
    if cases is None:
        cases = len(vectors_within(limits)) + RANDOM_CASES if mode == EXACT else CASES
    count = integer(cases, "cases", 1, MAX_CASES)
    plan = cases_within(limits, count, seed, SUITE_VERSION if mode == EXACT else 1)
    if scenario is not None:
        count, plan = 1, iter([("given", _given(scenario, limits))])
    words = list(map(os.fspath, words))
    files_in_use().read(*(files_named(words) if words else ()))
    plan_outputs({"out": out})
    examiner = Examiner(
        words, mode == EXACT, timeout, limits.allow, slack=limits.slack, max_rounds=max_rounds
    )
    if program is not None:
        examiner = _node_examiner(program, examiner, max_bits)
    if mode != EXACT or program is not None or count == 1:
        workers = 1
    tell = progress or (lambda text: None)
    tried: list[Case] = []
    found: list[Failure] = []
    stopped = None
    rng = seeded(seed)
    try:
        with examiner.session():
            for name, case, forecast in with_forecasts(plan, workers, tell):
                tell(f"scenario {len(tried) + 1} of {count}")
                began = time.monotonic()
                tried.append(Case(name, 0, case))
                informed = evolve(examiner, forecast=forecast) if forecast else examiner
                case, failure = _try(informed, case, mode, None if scenario else rng)
                tried[-1] = Case(name, time.monotonic() - began, case)
                if failure:
                    found.append(failure)
                    stopped = shrink_failure(examiner, found, shrink_seconds, tell)
                    break
    except Void as void:
        message, stderr = void.args
        found.append(Failure(NONDETERMINISTIC, message, tried[-1].scenario, stderr))
        stopped = None
    finally:
        if found and out is not None:
            save_failure(found[-1], out)
    failure = found[-1] if found else None
    bits = None if failure else examiner.memory_bits
    return ConformResult(algorithm, mode, seed, tuple(tried), failure, stopped, bool(program), bits)


def _try(
    examiner: Examiner, case: Scenario, mode: str, rng: Random | None
) -> tuple[Scenario, Failure | None]:
    """Gives the case as it was sent. Without `rng`, its crashes stay where they are."""
    if mode != EXACT and case.crashes and rng:
        calm = examiner.trace(evolve(case, crashes=()))
        if isinstance(calm, Failure):
            return calm.scenario, calm
        case = aimed_at(rng, case, calm)
    return case, examiner.examine(case, peeking=mode == DISPERSE)


def _node_examiner(program: Command, plain: Examiner, max_bits: int | None) -> Examiner:
    from gridproof.oracle.conform.node_examiner import NodeExaminer

    own = algorithm_or_program(None, program, plain.timeout)
    setup = Setup.of(own, (), plain.max_rounds, max_bits)
    assert setup.plugins is not None
    return NodeExaminer((), plain.exact, plain.timeout, plain.allows, plugins=setup.plugins)


def _sizes(min_side: int, max_side: int | None, sizes: Iterable[Size] | None) -> list[Size]:
    least = integer(min_side, "the least side", 2, LONGEST_SIDE)
    if sizes is None:
        most = max(least, MAX_SIDE) if max_side is None else max_side
        sides = range(least, integer(most, "the greatest side", 2, LONGEST_SIDE) + 1)
        grids = [(width, height) for width in sides for height in sides]
    elif max_side is not None or least != 2:
        raise InputError("give either sizes or limits on the sides, not both")
    else:
        grids = [parse_size(*pair(size, "sizes", "(width, height)"), "sizes") for size in sizes]
    return grids


def _shapes(shapes: Iterable[str] | None) -> set[str]:
    names = SHAPES if shapes is None else [shapes] if isinstance(shapes, str) else shapes
    wanted = {one_of(name, "shapes", ("square", *SHAPES)) for name in names}
    if "square" in wanted:
        wanted |= {"even-square", "odd-square"}
    return wanted


def _given(scenario: PathLike, limits: Limits) -> Scenario:
    loaded = load_scenario(scenario)
    if loaded.algorithm != limits.algorithm:
        raise InputError(f"{scenario}: its algorithm is {loaded.algorithm}, not {limits.algorithm}")
    if not limits.allow(loaded):
        raise InputError(f"{scenario}: its grid, robots or crashes are outside the limits")
    return loaded
