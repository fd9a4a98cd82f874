"""Evidence from an exhaustive search on the interpreter itself."""

from collections.abc import Sequence
from functools import partial
from typing import Any, ClassVar

from attrs import evolve, frozen

from gridproof.errors import InputError
from gridproof.exhaustive.explorer import TooManyStates
from gridproof.exhaustive.search import merge
from gridproof.exhaustive.shard import Shard, shards_of
from gridproof.exhaustive.targets import Target
from gridproof.verification.evidence.base import Evidence
from gridproof.verification.evidence.basis import Basis, Part
from gridproof.verification.evidence.finding import Finding, merged, replay
from gridproof.verification.evidence.solving import SolverOptions
from gridproof.workers.pool import Task

STEPS_PER_SECOND = 200_000
"""With a target's cost, this bounds its steps. It is several times what sound code needs."""


@frozen
class Enumeration(Evidence):
    target: Target
    method: ClassVar[str] = "exhaustive"

    @property
    def name(self) -> str:
        return self.target.name

    @property
    def scope(self) -> str:
        return f"{self.target.scope.scenario.algorithm} on {self.target.scope.describe()}"

    @property
    def parts(self) -> list[Part]:
        promises = self.target.scope.reductions().promises
        return [
            Part(Basis.ENUMERATION, self.scope),
            *(Part(Basis.TESTED_LINK, promise) for promise in promises),
        ]

    @property
    def cost(self) -> float:
        return self.target.cost

    def tasks(self, options: SolverOptions) -> list[Task]:
        scope = evolve(self.target.scope, most_steps=int(STEPS_PER_SECOND * (self.cost + 1)))
        return [partial(_search, shard) for shard in shards_of(scope)]

    def conclude(self, results: Sequence[Any]) -> Finding:
        scope = self.target.scope
        stopped = [result for result in results if isinstance(result, Finding)]
        done = {i: result for i, result in enumerate(results) if not isinstance(result, Finding)}
        outcome = merge(scope, done)
        if outcome.counterexample is not None:
            first = outcome.violations[0]
            return Finding(replay(outcome.counterexample), f"a run breaks {first.invariant}")
        if not outcome.complete:
            return merged(stopped or [Finding(doubt=outcome.cut_short)])
        if unseen := [s.name for s in scope.sightings if s.name not in outcome.seen]:
            return Finding(doubt=f"no run shows {unseen[0]}, so finding no fault means nothing")
        return Finding()


def _search(shard: Shard) -> dict[str, Any] | Finding:
    try:
        return shard()
    except TooManyStates as error:
        return Finding(doubt=str(error), unfinished=True)
    except InputError as error:
        # In `search` a false promise is the user's mistake. Here it is a fault of our own code.
        return Finding(doubt=str(error))
