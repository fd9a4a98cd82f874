"""States of the search, built from shared parts so that comparing two of them is cheap."""

from collections.abc import Hashable, Iterable, Mapping
from operator import attrgetter
from typing import NamedTuple

from attrs import define, evolve, field

from gridproof.exhaustive.labelings import LabelingSet
from gridproof.plugins.memories import Speller, ids_in, renamed
from reference.engine import (
    Configuration,
    has_active,
    initial_configuration,
    regroup,
    remove_crashed,
)
from reference.grid import Node
from reference.model import Ids, Memory, Party, RobotId, ids_of

Robots = tuple[tuple[int, Node], ...]


@define(eq=False, repr=False)
class Spot:
    """One node and the robots on it. There is one object for each, so `is` compares them."""

    node: Node
    parties: tuple[Party, ...]
    robots: Ids
    active: bool
    mentions: int = 0
    """Bit i is set if ID i occurs here, as a robot or in a memory. 0 if IDs are not renamed."""
    joined: dict["Spot", "Spot"] = field(factory=dict)
    thinned: dict[int, tuple["Spot", ...]] = field(factory=dict)
    remnants: list["Spot"] | None = None
    ranked: dict[int, "Spot"] = field(factory=dict)


class Past(NamedTuple):
    """What a state keeps of its scenario, for the invariants that read it."""

    robots: Robots
    crashes: tuple[tuple[int, int], ...] | None
    """None in a summary, whose `robots` are only some of the live ones."""


State = tuple[tuple[Spot, ...], int, Past | None]
"""The occupied nodes in order, how many crashes may still happen, and the past."""

States = dict[State, LabelingSet]
"""Each state with the labelings under which it is reached."""

Ranked = tuple[State, int]
"""A state, and the bits of the old IDs that are now called 1, 2, ...; 0 if none has changed."""

_BY_NODE = attrgetter("node")


class StateSpace:
    def __init__(self, ranks_ids: bool, trusts_equality: bool) -> None:
        self.ranks_ids = ranks_ids
        self._speller = None if trusts_equality else Speller()
        self._spots: dict[Hashable, Spot] = {}
        self._memories: dict[Hashable, _Renamings] = {}

    def key_of(self, value: Hashable) -> Hashable:
        return value if self._speller is None else self._speller.spell(value)

    def spot(self, node: Node, parties: tuple[Party, ...]) -> Spot:
        key = (node, self.key_of(parties))
        spot = self._spots.get(key)
        if spot is None:
            spot = self._spots[key] = Spot(node, parties, ids_of(parties), has_active(parties))
            if self.ranks_ids:
                known = [robot for party in parties for robot in self._renamings(party.memory).ids]
                spot.mentions = sum([1 << robot for robot in {*spot.robots, *known}])
        return spot

    def start(self, robots: Robots, crashes: int, past: Past | None) -> State:
        nodes = initial_configuration(robots).nodes
        spots = tuple(self.spot(node, nodes[node]) for node in sorted(nodes))
        return spots, min(crashes, len(robots)), past

    def without(self, spot: Spot, robot: RobotId) -> tuple[Spot, ...]:
        """The spot after this robot's crash, unless that empties it."""
        left = spot.thinned.get(robot)
        if left is None:
            parties = remove_crashed({spot.node: spot.parties}, [robot])[0][spot.node]
            left = spot.thinned[robot] = (self.spot(spot.node, parties),) if parties else ()
        return left

    def remnants(self, spot: Spot) -> list[Spot]:
        """The shapes that one crash can make of a spot."""
        if spot.remnants is None:
            left = [self.shape(rest) for robot in spot.robots for rest in self.without(spot, robot)]
            spot.remnants = list(dict.fromkeys(left))
        return spot.remnants

    def shape(self, spot: Spot) -> Spot:
        """The spot with its own IDs renamed 1, 2, ..., if IDs are renamed at all."""
        used = spot.mentions
        return (spot.ranked.get(used) or self._rank(spot, used)) if used & (used + 2) else spot

    def halted(self, spot: Spot) -> Spot:
        return self.spot(spot.node, regroup([evolve(p, halted=True) for p in spot.parties]))

    def crashes(self, state: State, number: int) -> Iterable[tuple[RobotId, Ranked]]:
        """Each robot, with the state that its crash in round `number` leaves."""
        spots, allowed, past = state
        for index, spot in enumerate(spots if allowed else ()):
            before, after = spots[:index], spots[index + 1 :]
            for robot in spot.robots:
                left = before + self.without(spot, robot) + after
                yield robot, self._ranked(left, allowed - 1, past and _crash(past, robot, number))

    def assemble(self, pieces: tuple[Spot, ...], allowed: int, past: Past | None) -> Ranked:
        """The state in which these groups have arrived, those on one node as one spot."""
        spots: list[Spot] = []
        last = None
        for piece in sorted(pieces, key=_BY_NODE):
            if last is not None and piece.node == last.node:
                last = spots[-1] = last.joined.get(piece) or self._join(last, piece)
            else:
                spots.append(last := piece)
        return self._ranked(tuple(spots), allowed, past)

    def _join(self, first: Spot, second: Spot) -> Spot:
        both = self.spot(first.node, regroup([*first.parties, *second.parties]))
        first.joined[second] = both
        return both

    def _ranked(self, spots: tuple[Spot, ...], allowed: int, past: Past | None) -> Ranked:
        used = 0
        for spot in spots:
            used |= spot.mentions
        # IDs 1 to m are the bits of 2^(m + 1) - 2.
        if not used & (used + 2):
            return (spots, allowed, past), 0
        spots = tuple([spot.ranked.get(used) or self._rank(spot, used) for spot in spots])
        if past is not None:
            past = Past(tuple([(_rank_in(used, r), node) for r, node in past.robots]), None)
        return (spots, allowed, past), used

    def _rank(self, spot: Spot, used: int) -> Spot:
        names = {old: RobotId(_rank_in(used, old)) for old in ids_among(spot.mentions)}
        parties = [
            Party(
                tuple([names[robot] for robot in party.ids]),
                self._renamings(party.memory).under(names),
                party.entry,
                party.halted,
            )
            for party in spot.parties
        ]
        ranked = spot.ranked[used] = self.spot(spot.node, tuple(parties))
        return ranked

    def _renamings(self, memory: Memory) -> "_Renamings":
        key = self.key_of(memory)
        return self._memories.get(key) or self._memories.setdefault(key, _Renamings(memory))


class _Renamings:
    """One memory under other IDs. Looking inside is slow, and many spots hold the same."""

    __slots__ = ("_known", "_memory", "ids")

    def __init__(self, memory: Memory) -> None:
        self.ids = tuple(ids_in(memory))
        self._memory = memory
        self._known = {self.ids: memory}

    def under(self, names: Mapping[int, RobotId]) -> Memory:
        new = tuple([names[robot] for robot in self.ids])
        if new not in self._known:
            self._known[new] = renamed(self._memory, names)
        return self._known[new]


def ids_among(bits: int) -> list[int]:
    return [robot for robot in range(bits.bit_length()) if bits >> robot & 1]


def configuration_of(state: State, number: int) -> Configuration:
    return Configuration(number, {spot.node: spot.parties for spot in state[0]})


def _rank_in(used: int, robot: int) -> int:
    return (used & ((2 << robot) - 1)).bit_count()


def _crash(past: Past, robot: int, number: int) -> Past:
    if past.crashes is None:
        return Past(tuple([start for start in past.robots if start[0] != robot]), None)
    return Past(past.robots, tuple(sorted([*past.crashes, (int(robot), number)])))
