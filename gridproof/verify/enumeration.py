"""Evidence from an exhaustive search on the interpreter itself."""

from collections.abc import Sequence
from typing import Any, ClassVar

from attrs import field, frozen

from gridproof.exhaustive.scope import Scope
from gridproof.exhaustive.search import merge, shards_of
from gridproof.verify.finding import Finding, replay
from gridproof.verify.solving import SolverOptions
from gridproof.workers.pool import Task


@frozen
class Enumeration:
    name: str
    limits: Scope = field(eq=False)
    method: ClassVar[str] = "exhaustive"
    complete: ClassVar[bool] = True

    @property
    def scope(self) -> str:
        return self.limits.describe()

    def tasks(self, options: SolverOptions) -> list[Task]:
        return list(shards_of(self.limits))

    def conclude(self, results: Sequence[Any]) -> Finding:
        outcome = merge(self.limits, dict(enumerate(results)))
        if outcome.counterexample is not None:
            return Finding(replay(outcome.counterexample), "the search stopped at a violation")
        return Finding() if outcome.complete else Finding(doubt=outcome.describe())
