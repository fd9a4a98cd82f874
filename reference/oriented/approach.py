"""Algorithm 1, first stage: reach a corner and learn its bearings.

On a grid with a centre the robots take this way twice; `gathered` marks the second time.
"""

from attrs import evolve, frozen

from reference.grid import CORNER, INTERIOR, SIDE, Port, Sides
from reference.oriented.geometry import Bearings, bearings_on_arrival, rotate
from reference.parts.probe import first_port
from reference.rule import Action, Here, Robot, leave, wait


@frozen
class Crosser:
    """Crosses the interior in a straight line."""

    gathered: bool


@frozen
class Groper:
    """Began on a side and has met no interior node, so it does not know which turn is right.

    Alternating turns lead inward within two hops, or on a grid two wide, to a corner.
    """

    turn: int


@frozen
class Strayer:
    """Has stepped inward by mistake and back again, and so knows its turn."""

    turn: int


@frozen
class Skirter:
    """Follows the boundary to a corner."""

    turn: int
    gathered: bool


@frozen
class Scout:
    """Is on a corner without a turn, and looks behind the ports of the node past port 1."""

    home: Port | None = None
    """The port of that node that leads back to the corner."""
    looks: int = 0
    inward: int | None = None
    """The look, first or second, that found the interior."""
    away: bool = False


@frozen
class Homer:
    """A scout's last step. `forward` is None if the grid has shown no interior."""

    forward: Port | None


@frozen
class Surveyor:
    """Walks two sides with turn +1 and counts their nodes."""

    first: int | None
    counted: int
    gathered: bool


@frozen
class Cornered:
    """Waits on a corner for the first stage to end."""

    bearings: Bearings


@frozen
class Keeper:
    """Belongs to this corner, and waits to be given a cell."""

    bearings: Bearings


@frozen
class Narrow:
    """Has found that the grid is two wide, and starts on the perimeter in the next round."""


@frozen
class Approach:
    sides: Sides | None
    walks_two_wide: bool

    def rule(self, me: Robot, here: Here) -> Action:
        degree = here.degree
        match me.memory:
            case None if degree == INTERIOR:
                return leave(Crosser(False), 1)
            case None if degree == SIDE:
                return leave(Groper(-1), 1)
            case None | Groper() if here.forward is not None:
                return self._on_corner(here.forward, False)
            case None | Groper() if degree == CORNER:
                return leave(Scout(), 1)
            case Crosser() as crosser if degree == INTERIOR:
                return leave(crosser, rotate(me.back, 2, degree))
            case Crosser(gathered):
                port = first_port(me.back)
                turn = -1 if port == rotate(me.back, 1, degree) else 1
                return leave(Skirter(turn, gathered), port)
            case Groper(turn) if degree == INTERIOR:
                return leave(Strayer(turn), me.back)
            case Groper(turn):
                return leave(Groper(-turn), rotate(me.back, turn, degree))
            case Strayer(turn):
                return leave(Skirter(turn, False), rotate(me.back, -turn, degree))
            case Skirter(turn, gathered) if degree == CORNER:
                forward = rotate(me.back, 1, degree) if turn == 1 else me.back
                return self._on_corner(forward, gathered)
            case Skirter(turn) as skirter:
                return leave(skirter, rotate(me.back, turn, degree))
            case Scout() as scout:
                return self._scout(me, here, scout)
            case Homer(None) if self.walks_two_wide:
                return wait(Narrow())
            case Homer(forward):
                return self._on_corner(1 if forward is None else forward, False)
        assert isinstance(me.memory, Surveyor)
        return _survey(me, here, me.memory)

    def _scout(self, me: Robot, here: Here, scout: Scout) -> Action:
        if scout.away:
            inward = scout.looks if here.degree == INTERIOR else None
            return leave(evolve(scout, inward=inward, away=False), me.back)
        home = me.back if scout.home is None else scout.home
        if scout.inward is not None:
            return leave(Homer(2 if scout.inward == 1 else 1), home)
        if here.degree == CORNER or scout.looks == 2:
            return leave(Homer(None), home)
        if scout.looks == 1 and self.sides is not None:
            # The side lengths tell what a second look would find.
            return leave(Homer(1 if self.sides.short > 2 else None), home)
        return leave(Scout(home, scout.looks + 1, None, True), rotate(me.back, 1, SIDE))

    def _on_corner(self, forward: Port, gathered: bool) -> Action:
        if self.sides is not None and self.sides.is_square:
            return _arrive(Bearings(forward, self.sides.long, self.sides.long), gathered)
        return leave(Surveyor(None, 2, gathered), forward)


def _survey(me: Robot, here: Here, surveyor: Surveyor) -> Action:
    onward = rotate(me.back, 1, here.degree)
    if here.degree != CORNER:
        return leave(evolve(surveyor, counted=surveyor.counted + 1), onward)
    if surveyor.first is None:
        return leave(Surveyor(surveyor.counted, 2, surveyor.gathered), onward)
    bearings = bearings_on_arrival(me.back, 1, surveyor.counted, surveyor.first)
    return _arrive(bearings, surveyor.gathered)


def _arrive(bearings: Bearings, gathered: bool) -> Action:
    return wait(Keeper(bearings) if gathered else Cornered(bearings))
