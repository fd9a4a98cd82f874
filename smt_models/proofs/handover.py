"""What each stage of Algorithms 2 and 3 leaves to the next."""

from attrs import frozen

from reference.unoriented.corners import Waiting
from smt_models.tactics.steps import plays
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import degree_at, halted, live, q, r, together
from smt_models.trusted.terms import Operand, Term, choice, every, implies


def at_rest(time: Operand) -> Term:
    """Of r and q: each robot has settled alone in the interior, or waits on a corner."""
    waits = every(plays(r, time, Waiting), degree_at(r, time) == 2)
    both = every(*(every(live(robot, time), halted(robot, time)) for robot in (r, q)))
    return every(
        implies(live(r, time), choice(halted(r, time), degree_at(r, time) == 4, waits)),
        implies(every(both, together(r, q, time)), r == q),
    )


@frozen(eq=False)
class Stage:
    facts: dict[str, Fact]
    """By name: the statement of `theorems` holds in this stage's rounds. Each takes VARIABLES."""
    rests: Fact
    """For r and q: unless the grid is two wide, `at_rest` holds in the stage's last round."""
