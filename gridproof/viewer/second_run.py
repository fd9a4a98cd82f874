"""Which run stands beside the first, and what the two are called."""

import os
from contextlib import suppress

from attrs import evolve

from gridproof.errors import InputError
from gridproof.formats.scenario_file import validated
from gridproof.inputs.values import describe, folded, suggestion
from gridproof.run_setup import Command, Setup, algorithm_or_program
from gridproof.viewer.phases import with_matching_crashes
from gridproof.viewer.recording import Recording
from reference.scenario import Scenario, as_variant
from reference.variants import ALGORITHMS, PAPER, REPAIRED, UNORIENTED, UNORIENTED_FAULTY, VARIANTS


def second_named(
    compare: object, program: Command | None, timeout: float | None, uses: object
) -> object:
    """The algorithm or variant to compare with; None if there is none, or if it is a source."""
    if program is not None:
        if not isinstance(compare, bool):
            raise InputError("compare with one run, algorithm or program, not with two")
        return algorithm_or_program(None, program, timeout, uses)
    if not isinstance(compare, str):
        return compare if callable(compare) or hasattr(compare, "step") else None
    if compare.lower().endswith((".py", ".py:")):
        return compare
    if compare == "-" or os.path.isfile(compare):
        return None
    if folded(compare) in (names := (*ALGORITHMS, *VARIANTS)):
        return folded(compare)
    if os.path.exists(compare):
        return None
    path, _, name = compare.rpartition(":")
    if path and name.isidentifier():
        return compare
    if compare.replace("-", "").isalpha():
        raise InputError(
            f"compare: {describe(compare)} is no file, algorithm or variant;"
            f" {suggestion(compare, names)}"
        )
    return None


def is_own(algorithm: object) -> bool:
    if isinstance(algorithm, str):
        return folded(algorithm) not in (*ALGORITHMS, *VARIANTS)
    return algorithm is not None


def built_in_second(given: Scenario, played: Scenario, name: str) -> Scenario:
    """`given` is the first scenario as it was read, and `played` as it was run."""
    if name in ALGORITHMS:
        return _under(name, given)
    if played.algorithm in ALGORITHMS:
        return with_matching_crashes(played, validated(as_variant(played, name), "compare"))
    algorithm = given.algorithm if given.algorithm in ALGORITHMS else _fitting(given)
    return validated(as_variant(_under(algorithm, given), name), "compare")


def default_second(given: Scenario, played: Scenario, is_trace: bool) -> Scenario:
    if played.algorithm in ALGORITHMS and not is_trace:
        variant = REPAIRED if played.variant == PAPER or played.without else PAPER
        # The paper has no version of our own algorithms.
        with suppress(InputError):
            return built_in_second(given, played, variant)
        if not played.knows_size:
            return with_matching_crashes(played, evolve(played, knows_size=True))
    elif given.algorithm in ALGORITHMS:
        return validated(given)
    if played.algorithm != _fitting(played):
        with suppress(InputError):
            return _under(_fitting(played), played)
    return _under(_fitting(played), evolve(played, knows_size=True))


def _fitting(scenario: Scenario) -> str:
    """A built-in algorithm that is meant for any labeling, and for these crashes."""
    return UNORIENTED_FAULTY if scenario.crashes else UNORIENTED


def _under(algorithm: str, scenario: Scenario) -> Scenario:
    if scenario.algorithm == algorithm:
        return validated(scenario, "compare")
    return Setup.of(algorithm, ()).adopt(as_variant(scenario, REPAIRED), "compare")


def name_apart(runs: list[Recording], sources: list[object]) -> None:
    """Two runs are known by their algorithms, variants, files or places: the first that differ."""
    algorithms = [run.scenario.algorithm for run in runs]
    choices = [
        [os.path.basename(name) if ".py:" in name else name for name in algorithms],
        algorithms,
        [run.label for run in runs],
        [("size known" if run.scenario.knows_size else "size unknown") for run in runs],
    ]
    if all(isinstance(source, str | os.PathLike) for source in sources):
        choices.append([os.path.basename(str(source)) for source in sources])
    labels = next((pair for pair in choices if pair[0] != pair[1]), ["first run", "second run"])
    for run, label in zip(runs, labels, strict=True):
        keeps_variant = label in ALGORITHMS and run.label != REPAIRED
        run.label = f"{label} ({run.label})" if keeps_variant else label
