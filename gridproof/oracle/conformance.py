"""Testing a program on many scenarios, and shrinking the first that it fails."""

import os
import time
from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import Any

from attrs import asdict, evolve, field, frozen

from gridproof.errors import InputError
from gridproof.formats.limits import MAX_NODES
from gridproof.formats.scenario_file import parse_size, save_scenario, scenario_to_json
from gridproof.formats.text import PathLike
from gridproof.formats.values import describe, integer, one_of, pair
from gridproof.oracle.cases import (
    LONGEST_SIDE,
    SHAPES,
    Limits,
    Size,
    aimed_at,
    cases_within,
    shape_of,
)
from gridproof.oracle.checking import CITES
from gridproof.oracle.program import FLOOD, HANG
from gridproof.oracle.trial import NONDETERMINISTIC, PEEKING, Examiner, Failure
from gridproof.running.result import violation_to_json
from gridproof.running.wording import headline
from gridproof.searching.shrink import shrink
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, ORIENTED, UNORIENTED

EXACT, DISPERSE, RANDOMIZED = MODES = ("exact", "disperse", "randomized")
CASES, TIMEOUT, MAX_SIDE = 100, 10.0, 8
MAX_CASES = 100_000
_SHRINK_SECONDS = 30
_COSTLY_FAILURES = 3
"""Each hang takes a whole timeout and each flood tens of megabytes, so shrinking stops early."""


@frozen
class Case:
    name: str
    seconds: float
    scenario: Scenario = field(repr=False)


@frozen
class ConformResult:
    algorithm: str
    mode: str
    seed: int
    cases: tuple[Case, ...] = field(repr=False)
    """Those that were tried. If there is a failure, it was shrunk from the last."""
    failure: Failure | None

    @property
    def ok(self) -> bool:
        return self.failure is None

    def to_json(self) -> dict[str, Any]:
        """What `gridproof conform --json` prints, less the names of the saved files."""
        failure = self.failure
        return {
            "conforms": self.ok,
            "algorithm": self.algorithm,
            "mode": self.mode,
            "seed": self.seed,
            "passed": len(self.cases) - (not self.ok),
            "failure": failure
            and {
                "kind": failure.kind,
                "message": failure.message,
                "stderr": failure.stderr,
                "violations": [violation_to_json(v, CITES) for v in failure.violations],
                "difference": failure.difference and asdict(failure.difference),
                "scenario": scenario_to_json(failure.scenario),
                "twin": failure.twin and scenario_to_json(failure.twin),
            },
        }


def conform(
    command: Sequence[PathLike],
    algorithm: str,
    *,
    mode: str = EXACT,
    seed: int = 0,
    cases: int = CASES,
    timeout: float = TIMEOUT,
    min_side: int = 2,
    max_side: int | None = None,
    sizes: Iterable[Size] | None = None,
    shapes: Iterable[str] | None = None,
    robots: int | None = None,
    crashes: int | None = None,
    unknown_size: bool = True,
    out: PathLike | None = None,
    progress: Callable[[str], None] | None = None,
) -> ConformResult:
    """Send scenarios to a program until it fails one, and shrink that one.

    `command` is a list of words, and is run without a shell. `robots` and `crashes` are upper
    limits. A failing scenario is saved to `out`. docs/oracle.md describes the modes.
    """
    if isinstance(command, str | os.PathLike) or not command:
        raise InputError('command: expected a list of words, such as ["node", "oriented.js"]')
    algorithm, mode = one_of(algorithm, "algorithm", ALGORITHMS), one_of(mode, "mode", MODES)
    if not isinstance(timeout, int | float) or not timeout > 0:
        raise InputError(f"timeout: expected seconds above 0, found {describe(timeout)}")
    if algorithm == UNORIENTED and crashes:
        raise InputError("crashes: unoriented is specified only for runs without crashes")
    most_crashes = 0 if algorithm == UNORIENTED else MAX_NODES if crashes is None else crashes
    limits = Limits(
        algorithm,
        _allowed_sizes(min_side, max_side, sizes, shapes),
        MAX_NODES if robots is None else integer(robots, "robots", 1, MAX_NODES),
        integer(most_crashes, "crashes", 0, MAX_NODES),
        unknown_size and algorithm == ORIENTED,
    )
    count = integer(cases, "cases", 1, MAX_CASES)
    examiner = Examiner([os.fspath(word) for word in command], mode == EXACT, timeout, limits.allow)
    tell = progress or (lambda text: None)
    tried: list[Case] = []
    failure = None
    rng = Random(seed)
    for name, scenario in cases_within(limits, count, seed):
        tell(f"scenario {len(tried) + 1} of {count}")
        began = time.monotonic()
        if mode != EXACT and scenario.crashes:
            calm = examiner.trace(evolve(scenario, crashes=()))
            if isinstance(calm, Failure):
                failure, scenario = calm, calm.scenario
            else:
                scenario = aimed_at(rng, scenario, calm)
        failure = failure or examiner.examine(scenario, peeking=mode == DISPERSE)
        tried.append(Case(name, time.monotonic() - began, scenario))
        if failure:
            found = [failure]
            try:
                failure = _shrunk(examiner, found, tell)
            finally:
                if out is not None:
                    _save(found[-1], out)
            break
    return ConformResult(algorithm, mode, seed, tuple(tried), failure)


def _allowed_sizes(
    min_side: int, max_side: int | None, sizes: Iterable[Size] | None, shapes: Iterable[str] | None
) -> frozenset[Size]:
    least = integer(min_side, "the least side", 2, LONGEST_SIDE)
    if sizes is None:
        most = max(least, MAX_SIDE) if max_side is None else max_side
        sides = range(least, integer(most, "the greatest side", 2, LONGEST_SIDE) + 1)
        grids = [(width, height) for width in sides for height in sides]
    elif max_side is not None or least != 2:
        raise InputError("give either sizes or limits on the sides, not both")
    else:
        grids = [parse_size(*pair(size, "sizes", "(width, height)"), "sizes") for size in sizes]
    names = SHAPES if shapes is None else [shapes] if isinstance(shapes, str) else shapes
    wanted = {one_of(name, "shapes", ("square", *SHAPES)) for name in names}
    if "square" in wanted:
        wanted |= {"even-square", "odd-square"}
    return frozenset(size for size in grids if shape_of(size) in wanted)


def _shrunk(examiner: Examiner, found: list[Failure], tell: Callable[[str], None]) -> Failure:
    """Each smaller failure of the same kind joins `found`, so an interrupt loses none."""
    kind = found[0].kind
    # The first failure has settled whether the program is deterministic.
    examiner = evolve(examiner, repeats=1)
    deadline = time.monotonic() + _SHRINK_SECONDS

    def still_fails(scenario: Scenario) -> bool:
        spent = kind in (HANG, FLOOD) and len(found) >= _COSTLY_FAILURES
        if spent or time.monotonic() > deadline or not examiner.allows(scenario):
            return False
        tell(f"shrinking a failure: {headline(found[-1].scenario)}")
        failure = examiner.examine(scenario, peeking=kind == PEEKING)
        if failure is None or failure.kind != kind:
            return False
        found.append(failure)
        return True

    if kind != NONDETERMINISTIC:
        if not found[0].scenario.knows_size:
            still_fails(evolve(found[0].scenario, knows_size=True))
        shrink(found[-1].scenario, still_fails)
    return found[-1]


def twin_path(out: PathLike) -> str:
    stem, extension = os.path.splitext(os.fspath(out))
    return f"{stem}-twin{extension}"


def saves_twin(failure: Failure, out: PathLike) -> bool:
    """Not beside standard output or a device."""
    return failure.twin is not None and out != "-" and os.path.isfile(out)


def _save(failure: Failure, out: PathLike) -> None:
    save_scenario(failure.scenario, out)
    if failure.twin and saves_twin(failure, out):
        save_scenario(failure.twin, twin_path(out))
