"""Joins the stages: a fact for each statement of `trusted.theorems`."""

from functools import cache

from reference.variants import ORIENTED, REPAIRED
from smt_models.proofs.corners.stage import corners_stage
from smt_models.proofs.dispersal.stage import dispersal_facts
from smt_models.proofs.gathering.stage import gathering_stage
from smt_models.proofs.ladder.stage import ladder_facts
from smt_models.proofs.oriented.theorem import oriented_facts
from smt_models.proofs.probing.contract import probe_facts
from smt_models.proofs.promises import keeps_promises
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.steps import Steps
from smt_models.trusted.kernel import Fact
from smt_models.trusted.theorems import VARIABLES, statements


@cache
def proofs(algorithm: str) -> dict[str, Fact]:
    steps = Steps(algorithm, REPAIRED)
    parts = [probe_facts(steps), {"until": keeps_promises(steps)}]
    if algorithm == ORIENTED:
        parts.append(oriented_facts(steps))
    else:
        cornered = corners_stage(steps)
        gathered = gathering_stage(steps, cornered)
        parts += [
            cornered.facts,
            gathered.facts,
            dispersal_facts(steps, gathered),
            ladder_facts(steps),
        ]
    return {
        name: lemma(
            f"{name} in all rounds",
            VARIABLES,
            stated,
            [part[name](*VARIABLES) for part in parts if name in part],
        )
        for name, stated in statements(algorithm).items()
    }
