"""How a robot learns the grid, alone and from degrees: whether it is two wide, and its sides."""

from attrs import frozen

from reference.grid import CORNER, INTERIOR, SIDE, Port, Sides
from reference.parts.informed import Informed
from reference.parts.walker import Walker, walk_on
from reference.rule import Action, Here, Robot, leave, wait
from reference.unoriented.corners import Surveying, ToCorner, Waiting, begin_survey


@frozen
class Scout:
    """Began on the boundary, and steps to each neighbour and back."""

    port: Port = 1
    """The last one that it has left by."""
    away: bool = True
    least: int = INTERIOR
    most: int = CORNER
    """The extremes of the neighbours' degrees so far."""

    @property
    def finds_two_wide(self) -> bool:
        """A side node with no interior neighbour, or a corner beside a corner and a side node."""
        return self.most == SIDE and (self.port == SIDE or self.least == CORNER)


@frozen
class TwoWide:
    """Has found the grid two wide, so it will follow the perimeter and needs no size."""


def is_looking(me: Robot, here: Here) -> bool:
    match me.memory:
        case None:
            return here.degree != INTERIOR
        case Walker(Surveying(), hop):
            return hop.done
    return isinstance(me.memory, Scout)


def look(me: Robot, here: Here) -> Action:
    match me.memory:
        case Scout() as scout:
            return _scout(me, here, scout)
        case Walker(Surveying() as surveying):
            return _survey(me, here, surveying)
    return leave(Scout(), 1)


def _scout(me: Robot, here: Here, scout: Scout) -> Action:
    if scout.away:
        least, most = min(scout.least, here.degree), max(scout.most, here.degree)
        return leave(Scout(scout.port, False, least, most), me.back)
    if scout.port < here.degree:
        return leave(Scout(scout.port + 1, True, scout.least, scout.most), scout.port + 1)
    if scout.finds_two_wide:
        return wait(TwoWide())
    return begin_survey() if here.degree == CORNER else walk_on(ToCorner(), None)


def _survey(me: Robot, here: Here, surveying: Surveying) -> Action:
    nodes, first = surveying.nodes, surveying.first
    if here.degree != CORNER:
        return walk_on(Surveying(nodes + 1, first), me.back)
    if first == 0:
        return walk_on(Surveying(2, nodes), me.back)
    return wait(Informed(Sides(min(first, nodes), max(first, nodes)), Waiting()))
