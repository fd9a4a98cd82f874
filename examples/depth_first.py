"""Depth-first dispersion from one node, for docs/own-algorithm.md.

The robots travel together and leave one of their number on each free node. The approach is
the usual one for graphs without crashes (see arXiv:1805.12242); the code is gridproof's own.
"""

from dataclasses import dataclass

from gridproof.parts import go, halt


@dataclass(frozen=True)
class Settled:
    parent: int | None  # the port by which the group first came here


@dataclass(frozen=True)
class Advancing:
    pass


@dataclass(frozen=True)
class Returning:
    pass


class DepthFirst:
    """Each settled robot remembers the way back from its node."""

    compares_ids_only = True

    def __init__(self, sides):
        self.round_limit = 40 * sides.nodes  # five times what a run without crashes can take

    def step(self, view):
        group = view.active[0]
        ids, entry = group.ids, group.entry
        settled = [party.memory for party in view.parties if party.halted]
        onward = (entry or 0) % view.degree + 1
        if not settled:
            return [halt(ids[:1], Settled(entry)), go(ids[1:], Advancing(), onward)]
        if group.memory == Advancing():
            return [go(ids, Returning(), entry)]
        return [go(ids, Returning() if onward == settled[0].parent else Advancing(), onward)]


@dataclass(frozen=True)
class Carrying:
    parents: tuple  # of the nodes between the start and the group
    advancing: bool


class CarriedPath:
    """The group remembers the way back, so a crash cannot erase it."""

    compares_ids_only = True

    def step(self, view):
        group = view.active[0]
        ids, entry = group.ids, group.entry
        memory = group.memory or Carrying((), advancing=True)
        parents = memory.parents
        onward = (entry or 0) % view.degree + 1
        if memory.advancing and view.resident is None:
            return [halt(ids[:1]), go(ids[1:], Carrying((*parents, entry), True), onward)]
        if memory.advancing:
            return [go(ids, Carrying(parents, False), entry)]
        if onward == parents[-1]:
            return [go(ids, Carrying(parents[:-1], False), onward)]
        return [go(ids, Carrying(parents, True), onward)]


def one_group(grid, state):
    """The robots that have not halted are on one node."""
    busy = [node for node, here in state.nodes.items() if not all(p.halted for p in here)]
    return len(busy) <= 1 or f"robots are still active on {len(busy)} nodes"
