"""The laws of finite sets and sums, each proved by induction for the family at hand."""

from collections.abc import Sequence
from functools import cache

from smt_models.tactics.lemmas import Using, lemma
from smt_models.trusted.counting import Family, Series
from smt_models.trusted.kernel import Fact, Instance, choose
from smt_models.trusted.terms import (
    BOOL,
    Operand,
    Symbol,
    Term,
    choice,
    every,
    implies,
    total,
    variable,
)

_bound, _i, _j = variable("bound"), variable("i"), variable("j")


def unfold(group: Series, number: Operand) -> Instance:
    """`below(number)` in terms of `below(number - 1)`; it is 0 up to 0."""
    return group.family.below_defined(*group.arguments, number)


def includes(group: Series, member: Operand) -> Instance:
    """If this is a member, then so is `first`, and it comes no later."""
    return group.family.first_defined(*group.arguments, group.bound, member)


def rises(group: Series, lower: Operand, higher: Operand) -> Instance:
    """Ranks in a set are not negative, never fall, and rise after each member."""
    return _rises(group.family)(*group.arguments, lower, higher)


def sized(group: Series) -> Instance:
    """The size is not negative, and is positive just if there is anyone; `first` has rank 0."""
    return _sized(group.family)(*group.arguments, group.bound)


def members(group: Series, *robots: Operand) -> list[Using]:
    """All that sizes, ranks and `first` say of these, if they are members."""
    named = (*robots, group.first)
    ranks = [
        rises(group, one, other)
        for one in named
        for other in (*named, group.bound)
        if one is not other
    ]
    return [sized(group), ranks, [includes(group, robot) for robot in robots]]


def nth(group: Series, rank: Operand) -> tuple[Term, Instance]:
    """The member of a given rank, and the fact that it is one if the rank is below the size."""
    symbol, exists = _nth(group.family)
    return symbol(*group.arguments, rank), exists(*group.arguments, rank, group.bound)


def _any_of(family: Family) -> Series:
    return Series(family, family.parameters, _bound)


@cache
def _rises(family: Family) -> Fact:
    group, given = _any_of(family), family.parameters
    gap = choice(every(_i >= 0, _i < _j, group.at(_i)), 1, 0)
    goal = every(group.below(_j) >= 0, implies(_i <= _j, group.below(_i) + gap <= group.below(_j)))
    return lemma(
        "ranks rise",
        (*given, _i, _j),
        goal,
        unfold(group, _i),
        unfold(group, _j),
        measure=_j,
        smaller=[(*given, _i, _j - 1)],
    )


@cache
def _nth(family: Family) -> tuple[Symbol, Fact]:
    group, given = _any_of(family), family.parameters
    (symbol,), chosen = choose(
        "nth", (*given, _i), (_j,), every(_j >= 0, group.at(_j), group.below(_j) == _i)
    )
    found = symbol(*given, _i)
    goal = implies(every(_i >= 0, _i < group.size), group.has(found), group.below(found) == _i)
    return symbol, lemma(
        "each rank is taken",
        (*given, _i, _bound),
        goal,
        unfold(group, _bound),
        chosen(*given, _i, _bound - 1),
        rises(group, _bound, found),
        measure=_bound,
        smaller=[(*given, _i, _bound - 1)],
    )


@cache
def _sized(family: Family) -> Fact:
    group = _any_of(family)
    lowest, exists = nth(group, 0)
    goal = every(
        group.size >= 0,
        group.anyone == (group.size > 0),
        *([] if family.keys else [implies(group.anyone, group.below(group.first) == 0)]),
    )
    return lemma(
        "a set has a size",
        (*family.parameters, _bound),
        goal,
        exists,
        includes(group, lowest),
        rises(group, group.first, _bound),
        rises(group, group.first, lowest),
        rises(group, 0, group.first),
    )


def _added(group: Series, member: Term) -> Term:
    value = group.at(member)
    return choice(value, 1, 0) if value.sort is BOOL else value


def _prefixes(
    name: str,
    variables: Sequence[Term],
    given: Term,
    member: Term,
    smaller: Sequence[Series],
    larger: Sequence[Series],
    using: Using,
    exact: bool,
) -> Fact:
    def compared(left: Term, right: Term) -> Term:
        return left == right if exact else left <= right

    bound = (*smaller, *larger)[0].bound
    each = compared(*(total(_added(g, member) for g in side) for side in (smaller, larger)))
    within = every(given, member >= 0, member < bound)
    one = lemma(f"{name}, one by one", (*variables, member), implies(within, each), using)
    sums = compared(*(total(g.below(_j) for g in side) for side in (smaller, larger)))
    return lemma(
        f"{name}, added up",
        (*variables, _j),
        implies(every(given, _j <= bound), sums),
        one(*variables, _j - 1),
        [unfold(group, _j) for group in (*smaller, *larger)],
        measure=_j,
        smaller=[(*variables, _j - 1)],
    )


def at_most(
    name: str,
    variables: Sequence[Term],
    given: Term,
    member: Term,
    smaller: Sequence[Series],
    larger: Sequence[Series],
    *using: Using,
    exact: bool = False,
) -> Fact:
    """The sizes of `smaller` add up to at most those of `larger`, or with `exact` to the same.

    `using` must show this of any one `member`. All the sets or sums have the same bound.
    """
    prefixes = _prefixes(name, variables, given, member, smaller, larger, using, exact)
    left, right = (total(group.size for group in side) for side in (smaller, larger))
    goal = implies(given, left == right if exact else left <= right)
    return lemma(name, variables, goal, prefixes(*variables, (*smaller, *larger)[0].bound))


def same_set(
    name: str,
    variables: Sequence[Term],
    given: Term,
    member: Term,
    one: Series,
    other: Series,
    *using: Using,
) -> Fact:
    """Two sets with the same members have the same size and first, and give `member` one rank.

    The fact takes `variables`, then `member`.
    """
    prefixes = _prefixes(name, variables, given, member, [one], [other], using, exact=True)
    alike = prefixes.parents[0]
    keyed = one.family.keys or other.family.keys
    goal = implies(
        given,
        one.size == other.size,
        one.anyone == other.anyone,
        implies(member <= one.bound, one.below(member) == other.below(member)),
        *([] if keyed else [implies(one.anyone, one.first == other.first)]),
    )
    return lemma(
        name,
        (*variables, member),
        goal,
        prefixes(*variables, one.bound),
        prefixes(*variables, member),
        alike(*variables, one.first),
        alike(*variables, other.first),
        includes(one, other.first),
        includes(other, one.first),
    )
