"""Replays a trace on the grid and judges it by the model and the problem alone."""

from collections import Counter

from gridproof.formats.events import Events
from gridproof.scenarios.edits import heaps_of
from invariants.invariant import Violation, name_node, name_robots
from reference.grid import Node
from reference.scenario import Scenario

CRASH_SCHEDULE = "crash-schedule"
END_LINE = "end-line"


class Referee:
    """Call `play` for each round of the trace, in order, and then `finish`.

    A round that breaks the model is not carried out, and all later ones are ignored.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.grid = scenario.grid
        self.positions: dict[int, Node] = dict(scenario.robots)
        """The live robots."""
        self.halted: set[int] = set()
        self.violations: list[Violation] = []
        self.stopped = False
        self.rounds = 0
        self.moves = 0
        self._crash_round = dict(scenario.crashes)
        self._known = set(self.positions)
        self._due = sorted(((number, robot) for robot, number in scenario.crashes), reverse=True)

    @property
    def finished(self) -> bool:
        return len(self.halted) == len(self.positions)

    @property
    def dispersed(self) -> bool:
        alone = len(set(self.positions.values())) == len(self.positions)
        return self.finished and alone and not self.stopped

    def play(self, events: Events) -> None:
        if self.stopped:
            return
        if fault := self._crash_fault(events) or self._action_fault(events):
            self.violations.append(fault)
            self.stopped = True
            return
        for robot in events.crashed:
            del self.positions[robot]
            self.halted.discard(robot)
            self._due.pop()
        for robot, port in events.moves:
            self.positions[robot] = self.grid.follow(self.positions[robot], port)[0]
        self.halted.update(events.halted)
        self.moves += len(events.moves)
        self.rounds = events.round

    def finish(self, stated_rounds: int | None) -> None:
        """Judge the end of the run. `stated_rounds` is what the end line says."""
        if self.stopped:
            return
        if fault := self._not_dispersed() if self.finished else self._not_finished():
            self.violations.append(fault)
        if stated_rounds is not None and stated_rounds != self.rounds:
            message = (
                f"the end line says {stated_rounds} rounds, but the last round in which anything"
                f" happens is {self.rounds}"
            )
            self.violations.append(Violation(END_LINE, self.rounds, message))

    def _blame(self, invariant: str, number: int, robot: int, fault: str) -> Violation:
        node = self.positions.get(robot)
        where = "" if node is None else f" at {name_node(node)}"
        return Violation(invariant, number, f"robot {robot}{where} {fault}", (robot,), node)

    def _missed_crash(self, number: int, robot: int) -> Violation:
        fault = f"is scheduled to crash in round {number}, but the trace does not say that it does"
        return self._blame(CRASH_SCHEDULE, number, robot, fault)

    def _crash_fault(self, events: Events) -> Violation | None:
        number, listed = events.round, set(events.crashed)
        if self.finished:
            if not listed:
                return None
            fault = f"crashes after the run has ended in round {self.rounds}"
            return self._blame(CRASH_SCHEDULE, number, min(listed), fault)
        for due, robot in reversed(self._due):
            if due > number:
                break
            if due < number or robot not in listed:
                return self._missed_crash(due, robot)
        for robot in events.crashed:
            if (scheduled := self._crash_round.get(robot)) != number:
                plan = "no crash" if scheduled is None else f"round {scheduled}"
                fault = f"crashes, but the scenario schedules {plan} for it"
                return self._blame(CRASH_SCHEDULE, number, robot, fault)
        if len(listed) < len(events.crashed):
            return self._blame(CRASH_SCHEDULE, number, _repeated(events.crashed), "crashes twice")
        return None

    def _action_fault(self, events: Events) -> Violation | None:
        number, crashed = events.round, set(events.crashed)
        actors = [robot for robot, _ in events.moves] + events.halted
        for robot in actors:
            if robot not in self._known:
                return self._blame(
                    "conservation", number, robot, "acts, but is not in the scenario"
                )
            if robot in crashed or robot not in self.positions:
                fault = f"acts, but has crashed at the start of round {self._crash_round[robot]}"
                return self._blame("conservation", number, robot, fault)
            if robot in self.halted:
                return self._blame("halted-stay", number, robot, "acts again after it has halted")
        if len(set(actors)) < len(actors):
            robot = _repeated(actors)
            both = robot in events.halted and robot in dict(events.moves)
            fault = "both moves and halts" if both else "acts twice"
            return self._blame("legal-moves", number, robot, f"{fault} in one round")
        for robot, port in events.moves:
            degree = self.grid.degree(self.positions[robot])
            if not 1 <= port <= degree:
                fault = f"leaves by port {port}, but the node has the ports 1 to {degree}"
                return self._blame("legal-moves", number, robot, fault)
        return None

    def _not_finished(self) -> Violation:
        active = sorted(self.positions.keys() - self.halted)
        if all(robot in self._crash_round for robot in active):
            return self._missed_crash(*self._due[-1])
        message = f"{name_robots(active)} had not halted when the trace ended"
        node = self.positions[active[0]]
        return Violation("termination", self.rounds, message, tuple(active), node)

    def _not_dispersed(self) -> Violation | None:
        for node, ids in sorted(heaps_of(self.positions.items()).items()):
            if len(ids) > 1:
                message = f"{name_robots(ids)} end together on {name_node(node)}"
                return Violation("dispersion", self.rounds, message, tuple(ids), node)
        return None


def _repeated(robots: list[int]) -> int:
    return min(robot for robot, count in Counter(robots).items() if count > 1)
