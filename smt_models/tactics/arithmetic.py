"""Laws of products, quotients and logarithms. Only these queries see real multiplication."""

from collections.abc import Sequence

from smt_models.tactics.lemmas import Using, lemma
from smt_models.trusted.counting import (
    BIT_LENGTH_DEFINED,
    QUOTIENT,
    QUOTIENT_DEFINED,
    TIMES,
    TIMES_DEFINED,
    bit_length,
)
from smt_models.trusted.kernel import Fact
from smt_models.trusted.terms import Term, every, implies, subterms, variable

a, b, c = map(variable, "abc")


def algebra(name: str, variables: Sequence[Term], goal: Term, *using: Using) -> Fact:
    """With each product of the goal unfolded. Keep it to identities, and to small inequalities."""
    products = [TIMES_DEFINED(*term.arguments) for term in subterms(goal) if term.symbol is TIMES]
    return lemma(name, variables, goal, products, using)


COMMUTES = algebra("products commute", (a, b), TIMES(a, b) == TIMES(b, a))
UNITS = algebra("products with 0, 1 and 2", (a,), every(*(TIMES(a, n) == n * a for n in range(3))))
DISTRIBUTES = algebra(
    "products distribute", (a, b, c), TIMES(a, b + c) == TIMES(a, b) + TIMES(a, c)
)
ONE_MORE = algebra("one more of a factor", (a, b), TIMES(a, b + 1) == TIMES(a, b) + a)
GROWS = lemma(
    "a product grows with a factor",
    (a, b, c),
    implies(
        every(a >= 0, b <= c),
        TIMES(a, b) <= TIMES(a, c),
        implies(b < c, TIMES(a, b) + a <= TIMES(a, c)),
    ),
    ONE_MORE(a, c - 1),
    measure=c - b,
    smaller=[(a, b, c - 1)],
)
_whole = TIMES(b, QUOTIENT(a, b))
DIVIDES = algebra(
    "a quotient leaves less than the divisor",
    (a, b),
    implies(b > 0, _whole <= a, a < _whole + b),
    QUOTIENT_DEFINED(a, b),
)
QUOTIENT_IS = lemma(
    "a quotient is determined",
    (a, b, c),
    implies(every(TIMES(b, c) <= a, a < TIMES(b, c) + b), QUOTIENT(a, b) == c),
    DIVIDES(a, b),
    GROWS(b, c, QUOTIENT(a, b)),
    GROWS(b, QUOTIENT(a, b), c),
)

LOG_RANGE = lemma(
    "a logarithm is positive and at most its number",
    (a,),
    every(
        implies(a <= 0, bit_length(a) == 0), implies(a > 0, bit_length(a) >= 1, bit_length(a) <= a)
    ),
    BIT_LENGTH_DEFINED(a),
    measure=a,
    smaller=[(a // 2,)],
)
LOG_GROWS = lemma(
    "a logarithm grows with its number",
    (a, b),
    implies(a <= b, bit_length(a) <= bit_length(b)),
    BIT_LENGTH_DEFINED(a),
    BIT_LENGTH_DEFINED(b),
    LOG_RANGE(b),
    measure=b,
    smaller=[(a // 2, b // 2)],
)
LOG_HALVES = lemma(
    "halving lowers a logarithm",
    (a, b),
    implies(every(b > 0, 2 * a <= b), bit_length(a) < bit_length(b)),
    BIT_LENGTH_DEFINED(b),
    LOG_GROWS(a, b // 2),
)
LOG_DOUBLES = lemma(
    "doubling raises a logarithm by one at most",
    (a, b),
    implies(a <= 2 * b + 1, bit_length(a) <= bit_length(b) + 1),
    BIT_LENGTH_DEFINED(a),
    LOG_GROWS(a // 2, b),
    LOG_RANGE(b),
)


def log_of_multiple(doublings: int) -> Fact:
    """For a and b: if a < 2^doublings * (b + 1), its logarithm exceeds b's by that much at most."""
    steps = [LOG_DOUBLES((2 << i) * (b + 1) - 1, (1 << i) * (b + 1) - 1) for i in range(doublings)]
    top = (1 << doublings) * (b + 1)
    goal = implies(a < top, bit_length(a) <= bit_length(b) + doublings)
    return lemma(
        f"the logarithm of a multiple of {1 << doublings}",
        (a, b),
        goal,
        steps,
        LOG_GROWS(a, top - 1),
    )
