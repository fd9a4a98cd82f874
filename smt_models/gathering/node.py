"""The rules of Stage 2 on one node, for a bounded number of robots.

A set of robots has one bit a robot, in the order of their IDs. A lead has the bits of its robot
and of all later ones, so the least of several leads is their union.
"""

from collections.abc import Sequence

from attrs import evolve, frozen

from smt_models.gathering.bits import (
    Bit,
    Bits,
    all_of,
    any_of,
    common,
    from_first,
    implies,
    negate,
    only_if,
    same,
    tallies,
    union,
    without,
)
from smt_models.gathering.stage import Stage


@frozen(eq=False)
class Idle:
    """The robots that wait on a corner."""

    members: Bits
    lead: Bits
    waiting: Bit = True
    """They have sent no seekers since the last march. During a tour: a lone robot."""
    agreed: Bit = False

    def among(self, robots: Bits) -> "Idle":
        return evolve(self, members=common(self.members, robots))


@frozen(eq=False)
class Seekers:
    members: Bits
    lead: Bits

    def among(self, robots: Bits) -> "Seekers":
        return Seekers(common(self.members, robots), self.lead)


def send(staying: Sequence[int], idle: Idle) -> tuple[Idle, Seekers]:
    """A tour begins. Of n robots, the `staying[n]` least stay."""
    members, count = idle.members, len(idle.members)
    rows = tallies(members, count + 1)
    sends = all_of(rows[-1][2], negate(idle.agreed))
    sizes = {n: all_of(rows[-1][n], negate(rows[-1][n + 1])) for n in range(2, count + 1)}
    late = tuple(
        all_of(*[implies(size, before[staying[n]]) for n, size in sizes.items()])
        for before in rows[:-1]
    )
    if all(0 < staying[n] < n for n in sizes):
        # Then the least robot stays and the greatest seeks. Said outright, it spares counting.
        followed = (*from_first(members[::-1])[-2::-1], False)
        preceded = (False, *from_first(members)[:-1])
        late = common(preceded, union(late, tuple(map(negate, followed))))
    leaving = only_if(sends, common(members, late))
    lead = union(idle.lead, only_if(any_of(sends, idle.waiting), from_first(idle.members)))
    waiting = all_of(idle.waiting, negate(sends))
    return Idle(without(idle.members, leaving), lead, waiting, idle.agreed), Seekers(leaving, lead)


def meet(stage: Stage, visitors: Sequence[Seekers], idle: Idle) -> tuple[list[Seekers], Idle]:
    """Seekers from one or both directions are on a node that is not their home.

    Gives the robots and the lead that each party gains, and the corner as it is left.
    """
    present = [any_of(*party.members) for party in visitors]
    silent = idle.waiting if stage.collects_lone else False
    told = only_if(all_of(any_of(*idle.members), negate(silent)), idle.lead)
    if stage.by_agreement:
        told = union(told, *map(only_if, present, [party.lead for party in visitors]))
        idle = evolve(idle, lead=union(idle.lead, only_if(negate(idle.waiting), told)))
    lone = only_if(silent, idle.members)
    gains = []
    for index, party in enumerate(visitors):
        rivals = [other for place, other in enumerate(visitors) if place != index]
        taken = only_if(_holds_least(party, rivals), lone) if stage.collects_lone else lone
        gains.append(Seekers(taken, only_if(present[index], told)))
    left = only_if(negate(all_of(silent, any_of(*present))), idle.members)
    return gains, evolve(idle, members=left)


def _holds_least(party: Seekers, rivals: Sequence[Seekers]) -> Bit:
    own = party.members
    for rival in rivals:
        own = without(own, from_first(rival.members))
    return any_of(*own)


def come_home(stage: Stage, party: Seekers, idle: Idle) -> Idle:
    back, hosted = any_of(*party.members), any_of(*idle.members)
    lead = union(only_if(back, party.lead), only_if(implies(back, hosted), idle.lead))
    agrees = all_of(back, hosted, same(party.lead, idle.lead)) if stage.by_agreement else False
    return Idle(union(idle.members, party.members), lead, idle.waiting, any_of(idle.agreed, agrees))
