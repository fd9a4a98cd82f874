"""Runs in a process that has imported a mutant: is the theorem still proved, and rightly so?"""

import hashlib
import json
import os
import sys
import threading
from collections.abc import Iterator, Set
from pathlib import Path

from gridproof.searching.running.one_run import hostile_run
from gridproof.verification.evidence.finding import Finding
from gridproof.verification.evidence.solving import SAT, SolverOptions, answer_to
from gridproof.verification.evidence.theorem import obligations_of
from reference.variants import TWO_WAVES
from smt_models.trusted.smtlib import script

NOTICED, UNDECIDED, SURVIVES, MISSED = "noticed", "undecided", "survives", "missed"

SEARCH: tuple[tuple[int, int, int, int | None], ...] = (
    *(
        (width, height, 1, None)
        for width, height in ((2, 2), (3, 3), (2, 5), (4, 3), (5, 5), (4, 6))
    ),
    (2, 40, 70, None),
    (13, 13, 2, 8),
    (14, 13, 150, None),
    (17, 16, 260, None),
    (270, 3, 2, 4),
)
"""Width, height, and the least and most robots of each hostile run. Some numbers pass 256."""


def queries(algorithm: str) -> Iterator[tuple[str, str] | str]:
    """The name and the text of each query of the theorem, or why there is no proof to check."""
    if isinstance(facts := obligations_of(algorithm), str):
        yield facts
    else:
        yield from ((fact.name, script(fact.query)) for fact in facts)


def digest(query: str) -> str:
    return hashlib.sha256(query.encode()).hexdigest()


def examine(algorithm: str, solved: Set[str], seed: str) -> tuple[str, str]:
    """`solved` are the digests of queries that this very command has already seen `unsat`."""
    gave_up = None
    for query in queries(algorithm):
        if isinstance(query, str):
            return NOTICED, query
        if digest(query[1]) not in solved:
            answer = answer_to(*query, SolverOptions())
            if isinstance(answer, Finding):
                gave_up = answer.doubt
            elif answer == SAT:
                return NOTICED, f'the step "{query[0]}" fails'
    if gave_up:
        return UNDECIDED, gave_up
    for run, (width, height, least, most) in enumerate(SEARCH):
        knows_size = algorithm == TWO_WAVES or run % 2 == 0
        _, report = hostile_run(
            algorithm,
            width,
            height,
            seed=f"{seed} {run}",
            min_robots=least,
            robots=most,
            knows_size=knows_size,
        )
        if report.violations:
            return MISSED, f"a run on {width}x{height} breaks {report.violations[0].invariant}"
    return SURVIVES, f"{len(SEARCH)} hostile runs, on sides up to 270, keep every invariant"


if __name__ == "__main__":
    # The input ends when the process that waits for the answer is gone.
    threading.Thread(target=lambda: (os.read(0, 1), os._exit(1)), daemon=True).start()
    name, known, label = sys.argv[1:]
    print(json.dumps(examine(name, set(Path(known).read_text(encoding="ascii").split()), label)))
