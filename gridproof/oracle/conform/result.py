"""What `conform` gives back."""

from typing import Any

from attrs import asdict, field, frozen

from gridproof.formats.scenario_file import scenario_to_json
from gridproof.oracle.check.api import CITES
from gridproof.oracle.conform.examiner import Failure
from gridproof.oracle.rules import Coverage, coverage
from gridproof.wording.runs import violation_to_json
from reference.scenario import Scenario

EXACT, DISPERSE, RANDOMIZED = MODES = ("exact", "disperse", "randomized")


@frozen
class Case:
    name: str
    seconds: float
    scenario: Scenario = field(repr=False)


@frozen
class ConformResult:
    algorithm: str
    mode: str
    seed: int
    cases: tuple[Case, ...] = field(repr=False)
    """Those that were tried. If there is a failure, it was shrunk from the last."""
    failure: Failure | None
    shrinking_stopped: str | None = None
    """Why the failure may not be the smallest that shrinking would reach."""
    sees_one_node: bool = False
    """Whether it was given as `program`."""
    memory_bits: int | None = None
    """The peak, if such a program passed."""

    @property
    def rules(self) -> Coverage | None:
        """The rules of the specification that a pass in the mode `exact` has covered."""
        if self.failure or self.mode != EXACT:
            return None
        unknown_size = any(not case.scenario.knows_size for case in self.cases)
        return coverage(self.algorithm, {case.name for case in self.cases}, unknown_size)

    @property
    def ok(self) -> bool:
        return self.failure is None

    def to_json(self) -> dict[str, Any]:
        """What `gridproof conform --json` prints, less the names of the saved files."""
        failure = self.failure
        return {
            "conforms": self.ok,
            "algorithm": self.algorithm,
            "mode": self.mode,
            "seed": self.seed,
            "passed": len(self.cases) - (not self.ok),
            "memory_bits": self.memory_bits,
            "rules": self.rules and asdict(self.rules),
            "shrinking_stopped": self.shrinking_stopped,
            "failure": failure
            and {
                "kind": failure.kind,
                "message": failure.message,
                "stderr": failure.stderr,
                "violations": [violation_to_json(v, CITES) for v in failure.violations],
                "difference": failure.difference and asdict(failure.difference),
                "scenario": scenario_to_json(failure.scenario),
                "twin": failure.twin and scenario_to_json(failure.twin),
            },
        }
