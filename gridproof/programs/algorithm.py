"""A program as an algorithm, and the driver that sends it a whole round at once."""

from collections.abc import Callable, Iterable

from gridproof.plugins.guard import failed_step
from gridproof.plugins.promises import WaryDriver
from gridproof.programs.answers import Answers
from gridproof.programs.messages import Orders, request_for
from reference.engine import Occupancy
from reference.grid import Node, Sides
from reference.model import Order, View


class ProgramAlgorithm:
    def __init__(self, answers: Callable[[], Answers], sides: Sides | None) -> None:
        self._answers = answers
        self._sides = sides
        # Each entry keeps its view alive, or the identity of the parties could be reused.
        self._foreseen: dict[tuple[int, int, int], tuple[View, Orders | str]] = {}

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


def _key(view: View) -> tuple[int, int, int]:
    return view.round, view.degree, id(view.parties)


class ForeseeingDriver(WaryDriver):
    algorithm: ProgramAlgorithm

    def _awake(self, number: int, thinned: Occupancy) -> set[Node]:
        awake = super()._awake(number, thinned)
        if len(awake) > 1:
            degree, nodes = self.grid.degree, self.nodes
            self.algorithm.foresee([View(number, degree(n), nodes[n]) for n in sorted(awake)])
        return awake
