"""The errands along the boundary, and what a team does when it reaches the boundary."""

from attrs import evolve, frozen

from reference.grid import CORNER, Port, Sides
from reference.parts.walker import walk_by, walk_on
from reference.rule import Action, Here, Robot, leave, settle, wait
from reference.two_waves.bearing import Bearing
from reference.two_waves.crossing import arriving
from reference.two_waves.roles import Base, Course, Crossing, Fill, Sweep, Ticket, ToCentre


@frozen
class ToCorner:
    pass


@frozen
class Measuring:
    """From one corner to the next, to learn which side is the short one."""

    hops: int


@frozen
class Outbound:
    """To the head of a column."""

    errand: ToCentre | Sweep | Fill
    ticket: Ticket
    hops_left: int


@frozen
class Homebound:
    base: Base
    hops_left: int


@frozen
class Settling:
    """To this robot's own place on the boundary."""

    hops_left: int


def to_corner(here: Here, back: Port | None) -> Action:
    return walk_on(Measuring(1) if here.degree == CORNER else ToCorner(), back)


def measure(me: Robot, here: Here, hops: int, sides: Sides) -> Action:
    if here.degree != CORNER:
        return walk_on(Measuring(hops + 1), me.back)
    return wait(Base(me.back if hops == sides.short - 1 else 3 - me.back, 0, Ticket()))


def send(errand: ToCentre | Sweep | Fill, ticket: Ticket, port: Port, column: int) -> Action:
    return walk_by(Outbound(errand, ticket, column - 1), port)


def walk_out(me: Robot, trip: Outbound) -> Action:
    if trip.hops_left > 0:
        return walk_on(evolve(trip, hops_left=trip.hops_left - 1), me.back)
    if isinstance(trip.errand, Sweep):
        return _turn_in(me, evolve(trip.errand, homeward=me.back), trip.ticket)
    return _turn_in(me, trip.errand, trip.ticket)


def _turn_in(me: Robot, errand: ToCentre | Sweep | Fill, ticket: Ticket) -> Action:
    return walk_on(arriving(errand, Bearing(), 0, ticket), me.back, inward=True)


def leave_interior(me: Robot, here: Here, crossing: Crossing) -> Action:
    errand, ticket = crossing.course.errand, crossing.ticket
    if isinstance(errand, Fill):
        return settle()  # Only if an idea is switched off can a column overflow.
    if not isinstance(errand, Sweep):
        return to_corner(here, me.back)
    if errand.returning:
        base = Base(errand.port, errand.column, ticket)
        return walk_by(Homebound(base, errand.column - 1), errand.homeward)
    return leave(Crossing(Course(evolve(errand, returning=True), Bearing()), ticket), me.back)


def walk_home(me: Robot, trip: Homebound) -> Action:
    if trip.hops_left > 0:
        return walk_on(Homebound(trip.base, trip.hops_left - 1), me.back)
    return wait(trip.base)


def take_place(hops: int, port: Port) -> Action:
    return settle() if hops == 0 else walk_by(Settling(hops - 1), port)


def walk_to_place(me: Robot, hops_left: int) -> Action:
    return settle() if hops_left == 0 else walk_on(Settling(hops_left - 1), me.back)
