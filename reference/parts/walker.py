"""The role of robots in the middle of a boundary hop, whatever their errand."""

from typing import Generic, TypeVar

from attrs import frozen

from reference.grid import Port
from reference.model import Ids, Order, Party, View, go
from reference.parts.boundary import Hop, begin_hop, begin_hop_by, continue_hop, go_or_stay

Errand = TypeVar("Errand")


@frozen
class Walker(Generic[Errand]):
    """Once `hop.done`, the errand decides what comes next."""

    errand: Errand
    hop: Hop


def walk_on(ids: Ids, errand: object, back: Port | None, inward: bool = False) -> Order:
    """Hop away from `back`: along the boundary, or with `inward` into the interior."""
    hop, port = begin_hop(back, inward)
    return go(ids, Walker(errand, hop), port)


def walk_by(ids: Ids, errand: object, port: Port) -> Order:
    """Hop through a port known to lead along the boundary."""
    hop, port = begin_hop_by(port)
    return go(ids, Walker(errand, hop), port)


def keep_walking(view: View, party: Party, walker: Walker[Errand]) -> Order:
    """Carry on with a hop that is not done."""
    hop, port = continue_hop(walker.hop, view.degree, party.back)
    return go_or_stay(party.ids, Walker(walker.errand, hop), port)
