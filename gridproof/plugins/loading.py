"""`Plugins`: all the user's code for a run, and the monitor that plays it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from functools import lru_cache
from typing import Any

from attrs import frozen

from gridproof.errors import InputError
from gridproof.files.in_use import files_in_use
from gridproof.inputs.limits import MAX_ROUND
from gridproof.inputs.values import integer
from gridproof.plugins.guard import ALGORITHM_ERROR
from gridproof.plugins.promises import ONE_RUN, WaryDriver
from gridproof.plugins.shapes import Factory, as_factory, as_invariant
from gridproof.plugins.source_file import Source, read_source
from gridproof.plugins.wider_view import uses_of
from gridproof.scenarios.extras import Uses
from invariants.invariant import Invariant
from invariants.model import memory_bound
from invariants.monitor import Monitor, Report
from reference.grid import Sides
from reference.model import Algorithm
from reference.scenario import Scenario


class Foreign(ABC):
    """An algorithm that runs in a process of its own. `gridproof.programs` is slow to import."""

    @property
    @abstractmethod
    def label(self) -> str: ...

    @abstractmethod
    def algorithm(self, sides: Sides | None) -> Algorithm: ...

    @abstractmethod
    def files(self) -> list[str]:
        """Those that its command names."""

    @abstractmethod
    def digest(self) -> str:
        """Of its command and its files."""

    @abstractmethod
    def session(self) -> AbstractContextManager[None]:
        """Around all use of it, workers included. No process of it is left afterwards."""

    @abstractmethod
    def task(self, thorough: bool = False) -> AbstractContextManager[None]:
        """Around work whose result is to be believed. Some answers, or all, are asked for again."""


@frozen
class Plugins:
    """All the user's code for a run. If it came from files, it can be sent to a worker."""

    algorithm: Any = None
    """A Source, a Foreign, or the object itself. None leaves the scenario's built-in algorithm."""
    invariants: tuple[Any, ...] = ()
    max_rounds: int | None = None
    max_bits: int | None = None

    @classmethod
    def load(
        cls,
        algorithm: object = None,
        invariants: Iterable[object] = (),
        max_rounds: int | None = None,
        max_bits: int | None = None,
    ) -> "Plugins":
        """From specs or objects. Raises InputError now for whatever cannot be loaded."""
        limits = []
        for name, limit in (("max-rounds", max_rounds), ("max-bits", max_bits)):
            if limit is not None and algorithm is None:
                raise InputError(f"{name} is for your own algorithm; a built-in one has its bounds")
            limits.append(None if limit is None else integer(limit, name, 1, MAX_ROUND))
        plugins = cls(_source(algorithm), tuple(map(_source, invariants)), *limits)
        plugins._loaded()
        # Only now, when the modules that they import are known too.
        parts = (plugins.algorithm, *plugins.invariants)
        files_in_use().read(
            *(part.path for part in parts if isinstance(part, Source)),
            *(plugins.foreign.files() if plugins.foreign else ()),
        )
        return plugins

    @property
    def portable(self) -> bool:
        parts = (self.algorithm, *self.invariants)
        return all(part is None or isinstance(part, Source | Foreign) for part in parts)

    @property
    def foreign(self) -> Foreign | None:
        return self.algorithm if isinstance(self.algorithm, Foreign) else None

    def identity(self) -> list[tuple[str, object]]:
        """What a checkpoint records of all this."""
        parts = (self.algorithm, *self.invariants)
        found: list[tuple[str, object]] = [
            (part.name, part.digest) for part in parts if isinstance(part, Source)
        ]
        more = {
            "program": self.foreign and self.foreign.digest(),
            "max-rounds": self.max_rounds,
            "max-bits": self.max_bits,
        }
        return found + [(name, value) for name, value in more.items() if value]

    def session(self) -> AbstractContextManager[None]:
        return self.foreign.session() if self.foreign else nullcontext()

    def task(self, thorough: bool = False) -> AbstractContextManager[None]:
        return self.foreign.task(thorough) if self.foreign else nullcontext()

    @property
    def label(self) -> str | None:
        """What a saved scenario calls the user's algorithm."""
        return None if self.algorithm is None else _label(self.algorithm)

    @property
    def extra(self) -> tuple[Invariant, ...]:
        """The invariants to add to a run: the user's, after ALGORITHM_ERROR if it is needed."""
        return self._loaded()[1]

    @property
    def code(self) -> object:
        """The class, function or object that the user gave as the algorithm."""
        return self.algorithm.value() if isinstance(self.algorithm, Source) else self.algorithm

    def algorithm_for(self, scenario: Scenario) -> Algorithm | None:
        if self.algorithm is None:
            return None
        return self.built_for(scenario.grid.sides if scenario.knows_size else None)

    def uses(self, scenario: Scenario) -> Uses:
        """The extras that the algorithm asks for."""
        return uses_of(self.algorithm_for(scenario))

    def built_for(self, sides: Sides | None) -> Algorithm:
        factory = self._loaded()[0]
        assert factory is not None
        algorithm = factory(sides)
        if self.max_rounds is not None:
            vars(algorithm)["round_limit"] = self.max_rounds
        return algorithm

    def monitor(
        self, scenario: Scenario, allowance: int = ONE_RUN, algorithm: Algorithm | None = None
    ) -> Monitor:
        """`allowance` is for checking promises. `algorithm` is a copy that is built already."""
        algorithm = algorithm or self.algorithm_for(scenario)
        if algorithm is None:
            return Monitor(scenario, None, self.extra)
        monitor = Monitor(scenario, algorithm, self.extra, WaryDriver)
        assert isinstance(monitor.driver, WaryDriver)
        monitor.driver.allowance, monitor.driver.limit = allowance, monitor.limit
        return monitor

    def check_run(self, scenario: Scenario) -> Report:
        monitor = self.monitor(scenario)
        while monitor.play_round() is not None:
            pass
        return monitor.report()

    def _loaded(self) -> tuple[Factory | None, tuple[Invariant, ...]]:
        return _load_once(self) if self.portable else _load(self)


def _source(given: object) -> object:
    return read_source(given) if isinstance(given, str) else given


def _label(part: object) -> str:
    if isinstance(part, Source):
        return part.spec
    if isinstance(part, Foreign):
        return part.label
    return str(getattr(part, "__name__", type(part).__name__))


def _load(plugins: Plugins) -> tuple[Factory | None, tuple[Invariant, ...]]:
    def value(part: object) -> object:
        return part.value() if isinstance(part, Source) else part

    extra = tuple(
        as_invariant(value(part), _label(part), _label(part).rpartition(":")[2])
        for part in plugins.invariants
    )
    if plugins.algorithm is None:
        return None, extra
    if plugins.max_bits is not None:
        extra = (memory_bound(plugins.max_bits), *extra)
    if plugins.foreign:
        return plugins.foreign.algorithm, (ALGORITHM_ERROR, *extra)
    factory = as_factory(value(plugins.algorithm), _label(plugins.algorithm))
    return factory, (ALGORITHM_ERROR, *extra)


_load_once = lru_cache(_load)
