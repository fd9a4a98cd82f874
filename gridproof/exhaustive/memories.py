"""Looking inside a memory: the IDs that it mentions, and the same memory with other IDs."""

import dataclasses
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import attrs

from reference.memory import field_names
from reference.model import RobotId


def ids_in(value: Any) -> set[int]:
    if isinstance(value, RobotId):
        return {value}
    return {robot for part in _parts(value) for robot in ids_in(part)}


def renamed(value: Any, names: Mapping[int, RobotId]) -> Any:
    if isinstance(value, RobotId):
        return names[value]
    before = list(_parts(value))
    after = [renamed(part, names) for part in before]
    if all(new is old for new, old in zip(after, before, strict=True)):
        return value
    kind = value.__class__
    if isinstance(value, tuple | frozenset):
        return getattr(kind, "_make", kind)(after)
    if attrs.has(kind):
        return kind(
            **{f.alias: new for f, new in zip(attrs.fields(kind), after, strict=True) if f.init}
        )
    return kind(
        **{f.name: new for f, new in zip(dataclasses.fields(kind), after, strict=True) if f.init}
    )


def spelled_out(value: Any) -> Hashable:
    """Tells apart what == confuses: 1, True and the ID 1, or fields left out of a comparison."""
    parts = [spelled_out(part) for part in _parts(value)]
    kind: object = type(value)
    if not parts:
        return kind, value
    return kind, frozenset(parts) if isinstance(value, frozenset) else tuple(parts)


def _parts(value: Any) -> Iterable[Any]:
    if isinstance(value, tuple | frozenset):
        return value
    return [getattr(value, name) for name in field_names(value.__class__) or ()]
