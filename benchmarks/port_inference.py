"""Port inference: our proof for every grid beside the same rules unrolled for a pair on 4x3.

Run `python -m benchmarks.port_inference`. Both are measured in CPU seconds, with their building.
"""

import json
import time

from benchmarks.proof_time import seconds_to_prove
from gridproof.verification.evidence.unrolled import LIMIT
from smt_models.bounded.catalog import checks
from smt_models.solvers import ask_z3


def measure() -> dict[str, object]:
    ours = seconds_to_prove("unoriented-faulty", "port-inference")
    (check,) = [c for c in checks("repaired", deep=True) if c.name == "port-inference-4x3-crashes"]
    began = time.process_time()
    answers = {ask_z3(query, limit=LIMIT) for query in check.queries()}
    unrolled = time.process_time() - began
    return {
        "seconds": round(ours, 1),
        "unrolled": {
            "scope": check.scope,
            "holds": answers == {"unsat"},
            "seconds": round(unrolled, 1),
        },
        "ratio": round(unrolled / ours, 1),
    }


if __name__ == "__main__":
    print(json.dumps(measure(), indent=2))
