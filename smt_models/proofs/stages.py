"""What each part of a proof adds to the statements, and what a stage leaves to the next."""

from reference.unoriented.corners import Waiting
from smt_models.tactics.lemmas import Using
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.states import APART, me
from smt_models.tactics.steps import Steps
from smt_models.trusted.terms import TRUE, Term, choice, every, implies

_waits = every(me.plays(Waiting), me.degree == 2)
AT_REST = every(implies(me.live, choice(me.halted, me.degree == 4, _waits)), APART)
"""Of r and q: each robot has settled alone in the interior, or waits on a corner."""


class Stage:
    """The statements that hold in a window of rounds, or on some grids."""

    def __init__(self, name: str, steps: Steps, window: Term = TRUE) -> None:
        self.name, self.stated, self.window = name, steps.statements, window
        self.facts: dict[str, Using] = {}
        """By name: the statement holds within the window."""
        self.rests: Using = ()
        """Unless the grid is two wide, `AT_REST` holds in the stage's last round."""

    def meets(self, name: str, *using: Using, window: Term | None = None) -> None:
        with Lemma(f"{name} {self.name}") as self.facts[name]:
            given(self.window if window is None else window)
            shows(self.stated[name])
            by(using)
