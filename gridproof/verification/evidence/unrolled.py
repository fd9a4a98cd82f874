"""Evidence from the rules unrolled on small grids: a second route, which uses no lemma."""

from functools import cache, partial
from typing import TYPE_CHECKING, ClassVar

from attrs import evolve, frozen

from gridproof.verification.evidence.base import Evidence
from gridproof.verification.evidence.basis import Basis, Part
from gridproof.verification.evidence.finding import Finding, merged, replay
from gridproof.verification.evidence.solving import SAT, UNSAT, SolverOptions, answer_to
from gridproof.workers.pool import Task

if TYPE_CHECKING:
    from smt_models.bounded.check import Check

INFERENCE, GATHERING = "port-inference", "gathering"
SLICES, LIMIT = 2, 600_000_000


@frozen
class Unrolled(Evidence):
    about: str
    """How the names of its checks begin."""
    variant: str
    deep: bool = False
    method: ClassVar[str] = "z3, unrolled"

    @property
    def name(self) -> str:
        return f"{self.about} unrolled"

    @property
    def scope(self) -> str:
        found = _checks(self)
        return found if isinstance(found, str) else "; ".join(check.scope for check in found)

    @property
    def parts(self) -> list[Part]:
        return [
            Part(Basis.SOLVER, f"no run of the unrolled rules breaks {self.about}"),
            Part(Basis.TESTED_LINK, "the unrolling of the rules into a circuit"),
        ]

    @property
    def cost(self) -> float:
        return 150 if self.deep else 12

    def deepened(self) -> Evidence:
        return evolve(self, deep=True)

    def tasks(self, options: SolverOptions) -> list[Task]:
        return [partial(self._solve, index, options) for index in range(SLICES)]

    def _solve(self, index: int, options: SolverOptions) -> Finding:
        if isinstance(found := _checks(self), str):
            return Finding(doubt=found)
        return merged(_decide(check, options) for check in found[index::SLICES])


@cache
def _checks(unrolled: Unrolled) -> "list[Check] | str":
    from smt_models.bounded.catalog import checks
    from smt_models.trusted.source import Refused

    try:
        table = checks(unrolled.variant, unrolled.deep)
    except Refused as refusal:
        return f"the translator refuses {refusal}"
    return [check for check in table if check.name.startswith(unrolled.about)]


def _decide(check: "Check", options: SolverOptions, widened: bool = False) -> Finding:
    for query in check.queries():
        answer = answer_to(check.name, query, options, LIMIT)
        if isinstance(answer, Finding):
            return answer
        if answer == SAT:
            scenario = check.counterexample()
            if scenario is None and not widened:
                # The model only showed a harmless case that the circuit had left out.
                return _decide(check, options, widened=True)
            fate = "does not replay" if scenario is None else "replays"
            failures = () if scenario is None else replay(scenario)
            return Finding(failures, f"{check.name} fails, and its model {fate}")
    answer = answer_to(f"{check.name} premises", check.premises(), options, LIMIT)
    if answer == UNSAT:
        return Finding(doubt=f"{check.name}: no run gives the claim an occasion")
    return answer if isinstance(answer, Finding) else Finding()
