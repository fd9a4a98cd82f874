"""On the base: waves clear columns until the crowd fits on them and on the boundary.

A column is cleared, and empty, once a robot has come back from it. Nobody has the memory to list
the columns of the first wave. Instead the seats of each team of the second wave divide that list
evenly, so any part of a team that survives knows at least the same part of the list.
"""

from attrs import frozen

from reference.grid import Sides
from reference.rule import Action, Here, Robot, Who, settle, share_at, wait
from reference.two_waves.rim import send, take_place
from reference.two_waves.roles import Base, Fill, Sweep, Ticket, ToCentre
from reference.two_waves.timetable import Timetable


@frozen
class Waves:
    sides: Sides
    times: Timetable
    gathers: bool
    second_wave: bool
    tickets: bool

    def rule(self, me: Robot, here: Here, base: Base) -> Action:
        due = self._next_departure(here.round)
        if here.round < due:
            return wait(me.memory, until=due)
        if here.round <= self.times.base:
            column, depth = (self.sides.short - 1) // 2, (self.sides.long - 1) // 2
            return send(ToCentre(depth), Ticket(), base.port, column)
        return self._deal(here, base)

    def _next_departure(self, now: int) -> int:
        times = self.times
        if self.gathers and now <= times.corners + 1:
            return times.corners + 1
        if now <= times.base + 1:
            return times.base + 1
        return times.first_wave + 1 if now <= times.first_wave + 1 else times.second_wave + 1

    def _deal(self, here: Here, base: Base) -> Action:
        columns, robots = self.sides.short - 2, here.count(is_on_base)
        cleared = sum(_cleared(here, column) for column in range(1, columns + 1))
        room = self.sides.perimeter + cleared * (self.sides.long - 2)
        last_wave = self.times.second_wave if self.second_wave else self.times.first_wave
        if robots <= room or here.round > last_wave:
            return self._fill(here, base)
        size = robots // (columns - cleared)
        mine = here.dealt_to(
            range(1, columns + 1), lambda c: size if _cleared(here, c) == 0 else 0, is_on_base
        )
        if mine is None:
            return wait(base)
        ticket = self._ticket(here, size, cleared) if self.tickets and cleared > 0 else Ticket()
        return send(Sweep(base.port, mine), ticket, base.port, mine)

    def _ticket(self, here: Here, size: int, cleared: int) -> Ticket:
        """A team has more seats than the list has columns, so a seat's part touches two at most."""
        place = here.rank(is_on_base) % size * cleared // size
        return Ticket(self._cleared_at(here, place), self._cleared_at(here, place + 1))

    def _cleared_at(self, here: Here, place: int) -> int:
        column = share_at(place, range(1, self.sides.short - 1), lambda c: _cleared(here, c))
        return 0 if column is None else column

    def _fill(self, here: Here, base: Base) -> Action:
        """The lowest IDs take the boundary, which counts as column 0."""

        def room(column: int) -> int:
            if column == 0:
                return self.sides.perimeter
            return 0 if _cleared(here, column) == 0 else self.sides.long - 2

        mine = here.dealt_to(range(self.sides.short - 1), room, is_on_base)
        if mine is None:
            return settle()  # Only if an idea is switched off can the room run out.
        if mine == 0:
            return take_place(here.rank(is_on_base), base.port)
        return send(Fill(), Ticket(), base.port, mine)


def is_on_base(robot: Robot) -> bool:
    return isinstance(robot.memory, Base)


def _cleared(here: Here, column: int) -> int:
    """1 if a robot here knows the column to be cleared, else 0."""
    return 1 if here.anyone(_knows(column)) else 0


def _knows(column: int) -> Who:
    def knows(robot: Robot) -> bool:
        base = robot.memory
        return isinstance(base, Base) and (
            base.column == column or base.ticket.one == column or base.ticket.other == column
        )

    return knows
