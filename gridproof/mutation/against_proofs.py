"""Tries mutants against the theorems, each in a Python of its own."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import cast

from attrs import frozen

import gridproof
from gridproof.errors import InputError
from gridproof.mutation import reprove
from gridproof.mutation.mutant import Mutant
from gridproof.mutation.named import HARMLESS
from gridproof.verification.claims import THEOREM_OF
from gridproof.verification.evidence.solving import UNSAT, SolverOptions, answer_to
from gridproof.wording.verdicts import PROVED, UNKNOWN
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import DONE


def theorem_id(algorithm: str) -> str:
    return THEOREM_OF[algorithm].lower().replace(" ", "-")


@frozen
class Trial:
    name: str
    kind: str
    algorithm: str
    outcome: str
    detail: str

    @property
    def is_wrong(self) -> bool:
        """A theorem stays proved although a run breaks it, or a harmless edit is taken for harm."""
        if self.kind != "named":
            return self.outcome == reprove.MISSED
        expected = reprove.SURVIVES if self.name in HARMLESS else reprove.NOTICED
        return self.outcome not in (expected, reprove.UNDECIDED)

    @property
    def claim(self) -> str:
        return theorem_id(self.algorithm)

    def to_json(self) -> dict[str, object]:
        noticed = None if self.outcome == reprove.UNDECIDED else self.outcome == reprove.NOTICED
        return {
            "name": self.name,
            "kind": self.kind,
            "harmless": self.name in HARMLESS,
            "outcome": self.outcome,
            "noticed": noticed,
            "claim": self.claim,
            "verdict": PROVED if noticed is False else UNKNOWN,
            "method": "z3",
            "detail": self.detail,
        }


def trials(
    mutants: Sequence[Mutant], timeout: float, workers: int | None = None
) -> Iterator[Trial]:
    """One for each mutant and each algorithm that it may reach, as they finish."""
    pairs = [(mutant, algorithm) for mutant in mutants for algorithm in mutant.algorithms]
    with TemporaryDirectory(prefix="gridproof-") as scratch, LocalPool(workers) as pool:
        folder = Path(scratch)
        for mutant in mutants:
            mutant.write_copy(folder / mutant.name)
        for algorithm in dict.fromkeys(algorithm for _, algorithm in pairs):
            pool.submit(algorithm, partial(_solved, algorithm), timeout)
        baselines = {outcome.key: outcome for outcome in pool.outcomes()}
        digests = [
            d for outcome in baselines.values() if outcome.status == DONE for d in outcome.value
        ]
        (folder / "solved").write_text("\n".join(digests), encoding="ascii")
        for index, (mutant, algorithm) in enumerate(pairs):
            if (baseline := baselines[algorithm]).status == DONE:
                pool.submit(index, partial(_examine, folder, mutant, algorithm, timeout))
            else:
                reason = f"with no edit, the theorem is not proved: {baseline.error}"
                yield Trial(mutant.name, mutant.kind, algorithm, reprove.UNDECIDED, reason)
        for outcome in pool.outcomes():
            mutant, algorithm = pairs[cast(int, outcome.key)]
            found = outcome.value if outcome.status == DONE else (reprove.UNDECIDED, outcome.error)
            yield Trial(mutant.name, mutant.kind, algorithm, *found)


def _solved(algorithm: str) -> list[str]:
    """A mutant's theorem must fail because of the edit, so first it is proved without one."""
    digests = []
    for query in reprove.queries(algorithm):
        if isinstance(query, str) or answer_to(*query, SolverOptions()) != UNSAT:
            raise InputError(query if isinstance(query, str) else f'the step "{query[0]}" fails')
        digests.append(reprove.digest(query[1]))
    return digests


def _examine(folder: Path, mutant: Mutant, algorithm: str, timeout: float) -> tuple[str, str]:
    path = os.pathsep.join([str(folder / mutant.name), str(Path(gridproof.__file__).parents[1])])
    command = [
        sys.executable,
        "-P",
        "-m",
        reprove.__name__,
        algorithm,
        str(folder / "solved"),
        mutant.name,
    ]
    lifeline = os.pipe()
    try:
        ended = subprocess.run(
            command,
            env={**os.environ, "PYTHONPATH": path},
            stdin=lifeline[0],
            capture_output=True,
            text=True,
            timeout=timeout,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return reprove.UNDECIDED, f"not finished within {timeout:g} seconds"
    finally:
        for end in lifeline:
            os.close(end)
    if not ended.stdout:
        return reprove.UNDECIDED, ended.stderr.strip().rpartition("\n")[2]
    outcome, detail = json.loads(ended.stdout)
    return outcome, detail
