"""A program as an algorithm."""

from collections.abc import Callable, Iterable

from gridproof.plugins.guard import failed_step
from gridproof.programs.answers import Answers
from gridproof.programs.messages import Orders, request_for
from gridproof.scenarios.extras import Uses
from reference.grid import Sides
from reference.model import Order, View


class ProgramAlgorithm:
    def __init__(self, answers: Callable[[], Answers], sides: Sides | None, uses: Uses) -> None:
        self.uses = uses
        self._answers = answers
        self._sides = sides
        # Each entry keeps its view alive, or the identity of the parties could be reused.
        self._foreseen: dict[object, tuple[View, Orders | str]] = {}

    def foresee(self, views: Iterable[View]) -> None:
        """Ask at once for the steps that come next. Their round must end at a fault."""
        asked = [(request_for(view, self._sides), view) for view in views]
        requests = dict(asked)
        answers = dict(zip(requests, self._answers().to(requests), strict=True))
        self._foreseen = {_key(view): (view, answers[request]) for request, view in asked}

    def step(self, view: View) -> Iterable[Order]:
        if foreseen := self._foreseen.get(_key(view)):
            answer = foreseen[1]
        else:
            [answer] = self._answers().to({request_for(view, self._sides): view})
        return failed_step(view, answer) if isinstance(answer, str) else answer


def _key(view: View) -> object:
    """All else in a view is the same throughout a run, or follows from these."""
    return view.round, view.degree, id(view.parties), getattr(view, "compass", None)
