"""Algorithms 2 and 3 for robots that are not told the size.

Stage 1 and the ladder use no length. A robot that reaches a corner measures two sides, and from
then on plays the rule for those sides, under a timetable that allows for the measuring.
"""

from attrs import evolve, frozen

from reference.grid import Sides
from reference.model import Memory
from reference.parts.informed import AmongRoles, Informed, InRole
from reference.parts.ladder import Rambler
from reference.parts.team import Explorer
from reference.rule import Action, Here, Robot
from reference.unoriented.algorithm import unoriented
from reference.unoriented.survey import TwoWide, is_looking, look
from reference.variants import Rules

ANY_TWO_WIDE, ANY_WIDER = Sides(2, 3), Sides(3, 3)
"""These choose between the ladder and Stage 1. Any others of their kind give the same moves."""


@frozen
class UnknownSize:
    rules: Rules
    faulty: bool

    def rule(self, me: Robot, here: Here) -> Action:
        if is_looking(me, here):
            return look(me, here)
        sides = sides_for(me.memory)
        plain = unoriented(sides, self.rules, self.faulty, told=False)
        action = plain(InRole(me), AmongRoles(here, here.round, here.degree))  # type: ignore[arg-type]
        if isinstance(me.memory, Informed) and not action.halts:
            return evolve(action, memory=Informed(sides, action.memory))
        return action


def sides_for(memory: Memory) -> Sides:
    match memory:
        case Informed(sides):
            return sides
        case Explorer(team) if isinstance(team.errand, Rambler):
            return ANY_TWO_WIDE
    return ANY_TWO_WIDE if isinstance(memory, TwoWide | Rambler) else ANY_WIDER
