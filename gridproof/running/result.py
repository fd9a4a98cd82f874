"""What a run gives back."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

from invariants.invariant import Violation
from reference.grid import Node
from reference.scenario import Scenario

if TYPE_CHECKING:
    from gridproof.plugins.loading import Plugins
    from gridproof.running.runner import Run
    from gridproof.running.steps import Steps


class Replayable(ABC):
    """A result that `run`, `search` and `view` take in place of a scenario."""

    __slots__ = ()

    @abstractmethod
    def _replay(self) -> tuple[Scenario, "Plugins | None"]:
        """Its run, and the user's code for it. Raises InputError if it has no run."""

    def _broken(self) -> str | None:
        """The invariant that the run is kept for. A view opens there."""
        return None


@frozen
class RunResult(Replayable):
    dispersed: bool
    rounds: int
    """The last round in which a robot moved, halted or crashed."""
    moves: int
    memory_bits: int
    """The peak over robots and rounds."""
    violations: tuple[Violation, ...]
    """The first breach of each invariant, in the order found."""
    positions: Mapping[int, Node] = field(repr=False)
    """Where each live robot is at the end."""
    scenario: Scenario = field(repr=False)
    _run: "Run" = field(repr=False, eq=False)

    @property
    def ok(self) -> bool:
        return not self.violations

    def to_json(self) -> dict[str, Any]:
        """What `gridproof run --json` prints."""
        return self._run.to_json(self)

    def steps(self) -> "Steps":
        """The run round by round: item r has the robots and their memories after round r."""
        return self._run.steps()

    def _replay(self) -> tuple[Scenario, "Plugins | None"]:
        return self.scenario, self._run.setup.plugins

    def _repr_html_(self) -> str:
        from gridproof.running.notebook import page_of

        return page_of(self)


def violation_to_json(violation: Violation, cites: Mapping[str, str]) -> dict[str, Any]:
    return {
        "invariant": violation.invariant,
        "round": violation.round,
        "message": violation.message,
        "robots": list(violation.robots),
        "node": violation.node and list(violation.node),
        "cites": cites.get(violation.invariant) or None,
    }
