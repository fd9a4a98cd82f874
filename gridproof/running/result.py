"""What a run gives back."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

from invariants.invariant import Violation
from reference.grid import Node
from reference.scenario import Scenario

if TYPE_CHECKING:
    from gridproof.running.runner import Run


@frozen
class RunResult:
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

    def _repr_html_(self) -> str:
        return self._run.to_html()


def violation_to_json(violation: Violation, cites: Mapping[str, str]) -> dict[str, Any]:
    return {
        "invariant": violation.invariant,
        "round": violation.round,
        "message": violation.message,
        "robots": list(violation.robots),
        "node": violation.node and list(violation.node),
        "cites": cites.get(violation.invariant) or None,
    }
