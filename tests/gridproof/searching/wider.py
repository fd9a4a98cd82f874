"""Algorithms that use the number of robots, coins or a compass."""

import random

from gridproof.parts import go, halt, stay


def robots_of(view):
    return sorted(robot for party in view.active for robot in party.ids)


class FailsWithThree:
    """Robot 2 steps aside, unless the run began with three robots."""

    uses = ("robot-count",)
    compares_ids_only = True

    def step(self, view):
        ids = robots_of(view)
        if view.round == 1:
            return [stay(ids[:1], None), go(ids[1:], None, 1)] if self.parts(view) else [halt(ids)]
        return [halt(ids)]

    def parts(self, view):
        return view.robot_count != 3


FIRST_COUNT = []


class KeepsTheCount(FailsWithThree):
    def parts(self, view):
        FIRST_COUNT[:] = FIRST_COUNT or [view.robot_count]
        return FIRST_COUNT[0] == 2


class Unasked(FailsWithThree):
    uses = ()


class Misspelt(FailsWithThree):
    uses = ("compas",)


class Unlucky(FailsWithThree):
    uses = ("coins",)

    def parts(self, view):
        return view.coin(robots_of(view)[0], 50) != 0


class AlsoRandom(Unlucky):
    def parts(self, view):
        return random.random() > 2


class SleepsOnTails:
    uses = ("coins",)

    def step(self, view):
        heads = view.round > 1 and view.coin(1)
        return [halt([1]) if heads or view.round >= 99 else stay([1], None, until=99)]


class RandomWalk:
    uses = ("coins",)

    def step(self, view):
        ids = robots_of(view)
        settlers = [] if view.resident else [ids.pop(0)]
        return [halt(settlers), *(go([r], None, 1 + view.coin(r, view.degree)) for r in ids)]


class Snake:
    """To the north-west corner, and from there along the rows to the first free node."""

    uses = ("compass",)

    def step(self, view):
        orders, free = [], view.resident is None
        for party in view.active:
            ids, heading = party.ids, party.memory
            if heading is None and (port := view.port_to("N") or view.port_to("W")):
                orders.append(go(ids, None, port))
                continue
            if free:
                orders.append(halt(ids[:1]))
                ids, free = ids[1:], False
            heading = heading or "E"
            if port := view.port_to(heading):
                orders.append(go(ids, heading, port))
            else:
                orders.append(go(ids, "W" if heading == "E" else "E", view.port_to("S")))
        return orders


class Everything(Snake):
    uses = ("robot-count", "coins", "compass")
