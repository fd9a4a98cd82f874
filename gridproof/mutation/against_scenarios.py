"""Finds which mutants a scenario catches: those whose trace of it is not the reference's."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import cache, partial

from gridproof.formats.events import Events, events_of
from gridproof.mutation.mutant import Mutant
from gridproof.mutation.private_copy import Function, PrivateCopy, edited_file, edited_function
from reference.driver import Driver
from reference.model import FOREVER
from reference.scenario import Scenario, built_in_algorithm

_STATEFUL = ("driver.py",)
"""Calling a function of these twice would change the run."""


class Run:
    """The reference's run of a scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.work = scenario, 0
        """What playing it costs: a unit for each turn of a node, and for eight moves."""
        self.events: list[Events] = []
        driver = Driver(scenario, built_in_algorithm(scenario))
        while not driver.finished:
            played = driver.decide(driver.next_round())
            driver.commit(played)
            events = events_of(played)
            self.work += len(played.turns) + len(events.moves) // 8
            if not events.empty:
                self.events.append(events)


def _rounds(driver: Driver, last: int) -> Iterator[Events]:
    while not driver.finished and (number := driver.next_round()) <= last:
        played = driver.decide(number)
        driver.commit(played)
        if not (events := events_of(played)).empty:
            yield events


class Hunt:
    """The mutants of one algorithm that are still at large.

    A mutant is played only if its function, called beside the reference's, ever gives another
    value. Some do so in every run and never change an action; `patience` is how much work each
    may waste.
    """

    def __init__(self, mutants: Iterable[Mutant], patience: Callable[[Mutant], int]) -> None:
        self.at_large = {mutant.name: mutant for mutant in mutants}
        self.caught: set[str] = set()
        self.wasted: Counter[str] = Counter()
        self._patience = patience
        self._copy = PrivateCopy()
        self._edits = {name: edited_function(m) for name, m in self.at_large.items()}
        self._own_copies: dict[str, PrivateCopy] = {}

    def try_all(self, run: Run, among: Collection[str] | None = None) -> list[str]:
        names = [
            name
            for name, mutant in self.at_large.items()
            if (among is None or name in among)
            and self.wasted[name] <= self._patience(mutant)
            and not _is_the_same_number(mutant)
        ]
        return self.try_these(run, self._stirred(run.scenario, names))

    def try_these(self, run: Run, names: Iterable[str]) -> list[str]:
        """Gives those that the run catches. They are no longer at large."""
        caught = []
        for name in names:
            if name not in self.at_large:
                continue
            if self._differs(name, run):
                caught.append(name)
                del self.at_large[name]
                self._own_copies.pop(name, None)
            else:
                self.wasted[name] += run.work
        self.caught.update(caught)
        return caught

    def _differs(self, name: str, run: Run) -> bool:
        swap: AbstractContextManager[None] = nullcontext()
        if edit := self._edits[name]:
            copy, swap = self._copy, self._copy.swapped(dict([edit]))
        else:
            mutant = self.at_large[name]
            fresh = PrivateCopy({mutant.file: edited_file(mutant)})
            copy = self._own_copies.setdefault(name, fresh)
        with swap:
            try:
                driver = copy.driver(run.scenario)
                rounds = _rounds(driver, run.events[-1].round)
                return any(next(rounds, None) != due for due in run.events) or not driver.finished
            except (NameError, ImportError, SyntaxError):
                # The edit itself is wrong, which must not pass for a catch.
                if self.at_large[name].kind == "misreading":
                    raise
                return True
            except MemoryError:
                raise
            except Exception:
                return True

    def _stirred(self, scenario: Scenario, names: Collection[str]) -> list[str]:
        """Those that may differ on the scenario."""
        variants: defaultdict[Function, dict[str, Callable[..., object]]] = defaultdict(dict)
        for name in names:
            if (edit := self._edits[name]) and edit[0].file not in _STATEFUL:
                variants[edit[0]][name] = self._copy.variant(*edit)
        comparing = False

        def compare(
            original: Callable[..., object],
            others: dict[str, Callable[..., object]],
            *args: object,
            **keywords: object,
        ) -> object:
            nonlocal comparing
            value = original(*args, **keywords)
            if others and not comparing:
                comparing = True
                for name in [n for n, f in others.items() if not _gives(value, f, args, keywords)]:
                    del others[name]
                comparing = False
            return value

        relays = {}
        for index, (function, others) in enumerate(variants.items()):
            original = self._copy.variant(function, function.text)
            self._copy.function(function).__globals__[f"_{index}"] = partial(
                compare, original, others
            )
            relays[function] = f"def relay(*args, **keywords): return _{index}(*args, **keywords)"
        if relays:
            with self._copy.swapped(relays):
                for _ in _rounds(self._copy.driver(scenario), FOREVER):
                    pass
        still = {name for others in variants.values() for name in others}
        return [name for name in names if name not in still]


@cache
def _is_the_same_number(mutant: Mutant) -> bool:
    """As `(1 + 2) % 256` is. The compiler works out both sides."""
    if mutant.kind != "wrap":
        return False
    old, new = (compile(f"({text})", "", "eval") for text in (mutant.old, mutant.new))
    return not old.co_names and old.co_consts == new.co_consts


def _gives(
    value: object, other: Callable[..., object], args: Iterable[object], keywords: dict[str, object]
) -> bool:
    try:
        found = other(*args, **keywords)
    except Exception:
        return False
    # A rule is a bound method, and those compare their objects by identity.
    return found == value or getattr(found, "__self__", 0) == getattr(value, "__self__", 1)
