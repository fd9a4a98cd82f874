"""A rule as an algorithm: applied to every robot, or once for all that must answer alike."""

from bisect import bisect_right
from collections.abc import Hashable

from attrs import frozen

from reference.grid import Port
from reference.model import FOREVER, Ids, Memory, Order, Party, RobotId, SensesDirection, View
from reference.rule import Action, Here, Rule

Groups = dict[tuple[Memory, Port | None, bool, int, Hashable], list[RobotId]]
"""Robots by the fields of their action."""


def order_of(ids: Ids, action: Action) -> Order:
    return Order(ids, action.memory, action.port, action.halts, action.until, action.note)


@frozen
class RobotByRobot:
    """The definition, which the proofs are about."""

    rule: Rule

    def step(self, view: View) -> list[Order]:
        return [
            order_of((robot,), self.rule(party, Here(view, robot)))
            for party in view.active
            for robot in party.ids
        ]


@frozen
class PartyByParty:
    """Gives every robot the same order, but a crowd of k costs far fewer than k calls."""

    rule: Rule

    def step(self, view: View) -> list[Order]:
        orders, here, rule = [], Here(view), self.rule
        dealt: Groups = {}
        for party in view.parties:
            if not party.halted:
                here.asker = party.ids[0]
                does = rule(party, here)
                if here.same_through is None and does.note is None:
                    orders.append(
                        Order(party.ids, does.memory, does.port, does.halts, does.until, does.note)
                    )
                else:
                    self._deal(party, here, does, dealt)
        for fields, ids in dealt.items():
            orders.append(Order(tuple(sorted(ids)), *fields))
        return orders

    def _deal(self, party: Party, here: Here, first: Action, dealt: Groups) -> None:
        """Robots that split up or end a probe get one order an action, so a group is seen whole."""
        ids, start, action = party.ids, 0, first
        while True:
            end = bisect_right(ids, here.same_through or FOREVER)
            dealt.setdefault(
                (action.memory, action.port, action.halts, action.until, action.note), []
            ).extend(ids[start:end])
            here.same_through = None
            if end == len(ids):
                return
            here.asker, start = ids[end], end
            action = self.rule(party, here)


class PartyByPartyWithSense(PartyByParty, SensesDirection):
    """For the reading `sense-of-direction`."""
