"""A bounded check: its queries, and the way back from a model to a run."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import product
from random import Random

from attrs import frozen

from invariants.invariant import Invariant
from invariants.model import LEGAL_MOVES
from invariants.monitor import check_run
from reference.scenario import Scenario
from smt_models.bounded.circuit import spelled
from smt_models.bounded.unrolling import Scope, Unrolling
from smt_models.solvers import ask_z3
from smt_models.trusted.run import acts, faults, r, t
from smt_models.trusted.terms import Term, every

WIDENINGS = 10
"""How often a circuit is built anew because a model shows a harmless case that was cut."""


@frozen
class Check:
    name: str
    scope: str
    """All that is covered, in words."""
    parts: tuple[Scope, ...]
    invariant: Invariant
    """What a counterexample breaks on the interpreter."""
    claim: Term
    """The same as a formula, for all robots and each t in `times`."""
    times: Sequence[int]
    occasion: Term
    """Holds where the claim says something."""
    split: int = 0
    """There is a query for each placement of so many robots."""
    samples: int = 2000
    """So many seeded runs should show every case of every field in every round."""
    deep: bool = False

    @cached_property
    def _unrollings(self) -> list[Unrolling]:
        return [Unrolling(part, _samples(part, self.samples)) for part in self.parts]

    def queries(self) -> list[str]:
        """If all are `unsat`, the claim holds in the scope, and no rule faults there."""
        return [query for unrolled in self._unrollings for query in self._queries(unrolled)]

    def premises(self) -> str:
        """Must be `sat`: some run in the scope meets the axioms and gives the claim an occasion."""
        unrolled = self._unrollings[0]
        return unrolled.circuit.script(unrolled.anywhere(self.occasion, self.times))

    def counterexample(self, ask: Callable[[str], str] = ask_z3) -> Scenario | None:
        """For when a query is `sat`: a scenario from the solver's model that `breaks` accepts.

        A model may only show a case that was cut. If all were such, ask the new `queries`.
        """
        for index, part in enumerate(self.parts):
            samples = _samples(part, self.samples)
            for _ in range(WIDENINGS):
                if (found := self._decoded(self._unrollings[index], ask)) is None:
                    break
                if self.breaks(found):
                    return found
                samples.append(found)
                self._unrollings[index] = Unrolling(part, samples)
        return None

    def breaks(self, scenario: Scenario) -> bool:
        """On the interpreter, the run breaks the invariant, makes an illegal move, or raises."""
        try:
            violations = check_run(scenario, extra=[self.invariant]).violations
        except MemoryError:
            raise
        except Exception:
            return True
        return any(v.invariant in (self.invariant.name, LEGAL_MOVES.name) for v in violations)

    def _queries(self, unrolled: Unrolling) -> Iterator[str]:
        circuit, rounds = unrolled.circuit, range(unrolled.scope.rounds)
        broken = unrolled.anywhere(~self.claim, self.times)
        faulty = unrolled.anywhere(every(acts(r, t), faults(r, t)), rounds)
        wrong = circuit.some([broken, faulty, *circuit.unseen])
        for placement in product(*map(unrolled.starts, range(1, self.split + 1))):
            yield circuit.script(wrong, *placement)

    def _decoded(self, unrolled: Unrolling, ask: Callable[[str], str]) -> Scenario | None:
        for query in self._queries(unrolled):
            inputs = " ".join(map(spelled, unrolled.circuit.inputs))
            answer = ask(f"(set-option :produce-models true)\n{query}(get-value ({inputs}))\n")
            if answer.startswith("sat"):
                return unrolled.scenario({int(n) for n in re.findall(r"b(\d+) true", answer)})
        return None


def _samples(scope: Scope, count: int) -> list[Scenario]:
    rng = Random(0)
    return [scope.sample(rng) for _ in range(count)]
