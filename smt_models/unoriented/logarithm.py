"""The logarithm to base 2, rounded up: how often a number can be halved, rounding up."""

import z3

from reference.grid import Sides
from smt_models.query import Link, Query

log = z3.Function("log", z3.IntSort(), z3.IntSort())


def defined_at(value: z3.ArithRef) -> z3.BoolRef:
    halved = z3.Implies(value >= 2, log(value) == 1 + log((value + 1) / 2))
    return z3.And(log(1) == 0, halved)


def grows(less: z3.ArithRef, more: z3.ArithRef) -> z3.BoolRef:
    """Proved by `log_grows`, so any query may have instances of it among its premises."""
    return z3.Implies(
        z3.And(less >= 1, less <= more), z3.And(log(less) >= 0, log(less) <= log(more))
    )


def shrinks(before: z3.ArithRef, after: z3.ArithRef) -> z3.BoolRef:
    """The instances that show that the logarithm falls with its argument, and by 1 for a half."""
    return z3.And(defined_at(before), grows(after, before), grows(after, (before + 1) / 2))


def log_grows() -> Query:
    """By strong induction on `more`."""
    less, more = z3.Ints("less more")
    earlier = z3.Implies(more >= 2, grows((less + 1) / 2, (more + 1) / 2))
    premises = (defined_at(less), defined_at(more), earlier)
    return Query("log-grows", premises, grows(less, more), (less == 3, more == 5))


def _compare() -> str | None:
    def of(nodes: int) -> int:
        return Sides(1, nodes).log_nodes

    near_powers = [2**power + off for power in range(12, 64) for off in (-1, 0, 1)]
    for nodes in [*range(1, 2**12), *near_powers]:
        if of(nodes) != (0 if nodes == 1 else 1 + of((nodes + 1) // 2)):
            return f"for {nodes} nodes"
    return None


LOG_NODES = Link("the interpreter's logarithm", _compare, complete=False)
