"""Trying the program on one scenario, and naming what went wrong."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from io import BytesIO
from typing import IO

from attrs import evolve, field, frozen

from gridproof.errors import InputError
from gridproof.files.reading import Text
from gridproof.formats.events import Events
from gridproof.formats.trace_reader import MissingNewline, StrayLine, TraceReader, TruncatedTrace
from gridproof.oracle.check.api import judge
from gridproof.oracle.check.exact import Difference
from gridproof.oracle.check.report import difference_lines, findings
from gridproof.oracle.conform.execution import Execution, execute
from gridproof.oracle.conform.forecast import Forecast
from gridproof.oracle.conform.peeking import twins_of, unexplained_difference
from invariants.invariant import Violation
from invariants.model import TERMINATION
from reference.scenario import Scenario

PEEKING, NONDETERMINISTIC = "peeking", "nondeterministic"

_REPEATS = 10
"""How often each run of a suspect pair is repeated before the program is said to peek."""
_CLUE_BYTES = 2**20
"""How much of the output of a program that did not end well is compared with the reference."""

_OUTPUT_FAULTS = {
    StrayLine: ("log-lines", "prints other lines among the JSON; log lines belong on stderr"),
    MissingNewline: ("no-newlines", "forgets the newline after a JSON object"),
    TruncatedTrace: ("truncated", "ended without writing a whole trace"),
}


@frozen
class Failure:
    kind: str
    """A fault of the program, or the invariant that its trace breaks. See `conform --help`."""
    message: str
    scenario: Scenario = field(repr=False)
    stderr: str = ""
    """The end of the program's standard error."""
    violations: tuple[Violation, ...] = ()
    difference: Difference | None = None
    twin: Scenario | None = field(default=None, repr=False)
    """For peeking: the scenario that the program should have treated alike."""


class Void(Exception):
    """No trial of the program means anything. Holds the message and its standard error."""


@frozen
class Examiner:
    command: Sequence[str]
    exact: bool
    timeout: float
    allows: Callable[[Scenario], bool]
    repeats: int = _REPEATS
    slack: Callable[[Scenario], int] = lambda scenario: 1
    """How many timeouts the program may take for a scenario."""
    max_rounds: int | None = None
    forecast: Forecast | None = None
    """Of the one scenario that this examiner is for."""

    def examine(self, scenario: Scenario, peeking: bool) -> Failure | None:
        trace = self.trace(scenario)
        if isinstance(trace, Failure):
            return trace
        for twin in twins_of(scenario) if peeking else ():
            if not self.allows(twin.scenario):
                continue
            other = self.trace(twin.scenario)
            if isinstance(other, Failure):
                return other
            if found := unexplained_difference(scenario, trace, twin, other):
                message = f"the program peeks at {twin.secret}: {found}"
                return (
                    self._wavering(scenario, trace)
                    or self._wavering(twin.scenario, other)
                    or Failure(PEEKING, message, scenario, twin=twin.scenario)
                )
        return None

    @contextmanager
    def session(self) -> Iterator[None]:
        """Around all trials. It may raise Void."""
        yield

    @property
    def memory_bits(self) -> int | None:
        """The most that a robot has held, if that can be seen."""
        return None

    def _wavering(self, scenario: Scenario, trace: list[Events]) -> Failure | None:
        for _ in range(self.repeats):
            again = self.trace(scenario)
            if isinstance(again, Failure):
                return again
            if again != trace:
                message = (
                    "the program is not deterministic: it gave two different traces for this"
                    " scenario, so peeking cannot be tested; if that is meant, use the mode"
                    " randomized"
                )
                return Failure(NONDETERMINISTIC, message, scenario)
        return None

    def trace(self, scenario: Scenario) -> list[Events] | Failure:
        """The program's rounds, if it passes. An exact trial has no use for them."""
        with execute(self.command, scenario, self.timeout * self.slack(scenario)) as execution:
            if execution.fault:
                return self._ended_badly(scenario, execution)
            if self._is_as_forecast(scenario, execution.output):
                return []
            # A forecast can only pass a trace. Every failure is found and worded below.
            execution.output.seek(0)
            try:
                judged = self._judge(scenario, execution.output)
            except InputError as error:
                default = ("malformed", "writes a malformed trace")
                kind, fault = _OUTPUT_FAULTS.get(type(error), default)
                judged = Failure(kind, f"the program {fault}\nOn {error}", scenario)
        return evolve(judged, stderr=execution.stderr) if isinstance(judged, Failure) else judged

    def _is_as_forecast(self, scenario: Scenario, output: IO[bytes]) -> bool:
        if self.forecast is None:
            return False
        try:
            reader = TraceReader(Text(output, "standard output"))
            echoes = self._essentials(reader.scenario) == self._essentials(scenario)
            return echoes and self.forecast.is_met_by(reader)
        except InputError:
            return False

    def _ended_badly(self, scenario: Scenario, execution: Execution) -> Failure:
        """A run that never ends has usually gone wrong long before, and that is the better clue."""
        assert execution.fault is not None
        kind, message = execution.fault
        difference = None
        if self.exact:
            with suppress(InputError):
                judged = self._judge(scenario, BytesIO(execution.output.read(_CLUE_BYTES)))
                difference = judged.difference if isinstance(judged, Failure) else None
        lines = [message, *(difference_lines(difference) if difference else ())]
        return Failure(kind, "\n".join(lines), scenario, execution.stderr, difference=difference)

    def _judge(self, scenario: Scenario, output: IO[bytes]) -> list[Events] | Failure:
        reader = TraceReader(Text(output, "standard output"))
        sent, echoed = (self._essentials(s) for s in (scenario, reader.scenario))
        if changed := [name for name in sent if sent[name] != echoed[name]]:
            message = f"the trace's header differs from the scenario sent, in: {', '.join(changed)}"
            return Failure("wrong-scenario", message, scenario)
        rounds: list[Events] = []
        result = judge(reader, exact=self.exact, observe=None if self.exact else rounds.append)
        if result.ok and result.rounds > (most := self.max_rounds or result.rounds):
            message = f"the run takes {result.rounds:,} rounds, more than the limit of {most:,}"
            late = Violation(TERMINATION.name, most, message)
            return Failure(late.invariant, message, scenario, violations=(late,))
        if result.ok:
            return [events.in_order() for events in rounds]
        return Failure(
            result.violations[0].invariant,
            "\n".join(findings(result)),
            scenario,
            violations=result.violations,
            difference=result.difference,
        )

    def _essentials(self, scenario: Scenario) -> dict[str, object]:
        return {
            "algorithm": self.exact and scenario.algorithm,
            "variant": self.exact and scenario.variant,
            "without": self.exact and scenario.without,
            "size or ports": scenario.grid,
            "robots": set(scenario.robots),
            "crashes": set(scenario.crashes),
            "knows_size": scenario.knows_size,
        }
