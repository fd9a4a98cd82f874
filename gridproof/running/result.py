"""What a run gives back."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

from gridproof.run_setup import Replayable, Setup
from gridproof.wording.runs import violation_to_json
from invariants.invariant import Violation
from invariants.monitor import Report
from reference.grid import Node
from reference.scenario import Scenario

if TYPE_CHECKING:
    from gridproof.plugins.loading import Plugins
    from gridproof.running.steps import Steps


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
    _setup: Setup = field(repr=False, eq=False)
    _report: Report = field(repr=False, eq=False)
    _cites: dict[str, str] = field(repr=False, eq=False)
    """Keyed by the invariants that count."""
    _notes: list[str] = field(repr=False, eq=False)
    _undecided: bool = field(repr=False, eq=False)
    """Dispersion was to be judged, at an end that never came."""

    @property
    def ok(self) -> bool:
        return not self.violations and not self._undecided

    def to_json(self) -> dict[str, Any]:
        """What `gridproof run --json` prints."""
        report, bounds = self._report, self._report.bounds
        stages = zip(bounds.stages if bounds else (), report.stage_rounds, strict=True)
        return {
            "dispersed": self.dispersed,
            "rounds": self.rounds,
            "moves": self.moves,
            "memory_bits": self.memory_bits,
            "violations": [violation_to_json(v, self._cites) for v in self.violations],
            "disregarded": self._disregarded(),
            "last_move": report.last_move,
            "round_bound": bounds and bounds.rounds,
            "memory_bound": bounds and bounds.memory_bits,
            "stages": [{"name": s.name, "rounds": used, "bound": s.rounds} for s, used in stages],
            "notes": list(self._notes),
            "positions": [{"id": r, "at": list(node)} for r, node in self.positions.items()],
        }

    def steps(self) -> "Steps":
        """The run round by round: item r has the robots and their memories after round r."""
        from gridproof.running.steps import Steps

        with self._setup.session(), self._setup.task():
            return Steps(self._setup.monitor(self.scenario), self._cites)

    def _disregarded(self) -> list[str]:
        """The broken invariants that the user chose not to count."""
        return [v.invariant for v in self._report.violations if v.invariant not in self._cites]

    def _replay(self) -> tuple[Scenario, "Plugins | None"]:
        return self.scenario, self._setup.plugins

    def _repr_html_(self) -> str:
        from gridproof.viewer.api import page_of

        return page_of(self)
