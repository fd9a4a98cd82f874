"""The first rounds of all placements at once, for as long as no robot takes notice of another.

The robots that start on one node are followed alone. Where they get to is then combined in every
way, so the placements, which are far more, are never listed.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import Any, NamedTuple, NoReturn, cast

from attrs import evolve

from gridproof.exhaustive.entry_ports import as_shown
from gridproof.exhaustive.explorer import Explorer, Frontier
from gridproof.exhaustive.judge import Broken
from gridproof.exhaustive.labelings import EMPTY, LabelingSet
from gridproof.exhaustive.scope import NO_REDUCTIONS, Scope
from gridproof.exhaustive.states import Robots, Spot, State, States
from gridproof.exhaustive.witness import Crashes
from gridproof.scenarios.placement_classes import symmetries
from invariants import stages
from reference.grid import Node, Port
from reference.model import FOREVER, Memory, Party, RobotId
from reference.obeying import PartyByParty
from reference.rule import Action, Here, Robot, Who
from reference.scenario import built_in_rule

MAX_CROWDS, MAX_STATES = 100_000, 400_000
_OF_EACH_ROBOT = (stages.on_corners, stages.on_centre, stages.boundary_starters_on_corners)
"""These checks hold of a configuration if they hold of each of its robots alone."""


class TooSoon(Exception):
    """The robots take notice of each other before this is of any use."""


class _TakesNotice(BaseException):
    pass


class _Unaware:
    """In place of `Here`. It answers only what would be the same in any company."""

    def __init__(self, me: Robot, here: Here, company: Sequence[Robot]) -> None:
        self.round, self.degree, self.forward = here.round, here.degree, here.forward
        self._me, self._here, self._company = me, here, company

    def anyone(self, who: Who) -> bool:
        possible = any(map(who, self._company))
        if possible and not who(self._me):
            raise _TakesNotice
        return possible

    def count(self, who: Who) -> int:
        """In round 1 a group is all that its node holds."""
        if self.round > 1:
            raise _TakesNotice
        return self._here.count(who)

    def __getattr__(self, name: str) -> NoReturn:
        raise _TakesNotice


class _Place(NamedTuple):
    """All about a robot but its ID."""

    node: Node
    memory: Memory
    entry: Port | None
    halted: bool


class _Group(NamedTuple):
    start: Node
    started: int
    left: int
    """The others crash in round 2. Nobody takes notice, so that stands for any later round."""
    place: int


_Crowd = tuple[int, ...]
"""The numbers of the live robots' places, in order."""


class Independent:
    """An origin: every placement of `robots` robots, in the first round that needs them all."""

    def __init__(self, scope: Scope, robots: int) -> None:
        self._scope, self._robots = scope, robots
        self._nodes = scope.placements(symmetric=False).nodes
        self._places: dict[_Place, int] = {}
        self._groups: dict[_Crowd, tuple[_Group, ...]] = {}
        """One way to come by each crowd, under some labeling."""

    def begin(self, explorer: Explorer) -> tuple[int, Frontier]:
        checks = [(r, i) for i in self._scope.invariants() if i.on_state for r in i.rounds or ()]
        joint = min([r for r, i in checks if i.on_state not in _OF_EACH_ROBOT], default=FOREVER)
        number, alone = self._follow_groups(explorer, joint)
        judged = min(number, joint)
        if number <= 2 or any(i.reads_start and r >= judged for r, i in checks):
            raise TooSoon
        states = self._named(explorer, self._combined(explorer, alone))
        return number, explorer.take_over(number, states, judged)

    def run_to(self, explorer: Explorer, state: State, later: Crashes) -> tuple[Robots, Crashes]:
        ids: defaultdict[int, list[int]] = defaultdict(list)
        for spot in state[0]:
            for party in spot.parties:
                ids[self._number(spot, party)] += map(int, party.ids)
        crowd = tuple(sorted(place for place, robots in ids.items() for _ in robots))
        lost = list(range(len(crowd) + 1, self._robots + 1))
        robots, crashes = [], list(later)
        for start, started, left, place in self._groups[crowd]:
            robots += [(ids[place].pop(), start) for _ in range(left)]
            for _ in range(started - left):
                robots.append((lost[-1], start))
                crashes.append((lost.pop(), 2))
        robots += [(robot, self._nodes[0]) for robot in lost]
        return tuple(sorted(robots)), crashes + [(robot, 1) for robot in lost]

    def _follow_groups(self, explorer: Explorer, last: int) -> tuple[int, States]:
        """Groups of every size from every node, until one takes notice or `last` is over."""
        rule, degree = built_in_rule(self._scope.scenario), self._scope.scenario.grid.degree
        company: defaultdict[int, list[Robot]] = defaultdict(list)

        def unaware(me: Robot, here: Here) -> Action:
            return rule(me, cast(Any, _Unaware(me, here, company[here.degree])))

        reductions = evolve(
            NO_REDUCTIONS, idle_rounds=True, entry_ports=explorer.reductions.entry_ports
        )
        scope = evolve(self._scope, crashes=0)
        alone = Explorer(scope, self._robots, explorer.labelings, reductions, PartyByParty(unaware))
        starts = [
            tuple(enumerate([node] * size, start=1))
            for node, size in product(self._nodes, range(1, self._robots + 1))
        ]
        try:
            with suppress(_TakesNotice):
                for number, frontier in alone.rounds(1, alone.start(starts)):
                    states = frontier.reached | alone.ended
                    if number > last:
                        break
                    company.clear()
                    for spot in {spot for state in states for spot in state[0]}:
                        company[degree(spot.node)] += map(as_shown, spot.parties)
                else:
                    raise TooSoon
        except Broken:
            # The placements will show it too, and with the run that it takes.
            raise TooSoon from None
        explorer.visited += alone.visited
        return number, states

    def _combined(self, explorer: Explorer, alone: States) -> dict[_Crowd, LabelingSet]:
        """One group or none from each node. The robots that are left over crash in round 1."""
        meet, join = explorer.labelings.meet, explorer.labelings.join
        ends: defaultdict[tuple[Node, int], dict[int, LabelingSet]] = defaultdict(dict)
        for ((spot,), _, past), labelings in alone.items():
            assert past is not None
            (party,) = spot.parties
            ends[past.robots[0][1], len(past.robots)][self._number(spot, party)] = labelings
        found = {(0, cast(_Crowd, ())): (explorer.labelings.everything, cast(Any, ()))}
        for node in self._nodes:
            groups = [
                (_Group(node, size, left, place), labelings)
                for size in range(1, self._robots + 1)
                for left in range(max(1, size - self._scope.crashes), size + 1)
                # If a smaller group does the same, the others may as well crash in round 1.
                if left == size or ends[node, left] != ends[node, size]
                for place, labelings in ends[node, size].items()
            ]
            for (started, crowd), (before, others) in list(found.items()):
                for group, labelings in groups:
                    if started + group.started <= self._robots and (
                        both := meet(before, labelings)
                    ):
                        larger = tuple(sorted(crowd + (group.place,) * group.left))
                        key = (started + group.started, larger)
                        known, example = found.get(key, (EMPTY, (*others, group)))
                        found[key] = join(known, both), example
                if len(found) > MAX_CROWDS:
                    raise TooSoon
        crowds: dict[_Crowd, LabelingSet] = {}
        for (_, crowd), (labelings, example) in found.items():
            if self._robots - len(crowd) <= self._scope.crashes:
                crowds[crowd] = join(crowds.get(crowd, EMPTY), labelings)
                self._groups.setdefault(crowd, example)
        return crowds

    def _named(self, explorer: Explorer, crowds: Mapping[_Crowd, LabelingSet]) -> States:
        """Each crowd with its IDs in every order, but for mirror images."""
        space, places = explorer.space, list(self._places)
        mirrors = symmetries(self._scope.scenario.grid) if explorer.reductions.symmetry else []
        spare = min(self._scope.crashes, self._robots) - self._robots
        lone = [
            [
                space.spot(node, (Party((RobotId(robot),), *rest),))
                for robot in range(1, self._robots + 1)
            ]
            for node, *rest in cast(Any, places)
        ]
        states: States = {}
        for crowd, labelings in crowds.items():
            for order in _least_orders(Counter(crowd), [p.node for p in places], mirrors):
                pieces = tuple([lone[place][index] for index, place in enumerate(order)])
                states[space.assemble(pieces, spare + len(crowd), None)[0]] = labelings
                if len(states) > MAX_STATES:
                    raise TooSoon
        return states

    def _number(self, spot: Spot, party: Party) -> int:
        place = _Place(spot.node, party.memory, party.entry, party.halted)
        return self._places.setdefault(place, len(self._places))


def _least_orders(
    left: Counter[int], nodes: Sequence[Node], mirrors: Sequence[Mapping[Node, Node]]
) -> Iterator[_Crowd]:
    """The orders of these places whose list of nodes no mirror makes less."""
    if not left.total():
        yield ()
    for place in list(+left):
        node = nodes[place]
        if all(node <= mirror[node] for mirror in mirrors):
            undecided = [mirror for mirror in mirrors if mirror[node] == node]
            left[place] -= 1
            yield from ((place, *rest) for rest in _least_orders(left, nodes, undecided))
            left[place] += 1
