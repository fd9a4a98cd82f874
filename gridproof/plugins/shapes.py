"""The shapes in which a user may give an algorithm or an invariant."""

import inspect
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from attrs import evolve

from gridproof.errors import InputError
from gridproof.plugins.guard import GuardedAlgorithm, guarded_invariant
from invariants.invariant import Invariant
from reference.grid import Sides
from reference.model import Algorithm

Factory = Callable[[Sides | None], Algorithm]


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
