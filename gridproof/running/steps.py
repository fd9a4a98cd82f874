"""A run round by round, for looking at its robots and their memories."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple, overload

from attrs import field, frozen

from gridproof.errors import InputError
from gridproof.inputs.values import describe
from gridproof.wording.notebook import preformatted, table
from gridproof.wording.runs import violation_lines
from gridproof.wording.text import aligned, counted
from invariants.invariant import Violation, name_node, name_robots
from invariants.monitor import Monitor
from reference.engine import Round
from reference.grid import Node
from reference.model import Memory, Party, RobotId

_MOST_ROWS = 100


class Robot(NamedTuple):
    at: Node
    entry: int | None
    """The port by which it entered this node; None until its first move."""
    halted: bool
    memory: Memory


@frozen
class Step:
    """What happened in a round, and the live robots after it."""

    round: int
    robots: Mapping[int, Robot] = field(repr=False)
    moves: Mapping[int, int]
    """For each robot that moved, the port by which it left."""
    crashed: tuple[int, ...]
    violations: tuple[Violation, ...]

    def __str__(self) -> str:
        return f"{self._heading()}\n{aligned(self._rows())}"

    def _repr_html_(self) -> str:
        return preformatted(self._heading()) + table(self._rows())

    def _heading(self) -> str:
        title = f"After round {self.round:,}" if self.round else "At the start"
        lost = f"; {name_robots(self.crashed)} crashed" if self.crashed else ""
        first = f"{title}: {counted(len(self.robots), 'robot')}{lost}."
        return "\n".join([first, *violation_lines(self.violations, {})])

    def _rows(self) -> list[tuple[str, ...]]:
        alike: defaultdict[tuple[Robot, int | None], list[int]] = defaultdict(list)
        for number, robot in self.robots.items():
            alike[robot, self.moves.get(number)].append(number)
        rows: list[tuple[str, ...]] = [("who", "at", "entry", "state", "memory")]
        for (robot, port), ids in list(alike.items())[:_MOST_ROWS]:
            state = "halted" if robot.halted else f"left by port {port}" if port else "active"
            entry = str(robot.entry or "-")
            rows.append((name_robots(ids), name_node(robot.at), entry, state, repr(robot.memory)))
        if len(alike) > _MOST_ROWS:
            rows.append((f"and {len(alike) - _MOST_ROWS:,} more rows", "", "", "", ""))
        return rows


class _NoSuchRound(InputError, IndexError):
    """An IndexError too, since that is how a loop over a sequence ends."""


class Steps(Sequence[Step]):
    """Item r is the Step of round r, and item 0 the start. Only changes are stored."""

    def __init__(self, monitor: Monitor, counting: Mapping[str, str]) -> None:
        """Play a run that has not begun. `counting` is keyed by the invariants that count."""
        self._history: defaultdict[Node, list[tuple[int, tuple[Party, ...]]]] = defaultdict(list)
        self._moves: dict[int, list[tuple[Sequence[int], int]]] = {}
        self._crashed: dict[int, tuple[int, ...]] = {}
        for node, parties in monitor.driver.nodes.items():
            self._history[node].append((0, parties))
        while (played := monitor.play_round()) is not None:
            self._record(played, monitor)
        report = monitor.report()
        self._violations = [found for found in report.violations if found.invariant in counting]
        # A round whose orders leave the model is the last. Its orders are not obeyed.
        fatal = {invariant.name for invariant in monitor.invariants if invariant.fatal}
        refused = [found.round for found in report.violations if found.invariant in fatal]
        self._last = max([report.final.round, *refused])
        if self._last > report.final.round:
            live = {r for here in report.final.nodes.values() for p in here for r in p.ids}
            due = (r for r, number in monitor.setting.scenario.crashes if number == self._last)
            crashed = tuple(sorted(robot for robot in due if robot not in live))
            self._record(Round(self._last, tuple(map(RobotId, crashed)), ()), monitor)

    def _record(self, played: Round, monitor: Monitor) -> None:
        driver, moves = monitor.driver, []
        touched = set(self._history if played.crashed else ())
        for turn in played.turns:
            touched.add(turn.node)
            for order in turn.orders:
                if order.port is not None:
                    moves.append((order.ids, int(order.port)))
                    touched.add(driver.grid.follow(turn.node, order.port)[0])
        for node in touched:
            history, now = self._history[node], driver.nodes.get(node, ())
            if not history or history[-1][1] is not now:
                history.append((played.number, now))
        if moves:
            self._moves[played.number] = list(moves)
        if played.crashed:
            self._crashed[played.number] = tuple(map(int, played.crashed))

    def __len__(self) -> int:
        return self._last + 1

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> list[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | list[Step]:
        try:
            chosen = range(len(self))[index]
        except (IndexError, TypeError, ValueError):
            raise _NoSuchRound(
                f"steps: expected a round from 0 to {self._last:,}, found {describe(index)}"
            ) from None
        return self._step(chosen) if isinstance(chosen, int) else list(map(self._step, chosen))

    def __repr__(self) -> str:
        return f"<the steps of a run, from round 0 to round {self._last:,}>"

    def _step(self, number: int) -> Step:
        robots: dict[int, Robot] = {}
        for node, history in self._history.items():
            if reached := bisect_right(history, number, key=itemgetter(0)):
                for party in history[reached - 1][1]:
                    robot = Robot(node, party.entry, party.halted, party.memory)
                    robots |= dict.fromkeys(map(int, party.ids), robot)
        moves = {int(r): port for ids, port in self._moves.get(number, ()) for r in ids}
        return Step(
            number,
            dict(sorted(robots.items())),
            dict(sorted(moves.items())),
            self._crashed.get(number, ()),
            tuple(found for found in self._violations if min(found.round, self._last) == number),
        )
