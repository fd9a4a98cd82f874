"""Looking inside a memory: the IDs that it mentions, and the same memory with other IDs."""

import dataclasses
from collections.abc import Iterable, Mapping
from typing import Any

import attrs

from reference.memory import field_names
from reference.model import RobotId

_REMEMBERED = 50_000


def ids_in(value: Any) -> set[int]:
    if isinstance(value, RobotId):
        return {value}
    return {robot for part in parts_of(value) for robot in ids_in(part)}


def renamed(value: Any, names: Mapping[int, RobotId]) -> Any:
    if isinstance(value, RobotId):
        return names[value]
    before = list(parts_of(value))
    after = [renamed(part, names) for part in before]
    if all(new is old for new, old in zip(after, before, strict=True)):
        return value
    return rebuilt(value.__class__, after)


def rebuilt(kind: Any, parts: list[Any]) -> Any:
    """The tuple, set or record that has these parts."""
    if issubclass(kind, tuple | frozenset):
        return getattr(kind, "_make", kind)(parts)
    if attrs.has(kind):
        return kind(
            **{f.alias: new for f, new in zip(attrs.fields(kind), parts, strict=True) if f.init}
        )
    return kind(
        **{f.name: new for f, new in zip(dataclasses.fields(kind), parts, strict=True) if f.init}
    )


class Speller:
    """Tells apart what == confuses: 1, True and the ID 1, or fields left out of a comparison."""

    def __init__(self) -> None:
        self._tokens: dict[object, object] = {}
        # A new memory shares most of its parts with the one before. Each entry keeps its value
        # alive, or the identity could be reused.
        self._recent: dict[int, tuple[object, object]] = {}

    def spell(self, value: Any) -> object:
        """Equal for two values only if they are alike in every part and type."""
        kind = value.__class__
        if kind is int or value is None:
            return value
        if known := self._recent.get(id(value)):
            return known[1]
        if kind is RobotId or not (parts := parts_of(value)):
            return kind, value
        spelled = map(self.spell, parts)
        key = (kind, frozenset(spelled)) if isinstance(value, frozenset) else (kind, *spelled)
        token = self._tokens.get(key) or self._tokens.setdefault(key, object())
        if len(self._recent) >= _REMEMBERED:
            self._recent.clear()
        self._recent[id(value)] = value, token
        return token


def parts_of(value: Any) -> Iterable[Any]:
    if isinstance(value, (tuple, frozenset)):
        return value
    return [getattr(value, name) for name in field_names(value.__class__) or ()]
