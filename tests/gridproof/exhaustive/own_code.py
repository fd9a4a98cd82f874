"""Algorithms and invariants as a user might write them, each with a fault that hides well."""

import os
import signal
import time
from pathlib import Path

from invariants.invariant import Invariant
from reference.grid import standard_grid
from reference.model import FOREVER, go, halt, ids_of, stay


class Ring:
    """Disperses on 2x2 from any start, under any crashes: walk on to a free node."""

    round_limit = 8

    def step(self, view):
        settler = self.settler(view) if view.resident is None else None
        orders = [halt([settler])] if settler else []
        for party in view.active:
            port = 2 if party.entry == 1 else 1
            orders.append(go([robot for robot in party.ids if robot != settler], None, port))
        return orders

    def settler(self, view):
        return ids_of(view.active)[0]


class HonestRing(Ring):
    compares_ids_only = True


class Clique(HonestRing):
    """Needs a common start: the least robot of a group settles without looking for a resident."""

    def step(self, view):
        (party,) = view.active
        return [halt(party.ids[:1]), go(party.ids[1:], None, 2 if party.entry == 1 else 1)]


class SouthEast(Ring):
    """Robots that start in the south-east corner all stay there."""

    uses = ("compass",)

    def step(self, view):
        if view.round == 1 and sorted(view.compass) == ["N", "W"]:
            return [halt(ids_of(view.active))]
        return super().step(view)


class OddRing(Ring):
    """Fails if robot 2 loses its companion in round 2. Renamed to 1, it would not."""

    def step(self, view):
        alone = [party.ids for party in view.parties] == [(2,)]
        if view.round == 1:
            return [stay(party.ids, len(party.ids)) for party in view.active]
        return [] if alone and view.active[0].memory == 2 else super().step(view)


class Nervous:
    """All wait, and a robot fails if its companion crashes in round 5 and no other."""

    round_limit = 12

    def step(self, view):
        ids = ids_of(view.active)
        if view.round == 5 and any(party.memory not in (None, len(ids)) for party in view.active):
            raise ValueError("someone is missing")
        return [stay(ids, len(ids))] if view.round < 7 else Ring().step(view)


class Mourner:
    """Of four, it fails if the first crashes in round 3, and the middle one left in round 5."""

    compares_ids_only = True
    round_limit = 12

    def step(self, view):
        ids = ids_of(view.active)
        if view.round > 5:
            return Ring().step(view)
        ranks = {party.memory[0] for party in view.active if party.memory}
        struck = view.round > 3 and view.active[0].memory[1]
        if view.round == 5 and struck and ranks == {0, 2} and view.active[0].memory[2] == 3:
            raise ValueError("too much grief")
        struck = struck or (view.round == 3 and ranks == {1, 2, 3})
        return [stay([robot], (rank, struck, len(ids))) for rank, robot in enumerate(ids)]


class Confused:
    """Remembers 1 or True, by the port it came in by, and later tells them apart."""

    round_limit = 6
    odd_one = True

    def step(self, view):
        (party,) = view.active
        if view.round in (1, 3):
            return [go(party.ids, party.memory, party.entry or 1)]
        if view.round == 2:
            return [stay(party.ids, 1 if party.entry == 1 else True)]
        return [go(party.ids, None, 3) if party.memory is self.odd_one else halt(party.ids)]


class ConfusedTheOtherWay(Confused):
    odd_one = 1


class Oversleeper:
    def step(self, view):
        ids = ids_of(view.active)
        return [stay(ids, None, until=FOREVER)] if view.round < 4 else [halt(ids)]


class Inventor:
    compares_ids_only = True

    def step(self, view):
        ids = ids_of(view.active)
        return [halt(ids, type(ids[0])(ids[-1] + 1))]


class Forgetful:
    """Fails at its first call only."""

    called = False

    def step(self, view):
        first, Forgetful.called = not Forgetful.called, True
        return [] if first else [halt(ids_of(view.active))]


class Fragile(HonestRing):
    """Three robots on a node blow the fuse, once: it kills the worker, or acts as Ctrl-C."""

    def step(self, view):
        fuse = Path(os.environ["FUSE"])
        if len(ids_of(view.active)) == 3 and fuse.exists():
            fuse.unlink()
            if fuse.name == "interrupt":
                time.sleep(1)  # The pool hands out this shard before it keeps the last result.
            target = os.getppid() if fuse.name == "interrupt" else os.getpid()
            os.kill(target, signal.SIGINT if fuse.name == "interrupt" else signal.SIGKILL)
        return super().step(view)


def far_corner_has_no_pair(grid, state):
    return len(ids_of(state.nodes.get((1, 1), ()))) < 2


def robot_2_has_company(grid, state):
    return ids_of(party for here in state.nodes.values() for party in here) != (2,)


def quiet_in_round_3(grid, state):
    return state.round != 3


def not_the_standard_grid(grid, state):
    return grid != standard_grid(2, 2)


def nobody_is_made(grid, state):
    return len(state.nodes) <= 2


def _crash_in_round_2(setting, state):
    return (2, 2) not in setting.scenario.crashes


def _moved_from_far_corner(setting, state):
    return (1, 1) in state.nodes or (2, (1, 1)) not in setting.scenario.robots


admits_reading = Invariant("admits", "", "", on_end=_crash_in_round_2, reads_start=True)
reads_crashes = Invariant("reads-crashes", "", "", on_end=_crash_in_round_2)
reads_robots = Invariant("reads-robots", "", "", on_end=_moved_from_far_corner)
after_the_end = Invariant(
    "after-the-end", "", "", on_state=lambda _, state: bool(state.nodes), rounds=(7,)
)
never_east = Invariant(
    "never-east",
    "",
    "",
    on_turn=lambda setting, turn: (
        not any(
            order.port and setting.scenario.grid.directions(turn.node)[order.port - 1] == "E"
            for order in turn.orders
        )
    ),
)
