"""What one piece of evidence showed."""

from collections.abc import Iterable

from attrs import frozen

from invariants.invariant import Violation
from invariants.monitor import check_run
from reference.scenario import Scenario, as_variant
from reference.variants import PAPER, REPAIRED


@frozen
class Failure:
    """A run that was played on the interpreter, and the invariants that it broke."""

    scenario: Scenario
    violations: tuple[Violation, ...]

    @property
    def broken(self) -> frozenset[str]:
        return frozenset(violation.invariant for violation in self.violations)

    @property
    def size(self) -> tuple[int, int, int]:
        scenario = self.scenario
        return scenario.grid.sides.nodes, len(scenario.robots), len(scenario.crashes)


@frozen
class Finding:
    failures: tuple[Failure, ...] = ()
    doubt: str | None = None
    """Why the evidence does not establish its statement. None if it does."""
    unfinished: bool = False
    """The doubt is only that the work was stopped."""


def replay(scenario: Scenario) -> tuple[Failure, ...]:
    violations = check_run(scenario).violations
    return (Failure(scenario, violations),) if violations else ()


def replay_in_both_variants(scenario: Scenario) -> tuple[Failure, ...]:
    """A model of shared code counts against a variant only if it replays in that variant."""
    other = PAPER if scenario.variant == REPAIRED else REPAIRED
    return replay(scenario) + replay(as_variant(scenario, other))


def merged(findings: Iterable[Finding]) -> Finding:
    parts = list(findings)
    return Finding(
        tuple(failure for part in parts for failure in part.failures),
        next((part.doubt for part in parts if part.doubt), None),
    )
