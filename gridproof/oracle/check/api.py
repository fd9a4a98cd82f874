"""Judging one trace."""

from collections.abc import Callable, Mapping
from typing import Any

from attrs import asdict, field, frozen

from gridproof.files.reading import PathLike
from gridproof.formats.events import Events
from gridproof.formats.trace_reader import TraceReader, TruncatedTrace, open_trace
from gridproof.inputs.values import file_name
from gridproof.oracle.check.exact import Difference, Shadow
from gridproof.oracle.check.referee import END_LINE, Referee
from gridproof.wording.runs import violation_to_json
from invariants.invariant import Violation
from invariants.model import GENERAL
from reference.grid import Node
from reference.scenario import Scenario

CITES = {invariant.name: invariant.cites for invariant in GENERAL}


@frozen
class TraceResult:
    """The verdict on a trace. After a move that breaks the model, nothing more is counted."""

    dispersed: bool
    rounds: int
    moves: int
    violations: tuple[Violation, ...]
    difference: Difference | None
    """Only an exact check looks for one. It is among the violations too."""
    exact: bool
    positions: Mapping[int, Node] = field(repr=False)
    """Where each live robot is at the end."""
    scenario: Scenario = field(repr=False)

    @property
    def ok(self) -> bool:
        return not self.violations

    def to_json(self) -> dict[str, Any]:
        """What `gridproof check --json` prints."""
        return {
            "dispersed": self.dispersed,
            "rounds": self.rounds,
            "moves": self.moves,
            "memory_bits": None,
            "violations": [violation_to_json(v, CITES) for v in self.violations],
            "exact": self.exact,
            "difference": self.difference and asdict(self.difference),
        }


def check(trace: PathLike, *, exact: bool = False) -> TraceResult:
    """Judge a trace file by the model and the problem, and with `exact` by the reference too.

    Raises InputError if the file is malformed, or truncated before anything has gone wrong.
    """
    with open_trace(file_name(trace, "check"), any_algorithm=not exact) as reader:
        return judge(reader, exact=exact)


def judge(
    reader: TraceReader, *, exact: bool, observe: Callable[[Events], None] | None = None
) -> TraceResult:
    referee = Referee(reader.scenario)
    shadow = Shadow(reader.scenario) if exact else None
    try:
        for events in reader:
            if reader.broken_off:
                # What is missing from this round may be in the part that was lost.
                continue
            if shadow:
                shadow.compare(events)
            referee.play(events)
            if referee.stopped:
                break
            if observe:
                observe(events)
        else:
            referee.finish(reader.stated_rounds)
            if shadow:
                shadow.finish()
    except TruncatedTrace as error:
        if shadow is None or shadow.difference is None:
            raise
        # A program often dies some time after it goes wrong, and the first is the better clue.
        referee.violations.append(Violation(END_LINE, referee.rounds, str(error)))
        referee.stopped = True
    difference = shadow.difference if shadow else None
    return TraceResult(
        dispersed=referee.dispersed,
        rounds=referee.rounds,
        moves=referee.moves,
        violations=(*([difference.violation()] if difference else ()), *referee.violations),
        difference=difference,
        exact=exact,
        positions=referee.positions,
        scenario=reader.scenario,
    )
