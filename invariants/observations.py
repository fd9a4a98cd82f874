"""Facts about a run that no algorithm promises, but that tell which claim the run bears on."""

from invariants import stages
from invariants.bounds import bounds_of
from invariants.invariant import Breach, Invariant, Setting, name_node
from reference.engine import Configuration
from reference.scenario import Scenario
from reference.variants import ORIENTED, TWO_WAVES

NOBODY_ALONE, CROWD_GATHERS = "nobody-alone", "crowd-gathers"
OBSERVED_WITH = "one-corner"
"""They matter only in a run that breaks this invariant."""


def _nobody_alone(setting: Setting, state: Configuration) -> Breach | None:
    for node, ids in stages.active_robots(state).items():
        if len(ids) == 1:
            return Breach(f"a robot begins Stage 2 alone on {name_node(node)}", ids, node)
    return None


def observations_for(scenario: Scenario) -> list[Invariant]:
    bounds = bounds_of(scenario)
    corners, gathering = bounds.end_of("corners"), bounds.end_of("gathering")
    if scenario.algorithm in (ORIENTED, TWO_WAVES) or corners is None or gathering is None:
        return []
    return [
        Invariant(
            NOBODY_ALONE,
            "Stage 2",
            "no robot begins Stage 2 alone on its corner",
            on_state=_nobody_alone,
            rounds=(corners,),
        ),
        Invariant(
            CROWD_GATHERS,
            "Stage 2",
            "Stage 2 ends with all corner robots on one corner, or with no two on the same",
            on_state=stages.on_one_corner_or_all_alone,
            rounds=(gathering,),
        ),
    ]
