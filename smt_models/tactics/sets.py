"""The laws of finite sets and sums, each proved by induction for the family at hand."""

from collections.abc import Callable, Sequence
from functools import cache

from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.recipes import choose
from smt_models.tactics.rewriting import free_in
from smt_models.trusted import terms
from smt_models.trusted.counting import Family, Series
from smt_models.trusted.kernel import Fact, Instance
from smt_models.trusted.terms import BOOL, Operand, Symbol, Term, choice, every, implies, total

Span = tuple[Term, Term]
_bound, _i, _j = map(terms.variable, ("bound", "i", "j"))


def unfold(group: Series, number: Operand) -> Instance:
    """`below(number)` in terms of `below(number - 1)`; it is 0 up to 0."""
    return group.family.below_defined(*group.arguments, number)


def counted_to(number: Operand, *groups: Series) -> Using:
    """The base and the step of an induction on `below(number)`."""
    return [[unfold(group, number), unfold(group, 0)] for group in groups]


def includes(group: Series, member: Operand) -> Instance:
    """If this is a member, then so is `first`, and it comes no later."""
    return group.family.first_defined(*group.arguments, group.bound, member)


def rises(group: Series, lower: Operand, higher: Operand) -> Instance:
    """Ranks in a set are not negative, never fall, and rise after each member."""
    return _rises(group.family)(*group.arguments, lower, higher)


def sized(group: Series) -> Instance:
    """The size is not negative, and is positive just if there is anyone; `first` has rank 0."""
    return _sized(group.family)(*group.arguments, group.bound)


def members(group: Series, *robots: Operand) -> Using:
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
    using, smaller = [unfold(group, _i), unfold(group, _j)], [(*given, _i, _j - 1)]
    return lemma("ranks rise", (*given, _i, _j), goal, using, measure=_j, smaller=smaller)


@cache
def _nth(family: Family) -> tuple[Symbol, Fact]:
    group, given = _any_of(family), family.parameters
    (symbol,), chosen = choose(
        "nth", (*given, _i), (_j,), every(_j >= 0, group.at(_j), group.below(_j) == _i)
    )
    found = symbol(*given, _i)
    goal = implies(every(_i >= 0, _i < group.size), group.has(found), group.below(found) == _i)
    using = unfold(group, _bound), chosen(*given, _i, _bound - 1), rises(group, _bound, found)
    both, smaller = (*given, _i, _bound), [(*given, _i, _bound - 1)]
    return symbol, lemma("each rank is taken", both, goal, using, measure=_bound, smaller=smaller)


@cache
def _sized(family: Family) -> Fact:
    group = _any_of(family)
    lowest, exists = nth(group, 0)
    goal = every(
        group.size >= 0,
        group.anyone == (group.size > 0),
        *([] if family.keys else [implies(group.anyone, group.below(group.first) == 0)]),
    )
    first, both = group.first, (*family.parameters, _bound)
    ranks = rises(group, first, _bound), rises(group, first, lowest), rises(group, 0, first)
    return lemma("a set has a size", both, goal, exists, includes(group, lowest), ranks)


def _added(group: Series, member: Term) -> Term:
    value = group.at(member)
    return choice(value, 1, 0) if value.sort is BOOL else value


def _prefixes(
    name: str,
    variables: Sequence[Term],
    given: Term,
    member: Term,
    groups: Sequence[Series],
    each: Term,
    sums: Term,
    using: Using,
) -> tuple[Fact, Fact]:
    """`each` holds of any one member, and so `sums` holds of those below j."""
    bound = groups[0].bound
    within = every(given, member >= 0, member < bound)
    one = lemma(f"{name}, one by one", (*variables, member), implies(within, each), using)
    steps = one(*variables, _j - 1), [unfold(group, _j) for group in groups]
    both, goal = (*variables, _j), implies(every(given, _j <= bound), sums)
    smaller = [(*variables, _j - 1)]
    return one, lemma(f"{name}, added up", both, goal, steps, measure=_j, smaller=smaller)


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

    def compared(measure: Callable[[Series], Term]) -> Term:
        left, right = (total(map(measure, side)) for side in (smaller, larger))
        return left == right if exact else left <= right

    groups, each = (*smaller, *larger), compared(lambda group: _added(group, member))
    sums = compared(lambda group: group.below(_j))
    _, prefixes = _prefixes(name, variables, given, member, groups, each, sums, using)
    goal = implies(given, compared(lambda group: group.size))
    return lemma(name, variables, goal, prefixes(*variables, groups[0].bound))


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
    each, sums = one.at(member) == other.at(member), one.below(_j) == other.below(_j)
    alike, prefixes = _prefixes(name, variables, given, member, (one, other), each, sums, using)
    ranks = implies(member <= one.bound, one.below(member) == other.below(member))
    first = implies(
        one.anyone, bool(one.family.keys or other.family.keys) or one.first == other.first
    )
    goal = implies(given, one.size == other.size, one.anyone == other.anyone, ranks, first)
    counts = [prefixes(*variables, bound) for bound in (one.bound, member)]
    firsts = [alike(*variables, group.first) for group in (one, other)]
    least = includes(one, other.first), includes(other, one.first)
    return lemma(name, (*variables, member), goal, counts, firsts, least)


def subset(
    name: str, given: Term, member: Term, pair: tuple[Series, Series], lacked: Term, using: Using
) -> Instance:
    """The first set is no larger than the second, and is smaller if it lacks that one member."""
    (part, whole), variables = pair, free_in(given, *pair, lacked)
    lacks = every(lacked < _j, whole.has(lacked), ~part.has(lacked))
    sums = part.below(_j) + choice(lacks, 1, 0) <= whole.below(_j)
    each = implies(part.at(member), whole.at(member))
    return _prefixes(name, variables, given, member, pair, each, sums, using)[1](
        *variables, whole.bound
    )


def run_of_ranks(
    name: str, given: Term, member: Term, pair: tuple[Series, Series], span: Span, using: Using
) -> Instance:
    """The size of a set, if it is those of a second whose ranks lie in the span."""
    (part, whole), (low, high), variables = pair, span, free_in(given, *pair, *span)
    rank, top = whole.below(member), choice(whole.below(_j) < high, whole.below(_j), high)
    each = part.at(member) == every(whole.at(member), low <= rank, rank < high)
    sums = implies(low >= 0, part.below(_j) == choice(top < low, 0, top - low))
    using = using, rises(whole, 0, member), rises(whole, member, whole.bound)
    return _prefixes(name, variables, given, member, pair, each, sums, using)[1](
        *variables, whole.bound
    )
