"""Algorithm 1, first stage: reach a corner and learn its bearings.

On a grid with a centre the robots take this way twice; `gathered` marks the second time.
"""

from attrs import evolve, frozen

from reference.grid import CORNER, INTERIOR, SIDE, Port, Sides
from reference.model import CornerView, Ids, Order, Party, View, go, stay
from reference.oriented.geometry import Bearings, bearings_on_arrival, rotate
from reference.parts.probe import first_port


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

    def step(self, view: View, party: Party) -> Order | None:
        """The order for a party in this stage; None for any other party."""
        ids, degree = party.ids, view.degree
        match party.memory:
            case None if degree == INTERIOR:
                return go(ids, Crosser(False), 1)
            case None if degree == SIDE:
                return go(ids, Groper(-1), 1)
            case None | Groper() if isinstance(view, CornerView):
                return self._on_corner(ids, view.forward, False)
            case None | Groper() if degree == CORNER:
                return go(ids, Scout(), 1)
            case Crosser() as crosser if degree == INTERIOR:
                return go(ids, crosser, rotate(party.back, 2, degree))
            case Crosser(gathered):
                port = first_port(party.back)
                turn = -1 if port == rotate(party.back, 1, degree) else 1
                return go(ids, Skirter(turn, gathered), port)
            case Groper(turn) if degree == INTERIOR:
                return go(ids, Strayer(turn), party.back)
            case Groper(turn):
                return go(ids, Groper(-turn), rotate(party.back, turn, degree))
            case Strayer(turn):
                return go(ids, Skirter(turn, False), rotate(party.back, -turn, degree))
            case Skirter(turn, gathered) if degree == CORNER:
                forward = rotate(party.back, 1, degree) if turn == 1 else party.back
                return self._on_corner(ids, forward, gathered)
            case Skirter(turn) as skirter:
                return go(ids, skirter, rotate(party.back, turn, degree))
            case Scout() as scout:
                return self._scout(view, party, scout)
            case Homer(None) if self.walks_two_wide:
                return stay(ids, Narrow())
            case Homer(forward):
                return self._on_corner(ids, forward or 1, False)
            case Surveyor() as surveyor:
                return _survey(view, party, surveyor)
        return None

    def _scout(self, view: View, party: Party, scout: Scout) -> Order:
        ids = party.ids
        if scout.away:
            inward = scout.looks if view.degree == INTERIOR else None
            return go(ids, evolve(scout, inward=inward, away=False), party.back)
        home = scout.home or party.back
        if scout.inward is not None:
            return go(ids, Homer(2 if scout.inward == 1 else 1), home)
        if view.degree == CORNER or scout.looks == 2:
            return go(ids, Homer(None), home)
        if scout.looks == 1 and self.sides is not None:
            # The side lengths tell what a second look would find.
            return go(ids, Homer(1 if self.sides.short > 2 else None), home)
        return go(ids, Scout(home, scout.looks + 1, None, True), rotate(party.back, 1, SIDE))

    def _on_corner(self, ids: Ids, forward: Port, gathered: bool) -> Order:
        if self.sides is not None and self.sides.is_square:
            return _wait(ids, Bearings(forward, self.sides.long, self.sides.long), gathered)
        return go(ids, Surveyor(None, 2, gathered), forward)


def _survey(view: View, party: Party, surveyor: Surveyor) -> Order:
    onward = rotate(party.back, 1, view.degree)
    if view.degree != CORNER:
        return go(party.ids, evolve(surveyor, counted=surveyor.counted + 1), onward)
    if surveyor.first is None:
        return go(party.ids, Surveyor(surveyor.counted, 2, surveyor.gathered), onward)
    bearings = bearings_on_arrival(party.back, 1, surveyor.counted, surveyor.first)
    return _wait(party.ids, bearings, surveyor.gathered)


def _wait(ids: Ids, bearings: Bearings, gathered: bool) -> Order:
    return stay(ids, Keeper(bearings) if gathered else Cornered(bearings))
