"""What a run shows of the fault behind it."""

from attrs import frozen

from gridproof.plugins.guard import GuardedAlgorithm
from gridproof.plugins.watchdog import NO_ANSWER
from gridproof.searching.generating.behaviour import cell
from gridproof.searching.objective import Objective
from gridproof.searching.running.branches import Branch, branches_taken
from gridproof.searching.running.one_run import Played
from gridproof.searching.running.records import Entry
from invariants.invariant import Violation
from invariants.monitor import Monitor
from reference.model import Order, View, ids_of

SOUND, BREAKS = "sound", "breaks "
"""Groups in the corpus. The name of an invariant follows BREAKS."""

Mark = Branch | str
"""A branch taken. Where the code cannot be followed, the first invariant broken stands in."""


@frozen
class Symptoms:
    played: Played
    violation: Violation | None
    """The one that makes the run a find."""
    marks: tuple[Mark, ...]
    """Of a find, all up to its violation. Of a sound run, those that it shows to be harmless."""

    @property
    def sound(self) -> bool:
        return not self.played.report.violations

    @property
    def stalled(self) -> bool:
        return any(NO_ANSWER in found.message for found in self.played.report.violations)

    @property
    def needs(self) -> frozenset[str]:
        scenario = self.played.scenario
        scattered = len({node for _, node in scenario.robots}) > 1
        has = {"a crash": bool(scenario.crashes), "several starting nodes": scattered}
        return frozenset(need for need in has if has[need])

    def entries(self) -> dict[int, Entry]:
        """So that the corpus keeps the cheapest run for each harmless mark and each way to fail."""
        if self.violation is None:
            cheap = Entry(SOUND, self.played.work, 1, 1)
            return {cell(f"{SOUND} {mark}"): cheap for mark in self.marks}
        group = BREAKS + self.violation.invariant
        way = f"{group} {sorted(map(str, self.marks))} {sorted(self.needs)}"
        return {cell(way): Entry(group, self.played.work, 1, 1)}


class Tracker:
    """Notes the views of a run that has not begun. Each is traced afterwards, and only once."""

    def __init__(self, objective: Objective, monitor: Monitor) -> None:
        self._objective = objective
        self._views: dict[object, View] = {}
        algorithm = monitor.driver.algorithm
        in_python = isinstance(algorithm, GuardedAlgorithm) and objective.plugins.foreign is None
        self._algorithm = (
            algorithm if isinstance(algorithm, GuardedAlgorithm) and in_python else None
        )
        if self._algorithm:
            self._algorithm.on_step = self._note

    def _note(self, view: View, orders: list[Order]) -> None:
        answer = tuple((order.memory, repr(order.port), order.halts) for order in orders)
        self._views.setdefault((view.degree, view.parties, answer), view)

    def symptoms(self, played: Played) -> Symptoms:
        violations = played.report.violations
        violation = self._objective.find_among(violations)
        bare = Symptoms(played, violation, ())
        if violation is None and violations:
            return bare
        if self._algorithm is None or bare.stalled:
            return Symptoms(played, violation, tuple(first.invariant for first in violations[:1]))
        self._algorithm.on_step = None
        views = list(self._views.values())
        if violation is not None:
            views = [view for view in views if view.round <= violation.round]
        else:
            # A crash may have hidden the harm that a step did.
            lost = {robot for robot, _ in played.scenario.crashes}
            views = [view for view in views if lost.isdisjoint(ids_of(view.parties))]
        taken = (branch for view in views for branch in branches_taken(self._algorithm, view))
        return Symptoms(played, violation, tuple(dict.fromkeys(taken)))
