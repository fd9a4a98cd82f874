"""Laws of products, quotients and logarithms. Only these queries see real multiplication."""

from collections.abc import Sequence
from functools import cache
from itertools import permutations

from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.script import Lemma, by, given, hypothesis, shows
from smt_models.trusted import counting
from smt_models.trusted.counting import BIT_LENGTH_DEFINED, QUOTIENT, TIMES, bit_length
from smt_models.trusted.kernel import Fact
from smt_models.trusted.terms import Operand, Term, every, implies, subterms, variable

a, b, c = map(variable, "abc")


def algebra(name: str, variables: Sequence[Term], goal: Term, *using: Using) -> Fact:
    """With each product of the goal unfolded. Keep it to identities, and to small inequalities."""
    factors = [term.arguments for term in subterms(goal) if term.symbol is TIMES]
    return lemma(name, variables, goal, [counting.TIMES_DEFINED(*pair) for pair in factors], using)


COMMUTES = algebra("products commute", (a, b), TIMES(a, b) == TIMES(b, a))
UNITS = algebra("products with 0, 1 and 2", (a,), every(*(TIMES(a, n) == n * a for n in range(3))))
DISTRIBUTES = algebra(
    "products distribute", (a, b, c), TIMES(a, b + c) == TIMES(a, b) + TIMES(a, c)
)
ONE_MORE = algebra("one more of a factor", (a, b), TIMES(a, b + 1) == TIMES(a, b) + a)

with Lemma("a product grows with a factor", induction=c - b, on_grid=False) as _grows:
    given(a >= 0, b <= c)
    shows(TIMES(a, b) <= TIMES(a, c), implies(b < c, TIMES(a, b) + a <= TIMES(a, c)))
    by(ONE_MORE(a, c - 1), hypothesis(c=c - 1))
GROWS = _grows.fact

_whole = TIMES(b, QUOTIENT(a, b))
_divides = implies(b > 0, _whole <= a, a < _whole + b)
DIVIDES = algebra("a remainder is small", (a, b), _divides, counting.QUOTIENT_DEFINED(a, b))

with Lemma("a quotient is determined", on_grid=False) as _determined:
    given(TIMES(b, c) <= a, a < TIMES(b, c) + b)
    shows(QUOTIENT(a, b) == c)
    by(DIVIDES, GROWS(b, c, QUOTIENT(a, b)), GROWS(b, QUOTIENT(a, b), c))
QUOTIENT_IS = _determined.fact

with Lemma("a logarithm is positive and at most its number", induction=a, on_grid=False) as _range:
    shows(implies(a <= 0, bit_length(a) == 0))
    shows(implies(a > 0, bit_length(a) >= 1, bit_length(a) <= a))
    by(BIT_LENGTH_DEFINED(a), hypothesis(a=a // 2))
LOG_RANGE = _range.fact

with Lemma("a logarithm grows with its number", induction=b, on_grid=False) as _rises:
    shows(implies(a <= b, bit_length(a) <= bit_length(b)))
    by(BIT_LENGTH_DEFINED(a), BIT_LENGTH_DEFINED(b), LOG_RANGE(b), hypothesis(a=a // 2, b=b // 2))
LOG_GROWS = _rises.fact

with Lemma("halving lowers a logarithm", on_grid=False) as _halves:
    shows(implies(every(b > 0, 2 * a <= b), bit_length(a) < bit_length(b)))
    by(BIT_LENGTH_DEFINED(b), LOG_GROWS(a, b // 2))
LOG_HALVES = _halves.fact

with Lemma("doubling raises a logarithm by one at most", on_grid=False) as _doubles:
    shows(implies(a <= 2 * b + 1, bit_length(a) <= bit_length(b) + 1))
    by(BIT_LENGTH_DEFINED(a), LOG_GROWS(a // 2, b), LOG_RANGE(b))
LOG_DOUBLES = _doubles.fact

with Lemma("a product is about as long as its two factors", induction=b, on_grid=False) as _sum:
    given(a >= 1, b >= 1)
    shows(bit_length(a) + bit_length(b) <= bit_length(TIMES(a, b)) + 1)
    by(BIT_LENGTH_DEFINED(b), LOG_RANGE(b // 2), UNITS(a), GROWS(a, 1, b))
    by(DISTRIBUTES(a, b // 2, b // 2), GROWS(a, b // 2 + b // 2, b))
    by(LOG_HALVES(TIMES(a, b // 2), TIMES(a, b)), hypothesis(b=b // 2))
LOG_SUM = _sum.fact


@cache
def log_of_multiple(doublings: int) -> Fact:
    """For a and b: if a < 2^doublings * (b + 1), its logarithm exceeds b's by that much at most."""
    top = (1 << doublings) * (b + 1)
    with Lemma(f"the logarithm of a multiple of {1 << doublings}", on_grid=False) as proved:
        shows(implies(a < top, bit_length(a) <= bit_length(b) + doublings))
        by(LOG_DOUBLES((2 << i) * (b + 1) - 1, (1 << i) * (b + 1) - 1) for i in range(doublings))
        by(LOG_GROWS(a, top - 1))
    return proved.fact


def multiples(factor: Term, *counts: Operand) -> Using:
    """How the products of a factor with these counts, and with 0, compare."""
    return [UNITS(factor), [GROWS(factor, *pair) for pair in permutations((0, *counts), 2)]]


def logs(smaller: Operand, larger: Operand) -> Using:
    """How the logarithms of two numbers compare."""
    both = smaller, larger
    return [LOG_RANGE(smaller), LOG_RANGE(larger), LOG_GROWS(*both), LOG_HALVES(*both)]
