"""Calls to Z3, each within a limit on its work."""

from typing import Any

import z3

from smt_models.query import Query

QUERY_RESOURCES = 50_000_000
"""In Z3's own units, which count work and not time. The hardest query takes 14 million."""

_SPENT = ("canceled", "resource limit")


class OutOfResources(Exception):
    """A solver call or a path search has reached its limit, so nothing is known."""


def decided(solver: z3.Solver, *assumptions: z3.BoolRef, resources: int | None = None) -> Any:
    """The solver's answer. Every call to Z3 goes through here, so that none is unlimited."""
    limit = resources or QUERY_RESOURCES
    solver.set(rlimit=limit)
    answer = solver.check(*assumptions)
    if answer == z3.unknown and any(word in solver.reason_unknown() for word in _SPENT):
        raise OutOfResources(f"Z3 used up its {limit:,} units of work")
    return answer


def model_of(*formulas: z3.BoolRef) -> z3.ModelRef | None:
    """A model of the formulas, or None if they have none."""
    solver = z3.Solver()
    solver.add(*formulas)
    answer = decided(solver)
    if answer == z3.unknown:
        raise TimeoutError(f"Z3 gave up: {solver.reason_unknown()}")
    return solver.model() if answer == z3.sat else None


def witness_of(query: Query) -> z3.ModelRef | None:
    return model_of(*query.premises, *query.witness)


def counterexample_to(query: Query) -> z3.ModelRef | None:
    return model_of(*query.premises, z3.Not(query.goal))
