"""Dispersion on a grid two wide (Remarks 2 and 3): walk the perimeter to a free node.

Degrees do not tell a rail from a rung here, so each hop is probed, with the node's resident
as the marker. A rambler never leaves a node without a resident, so it meets a new one with
each probe and each corner; there are fewer than n of them, so it soon settles.
"""

from attrs import frozen

from reference.grid import CORNER, Port
from reference.model import Ids, Order, RobotId, View, go, halt
from reference.parts.probe import first_port, rail_port
from reference.parts.team import Inference, follow_probes, probe_with_resident


@frozen
class Rambler:
    """Has just hopped along the perimeter."""


@frozen
class Ladder:
    """Robots whose memory is None start here; they may do so in any round."""

    finds_the_rail: bool
    stop_early: bool = False

    def step(self, view: View) -> list[Order]:
        orders, outcomes = follow_probes(view, self.stop_early)
        ready: list[tuple[Ids, Port | None, Port | None]] = []
        for outcome in outcomes:
            back = outcome.team.back
            ahead = rail_port(back, outcome.closures) if outcome.marked else None
            ready.append((outcome.ids, back, ahead))
        for party in view.active:
            if party.memory is None:
                ready.append((party.ids, None, None))
            elif isinstance(party.memory, Rambler):
                ready.append((party.ids, party.entry, None))
        if not ready:
            return orders
        resident = view.resident
        if resident is None:
            resident = min(ids[0] for ids, _, _ in ready)
            orders.append(halt([resident]))
        for ids, back, ahead in ready:
            others = tuple(robot for robot in ids if robot != resident)
            orders.append(self._move_on(view, others, resident, back, ahead))
        return orders

    def _move_on(
        self, view: View, ids: Ids, resident: RobotId, back: Port | None, ahead: Port | None
    ) -> Order:
        if ahead is not None:
            return go(ids, Rambler(), ahead, None if back is None else Inference(back, ahead))
        if view.degree == CORNER or (back is None and not self.finds_the_rail):
            return go(ids, Rambler(), first_port(back))
        return probe_with_resident(view, ids, resident, back, Rambler())
