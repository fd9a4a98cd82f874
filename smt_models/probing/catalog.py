"""The contracts about probing and walking."""

from smt_models.probing.boundary import BOUNDARY_WALK
from smt_models.probing.cost import PROBE_COST_EARLY_STOP, PROBE_COST_PAPER
from smt_models.probing.crashes import PORT_INFERENCE_CRASHES
from smt_models.probing.crossing import STRAIGHT_WALK
from smt_models.probing.inference import PORT_INFERENCE, PORT_INFERENCE_SMALL
from smt_models.probing.ladder import LADDER
from smt_models.probing.probe import PROBE
from smt_models.probing.retrace import RETRACE
from smt_models.probing.stage_one import STAGE_1
from smt_models.probing.unrolled import PROBE_UNROLLED

CONTRACTS = (
    PORT_INFERENCE,
    PORT_INFERENCE_SMALL,
    PROBE,
    PORT_INFERENCE_CRASHES,
    BOUNDARY_WALK,
    STRAIGHT_WALK,
    RETRACE,
    STAGE_1,
    LADDER,
)
DEEP = (PROBE_UNROLLED,)
REFUTED = (PROBE_COST_PAPER, PROBE_COST_EARLY_STOP)
"""Expected to fail, with a model that replays."""
