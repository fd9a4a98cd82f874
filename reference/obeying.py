"""A rule as an algorithm: applied to every robot, or once for all that must answer alike."""

from bisect import bisect_right

from attrs import frozen

from reference.model import Ids, Order, SensesDirection, View
from reference.rule import Action, Here, Rule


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
        groups: list[Ids] = []
        actions: list[Action] = []
        for party in view.parties:
            ids, start, earlier = party.ids, 0, len(actions)
            while start < len(ids) and not party.halted:
                here = Here(view, ids[start])
                action = self.rule(party, here)
                last = here.same_through
                end = len(ids) if last is None else bisect_right(ids, last)
                # Robots that leave together get one order, so that observers see a group whole.
                if action.port is not None and action in actions[:earlier]:
                    twin = actions.index(action)
                    groups[twin] = tuple(sorted(groups[twin] + ids[start:end]))
                else:
                    groups.append(ids[start:end])
                    actions.append(action)
                start = end
        return list(map(order_of, groups, actions))


class PartyByPartyWithSense(PartyByParty, SensesDirection):
    """For the reading `sense-of-direction`."""
