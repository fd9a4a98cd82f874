"""Asking a Python algorithm again, to see whether its steps depend on the view alone.

Every view is shown to two new copies, with the user's variables put back as they were: one in
reverse order, and one shuffled, after the start of another run.

These are tests. They see the following only if it changes an answer: files, the environment, the
hashes of strings, the state and generators of installed libraries, chance drawn while another
module is imported, a table that stops growing, and some uses of an ID's value.
"""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from reprlib import repr as brief

from gridproof.errors import InputError
from gridproof.plugins.asking_again import STRANGE_SIDES, Inconstant, shuffled, strange_view
from gridproof.plugins.chance import DRAWS, observed
from gridproof.plugins.guard import Fault, GuardedAlgorithm, has_failed
from gridproof.plugins.loading import Plugins
from gridproof.plugins.memories import Speller, ids_in, renamed
from gridproof.plugins.other_ids import Renamer
from gridproof.plugins.source_file import Source
from gridproof.plugins.variables import Snapshot, write_only
from gridproof.plugins.watchdog import NO_ANSWER
from invariants.invariant import name_robots
from reference.model import FOREVER, Order, View, ids_of
from reference.resting import RESTS
from reference.scenario import Scenario

_KEPT_STEPS, _KEPT_ANSWERS = 1_000_000, 50_000
"""Beyond either, all are checked and forgotten."""
_LEAST_REPEATS = 500
"""A small search has few views, and would miss chance from a source that is not watched."""
_ALONE = threading.RLock()
"""The threads of a cluster's worker share the user's globals, which an audit puts back."""

Step = tuple[View, list[Order]]


@contextmanager
def auditing(plugins: Plugins, scenario: Scenario, renames: bool) -> Iterator["Audit | None"]:
    """None unless the algorithm is the user's, in Python. A program's task checks its answers."""
    if plugins.algorithm is None or plugins.foreign:
        yield None
    else:
        with _ALONE:
            yield Audit(plugins, scenario, renames)


class Audit:
    """Play with `algorithm`, and call `check` before believing the outcome."""

    def __init__(self, plugins: Plugins, scenario: Scenario, renames: bool) -> None:
        self._plugins, self._scenario = plugins, scenario
        self._renames = renames
        self._untouched = Snapshot(plugins.code)
        self._steps: list[Step] = []
        self._answers = 0
        self._latest: dict[int, list[Order]] = {}
        """By the identity of the parties. A node that waits gives one answer for many rounds."""
        self.algorithm = self._copy()
        self.algorithm.on_step = self._record

    def check(self) -> None:
        """Raises Inconstant, or InputError if `compares_ids_only` is false."""
        steps, self._steps = self._steps[::-1], []
        self._answers, self._latest = 0, {}
        try:
            copy = self._afresh(steps)
            self._for_counters(copy, steps)
            if self._renames:
                _with_other_ids(copy, steps)
            self._with_another_past(steps)
        finally:
            self._untouched.restore()

    def _record(self, view: View, orders: list[Order]) -> None:
        # Each repeat of a step that hangs would take the whole time limit.
        if any(isinstance(o.note, Fault) and NO_ANSWER in o.note.message for o in orders):
            return
        latest = self._latest.get(id(view.parties))
        if latest != orders or any(
            a.memory is not b.memory for a, b in zip(latest, orders, strict=True)
        ):
            self._latest[id(view.parties)] = orders
            self._answers += 1
        self._steps.append((view, self._latest[id(view.parties)]))
        if len(self._steps) >= _KEPT_STEPS or self._answers >= _KEPT_ANSWERS:
            self.check()

    def _copy(self) -> GuardedAlgorithm:
        algorithm = self._plugins.algorithm_for(self._scenario)
        assert isinstance(algorithm, GuardedAlgorithm)
        return algorithm

    def _afresh(self, steps: list[Step]) -> GuardedAlgorithm:
        """Last first, so that none follows what led to it, and with an eye on chance and clocks."""
        self._untouched.restore()
        copy, deeds = observed(self._copy)
        source = self._plugins.algorithm
        if isinstance(source, Source) and (place := _draw_on_loading(source)):
            raise Inconstant(f"loading the file {DRAWS} ({place})", "view")
        if DRAWS in deeds:
            raise Inconstant(f"building the algorithm {DRAWS} ({deeds[DRAWS]})", "view")
        for view, first in steps:
            second, deeds = observed(copy.step, view)
            if deeds:
                deed, place = min(deeds.items())
                raise Inconstant(f"{_where(view)}, step {deed} ({place})", "view")
            _compare(view, first, second)
        return copy

    def _for_counters(self, copy: GuardedAlgorithm, steps: list[Step]) -> None:
        """A cache is full by now. What still moves may be written, but must never be read."""
        before = Snapshot(copy.own, self._plugins.code)
        _repeat(copy, steps)
        if not (moving := before.moving()):
            return
        with write_only(moving):
            view = next((v for v, first in steps if not _same(first, copy.step(v))), None)
        if view is not None:
            names = " or ".join(list(dict.fromkeys(variable.name for variable in moving))[:4])
            raise Inconstant(
                f"{_where(view)}, step reads {names}, which changes from call to call", "view"
            )

    def _with_another_past(self, steps: list[Step]) -> None:
        self._untouched.restore()
        with suppress(InputError):
            self._plugins.built_for(STRANGE_SIDES).step(strange_view(self.algorithm.uses))
        copy = self._copy()
        _repeat(copy, shuffled(steps, 1 + _LEAST_REPEATS // max(1, len(steps))))


@cache
def _draw_on_loading(source: Source) -> str | None:
    """Every copy in a process shares such a number, so their answers would agree."""
    return observed(source.load_again)[1].get(DRAWS)


def _with_other_ids(copy: GuardedAlgorithm, steps: list[Step]) -> None:
    renamer = Renamer()
    for view, first in steps:
        for names in renamer.namings(ids_in((view, *first))):
            other = renamed(view, names)
            second = copy.step(other)
            fault = renamer.misuse
            if not _same(list(renamed(tuple(first), names)), second):
                new = name_robots([int(robot) for robot in ids_of(other.parties)])
                fault = (
                    f"answers {_told(first)}, and for {new} in their place {_told(second)}; an ID"
                    " in a memory must stay a RobotId"
                )
            if fault:
                raise InputError(
                    f"the algorithm has compares_ids_only, but {_where(view)}, it {fault}"
                )


def _repeat(copy: GuardedAlgorithm, steps: Iterable[Step]) -> None:
    for view, first in steps:
        _compare(view, first, copy.step(view))


def _compare(view: View, first: list[Order], second: list[Order]) -> None:
    if not _same(first, second):
        answers = f"{_told(first)}, and when asked again {_told(second)}"
        raise Inconstant(f"{_where(view)}, step answered {answers}", "view")


def _same(first: list[Order], second: list[Order]) -> bool:
    """Orders may come in any sequence and grouping, and a fault in any words."""
    if first == second:
        return True
    if has_failed(first) or has_failed(second):
        return has_failed(first) and has_failed(second)
    one, other, speller = _by_robot(first), _by_robot(second), Speller()
    return one == other or speller.spell(one) == speller.spell(other)


def _by_robot(orders: list[Order]) -> tuple[tuple[object, ...], ...]:
    deeds = [
        (int(robot), o.memory, o.port, o.halts, o.until, o.note is RESTS)
        for o in orders
        for robot in o.ids
    ]
    return tuple(sorted(deeds, key=lambda deed: deed[0]))


def _where(view: View) -> str:
    robots = name_robots(ids_of(view.parties))
    return f"for {robots} on a node of degree {view.degree} in round {view.round}"


def _told(orders: list[Order]) -> str:
    return f"[{', '.join([_call(order) for order in orders if order.ids][:6])}]"


def _call(order: Order) -> str:
    if isinstance(order.note, Fault):
        return order.note.message
    given = f"{brief([int(robot) for robot in order.ids])}, {order.memory!r:.80}"
    if order.port is not None:
        return f"go({given}, {order.port})"
    if order.halts or order.note is RESTS:
        return f"{'halt' if order.halts else 'rest'}({given})"
    return f"stay({given}, until={'FOREVER' if order.until >= FOREVER else order.until})"
