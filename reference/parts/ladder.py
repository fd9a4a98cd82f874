"""Dispersion on a grid two wide (Remarks 2 and 3): walk the perimeter to a free node.

Degrees do not tell a rail from a rung here, so each hop is probed, with the node's resident
as the marker. A rambler never leaves a node without a resident, so it meets a new one with
each probe and each corner; there are fewer than n of them, so it soon settles.
"""

from attrs import frozen

from reference.grid import CORNER, Port
from reference.model import Memory
from reference.parts.probe import first_port, rail_port
from reference.parts.team import (
    Explorer,
    Inference,
    explore,
    found_by,
    has_ended,
    is_marked,
    probe_with_resident,
)
from reference.rule import Action, Here, Robot, is_settled, leave, settle


@frozen
class Rambler:
    """Has just hopped along the perimeter."""


@frozen
class Ladder:
    finds_the_rail: bool
    stop_early: bool = False
    beginner: Memory = None
    """The memory with which robots start here. They may do so in any round."""

    def rule(self, me: Robot, here: Here) -> Action:
        match me.memory:
            case Explorer() as explorer if not has_ended(here, explorer, self.stop_early):
                return explore(me, here, explorer)
            case Explorer(team) if is_marked(here, team):
                return self._move_on(here, team.back, rail_port(team.back, found_by(me, here)))
            case Explorer(team):
                return self._move_on(here, team.back, None)
            case Rambler():
                return self._move_on(here, me.entry, None)
        return self._move_on(here, None, None)

    def _move_on(self, here: Here, back: Port | None, ahead: Port | None) -> Action:
        def is_ready(robot: Robot) -> bool:
            memory = robot.memory
            if isinstance(memory, Explorer):
                return has_ended(here, memory, self.stop_early)
            return isinstance(memory, Rambler) or (not robot.halted and memory == self.beginner)

        vacant = not here.anyone(is_settled)
        if vacant and here.among_lowest(1, is_ready):
            return settle()
        if ahead is not None:
            return leave(Rambler(), ahead, None if back is None else Inference(back, ahead))
        if here.degree == CORNER or (back is None and not self.finds_the_rail):
            return leave(Rambler(), first_port(back))
        resident = here.least_id(is_ready) if vacant else here.least_id(is_settled)
        return probe_with_resident(here, resident, back, Rambler())
