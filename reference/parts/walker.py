"""The role of robots in the middle of a boundary hop, whatever their errand."""

from typing import Generic, TypeVar

from attrs import frozen

from reference.grid import Port
from reference.parts.boundary import Hop, begin_hop, begin_hop_by, continue_hop
from reference.rule import Action, Here, Robot, leave, wait

Errand = TypeVar("Errand")


@frozen
class Walker(Generic[Errand]):
    """Once `hop.done`, the errand decides what comes next."""

    errand: Errand
    hop: Hop


def walk_on(errand: object, back: Port | None, inward: bool = False) -> Action:
    """Hop away from `back`: along the boundary, or with `inward` into the interior."""
    hop, port = begin_hop(back, inward)
    return leave(Walker(errand, hop), port)


def walk_by(errand: object, port: Port) -> Action:
    """Hop through a port known to lead along the boundary."""
    hop, port = begin_hop_by(port)
    return leave(Walker(errand, hop), port)


def keep_walking(me: Robot, here: Here, walker: Walker[Errand]) -> Action:
    """Carry on with a hop that is not done."""
    hop, port = continue_hop(walker.hop, here.degree, me.back)
    memory = Walker(walker.errand, hop)
    return wait(memory) if port is None else leave(memory, port)
