"""Joins the stages: a fact for each statement of `trusted.theorems`."""

from functools import cache

from reference.variants import ORIENTED, REPAIRED, TWO_WAVES
from smt_models.proofs.ladder.stage import ladder_stage
from smt_models.proofs.probing.contract import ladder_roles, probe_stage
from smt_models.proofs.probing.heading import heading_stage
from smt_models.proofs.promises import promises
from smt_models.proofs.stages import Stage
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.steps import Steps
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import GRID
from smt_models.trusted.theorems import VARIABLES


def _stages(steps: Steps) -> list[Stage]:
    """A module that speaks of one algorithm translates it, so it is imported only when needed."""
    if steps.algorithm == ORIENTED:
        from smt_models.proofs.oriented.theorem import oriented_stages

        return oriented_stages()
    if steps.algorithm == TWO_WAVES:
        from smt_models.proofs.two_waves.theorem import wide_stage

        return [wide_stage(), ladder_stage(steps, 0, ladder_roles(steps))]
    from smt_models.proofs.corners.stage import corners_stage
    from smt_models.proofs.dispersal.safety import dispersal_stage
    from smt_models.proofs.gathering.stage import gathering_stage
    from smt_models.proofs.survey.ladder import LEAD, scouts_first

    if steps.faulty:
        from smt_models.proofs.dispersal.waves import wave_by_wave as disperse
    else:
        from smt_models.proofs.dispersal.counting import count_then_fill as disperse
    cornered = corners_stage(steps)
    gathered = gathering_stage(steps, cornered)
    ladder = ladder_stage(steps, LEAD, scouts_first(steps))
    return [cornered, gathered, dispersal_stage(steps, disperse(gathered)), ladder]


@cache
def proofs(algorithm: str) -> dict[str, Fact]:
    steps = Steps(algorithm, REPAIRED)
    stages = [probe_stage(steps), heading_stage(steps), promises(steps), *_stages(steps)]
    found = {
        name: lemma(
            f"{name} in all rounds",
            VARIABLES,
            stated,
            GRID,
            [x.facts.get(name, ()) for x in stages],
        )
        for name, stated in steps.statements.items()
    }
    if not steps.by_role:
        return found
    from smt_models.proofs.survey.transfer import of_real_runs

    return of_real_runs(steps, found)
