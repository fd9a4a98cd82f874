"""The least that tests and links need of a solver. `gridproof verify` has its own runner."""

import z3

from smt_models.query import Query


def model_of(*formulas: z3.BoolRef) -> z3.ModelRef | None:
    """A model of the formulas, or None if they have none."""
    solver = z3.Solver()
    solver.add(*formulas)
    answer = solver.check()
    if answer == z3.unknown:
        raise TimeoutError(f"Z3 gave up: {solver.reason_unknown()}")
    return solver.model() if answer == z3.sat else None


def witness_of(query: Query) -> z3.ModelRef | None:
    return model_of(*query.premises, *query.witness)


def counterexample_to(query: Query) -> z3.ModelRef | None:
    return model_of(*query.premises, z3.Not(query.goal))
