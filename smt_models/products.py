"""The one fact about products that solvers do not reliably find for themselves."""

import z3

from smt_models.query import Query


def monotone(factor: z3.ArithRef, less: z3.ArithRef, more: z3.ArithRef) -> z3.BoolRef:
    """True of all integers, so any query may have instances of it among its premises."""
    return z3.Implies(z3.And(factor >= 0, less <= more), factor * less <= factor * more)


def products_are_monotone() -> Query:
    factor, less, gap = z3.Ints("factor less gap")
    return Query("products-are-monotone", (gap >= 0,), monotone(factor, less, less + gap))
