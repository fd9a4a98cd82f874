"""Turns whatever goes wrong in the user's code into a violation in the round where it happened."""

import os
import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from itertools import islice
from reprlib import repr as brief
from typing import Any

from attrs import evolve, frozen

from gridproof.errors import InputError
from gridproof.inputs.limits import MAX_NODES, MAX_ROUND
from gridproof.our_code import MODULE_PREFIX, PACKAGES
from gridproof.plugins.watchdog import Stalled, watched
from gridproof.plugins.wider_view import EXTRA_BEHIND, not_asked_for
from gridproof.scenarios.extras import Uses, parse_uses
from invariants.invariant import Breach, Invariant, Setting, name_node
from invariants.model import GENERAL
from reference.engine import Turn
from reference.memory import MemoryMeter
from reference.model import Order, RobotId, View, ids_of
from reference.parts.team import Inference

USER_FAULTS = (Exception, SystemExit, Stalled)


@frozen
class Fault:
    """The note on the order that stands in for a failed step."""

    message: str


def failed_step(view: View, message: str) -> list[Order]:
    return [Order(ids_of(view.active), None, note=Fault(message))]


def has_failed(orders: Iterable[Order]) -> bool:
    return any(isinstance(order.note, Fault) for order in orders)


class _Malformed(Exception):
    pass


def _step_failed(setting: Setting, turn: Turn) -> Breach | None:
    for order in turn.orders:
        if isinstance(order.note, Fault):
            return Breach(f"at {name_node(turn.node)}, {order.note.message}", order.ids, turn.node)
    return None


ALGORITHM_ERROR = Invariant(
    "algorithm-error",
    "Section 2",
    "the algorithm answers every view with well-formed orders",
    _step_failed,
    fatal=True,
)
FATAL = (ALGORITHM_ERROR.name, *(invariant.name for invariant in GENERAL if invariant.fatal))
"""The invariants whose breach cuts a run short."""


def describe_exception(error: BaseException) -> str:
    """The exception, with the last line of the user's code that it passed through.

    A MemoryError is raised again: it says nothing about the code in which it happened to strike.
    """
    if isinstance(error, MemoryError):
        raise error
    place, trace = "", error.__traceback__
    while trace is not None:
        frame = trace.tb_frame
        module = str(frame.f_globals.get("__name__"))
        foreign = module.partition(".")[0] not in (*PACKAGES, "contextlib")
        if module.startswith(MODULE_PREFIX) or (foreign and not place):
            place = f" ({os.path.basename(frame.f_code.co_filename)}, line {trace.tb_lineno})"
        trace = trace.tb_next
    text = " ".join(str(error).split())[:300]
    return f"{type(error).__name__}{': ' if text else ''}{text}{place}"


class GuardedAlgorithm:
    """The user's algorithm, with its faults left as notes for ALGORITHM_ERROR to report.

    What it prints goes to standard error, since standard output may be a trace or JSON.
    """

    def __init__(self, name: str, build: Callable[[], Any]) -> None:
        self._meter = MemoryMeter(1)
        self._unbuilt: str | None = None
        self.uses: Uses = frozenset()
        self.own: object = None
        """The user's object."""
        self.on_step: Callable[[View, list[Order]], None] | None = None
        try:
            with redirect_stdout(sys.stderr):
                algorithm = self.own = watched(build)
                self._step: Any = getattr(algorithm, "step", None)
                limit = getattr(algorithm, "round_limit", None)
                uses = getattr(algorithm, "uses", None)
                self.compares_ids_only = getattr(algorithm, "compares_ids_only", False) is True
        except USER_FAULTS as error:
            self._unbuilt = f"building the algorithm raised {describe_exception(error)}"
            return
        if not callable(self._step):
            raise InputError(f"{name}: gave {brief(algorithm)}, which has no method step(view)")
        # An algorithm may have a counter or a method of this name.
        if isinstance(uses, str | list | tuple | set | frozenset):
            self.uses = parse_uses(uses, f"{name}: uses")
        if limit is not None:
            if type(limit) is not int or not 1 <= limit <= MAX_ROUND:
                raise InputError(
                    f"{name}: round_limit must be a whole number from 1 to {MAX_ROUND},"
                    f" not {brief(limit)}"
                )
            self.round_limit = limit

    def step(self, view: View) -> list[Order]:
        orders = self._guarded_step(view)
        if self.on_step:
            self.on_step(view, orders)
        return orders

    def _guarded_step(self, view: View) -> list[Order]:
        fault = self._unbuilt
        if fault is None:
            stdout, sys.stdout = sys.stdout, sys.stderr
            try:
                return watched(self._checked_step, view)
            except _Malformed as error:
                fault = str(error)
            except USER_FAULTS as error:
                fault = f"step raised {describe_exception(error)}"
                if isinstance(error, AttributeError) and error.obj is view:
                    fault += f"; {not_asked_for(error.name)}" if error.name in EXTRA_BEHIND else ""
            finally:
                sys.stdout = stdout
        return failed_step(view, fault)

    def _checked_step(self, view: View) -> list[Order]:
        answer = self._step(view)
        if not isinstance(answer, Iterable):
            raise _Malformed(f"step returned {brief(answer)}, not a list of orders")
        orders = list(islice(answer, MAX_NODES + 1))
        if len(orders) > MAX_NODES:
            raise _Malformed(f"step gave more than {MAX_NODES:,} orders")
        return [self._order(view, order) for order in orders]

    def _order(self, view: View, order: object) -> Order:
        if not isinstance(order, Order):
            raise _Malformed(
                f"step gave {brief(order)}, not an order made by go, stay, rest or halt"
            )
        if not isinstance(order.until, int):
            raise _Malformed(f"an order's `until` is {brief(order.until)}, not a round")
        try:
            self._meter.bits(order.memory)
            hash(order.memory)
        except TypeError as error:
            raise _Malformed(f"step gave the memory {brief(order.memory)}: {error}") from None
        if isinstance(note := order.note, Inference):
            ports = range(1, view.degree + 1)
            if not all(isinstance(port, int) and port in ports for port in (note.back, note.port)):
                raise _Malformed(f"{note} names a port that the node does not have")
        if any(order.ids is party.ids for party in view.parties):
            return order
        if not isinstance(order.ids, Iterable) or not all(isinstance(r, int) for r in order.ids):
            raise _Malformed(f"an order is for {brief(order.ids)}, not for robot IDs")
        return evolve(order, ids=tuple(map(RobotId, sorted(order.ids))))


def guarded_invariant(invariant: Invariant) -> Invariant:
    """The user's invariant, broken wherever one of its checks raises or answers nonsense."""
    return evolve(
        invariant,
        on_turn=_guarded_check(invariant.on_turn),
        on_state=_guarded_check(invariant.on_state),
        on_end=_guarded_check(invariant.on_end),
    )


def _guarded_check(
    check: Callable[[Setting, Any], object] | None,
) -> Callable[[Setting, Any], Breach | None] | None:
    if check is None:
        return None

    def guarded(setting: Setting, seen: Any) -> Breach | None:
        try:
            with redirect_stdout(sys.stderr):
                return _breach(watched(check, setting, seen))
        except USER_FAULTS as error:
            return Breach(f"the check raised {describe_exception(error)}")

    return guarded


def _breach(answer: object) -> Breach | None:
    if answer is None or answer is True:
        return None
    if answer is False:
        return Breach("the check returned False")
    if isinstance(answer, str):
        return Breach(answer)
    if isinstance(answer, Breach):
        node = None if answer.node is None else (int(answer.node[0]), int(answer.node[1]))
        return Breach(str(answer.message), tuple(map(int, answer.robots)), node)
    return Breach(f"the check returned {brief(answer)}, not None, a bool, a sentence or a Breach")
