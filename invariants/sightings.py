"""Things that must happen in some run of a search, or finding no fault in it would mean nothing."""

from collections.abc import Callable

from attrs import frozen

from invariants.invariant import Setting
from reference.engine import Turn
from reference.memory import role_of
from reference.parts.informed import role_in
from reference.parts.team import Anchor, Explorer, Inference

EPOCH_SIDES = 18
"""An epoch of Stage 2 lasts this many times the longer side."""


@frozen
class Sighting:
    name: str
    shows_in: Callable[[Setting, Turn], bool]


def _infers(setting: Setting, turn: Turn) -> bool:
    return any(isinstance(order.note, Inference) for order in turn.orders)


def _gives_up(setting: Setting, turn: Turn) -> bool:
    """A probe is over, and its robots do not take an inferred port."""
    over = _probing(turn)
    return any(
        order.note is None
        and not isinstance(role_in(order.memory), Explorer | Anchor)
        and not over.isdisjoint(order.ids)
        for order in turn.orders
    ) and not _infers(setting, turn)


def _probing(turn: Turn) -> set[int]:
    probing = (p for p in turn.view.parties if isinstance(role_in(p.memory), Explorer | Anchor))
    return {robot for party in probing for robot in party.ids}


def _probes_again(setting: Setting, turn: Turn) -> bool:
    return any(
        isinstance(role := role_in(order.memory), Explorer)
        and role.team.started == turn.view.round
        and not _probing(turn).isdisjoint(order.ids)
        for order in turn.orders
    )


def _collects(setting: Setting, turn: Turn) -> bool:
    waiting = {r for p in turn.view.active if role_of(p.memory) == "waiting" for r in p.ids}
    seeking = {r for order in turn.orders if role_of(order.memory) == "seeking" for r in order.ids}
    return len(waiting) == 1 and waiting < seeking


def _marches(setting: Setting, turn: Turn) -> bool:
    return any(role_of(order.memory) == "marching" for order in turn.orders)


def _makes_up(setting: Setting, turn: Turn) -> bool:
    first_epoch_end = setting.bounds.stages[0].last + EPOCH_SIDES * setting.scenario.grid.sides.long
    return turn.view.round > first_epoch_end and (
        _collects(setting, turn) or _marches(setting, turn)
    )


INFERENCE = Sighting("an inferred port", _infers)
FAILED_PROBE = Sighting("a probe that fails", _gives_up)
RETRY = Sighting("a failed probe that is tried again", _probes_again)
COLLECTION = Sighting("a lone robot taken along", _collects)
MARCH = Sighting("a march", _marches)
SPOILED_EPOCH = Sighting("an epoch that makes up for a spoiled one", _makes_up)
