"""Propositional logic over Z3 terms and plain booleans alike.

Constants are folded, so a model that is given plain booleans simply computes its answer.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any, TypeAlias

import z3

Bit: TypeAlias = "bool | z3.BoolRef"
Bits: TypeAlias = "tuple[Bit, ...]"


def _join(make: Any, bits: Iterable[Bit], neutral: bool) -> Bit:
    terms: list[Any] = []
    for bit in bits:
        if bit is not neutral:
            if isinstance(bit, bool):
                return bit
            terms.append(bit)
    if len(terms) < 2:
        return terms[0] if terms else neutral
    # z3.And and z3.Or spend most of their time on checking and coercing their arguments.
    context, array = terms[0].ctx, (z3.Ast * len(terms))(*[term.ast for term in terms])
    return z3.BoolRef(make(context.ref(), len(terms), array), context)


def all_of(*bits: Bit) -> Bit:
    return _join(z3.Z3_mk_and, bits, True)


def any_of(*bits: Bit) -> Bit:
    return _join(z3.Z3_mk_or, bits, False)


def negate(bit: Bit) -> Bit:
    if isinstance(bit, bool):
        return not bit
    return z3.BoolRef(z3.Z3_mk_not(bit.ctx.ref(), bit.ast), bit.ctx)


def implies(premise: Bit, conclusion: Bit) -> Bit:
    return any_of(negate(premise), conclusion)


def same(left: Bits, right: Bits) -> Bit:
    pairs = zip(left, right, strict=True)
    return all_of(*[all_of(implies(one, other), implies(other, one)) for one, other in pairs])


def only_if(condition: Bit, bits: Bits) -> Bits:
    return tuple([all_of(condition, bit) for bit in bits])


def union(*sets: Bits) -> Bits:
    return tuple([any_of(*column) for column in zip(*sets, strict=True)])


def common(left: Bits, right: Bits) -> Bits:
    return tuple([all_of(*column) for column in zip(left, right, strict=True)])


def without(left: Bits, right: Bits) -> Bits:
    return common(left, tuple([negate(bit) for bit in right]))


def from_first(bits: Bits) -> Bits:
    """True from the first true bit on."""
    return tuple(accumulate(bits, any_of))


def tallies(bits: Sequence[Bit], most: int) -> list[Bits]:
    """`tallies[i][n]`: at least n of the first i bits are true, for n up to `most`."""
    rows: list[Bits] = [(True,) + (False,) * most]
    for bit in bits:
        row = rows[-1]
        rows.append((True, *[any_of(row[n + 1], all_of(row[n], bit)) for n in range(most)]))
    return rows


def at_least(count: int, bits: Sequence[Bit]) -> Bit:
    return tallies(bits, count)[-1][count]


def term(bit: Bit) -> z3.BoolRef:
    return z3.BoolVal(bit) if isinstance(bit, bool) else bit


def holds(model: z3.ModelRef, bit: Bit) -> bool:
    return bool(z3.is_true(model.eval(term(bit), model_completion=True)))
