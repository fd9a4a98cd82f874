"""What one piece of evidence showed."""

from collections.abc import Iterable

from attrs import frozen

from gridproof.plugins.guard import FATAL
from gridproof.searching.running.one_run import play
from invariants.invariant import Violation
from invariants.monitor import Monitor
from invariants.observations import observations_for
from reference.scenario import Scenario
from reference.variants import Reading


@frozen
class Failure:
    """A run that was played on the interpreter, and the invariants that it broke."""

    scenario: Scenario
    violations: tuple[Violation, ...]
    """Those that `gridproof run` reports."""
    observed: frozenset[str] = frozenset()
    """The names of the observations that did not hold."""
    unread: frozenset[Reading] = frozenset()
    """Readings that the algorithm never looked at, so that the run is the same with them."""

    @property
    def broken(self) -> frozenset[str]:
        return self.observed.union(violation.invariant for violation in self.violations)

    @property
    def size(self) -> tuple[int, int, int]:
        scenario = self.scenario
        return scenario.grid.sides.nodes, len(scenario.robots), len(scenario.crashes)

    def happens_under(self, readings: frozenset[Reading]) -> bool:
        return readings - self.unread == self.scenario.readings


@frozen
class Finding:
    failures: tuple[Failure, ...] = ()
    doubt: str | None = None
    """Why the evidence does not establish its statement. None if it does."""
    unfinished: bool = False
    """The doubt is only that the work was stopped, or ran out of resources."""


def replay(scenario: Scenario) -> tuple[Failure, ...]:
    observations = observations_for(scenario)
    names = {observation.name for observation in observations}
    found = play(Monitor(scenario, extra=observations)).report.violations
    violations = tuple(violation for violation in found if violation.invariant not in names)
    observed = frozenset(names.intersection(violation.invariant for violation in found))
    return (Failure(scenario, violations, observed),) if violations else ()


def finding_of(failures: Iterable[Failure]) -> Finding:
    """A run that could not be played to its end vouches for nothing that it did not reach."""
    found = tuple(failures)
    stops = (v.message for f in found for v in f.violations if v.invariant in FATAL)
    stop = next(stops, None)
    return Finding(found, stop and f"a run could not be played to its end: {stop}")


def merged(findings: Iterable[Finding]) -> Finding:
    parts = list(findings)
    doubts = sorted((part for part in parts if part.doubt), key=lambda part: part.unfinished)
    first = doubts[0] if doubts else Finding()
    return Finding(tuple(f for part in parts for f in part.failures), first.doubt, first.unfinished)
