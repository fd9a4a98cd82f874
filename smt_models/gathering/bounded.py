"""Stage 2 on one grid, robot by robot and hop by hop.

Seekers move in lockstep, so who can meet whom after each hop is fixed by the grid and the four
directions. A crash matters only through the meetings that the robot lives to see.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import product

import z3
from attrs import evolve, frozen

from reference.parts.boundary import HOP_ROUNDS
from reference.scenario import Scenario
from smt_models.gathering.bits import (
    Bit,
    Bits,
    all_of,
    any_of,
    common,
    holds,
    implies,
    negate,
    only_if,
    union,
    without,
)
from smt_models.gathering.node import Idle, Seekers, come_home, meet, send
from smt_models.gathering.ring import CORNERS, Ring, corner_after
from smt_models.gathering.stage import Stage

Groups = tuple[Bits, ...]
"""The robots on each corner."""
WAYS = (True, False)


@frozen(eq=False)
class Inputs:
    clockwise: Bits
    """For each corner, the way that its port 1 leads."""
    placed: Groups
    alive: Callable[[int], Bits]
    """The robots that take part in a round."""

    def heading(self, corner: int, clockwise: bool) -> Bit:
        return self.clockwise[corner] if clockwise else negate(self.clockwise[corner])


def inputs_of(scenario: Scenario) -> Inputs:
    """Plain booleans, for a scenario whose robots all begin on corners."""
    ring = Ring(scenario.grid.width, scenario.grid.height)
    robots, crashes = sorted(scenario.robots), dict(scenario.crashes)
    return Inputs(
        ring.clockwise(scenario.grid),
        tuple(tuple(node == corner for _, node in robots) for corner in ring.corners),
        lambda number: tuple(number < crashes.get(robot, number + 1) for robot, _ in robots),
    )


class Unknowns:
    """Every labeling, placement, ID order and crash pattern of `count` robots, or `fewer`.

    Robots see no coordinates, so a mirrored run is the same run. That puts the least robot on
    the north-west corner, and on a square lets that corner's port 1 lead clockwise. All robots
    live to begin the first tour: an earlier crash leaves an instance with fewer robots.
    """

    def __init__(self, stage: Stage, count: int, *, crashes: bool, fewer: bool) -> None:
        self.stage, self.count, self.crashes = stage, count, crashes
        self.everyone: Bits = (True, *self._fresh("exists")[1:]) if fewer else (True,) * count
        self.rounds = {stage.times.tours[0]: self.everyone}
        east, south = ((False, *self._fresh(name)[1:]) for name in ("east", "south"))
        west, north = (tuple(map(negate, half)) for half in (east, south))
        quarters = ((west, north), (east, north), (east, south), (west, south))
        clockwise: list[Bit] = [z3.Bool(f"clockwise_{corner}") for corner in CORNERS]
        if stage.ring.sides.is_square:
            clockwise[0] = True
        placed = tuple(common(self.everyone, common(*halves)) for halves in quarters)
        self.inputs = Inputs(tuple(clockwise), placed, self._alive)

    def _fresh(self, name: str) -> Bits:
        return tuple(z3.Bool(f"{name}_{robot + 1}") for robot in range(self.count))

    def _alive(self, number: int) -> Bits:
        if number not in self.rounds:
            self.rounds[number] = self._fresh(f"alive_{number}") if self.crashes else self.everyone
        return self.rounds[number]

    def crashes_are_final(self) -> Bit:
        """The one constraint on the unknowns. Ask for it last: it covers the rounds used so far."""
        alive = [self.rounds[number] for number in sorted(self.rounds)]
        steps = zip(alive[1:], alive, strict=False)
        return all_of(*[bit for later, sooner in steps for bit in map(implies, later, sooner)])

    def crashed(self) -> Bits:
        return without(self.everyone, self.rounds[max(self.rounds)])

    def decode(self, model: z3.ModelRef) -> Scenario:
        ring, robots, crashes = self.stage.ring, [], []
        existing = [index for index, bit in enumerate(self.everyone) if holds(model, bit)]
        for robot, index in enumerate(existing, start=1):
            corner = next(c for c in CORNERS if holds(model, self.inputs.placed[c][index]))
            robots.append((robot, ring.corners[corner]))
            missed = [n for n, alive in self.rounds.items() if not holds(model, alive[index])]
            crashes += [(robot, min(missed))] if missed else []
        grid = ring.grid(tuple(holds(model, bit) for bit in self.inputs.clockwise))
        return evolve(self.stage.blank, grid=grid, robots=tuple(robots), crashes=tuple(crashes))


@frozen(eq=False)
class Snapshot:
    """The robots after a round. It may still list some that have crashed."""

    round: int
    corners: tuple[Idle, ...]
    punctual: Bit
    """Every walk so far ended in the time allowed. If not, the rest says nothing."""
    parties: tuple[Seekers, ...] = ()
    """The seekers that are under way, by their home."""

    @property
    def groups(self) -> Groups:
        return tuple(idle.members for idle in self.corners)


def play(stage: Stage, inputs: Inputs, count: int) -> Iterator[Snapshot]:
    """The model's steps: each hop of a tour at which robots can meet, and each march."""
    times, nobody = stage.times, (False,) * count
    staying = [0, 1, *map(stage.staying, range(2, count + 1))]
    homes = inputs.placed
    corners = [Idle(group, nobody) for group in homes]
    starts = sorted([*times.tours, *times.marches])
    ends = dict(zip(starts, [*starts[1:], times.gathering_end + 1], strict=True))
    # Judged by the shortest slot of each kind, so that one epoch can stand for all.
    tour_hops, march_hops = (
        min(ends[start] - 1 - start for start in kind) // HOP_ROUNDS
        for kind in (times.tours, times.marches)
    )
    punctual: Bit = stage.ring.length <= tour_hops
    for start, end in ends.items():
        if start in times.tours:
            before = corners
            for hops, corners, parties in _tour(stage, inputs, staying, before, start):
                yield Snapshot(start + HOP_ROUNDS * hops, tuple(corners), punctual, tuple(parties))
        else:
            homes, late = _march(stage, inputs, homes, corners, march_hops)
            alive, punctual = inputs.alive(end - 1), all_of(punctual, negate(late))
            corners = [Idle(common(group, alive), nobody) for group in homes]
            yield Snapshot(end - 1, tuple(corners), punctual)


def state_after(stage: Stage, inputs: Inputs, count: int, last: int) -> Snapshot:
    return next(step for step in play(stage, inputs, count) if step.round == last)


def _tour(
    stage: Stage, inputs: Inputs, staying: list[int], before: list[Idle], start: int
) -> Iterator[tuple[int, list[Idle], list[Seekers]]]:
    sent = [send(staying, idle.among(inputs.alive(start))) for idle in before]
    corners, parties = [idle for idle, _ in sent], [party for _, party in sent]
    yield 0, corners, parties
    nobody = (False,) * len(corners[0].members)
    for hops in range(1, stage.ring.length):
        meetings = list(_meetings(stage, hops))
        for corner, comers in meetings:
            alive = inputs.alive(start + HOP_ROUNDS * hops)
            visitors = [parties[c].among(only_if(inputs.heading(c, w), alive)) for c, w in comers]
            host = Idle(nobody, nobody, False) if corner is None else corners[corner].among(alive)
            gains, host = meet(stage, visitors, host)
            for (c, _), gain in zip(comers, gains, strict=True):
                members, lead = parties[c].members, parties[c].lead
                parties[c] = Seekers(union(members, gain.members), union(lead, gain.lead))
            if corner is not None:
                corners[corner] = host
        if meetings:
            yield hops, corners, parties
    alive = inputs.alive(start + HOP_ROUNDS * stage.ring.length)
    pairs = zip(parties, corners, strict=True)
    home = [come_home(stage, party.among(alive), idle.among(alive)) for party, idle in pairs]
    yield stage.ring.length, home, []


def _meetings(stage: Stage, hops: int) -> Iterator[tuple[int | None, list[tuple[int, bool]]]]:
    """Each node on which something can be learnt after so many hops: its corner, if it is one,
    and the home and direction of the seekers that would be there."""
    places = defaultdict(list)
    for home, way in product(CORNERS, WAYS):
        places[stage.ring.place(home, way, hops)].append((home, way))
    for place, comers in places.items():
        corner = stage.ring.corner_at(place)
        if corner is not None or (stage.by_agreement and len(comers) > 1):
            yield corner, comers


def _march(
    stage: Stage, inputs: Inputs, homes: Groups, corners: list[Idle], most_hops: int
) -> tuple[Groups, Bit]:
    """Where the robots end, and whether any are late. `homes`: where the leads were made."""
    arrivals: list[list[Bits]] = [[] for _ in CORNERS]
    late: list[Bit] = []
    for corner, idle in enumerate(corners):
        leader = without(idle.lead, (False, *idle.lead[:-1]))
        found = [all_of(negate(idle.waiting), any_of(*common(leader, home))) for home in homes]
        reasons: list[list[Bit]] = [[idle.waiting if end == corner else False] for end in CORNERS]
        for way, ((sides, back), marched) in product(WAYS, stage.routes.items()):
            there = corner_after(corner, way, sides)
            # Seekers enter by port 2 where port 1 leads the way that they are going.
            enters = inputs.heading(there, way == (back == 2))
            reason = all_of(found[there], inputs.heading(corner, way), enters)
            reasons[corner_after(corner, way, marched)].append(reason)
            if stage.ring.hops(corner, way == (marched > 0), abs(marched)) > most_hops:
                late.append(all_of(reason, any_of(*idle.members)))
        for end in CORNERS:
            arrivals[end].append(only_if(any_of(*reasons[end]), idle.members))
    return tuple(union(*groups) for groups in arrivals), any_of(*late)
