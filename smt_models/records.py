"""Builds and compares memories whose numbers may be symbolic."""

from collections.abc import Hashable, Iterator
from typing import Any

import z3

from reference.memory import field_names
from smt_models.symbolic import Number, all_of, term_of


def symbols(names: str) -> list[Any]:
    """A symbolic number for each name, typed so that it can fill a memory's field."""
    return [Number(z3.Int(name)) for name in names.split()]


def _is_number(value: object) -> bool:
    return isinstance(value, Number | int) and not isinstance(value, bool)


def _fields(value: object) -> list[object]:
    return [getattr(value, name) for name in field_names(value.__class__) or ()]


def shape_of(value: object) -> Hashable:
    """All that is left of a memory when its numbers are rubbed out."""
    if _is_number(value):
        return int
    if field_names(value.__class__) is None:
        return value
    return value.__class__, *map(shape_of, _fields(value))


def numbers_in(value: object) -> Iterator[z3.ArithRef]:
    if _is_number(value):
        yield term_of(value)
    for field in _fields(value):
        yield from numbers_in(field)


def same(one: object, other: object) -> z3.BoolRef:
    if shape_of(one) != shape_of(other):
        return z3.BoolVal(False)
    return all_of(a == b for a, b in zip(numbers_in(one), numbers_in(other), strict=True))
