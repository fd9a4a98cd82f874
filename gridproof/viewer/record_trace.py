"""Records any program's trace. The oracle's referee says what is legal and where robots are."""

from collections import defaultdict
from collections.abc import Iterable

from gridproof.formats.events import Events
from gridproof.formats.trace_reader import TraceReader, TruncatedTrace
from gridproof.oracle.check.referee import CRASH_SCHEDULE, END_LINE, Referee
from gridproof.scenarios.edits import heaps_of
from gridproof.viewer.recording import NO_MEMORY, Progress, Recording, Step, findings_of
from invariants.bounds import bounds_of
from invariants.invariant import Invariant, Violation
from invariants.model import GENERAL
from reference.grid import Node
from reference.variants import ALGORITHMS

_PROMISES = (
    *GENERAL,
    Invariant(CRASH_SCHEDULE, "the trace format", "robots crash just as the scenario schedules"),
    Invariant(END_LINE, "the trace format", "a trace ends with a line that gives its last round"),
)


def record_trace(trace: TraceReader, progress: Progress) -> Recording:
    """A trace that breaks off is shown as far as it goes, with that as its violation."""
    scenario = trace.scenario
    recording = Recording(scenario, "trace", has_memory=False)
    referee = Referee(scenario)
    recorder = _Recorder(recording, referee)
    broken_off = []
    try:
        for events in trace:
            # Part of a truncated trace's last round may be lost, so that round is not judged.
            if not trace.broken_off:
                recorder.play(events)
            if progress:
                progress(f"Reading round {events.round:,}")
        referee.finish(trace.stated_rounds)
        recording.dispersed = referee.dispersed
    except TruncatedTrace:
        if not referee.stopped:
            broken_off = [Violation(END_LINE, referee.rounds, "the trace breaks off")]
    if referee.stopped:
        recording.known_until = referee.violations[0].round - 1
    elif not referee.finished:
        recording.known_until = referee.rounds
    recording.findings = findings_of([*referee.violations, *broken_off], _PROMISES)
    if scenario.algorithm in ALGORITHMS:
        recording.stages = bounds_of(scenario).stages
    return recording


class _Recorder:
    def __init__(self, recording: Recording, referee: Referee) -> None:
        self._recording = recording
        self._referee = referee
        self._robots_on: defaultdict[Node, set[int]] = defaultdict(set)
        for robot, node in referee.positions.items():
            self._robots_on[node].add(robot)
        self._update(0, self._robots_on)

    def play(self, events: Events) -> None:
        recording, positions = self._recording, self._referee.positions
        crashes, halts = self._by_node(events.crashed), self._by_node(events.halted)
        moves: defaultdict[tuple[Node, int], list[int]] = defaultdict(list)
        for robot, port in events.moves:
            if robot in positions:
                moves[positions[robot], port].append(robot)
        self._referee.play(events)
        if self._referee.stopped:
            return
        step = Step(events.round, [], [], [])
        touched = {*crashes, *halts}
        for flat, found in ((step.crashes, crashes), (step.halts, halts)):
            for node, ids in found.items():
                flat += recording.index(node), recording.groups.number(tuple(ids))
        for node, ids in crashes.items():
            self._robots_on[node].difference_update(ids)
        for (node, port), ids in sorted(moves.items()):
            group = recording.groups.number(tuple(sorted(ids)))
            step.moves.extend((recording.index(node), port, group))
            self._robots_on[node].difference_update(ids)
            self._robots_on[positions[ids[0]]].update(ids)
            touched.update((node, positions[ids[0]]))
        recording.steps.append(step)
        self._update(events.round, touched)

    def _by_node(self, robots: list[int]) -> dict[Node, list[int]]:
        positions = self._referee.positions
        return heaps_of((robot, positions[robot]) for robot in robots if robot in positions)

    def _update(self, number: int, touched: Iterable[Node]) -> None:
        halted = self._referee.halted
        for node in sorted(touched):
            here = self._robots_on[node]
            roles = {"active": here - halted, "settled": here & halted}
            parties = [(tuple(sorted(ids)), r, NO_MEMORY, None) for r, ids in roles.items() if ids]
            self._recording.place(number, node, parties)
