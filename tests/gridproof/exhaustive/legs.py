"""Small searches, cut as finely as large ones are."""

from unittest.mock import patch

from gridproof.checkpoints.file import Checkpoint, as_stored
from gridproof.exhaustive import legs
from gridproof.exhaustive.plan import Plan
from gridproof.exhaustive.scope import Scope
from gridproof.exhaustive.search import merge
from reference.grid import standard_grid
from reference.scenario import Scenario

HEAP = Scope(
    Scenario("oriented", standard_grid(3, 3), tuple(enumerate([(1, 1)] * 5, 1))), crashes=2
)


def shortened(scope=HEAP):
    """A user's algorithm here has few rounds, so each is a leg."""
    steps = 1 if scope.plugins.algorithm else 12 if scope.oriented else 300
    return patch.multiple(legs, LEG_STEPS=steps, FEWEST_STATES=1, STATES_OVER_LABELINGS=8)


def in_short_legs(scope):
    checkpoint = Checkpoint()
    plan = Plan(scope, checkpoint)
    with shortened(scope):
        for task in plan.tasks():
            checkpoint.results[task.name] = result = as_stored(task())
            if result["broken"]:
                break
        return merge(scope, plan.results(), total=plan.parts)
