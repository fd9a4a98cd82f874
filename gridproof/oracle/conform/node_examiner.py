"""`conform --program`: trying a program that sees one node on one scenario."""

from collections.abc import Iterator
from contextlib import contextmanager
from textwrap import dedent

from attrs import field, frozen

from gridproof.formats.events import Events, events_of
from gridproof.oracle.check.exact import Shadow
from gridproof.oracle.check.report import difference_lines
from gridproof.oracle.conform.examiner import Examiner, Failure, Void
from gridproof.oracle.conform.execution import HANG
from gridproof.plugins.asking_again import Inconstant
from gridproof.plugins.guard import ALGORITHM_ERROR
from gridproof.plugins.loading import Plugins
from gridproof.plugins.promises import ONE_OF_MANY
from gridproof.plugins.watchdog import NO_ANSWER
from gridproof.programs.wording import STDERR_FOLLOWS
from gridproof.wording.runs import violation_lines
from invariants.invariant import Violation
from invariants.monitor import Monitor
from reference.scenario import Scenario


@frozen(kw_only=True)
class NodeExaminer(Examiner):
    plugins: Plugins
    _peaks: list[int] = field(factory=list, init=False)
    """The most bits that a robot held, in each run that passed."""

    @contextmanager
    def session(self) -> Iterator[None]:
        try:
            with self.plugins.session(), self.plugins.task(thorough=True):
                yield
        except Inconstant as error:
            raise Void(*_apart(str(error))) from None

    @property
    def memory_bits(self) -> int | None:
        return max(self._peaks, default=None)

    def examine(self, scenario: Scenario, peeking: bool) -> Failure | None:
        """There is nothing to peek at."""
        return super().examine(scenario, peeking=False)

    def trace(self, scenario: Scenario) -> list[Events] | Failure:
        monitor = self.plugins.monitor(scenario, ONE_OF_MANY)
        shadow = Shadow(scenario) if self.exact else None
        if shadow:
            monitor.limit = Monitor(scenario).limit
        rounds = []
        while (played := monitor.play_round()) is not None:
            if (events := events_of(played)).empty:
                continue
            if shadow is None:
                rounds.append(events)
                continue
            shadow.compare(events)
            if shadow.difference:
                break
        else:
            report = monitor.report()
            if shadow and ALGORITHM_ERROR.name not in monitor.violations:
                shadow.finish()
        if shadow and (found := shadow.difference):
            violation, message = found.violation(), "\n".join(difference_lines(found))
            return Failure(violation.invariant, message, scenario, "", (violation,), found)
        if report.violations:
            return _failure(scenario, report.violations, monitor)
        self._peaks.append(report.memory_bits)
        return rounds


def _failure(scenario: Scenario, violations: tuple[Violation, ...], monitor: Monitor) -> Failure:
    cites = {invariant.name: invariant.cites for invariant in monitor.invariants}
    message, stderr = _apart("\n".join(violation_lines(violations, cites)))
    kind = HANG if NO_ANSWER in message else violations[0].invariant
    return Failure(kind, message, scenario, stderr, violations)


def _apart(message: str) -> tuple[str, str]:
    before, _, stderr = message.partition(f"\n{STDERR_FOLLOWS}\n")
    return before, dedent(stderr)
