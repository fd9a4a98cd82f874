"""Algorithms that disperse on 2x2 in every run tried, with and without something up the sleeve."""

import itertools
import os
import random
import time
from dataclasses import dataclass
from functools import cache

from gridproof.parts import go, halt

CALLS = 0
FIRST = {}
TICKETS = itertools.count()
DICE = random.Random(1)


class Ring:
    round_limit = 8

    def step(self, view):
        ids = sorted(robot for party in view.active for robot in party.ids)
        if self.slips(view, ids):
            return [halt(ids)]
        settler = ids[:1] if view.resident is None else []
        return [halt(settler, self.memory(ids))] + [
            go([r for r in party.ids if r not in settler], None, 2 if party.entry == 1 else 1)
            for party in view.active
        ]

    def slips(self, view, ids):
        return False

    def memory(self, ids):
        return None


class RareCoin(Ring):
    def slips(self, view, ids):
        return random.random() < 1e-12


class SeededOnce(Ring):
    def slips(self, view, ids):
        return DICE.randrange(10**12) == 0


class Entropy(Ring):
    def slips(self, view, ids):
        return os.urandom(8) == bytes(8)


class BornLucky(Ring):
    def __init__(self):
        self.luck = random.random()

    def slips(self, view, ids):
        return self.luck < 1e-12


class Clock(Ring):
    def slips(self, view, ids):
        return time.time() < 1


class Counter(Ring):
    calls = 0

    def slips(self, view, ids):
        self.calls += 1
        return self.calls == 10**9


class GlobalCounter(Ring):
    def slips(self, view, ids):
        global CALLS
        CALLS += len(ids) > 1
        return CALLS > 10**9


class Diary(Ring):
    def slips(self, view, ids, pages=[]):  # noqa: B006
        pages.append(view.round)
        return len(pages) > 10**9


class Tickets(Ring):
    def slips(self, view, ids):
        return next(TICKETS) == 10**9


class FirstImpression(Ring):
    def memory(self, ids):
        return FIRST.setdefault("robots", len(ids))


class Comparing(Ring):
    compares_ids_only = True


class FearsOneId(Comparing):
    def slips(self, view, ids):
        return ids[0] == 123456


class FearsMultiples(Comparing):
    def slips(self, view, ids):
        return ids[0] % 99991 == 0


class FearsGaps(Comparing):
    def slips(self, view, ids):
        return ids[-1] - ids[0] > 5


class KeepsPlainId(Comparing):
    def memory(self, ids):
        return int(ids[0])


@dataclass(frozen=True, eq=False)
class Badge:
    robot: int


@cache
def doubled(number):
    return 2 * number


class Busy(Comparing):
    """Does all that looks like state or chance, and is neither."""

    def __init__(self):
        self.calls, self.log, self.known, self.table = 0, [], {}, None

    def slips(self, view, ids):
        self.calls += 1
        self.log.append(view)
        self.scratch = view.round
        self.table = self.table or [doubled(number) for number in range(9)]
        if view not in self.known:
            self.known[view] = self.table[self.scratch]
        return random.Random(self.known[view]).random() > 1 or max(0, *ids) < 0

    def memory(self, ids):
        return Badge(max(ids, key=lambda robot: -robot))
