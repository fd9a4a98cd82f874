"""Stage 2 for any number of robots, an epoch at a time, with each corner's group as a count.

Seekers that come home satisfy `routes.knows`; nothing else about a tour is used. A group has a
weight w if it holds at most `room(w)` robots, where room doubles from room(1) = 1.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, permutations
from operator import add
from typing import Any

import z3

from smt_models.gathering.ring import CORNERS, corner_after
from smt_models.gathering.routes import LAP, Corner, knows
from smt_models.gathering.schedule import LOG, SIZES, of_timetable
from smt_models.gathering.stage import Stage
from smt_models.query import Query
from smt_models.symbolic import all_of, any_of, evaluate, term_of

Counts = Sequence[z3.ArithRef]
room = z3.Function("room", z3.IntSort(), z3.IntSort())


def _each(name: str, make: Any = z3.Int) -> list[Any]:
    return [make(f"{name}_{corner}") for corner in CORNERS]


def _total(amounts: Counts) -> z3.ArithRef:
    return reduce(add, amounts)


def on_one_corner(sizes: Counts) -> z3.BoolRef:
    return all_of([z3.Or(one == 0, other == 0) for one, other in combinations(sizes, 2)])


def all_alone(sizes: Counts) -> z3.BoolRef:
    return all_of([size <= 1 for size in sizes])


def gathered(sizes: Counts) -> z3.BoolRef:
    return z3.Or(on_one_corner(sizes), all_alone(sizes))


def seekers_of(stage: Stage, size: z3.ArithRef) -> z3.ArithRef:
    return evaluate(stage.code.gathering.seekers, size)


class Epoch:
    """All that one epoch can do. Each list has an entry for each corner, clockwise."""

    def __init__(self, stage: Stage) -> None:
        self.sizes, self.labels = _each("size"), _each("label")
        self.clockwise = _each("clockwise", z3.Bool)
        self.stayed, self.toured = _each("stayed"), _each("toured")
        """A crowd's own stayers and seekers that are alive when the tour ends."""
        self.returned = _each("returned", z3.Bool)
        """Whether a crowd's party came home, if only as a lone robot that it took along."""
        self.hosts = _each("host")
        """The corner on which this corner's robots end the tour; -1 for a crashed lone robot."""
        self.targets = _each("target")
        """The corner to which those on this corner then march."""
        self.survivors = _each("survivors")
        """This corner's robots that are alive when the epoch ends. They end it together."""
        self.sent = [seekers_of(stage, size) for size in self.sizes]
        self.corners = [
            Corner(size >= 2, self.labels[c], self.stayed[c] > 0, self._waits(c))
            for c, size in enumerate(self.sizes)
        ]
        self.after = self.moved(self.survivors)
        self.facts = [z3.Distinct(self.labels)]
        for c in CORNERS:
            self.facts += [*self._crashes(c), *self._tour(c)]

    def _waits(self, c: int) -> z3.BoolRef:
        return z3.And(self.sizes[c] == 1, self.hosts[c] == c)

    def _crashes(self, c: int) -> list[z3.BoolRef]:
        size, stayed, toured, host = self.sizes[c], self.stayed[c], self.toured[c], self.hosts[c]
        left = self.survivors[c]
        crowd = [stayed <= size - self.sent[c], toured <= self.sent[c], left <= stayed + toured]
        taken = [z3.And(host == other, self.returned[other]) for other in CORNERS]
        fate = any_of([host == c, z3.And(host == -1, left == 0), *taken])
        few = [stayed == 0, toured == 0, z3.Not(self.returned[c]), left <= size, fate]
        return [
            all_of([count >= 0 for count in (size, stayed, toured, left)]),
            z3.If(size >= 2, all_of([*crowd, host == c]), all_of(few)),
            z3.Implies(toured > 0, self.returned[c]),
        ]

    def _tour(self, c: int) -> list[z3.BoolRef]:
        robot, found = z3.Ints(f"lead_robot_{c} lead_corner_{c}")
        facts = [z3.Or(self.returned[c], self.targets[c] == c)]
        for way in (True, False):
            order = [corner_after(c, way, sides) for sides in CORNERS]
            marches = [z3.Implies(found == j, self.targets[c] == x) for j, x in enumerate(order)]
            known = knows([self.corners[x] for x in order], LAP, robot, found)
            went = z3.And(self.returned[c], self.clockwise[c] == way)
            facts.append(z3.Implies(went, all_of([known, *marches])))
        return facts

    def ends_on(self, c: int, end: int) -> z3.BoolRef:
        return any_of([z3.And(self.hosts[c] == x, self.targets[x] == end) for x in CORNERS])

    def arriving(self, amounts: Counts, end: int) -> list[z3.ArithRef]:
        return [z3.If(self.ends_on(c, end), amounts[c], 0) for c in CORNERS]

    def moved(self, amounts: Counts) -> list[z3.ArithRef]:
        """For each corner, the sum over the groups that end the epoch on it."""
        return [_total(self.arriving(amounts, end)) for end in CORNERS]

    def halved(self, c: int) -> z3.BoolRef:
        """A crowd lost all its stayers or all its seekers."""
        return z3.And(self.sizes[c] >= 2, z3.Or(self.stayed[c] == 0, self.toured[c] == 0))

    def no_crashes(self) -> list[z3.BoolRef]:
        return [left == size for left, size in zip(self.survivors, self.sizes, strict=True)]


def _is_room(*weights: z3.ArithRef) -> list[z3.BoolRef]:
    """What is used of room(0) = 0 and room(w) = 2^(w - 1), at the given weights."""
    facts = [room(0) == 0, room(1) == 1, room(2) == 2]
    facts += [z3.Implies(w >= 1, z3.And(room(w) >= 1, room(w + 1) == 2 * room(w))) for w in weights]
    pairs = permutations(weights, 2)
    return facts + [z3.Implies(z3.And(u >= 0, u <= w), room(u) <= room(w)) for u, w in pairs]


def weighs(size: z3.ArithRef, weight: z3.ArithRef) -> z3.BoolRef:
    return z3.And(weight >= 0, size <= room(weight))


def _halving(stage: Stage, size: z3.ArithRef, left: z3.ArithRef, weight: z3.ArithRef) -> z3.BoolRef:
    sent = seekers_of(stage, size)
    halved = z3.And(size >= 2, weighs(size, weight), z3.Or(left <= sent, left <= size - sent))
    return z3.Implies(halved, weighs(left, weight - 1))


def _merging(sizes: Counts, weights: Counts) -> z3.BoolRef:
    apart = [weighs(size, weight) for size, weight in zip(sizes, weights, strict=True)]
    return z3.Implies(all_of(apart), weighs(_total(sizes), _total(weights)))


def _budget(sizes: Counts, weights: Counts, epochs: z3.ArithRef | int) -> z3.BoolRef:
    """The invariant of a Stage 2 that has not gathered after so many epochs."""
    bounded = [weighs(size, weight) for size, weight in zip(sizes, weights, strict=True)]
    return all_of([*bounded, _total(weights) + epochs <= len(CORNERS) * (LOG + 1)])


def faulty_queries(stage: Stage) -> Iterator[Query]:
    epoch, weights, done = Epoch(stage), _each("weight"), z3.Int("epochs_done")
    sizes, facts = epoch.sizes, tuple(epoch.facts)
    failed = z3.Not(gathered(epoch.after))
    halved = [epoch.halved(c) for c in CORNERS]
    yield Query("gathered-stays-so", (*facts, gathered(sizes)), z3.Not(failed), (sizes[0] > 9,))
    yield Query("failure-costs-a-half", (*facts, failed), any_of(halved))

    size, left, (u, w) = z3.Int("size"), z3.Int("left"), weights[:2]
    goal = _halving(stage, size, left, w)
    yield Query(
        "halving-loses-weight", tuple(_is_room(w, w - 1)), goal, (weighs(size, w), size > 9)
    )
    goal = _merging(sizes[:2], [u, w])
    axioms = tuple(_is_room(u, w, u + 1, w + 1, u + w))
    yield Query("merging-gains-no-weight", axioms, goal, (u > w, w > 1))

    nodes = room(LOG + 1)
    start = (*SIZES, *[size >= 0 for size in sizes], _total(sizes) <= nodes)
    yield Query("budget-at-first", start, _budget(sizes, [LOG + 1] * len(CORNERS), 0))
    yield from _spending(stage, epoch, weights, done)
    spent = of_timetable(
        stage, lambda times: z3.Implies(done == term_of(times.tours.count), gathered(sizes))
    )
    premises = (*SIZES, *_is_room(), *[size >= 0 for size in sizes], _budget(sizes, weights, done))
    yield Query("budget-runs-out", premises, spent, (z3.Not(gathered(sizes)), done > LOG))


def _spending(stage: Stage, epoch: Epoch, weights: Counts, done: z3.ArithRef) -> Iterator[Query]:
    """The inductive step, from the lemmas above: first the crashes, then the marches."""
    halved = [epoch.halved(c) for c in CORNERS]
    lighter = [weights[c] - z3.If(halved[c], 1, 0) for c in CORNERS]
    lemmas = [_halving(stage, epoch.sizes[c], epoch.survivors[c], weights[c]) for c in CORNERS]
    premises = (*epoch.facts, any_of(halved), *lemmas, _budget(epoch.sizes, weights, done))
    yield Query("budget-after-crashes", premises, _budget(epoch.survivors, lighter, done + 1))

    lemmas = []
    for end in CORNERS:
        sizes, loads = (epoch.arriving(each, end) for each in (epoch.survivors, weights))
        for c in CORNERS[1:]:
            lemmas.append(_merging([_total(sizes[:c]), sizes[c]], [_total(loads[:c]), loads[c]]))
    premises = (*_is_room(), *lemmas, _budget(epoch.survivors, weights, done))
    yield Query("budget-after-marches", premises, _budget(epoch.after, epoch.moved(weights), done))


def crash_free_queries(stage: Stage) -> Iterator[Query]:
    epoch = Epoch(stage)
    sizes, facts = epoch.sizes, [*epoch.facts, *epoch.no_crashes()]
    goal = gathered(epoch.after)
    if stage.excuses_lone:
        facts += [size != 1 for size in sizes]
        goal = on_one_corner(epoch.after)
    yield Query("one-epoch-gathers", tuple(facts), goal, tuple(size > 0 for size in sizes))
