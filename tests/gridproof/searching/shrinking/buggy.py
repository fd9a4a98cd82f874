"""Depth-first dispersion from one node, with bugs that can be switched on one by one."""

from gridproof.parts import go, halt, stay


class Sound:
    """Right on any start from one node, if no robot crashes."""

    bugs = ()

    def __init__(self, sides):
        self.round_limit = 10 * sides.nodes

    def step(self, view):
        group = view.active[0]
        ids, entry = group.ids, group.entry
        parents = [party.memory for party in view.parties if party.halted]
        onward = (entry or 0) % view.degree + 1
        if not parents:
            settling = 2 if "pair" in self.bugs and view.degree == 4 and len(ids) == 2 else 1
            if "hub" in self.bugs and view.degree == 3 and entry == 3 and len(ids) == 3:
                return [halt(ids)]
            if "doze" in self.bugs and view.degree == 2 and entry == 2 and len(ids) == 4:
                return [stay(ids, group.memory)]
            if "jump" in self.bugs and view.degree == 3 and len(ids) > 1:
                return [halt(ids[:1], entry), *self.jump(ids[1:], entry)]
            return [halt(ids[:settling], entry), go(ids[settling:], "on", onward)]
        if group.memory == "on":
            return [go(ids, "back", entry)]
        return [go(ids, "back" if onward == parents[0] else "on", onward)]

    def jump(self, ids, entry):
        """One bug, which ends a run in three ways."""
        return [(stay(ids, "on", 10**6), halt(ids), go(ids, "on", 4))[(entry or 0) % 3]]


class ThreeBugs(Sound):
    """Two of them break the same invariant."""

    bugs = ("pair", "hub", "doze")


class OneBug(Sound):
    bugs = ("jump",)
