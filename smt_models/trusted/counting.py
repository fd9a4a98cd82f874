"""Products, lengths, sums and sets, all by definition. Their laws are proved, not assumed.

Products and quotients of unknowns are opaque, so every query that does not unfold them is linear.
"""

from collections.abc import Sequence
from functools import cache

from attrs import frozen

from smt_models.trusted.kernel import Fact, assume, define, least, recurse
from smt_models.trusted.terms import (
    BOOL,
    ID,
    INT,
    Operand,
    Sort,
    Symbol,
    Term,
    abbreviation,
    choice,
    every,
    implies,
    term_of,
    variable,
)
from smt_models.trusted.values import LIST, PUSH, tail

_a, _b, _items = variable("a"), variable("b"), variable("items", LIST)
TIMES, TIMES_DEFINED = define("times", (_a, _b), _a * _b)
QUOTIENT, QUOTIENT_DEFINED = define("quotient", (_a, _b), _a // _b)
bit_length, BIT_LENGTH_DEFINED = recurse(
    "bit_length", (_a,), _a, lambda again: choice(_a > 0, again(_a // 2) + 1, 0)
)
"""Python's, for numbers that are not negative."""
length, LENGTH_DEFINED = recurse(
    "length", (_items,), _items, lambda again: choice(PUSH.made(_items), again(tail(_items)) + 1, 0)
)
has_bit = Symbol("has_bit", (INT, INT), BOOL)
NO_BITS = assume("0 has no bit set", (_a,), ~has_bit(0, _a))
LAWS_OF_BITS = [NO_BITS]
"""What is assumed of Python's integers as sets. `Family.mask` adds to it."""


def times(a: Operand, b: Operand) -> Term:
    a, b = term_of(a), term_of(b)
    return TIMES(a, b) if a.literal is None and b.literal is None else a * b


def quotient(a: Operand, b: Operand) -> Term:
    a, b = term_of(a), term_of(b)
    return QUOTIENT(a, b) if b.literal is None else a // b


@cache
def parameter(index: int, sort: Sort) -> Term:
    return variable(f"p{index}", sort)


class Family:
    """A formula or an integer `value` for each natural number `member`, given some parameters."""

    def __init__(
        self, parameters: tuple[Term, ...], member: Term, value: Term, *keys: Term
    ) -> None:
        self.parameters, self.member = parameters, member
        both, bound = (*parameters, member), variable("bound")
        self.at = abbreviation("member", both, value)
        self.keys = [abbreviation("key", both, key) for key in keys]
        last = self.at(*parameters, member - 1)
        added = choice(last, 1, 0) if value.sort is BOOL else last
        self.below, self.below_defined = recurse(
            "below",
            both,
            member,
            lambda sum: choice(member > 0, sum(*both[:-1], member - 1) + added, 0),
        )
        FAMILY_OF[self.below] = self
        if value.sort is BOOL:
            given = (*parameters, bound)
            self.first, self.first_defined = least("first", given, member, bound, value, keys)
            self.mask = Symbol("mask", tuple(term.sort for term in given), INT)
            mask = self.mask(*given)
            bits = has_bit(mask, member) == every(member >= 0, member < bound, value)
            short = implies(bound >= 0, bit_length(mask) <= bound)
            self.mask_defined: Fact = assume(
                "mask", (*given, member), every(bits, mask >= 0, short)
            )
            LAWS_OF_BITS.append(self.mask_defined)
            FAMILY_OF[self.first] = FAMILY_OF[self.mask] = self


FAMILY_OF: dict[Symbol, Family] = {}
_family = cache(Family)
ID_LIMIT = Symbol("id_limit", (), INT)()
"""Above every ID."""


@frozen(eq=False)
class Series:
    """One of a family, with a bound: a set of numbers below it, or so many numbers to add up."""

    family: Family
    arguments: tuple[Term, ...]
    bound: Term

    def at(self, member: Operand) -> Term:
        return self.family.at(*self.arguments, member)

    def has(self, member: Operand) -> Term:
        return every(term_of(member) >= 0, member < self.bound, self.at(member))

    def below(self, member: Operand) -> Term:
        """The rank of a member of a set, or the sum of the values before it."""
        return self.family.below(*self.arguments, member)

    @property
    def size(self) -> Term:
        return self.below(self.bound)

    @property
    def first(self) -> Term:
        return self.family.first(*self.arguments, self.bound)

    @property
    def anyone(self) -> Term:
        return self.has(self.first)

    @property
    def mask(self) -> Term:
        return self.family.mask(*self.arguments, self.bound)


def series(member: Term, bound: Term, value: Term, keys: Sequence[Term] = ()) -> Series:
    """What does not depend on `member` becomes an argument, so like questions get like answers."""
    inner = parameter(0, ID if member.sort is ID else INT)
    arguments: list[Term] = []

    @cache
    def lifted(term: Term) -> Term:
        if term is member or term.literal is not None:
            return inner if term is member else term
        if member in term.variables:
            return term.symbol(*map(lifted, term.arguments))
        arguments.append(term)
        return parameter(len(arguments), term.sort)

    shape = [lifted(term) for term in (value, *keys)]
    parameters = tuple(parameter(i, term.sort) for i, term in enumerate(arguments, start=1))
    return Series(_family(parameters, inner, *shape), tuple(arguments), bound)
