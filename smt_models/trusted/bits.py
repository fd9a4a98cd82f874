"""The size of a memory, as `reference.memory.MemoryMeter` counts it."""

from collections.abc import Sequence
from functools import cache
from typing import get_args, get_type_hints

import attrs

from reference.memory import TAG_BITS
from smt_models.trusted.counting import bit_length
from smt_models.trusted.kernel import recurse
from smt_models.trusted.run import ALL_ROBOTS
from smt_models.trusted.terms import (
    BOOL,
    ID,
    INT,
    Symbol,
    Term,
    abbreviation,
    choice,
    term_of,
    total,
    variable,
)
from smt_models.trusted.values import (
    CLASS_OF,
    LIST,
    NOTHING,
    PUSH,
    VALUE,
    head,
    is_a,
    part,
    record,
    tail,
)

ID_BITS = bit_length(ALL_ROBOTS.size)
_n, _items, _value = variable("n"), variable("items", LIST), variable("value", VALUE)
_natural = choice(_n < 2, 1, choice(_n < 4, 2, choice(_n < 8, 3, bit_length(_n))))
integer_bits = abbreviation(
    "integer_bits", (_n,), choice(_n == -1, 2, choice(_n < 0, bit_length(0 - _n) + 1, _natural))
)
tuple_bits, TUPLE_BITS_DEFINED = recurse(
    "tuple_bits",
    (_items,),
    _items,
    lambda again: choice(
        PUSH.made(_items), again(tail(_items)) + integer_bits(head(_items)) + 1, 1
    ),
)
other_bits = Symbol("other_bits", (VALUE,), INT)
"""Of a value that is not looked into. Nothing is known of it, so it meets no bound."""


@cache
def value_bits(roles: tuple[type, ...], errands: tuple[type, ...]) -> Symbol:
    """For None, an integer or one of `roles`, whose open fields hold one of `errands`."""
    size = choice(is_a(_value, int), integer_bits(part(_value, int)), other_bits(_value))
    for role in roles:
        size = choice(is_a(_value, role), _bits(part(_value, role), errands), size)
    return abbreviation("bits", (_value,), choice(NOTHING.made(_value), 1, size))


def _bits(term: Term, errands: Sequence[type], annotation: object = None) -> Term:
    if term.sort is VALUE:
        options = get_args(annotation) or errands
        return value_bits(tuple(filter(attrs.has, options)), ())(term)
    if term.sort in CLASS_OF:
        kind = CLASS_OF[term.sort]
        fields, hints = record(kind).fields.items(), get_type_hints(kind)
        return TAG_BITS + total(_bits(get(term), errands, hints[name]) for name, get in fields)
    if term.sort is INT or term.sort is LIST:
        return (integer_bits if term.sort is INT else tuple_bits)(term)
    return {BOOL: term_of(1), ID: ID_BITS}[term.sort]
