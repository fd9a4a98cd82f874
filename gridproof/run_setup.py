"""What every call makes of its arguments: a scenario, an algorithm and invariants."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any, NamedTuple

from attrs import evolve

from gridproof.errors import InputError
from gridproof.files.reading import PathLike
from gridproof.formats.scenario_fields import parse_scenario, variant_of
from gridproof.formats.scenario_file import load_scenario, validated
from gridproof.inputs.values import folded, is_spec, listed, one_of
from gridproof.scenarios.extras import Uses
from invariants.invariant import Invariant
from invariants.monitor import Monitor
from reference.scenario import Scenario, as_variant
from reference.variants import ALGORITHMS, OF_THE_PAPER, READINGS_OF, REPAIRED, REPAIRS_OF

Command = PathLike | Sequence[PathLike]

if TYPE_CHECKING:
    from gridproof.plugins.loading import Plugins


class Replayable(ABC):
    """A result that `run`, `search` and `view` take in place of a scenario."""

    __slots__ = ()

    @abstractmethod
    def _replay(self) -> tuple[Scenario, "Plugins | None"]:
        """Its run, and the user's code for it. Raises InputError if it has no run."""

    def _broken(self) -> str | None:
        """The invariant that the run is kept for. A view opens there."""
        return None


ScenarioSource = Scenario | dict[str, Any] | PathLike | Replayable


def algorithm_or_program(
    algorithm: object, program: Command | None, timeout: float | None, uses: object = ()
) -> object:
    if program is None:
        if timeout is not None:
            raise InputError("timeout is for the answers of a program")
        if uses:
            raise InputError("uses is for a program; a class of yours has the attribute `uses`")
        return algorithm
    if algorithm is not None:
        raise InputError("give an algorithm or a program, not both")
    from gridproof.programs.program import Program

    return Program.of(program, timeout, uses)


class Code(NamedTuple):
    """The arguments of `Setup.of`."""

    algorithm: object
    invariants: list[object]
    max_rounds: int | None = None
    max_bits: int | None = None


def unwrapped(source: Any, code: Code) -> tuple[Any, Code]:
    """A result gives way to its scenario, and brings the code that it ran unless that is given."""
    source, plugins = source._replay() if isinstance(source, Replayable) else (source, None)
    if plugins is None:
        return source, code
    algorithm, given, rounds, bits = code
    if algorithm is None:
        algorithm = plugins.algorithm
        rounds = plugins.max_rounds if rounds is None else rounds
        bits = plugins.max_bits if bits is None else bits
    brought = [
        own
        for own in plugins.invariants
        if own not in given and getattr(own, "spec", own) not in given
    ]
    return source, Code(algorithm, given + brought, rounds, bits)


class Setup(NamedTuple):
    """The algorithm and the invariants that the user chose."""

    name: str | None
    """What the scenario is to call its algorithm; None leaves it as it is."""
    monitor: Callable[[Scenario], Monitor]
    own: tuple[Invariant, ...]
    only: tuple[str, ...]
    """The built-in invariants that count; all of them if this is empty."""
    plugins: "Plugins | None" = None

    @classmethod
    def of(
        cls,
        algorithm: object,
        invariants: Iterable[object],
        max_rounds: int | None = None,
        max_bits: int | None = None,
    ) -> "Setup":
        given = listed(invariants)
        only = tuple(folded(str(item)) for item in given if _is_plain_name(item))
        own = [item for item in given if not _is_plain_name(item)]
        name = None
        if _is_plain_name(algorithm):
            name, algorithm = one_of(algorithm, "algorithm", ALGORITHMS), None
        if algorithm is max_rounds is max_bits is None and not own:
            return cls(name, Monitor, (), only)
        from gridproof.plugins.loading import Plugins

        plugins = Plugins.load(algorithm, own, max_rounds, max_bits)
        if label := plugins.label:
            # A class called Oriented must not pass for the built-in algorithm in a trace.
            name = f"own {label}" if folded(label) in ALGORITHMS else label
        return cls(name, plugins.monitor, plugins.extra, only, plugins)

    def uses(self, scenario: Scenario) -> Uses:
        return self.plugins.uses(scenario) if self.plugins else frozenset()

    def session(self) -> AbstractContextManager[None]:
        """Around all that plays a run. A program is ended after it."""
        return self.plugins.session() if self.plugins else nullcontext()

    def task(self) -> AbstractContextManager[None]:
        return self.plugins.task() if self.plugins else nullcontext()

    def read(self, source: object) -> Scenario:
        """A Scenario, parsed JSON or a file, adopted."""
        if not isinstance(source, str | os.PathLike):
            return self.adopt(self.checked(source))
        loaded = load_scenario(source, any_algorithm=self.name is not None)
        return self.adopt(loaded, os.fspath(source))

    def checked(self, source: object) -> Scenario:
        """A Scenario or parsed JSON, held to the rules for files."""
        if isinstance(source, Scenario):
            return validated(source, any_algorithm=self.name is not None)
        if isinstance(source, dict):
            return parse_scenario(source, any_algorithm=self.name is not None)
        raise InputError(f"expected a scenario or the name of a file, not {type(source).__name__}")

    def adjusted(self, scenario: Scenario, variant: str | None, knows_size: bool) -> Scenario:
        """The scenario under the options --variant and --unknown-size."""
        if variant is not None:
            if self.name not in (None, *ALGORITHMS):
                raise InputError("--variant is for the built-in algorithms")
            scenario = as_variant(scenario, variant_of(scenario.algorithm, variant, "variant"))
            if not scenario.knows_size:
                scenario = validated(scenario, "--variant", any_algorithm=True)
        if knows_size is not True:
            scenario = evolve(scenario, knows_size=knows_size)
            scenario = validated(scenario, "--unknown-size", any_algorithm=True)
        return scenario

    def adopt(self, scenario: Scenario, source: str = "scenario") -> Scenario:
        """The scenario with the chosen algorithm, less what applied only to its former one."""
        if not scenario.algorithm:
            if self.name is None:
                raise InputError(
                    f'{source}: the field "algorithm" is missing, and no algorithm was passed; add'
                    " the field, or pass --algorithm or --program (in Python, algorithm=...)"
                )
            if self.name in ALGORITHMS:
                return validated(evolve(scenario, algorithm=self.name), source)
        if self.name in (None, scenario.algorithm):
            return scenario
        assert self.name is not None
        changed = evolve(
            scenario,
            algorithm=self.name,
            variant=scenario.variant if self.name in OF_THE_PAPER else REPAIRED,
            without=scenario.without & REPAIRS_OF.get(self.name, frozenset()),
            readings=scenario.readings & READINGS_OF.get(self.name, frozenset()),
        )
        return validated(changed, source, any_algorithm=True)


def _is_plain_name(given: object) -> bool:
    return isinstance(given, str) and not is_spec(given)
