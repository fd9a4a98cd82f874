"""Evidence from the kernel's proof of a repaired algorithm."""

import traceback
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from attrs import field, frozen

from gridproof.verification.evidence.base import Evidence
from gridproof.verification.evidence.basis import Basis, Part
from gridproof.verification.evidence.finding import Finding
from gridproof.verification.evidence.solving import SAT, SolverOptions, answer_to
from gridproof.workers.pool import Task
from reference.variants import ORIENTED, UNORIENTED

if TYPE_CHECKING:
    from smt_models.trusted.kernel import Fact

SLICES = 8
THEOREM = ("legal-moves", "until", "dispersion", "round-bound", "memory-bound")
"""Of the statements in `smt_models.trusted.theorems`. The others are its lemmas."""


@frozen
class Theorem(Evidence):
    """All the statements at once: a lemma speaks of the code only if no rule ever faults."""

    algorithm: str
    knows_size: bool = field(default=True, eq=False)
    """Which runs of Algorithm 2 or 3 a row is about. One proof covers both kinds."""
    method: ClassVar[str] = "z3"

    @property
    def name(self) -> str:
        return f"the proof of {self.algorithm}"

    @property
    def scope(self) -> str:
        labelings = "oriented labeling" if self.algorithm == ORIENTED else "labeling"
        crashes = "no crashes" if self.algorithm == UNORIENTED else "any crashes"
        size = "" if self.knows_size else ", size unknown"
        size = ", size known or not" if self.algorithm == ORIENTED else size
        return (
            f"{self.algorithm} on every width and height from 2, every {labelings}, up to n robots"
            f" with any IDs and placement, {crashes}{size}"
        )

    @property
    def parts(self) -> list[Part]:
        shown = f"Every run of {self.algorithm} within the scope keeps every invariant."
        return [Part(Basis.SOLVER, shown)]

    @property
    def assumptions(self) -> list[str]:
        special = {ORIENTED: ["all nodes' ports turn the same way"], UNORIENTED: ["nobody crashes"]}
        general = ["a run is as smt_models/trusted/run.py says", "there are at most n robots"]
        return general + special.get(self.algorithm, [])

    @property
    def formal_statement(self) -> list[str]:
        from smt_models.formal import KEY, formally
        from smt_models.trusted.source import Refused

        try:
            return [*formally(self.algorithm, THEOREM), KEY]
        except Refused as refusal:
            return [f"none, since the translator refuses {refusal}"]

    @property
    def cost(self) -> float:
        return 12 if self.algorithm == ORIENTED else 30

    def tasks(self, options: SolverOptions) -> list[Task]:
        solving: list[Task] = [partial(self._solve, index, options) for index in range(SLICES)]
        return [*solving, self._witness]

    def _witness(self) -> Finding:
        from smt_models.witness import witness

        return Finding(doubt=witness(self.algorithm))

    def _solve(self, index: int, options: SolverOptions) -> Finding:
        from smt_models.failure import explain
        from smt_models.trusted.smtlib import script

        facts = obligations_of(self.algorithm)
        if isinstance(facts, str):
            return Finding(doubt=facts)
        for fact in facts[index::SLICES]:
            answer = answer_to(fact.name, script(fact.query), options)
            if isinstance(answer, Finding):
                return answer
            if answer == SAT:
                return Finding(doubt=f"a step of the proof fails\n{explain(fact)}")
        return Finding()


@cache
def obligations_of(algorithm: str) -> Sequence["Fact"] | str:
    """Or why there is no proof to check."""
    from smt_models.trusted.audit import Unproved, obligations
    from smt_models.trusted.source import Refused

    try:
        from smt_models.proofs.theorems import proofs

        return obligations(algorithm, proofs(algorithm))
    except Refused as refusal:
        return f"the translator refuses {refusal}"
    except Unproved as reason:
        return str(reason)
    except MemoryError:
        raise
    except Exception as error:
        # A proof names roles, fields and questions of the code, so an edit can leave it no footing.
        frames = traceback.extract_tb(error.__traceback__)
        last = [frame for frame in frames if "proofs" in Path(frame.filename).parts][-1:] or frames
        place = f"{'/'.join(Path(last[-1].filename).parts[-2:])}:{last[-1].lineno}"
        return f"the proof no longer fits the code, at {place}: {type(error).__name__}: {error}"
