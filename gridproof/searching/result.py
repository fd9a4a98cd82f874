"""What a search gives back."""

from collections.abc import Mapping
from typing import Any

from attrs import field, frozen

from gridproof.formats.limits import FORMAT
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.running.result import violation_to_json
from invariants.invariant import Violation
from reference.scenario import Scenario

REFUTED, PROVED, TESTED, UNKNOWN = "refuted", "proved", "tested", "unknown"


@frozen
class SearchResult:
    verdict: str
    """refuted; tested, if sampling found nothing; proved, if enumeration did; or unknown."""
    scope: str
    summary: str
    """What was tried, in words."""
    stopped: str | None = None
    """Why the search ended before its runs were made or its scope was covered."""
    runs: int | None = None
    """None for an exhaustive search."""
    behaviours: int | None = None
    also_broken: Mapping[str, int] = field(factory=dict)
    """For each invariant that was not being looked for, the number of runs seen to break it."""
    scenario: Scenario | None = field(default=None, repr=False)
    """The counterexample, or the run with the most rounds or bits."""
    violation: Violation | None = None
    rounds: int | None = None
    memory_bits: int | None = None
    account: tuple[str, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = ()
    """What a checkpoint's work did not check, or why it was not reused. Also in `summary`."""
    _cites: Mapping[str, str] = field(factory=dict, repr=False)
    _coverage: Mapping[str, Any] | None = field(default=None, repr=False)

    @property
    def found(self) -> bool:
        return self.verdict == REFUTED

    def to_json(self) -> dict[str, Any]:
        """What `gridproof search --json` prints, but for `file` and `replay`."""
        violations = [violation_to_json(self.violation, self._cites)] if self.violation else []
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "found": self.found,
            "scope": self.scope,
            "stopped": self.stopped,
            "runs": self.runs,
            "behaviours": self.behaviours,
            "exhaustive": self._coverage,
            "violations": violations,
            "also_broken": dict(self.also_broken),
            "rounds": self.rounds,
            "memory_bits": self.memory_bits,
            "account": list(self.account),
            "notes": list(self.notes),
            "scenario": self.scenario and scenario_to_json(self.scenario),
        }
