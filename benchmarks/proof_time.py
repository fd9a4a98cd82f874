"""What one statement of a theorem costs."""

import time

from smt_models.solvers import ask_z3
from smt_models.trusted.kernel import behind
from smt_models.trusted.smtlib import script


def seconds_to_prove(algorithm: str, statement: str) -> float:
    """CPU seconds to translate, to build the whole proof, and to solve what this part rests on."""
    began = time.process_time()
    from smt_models.proofs.theorems import proofs

    for fact in behind(proofs(algorithm)[statement]):
        if fact.query and ask_z3(script(fact.query)) != "unsat":
            raise RuntimeError(f"not proved: {fact.name}")
    return time.process_time() - began
