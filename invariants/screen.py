"""The built-in checks of a turn, decided in one pass for the usual turn.

A turn that it cannot clear goes to the checks themselves, which alone report a breach. Change this
file with any of them: tests/invariants/test_screen.py holds the two together.
"""

from invariants import model, probing, stages
from invariants.invariant import Setting
from reference.engine import Turn
from reference.grid import CORNER
from reference.parts.informed import Informed, role_in
from reference.parts.team import Anchor, Explorer, Inference

SCREENED = (
    model.LEGAL_MOVES.on_turn,
    model.HALTED_STAY.on_turn,
    model.CONSERVATION.on_turn,
    probing.PORT_INFERENCE.on_turn,
    probing.PROBE_COST.on_turn,
    probing.PROBE_SUCCEEDS.on_turn,
    probing.PROBE_HEADING.on_turn,
    probing.PROBE_HALVING.on_turn,
    stages.boundary_fits,
    stages.within_memory,
)
"""The last six need stated bounds, and are screened only if there are some."""

_PROBING = (Explorer, Anchor)


class Screen:
    def __init__(self, setting: Setting) -> None:
        self._stated, self._meter = setting.stated, setting.meter
        self._boundary = setting.scenario.grid.sides.perimeter
        self.peak = 0
        """With stated bounds: the most bits held after any turn that was cleared."""

    def clears(self, turn: Turn) -> bool:
        """True only if none of `SCREENED` finds a breach in the turn."""
        view, orders, stated = turn.view, turn.orders, self._stated
        served, peak = 0, self.peak
        for party in view.parties:
            ids = party.ids
            if party.halted:
                # halted-stay
                for order in orders:
                    if len(ids) > 1 or ids[0] in order.ids:
                        return False
                continue
            # conservation
            if served == len(orders) or (order := orders[served]).ids is not ids:
                return False
            served += 1
            # legal-moves
            if (port := order.port) is not None and (
                order.halts or type(port) is not int or not 0 < port <= view.degree
            ):
                return False
            # port-inference
            if order.note is not None and isinstance(order.note, Inference):
                return False
            if stated is None:
                continue
            # memory-bound
            if (bits := self._meter.held(role := order.memory)) > peak:
                if bits > stated.memory_bits:
                    return False
                peak = bits
            # The other invariants of the probe: none begins, ends or overruns.
            if type(role) is Informed:
                role = role.role
            if isinstance(role, _PROBING):
                if not 0 < view.round - role.team.started < stated.probe_rounds:
                    return False
            elif isinstance(role_in(party.memory), _PROBING):
                return False
            # boundary-fits
            if view.degree == CORNER and len(ids) >= self._boundary:
                return False
        if served < len(orders):
            return False
        self.peak = peak
        return True
