"""A set is smaller than another that has a member more."""

from collections.abc import Sequence

from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.sets import unfold
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.terms import Operand, Term, choice, every, implies, variable

_j = variable("j")


def subset(
    name: str,
    variables: Sequence[Term],
    given: Term,
    member: Term,
    smaller: Series,
    larger: Series,
    *using: Using,
) -> Fact:
    """For `variables` and `member`: a subset is no larger, and is smaller if it lacks `member`.

    `using` must show that any one `member` of `smaller` is in `larger`.
    """
    both = (*variables, member)
    within = implies(every(given, smaller.has(member)), larger.has(member))
    one = lemma(f"{name}, one by one", both, within, using)

    def fewer(bound: Operand) -> Term:
        lacks = every(member < bound, larger.has(member), ~smaller.has(member))
        return implies(given, smaller.below(bound) + choice(lacks, 1, 0) <= larger.below(bound))

    prefixes = lemma(
        f"{name}, added up",
        (*both, _j),
        implies(_j <= larger.bound, fewer(_j)),
        [one(*variables, _j - 1), unfold(smaller, _j), unfold(larger, _j)],
        measure=_j,
        smaller=[(*both, _j - 1)],
    )
    return lemma(name, both, fewer(larger.bound), prefixes(*both, larger.bound))
