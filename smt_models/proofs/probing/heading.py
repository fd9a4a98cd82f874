"""A probe starts from the port that its team came by, and a whole team takes its answer."""

from reference.parts.team import Anchor, Explorer
from smt_models.proofs.motion import MOVE
from smt_models.proofs.stages import Stage
from smt_models.tactics.instances import at, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.sets import members
from smt_models.tactics.steps import Steps
from smt_models.trusted.run import p, q, r

from .contract import ladder_roles, probing, result
from .search import GOES_ON, ends
from .teams import AS_ONE, IN_CODE, INFERS, MATES, SAME_MATES


def heading_stage(steps: Steps) -> Stage:
    using: list[Using] = [probing(steps), GOES_ON, ends, MOVE, steps.whole]
    using.append(of([r, p], ladder_roles(steps)))
    if steps.has_anchors:
        using += [of([r, q, p], probing(steps), IN_CODE, result(steps)), members(MATES, r, q, p)]
        using += [[at(INFERS, AS_ONE, SAME_MATES, q=other) for other in (q, p)]]
        using += [of(q, steps(Explorer)), of(p, steps(Anchor))]
    stage = Stage("of headings", steps)
    stage.meets("probe-heading", using)
    return stage
