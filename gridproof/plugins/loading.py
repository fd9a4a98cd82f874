"""Loading `path/to/file.py:Name`. Only an option or an argument leads here, never a data file."""

import inspect
import json
import os
import sys
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext, redirect_stdout, suppress
from functools import lru_cache, partial
from hashlib import sha256
from importlib.util import decode_source
from types import ModuleType
from typing import Any

from attrs import evolve, field, frozen

from gridproof.errors import InputError
from gridproof.formats.ledger import ledger
from gridproof.formats.limits import MAX_CHARACTERS, MAX_ROUND
from gridproof.formats.values import integer
from gridproof.plugins.guard import (
    ALGORITHM_ERROR,
    MODULE_PREFIX,
    USER_FAULTS,
    GuardedAlgorithm,
    describe_exception,
    guarded_invariant,
)
from gridproof.plugins.promises import ONE_RUN, WaryDriver
from gridproof.plugins.senses import uses_of
from gridproof.scenarios.extras import Uses
from invariants.invariant import Invariant
from invariants.model import memory_bound
from invariants.monitor import Monitor, Observer, Report
from reference.grid import Sides
from reference.model import Algorithm
from reference.scenario import Scenario

Factory = Callable[[Sides | None], Algorithm]
_LOADING = threading.RLock()
"""The threads of a cluster's worker must not meet a module that is half loaded."""


@frozen
class Source:
    """A name in a file. It carries the text, so a worker on any machine runs the same code."""

    spec: str
    path: str
    name: str
    text: str = field(repr=False)

    @property
    def digest(self) -> str:
        return sha256(self.text.encode()).hexdigest()[:16]

    def load_again(self) -> None:
        """Run the file as a module of its own, once in a process."""
        _module(self.path, self.text + "\n")

    def module(self) -> ModuleType:
        return _module(self.path, self.text)

    def value(self) -> Any:
        module = self.module()
        if not hasattr(module, self.name):
            own = [name for name, value in vars(module).items() if _is_own(name, value, module)]
            hint = f"; it has {', '.join(own[:10])}" if own else ""
            raise InputError(f"{self.spec}: the file defines no {self.name!r}{hint}")
        return getattr(module, self.name)


def _is_own(name: str, value: object, module: ModuleType) -> bool:
    made_here = getattr(value, "__module__", None) == module.__name__
    return not name.startswith("_") and (made_here or isinstance(value, Invariant))


def read_source(spec: str) -> Source:
    path, _, name = spec.rpartition(":")
    if not path or not name.isidentifier():
        raise InputError(f"{spec}: expected a file and a name in it, as in path/to/file.py:Name")
    try:
        with open(os.path.expanduser(path), "rb") as stream:
            data = stream.read(MAX_CHARACTERS + 1)
        if len(data) > MAX_CHARACTERS:
            raise InputError(f"longer than the limit of {MAX_CHARACTERS:,} bytes")
        encoding = json.detect_encoding(data)
        text = decode_source(data) if encoding.startswith("utf-8") else data.decode(encoding)
    except (OSError, ValueError, SyntaxError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from None
    return Source(spec, os.path.abspath(os.path.expanduser(path)), name, text)


def _module(path: str, text: str) -> ModuleType:
    with _LOADING:
        return _loaded_module(path, text)


def _loaded_module(path: str, text: str) -> ModuleType:
    # The name is never the file's own, so a reference.py cannot take the place of ours. It is
    # the same in every process, so that the user's memories can be pickled.
    name = MODULE_PREFIX + sha256(ascii((path, text)).encode()).hexdigest()[:16]
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = path
    folder = os.path.dirname(path)
    sys.path.append(folder)
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    except BaseException as error:
        del sys.modules[name]
        if not isinstance(error, USER_FAULTS):
            raise
        raise InputError(f"{path}: cannot be loaded: {describe_exception(error)}") from None
    finally:
        with suppress(ValueError):
            del sys.path[-1 - sys.path[::-1].index(folder)]
    return module


def as_factory(value: Any, label: str) -> Factory:
    """From a class or function that takes the sides or nothing, or an object that has `step`."""
    if not isinstance(value, type) and hasattr(value, "step"):
        return lambda sides: GuardedAlgorithm(label, lambda: value)
    if isinstance(value, type) and not hasattr(value, "step"):
        raise InputError(f"{label}: the class has no method step(view)")
    if _accepts(value, 1):
        return lambda sides: GuardedAlgorithm(label, partial(value, sides))
    if _accepts(value, 0):
        return lambda sides: GuardedAlgorithm(label, value)
    raise InputError(
        f"{label}: expected a class with a method step(view), whose constructor takes the grid's"
        " sides or nothing"
    )


def as_invariant(value: Any, label: str, name: str) -> Invariant:
    """From an Invariant, or a function of the grid and the configuration after each change."""
    if isinstance(value, Invariant):
        if not (value.on_turn or value.on_state or value.on_end):
            raise InputError(f"{label}: it checks nothing; give it on_turn, on_state or on_end")
        if value.rounds is None:
            return guarded_invariant(value)
        rounds = tuple(value.rounds) if isinstance(value.rounds, Iterable) else ()
        if not (value.on_state and rounds and all(isinstance(r, int) for r in rounds)):
            raise InputError(f"{label}: `rounds` must be a tuple of the rounds for on_state")
        return guarded_invariant(evolve(value, rounds=rounds))
    if isinstance(value, type) or not _accepts(value, 2):
        raise InputError(f"{label}: expected an Invariant, or a function of (grid, state)")
    promise = (inspect.getdoc(value) or f"{name} holds").splitlines()[0].rstrip(".")
    return guarded_invariant(
        Invariant(
            name.replace("_", "-"),
            label,
            promise,
            on_state=lambda setting, state: value(setting.scenario.grid, state),
        )
    )


def _accepts(value: Any, arguments: int) -> bool:
    try:
        inspect.signature(value).bind(*[None] * arguments)
    except (TypeError, ValueError):
        return False
    return True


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
        ledger().read(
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

    def check_run(self, scenario: Scenario, observers: Iterable[Observer] = ()) -> Report:
        monitor, watching = self.monitor(scenario), list(observers)
        while (played := monitor.play_round()) is not None:
            for observe in watching:
                observe(played, monitor.driver)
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
