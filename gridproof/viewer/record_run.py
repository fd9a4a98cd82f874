"""Records a scenario as the interpreter plays it."""

from collections.abc import Iterable

from gridproof.viewer.record_probes import ProbeWatcher
from gridproof.viewer.recording import Progress, Recording, Step, findings_of
from gridproof.wording.roles import role_name
from invariants.monitor import Monitor
from reference.engine import Occupancy, Round
from reference.grid import Node
from reference.model import Order, Party
from reference.resting import RESTS
from reference.scenario import Scenario
from reference.variants import OF_THE_PAPER

_NAMELESS = ("starting", "active", "int", "tuple")
_LONGEST_ROLE = 24
"""A memory that is a short text, or begins with one, names its own role."""
_STALE = (Party(()),)


def record_run(monitor: Monitor, progress: Progress = None) -> Recording:
    """Play a run that has not begun."""
    scenario, built_in = monitor.setting.scenario, monitor.setting.stated is not None
    recording = Recording(scenario, variant_label(scenario) if built_in else "own algorithm")
    recorder = _Recorder(recording, monitor.driver.nodes)
    while (played := monitor.play_round()) is not None:
        recorder.observe(played, monitor.driver.nodes)
        if progress:
            progress(f"Playing round {played.number:,}")
    report = monitor.report()
    recording.dispersed = report.dispersed
    recording.stages = report.bounds.stages if report.bounds else ()
    recording.findings = findings_of(report.violations, monitor.invariants)
    fatal = {invariant.name for invariant in monitor.invariants if invariant.fatal}
    stopped = [found.round - 1 for found in report.violations if found.invariant in fatal]
    if not report.final.finished:
        recording.known_until = min(stopped, default=report.final.round)
    recording.deadlines = sorted(
        (number, invariant.name)
        for invariant in monitor.invariants
        for number in invariant.rounds or ()
        if number <= min([recording.end, *stopped])
    )
    return recording


def variant_label(scenario: Scenario) -> str:
    variant = scenario.variant if scenario.algorithm in OF_THE_PAPER else "ours"
    if scenario.without:
        return f"{variant} without {', '.join(sorted(scenario.without))}"
    if scenario.readings:
        return f"{variant}, read as {', '.join(sorted(scenario.readings))}"
    return variant


class _Recorder:
    def __init__(self, recording: Recording, nodes: Occupancy) -> None:
        self._recording = recording
        self._probes = ProbeWatcher(recording)
        self._shown: dict[Node, tuple[Party, ...]] = {}
        self._resting: set[int] = set()
        self._update(0, sorted(nodes), nodes)

    def observe(self, played: Round, nodes: Occupancy) -> None:
        recording = self._recording
        grid, group = recording.scenario.grid, recording.groups.number
        step = Step(played.number, [], [], [])
        touched: list[Node] = []
        if doomed := set(played.crashed):
            for node, parties in self._shown.items():
                if lost := sorted(r for party in parties for r in doomed.intersection(party.ids)):
                    step.crashes.extend((recording.index(node), group(tuple(lost))))
                    touched.append(node)
        for turn in played.turns:
            self._probes.observe(turn)
            touched.append(turn.node)
            for order in turn.orders:
                if order.note is RESTS or self._resting:
                    self._mark_resting(turn.node, order)
                if order.port is not None:
                    step.moves.extend(
                        (recording.index(turn.node), int(order.port), group(order.ids))
                    )
                    touched.append(grid.follow(turn.node, order.port)[0])
                elif order.halts:
                    step.halts.extend((recording.index(turn.node), group(order.ids)))
        if self._update(played.number, touched, nodes):
            recording.steps.append(step)

    def _mark_resting(self, node: Node, order: Order) -> None:
        before = len(self._resting)
        if order.note is RESTS:
            self._resting.update(order.ids)
        else:
            self._resting.difference_update(order.ids)
        if len(self._resting) != before:
            # It is shown anew, even if its parties are the same.
            self._shown[node] = _STALE

    def _role(self, party: Party) -> str:
        role, memory = role_name(party.memory, party.halted), party.memory
        name = memory[0] if isinstance(memory, tuple) and memory else memory
        if isinstance(name, str) and 0 < len(name) <= _LONGEST_ROLE and not party.halted:
            role = str(name)
        if not self._resting or not self._resting.issuperset(party.ids):
            return role
        return "resting" if role in _NAMELESS else f"{role}, resting"

    def _update(self, number: int, touched: Iterable[Node], nodes: Occupancy) -> bool:
        memory_number = self._recording.memories.number
        changed = False
        for node in touched:
            parties = nodes.get(node, ())
            if parties is not self._shown.get(node, ()):
                changed = True
                self._shown[node] = parties
                shown = [(p.ids, self._role(p), memory_number(p.memory), p.entry) for p in parties]
                self._recording.place(number, node, shown)
        return changed
