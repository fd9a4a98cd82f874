"""Depth-first dispersion from any number of nodes, for docs/own-algorithm.md.

Each group grows a depth-first tree, and leaves one robot on every free node. Where two trees
meet, the lesser name wins: its group takes over the other's nodes, and the other's group joins
it. The approach is the usual one without crashes (see arXiv:1805.12242); the code is our own.
"""

from dataclasses import dataclass, replace

from gridproof.parts import go, rest


@dataclass(frozen=True)
class Settled:
    """Keeps a node. It rests and does not halt, since another tree may take the node over."""

    tree: object
    parent: int | None  # the port by which the tree's search first came here
    exit: int | None = None  # the port by which it last went on; None if it ran out of robots


@dataclass(frozen=True)
class Advancing:
    tree: object


@dataclass(frozen=True)
class Returning:
    tree: object


@dataclass(frozen=True)
class Following:
    """Has joined a tree, and follows its exits to where its search is, or has stopped."""

    tree: object


class DepthFirst:
    """Disperses from any start if no robot crashes."""

    compares_ids_only = True

    def __init__(self, sides):
        # A group spends fewer than 8n rounds in a tree, and there are at most n trees.
        if sides:  # the search itself does not need the size
            self.round_limit = min(8 * sides.nodes**2, 10**9)

    def role(self, view, group):
        """At the start, each group names a tree after its least ID."""
        return group.memory or Advancing(group.ids[0])

    def step(self, view):
        keeper = next((p for p in view.parties if isinstance(p.memory, Settled)), None)
        groups = [party for party in view.parties if party is not keeper]
        if not groups:
            return [rest(keeper.ids, keeper.memory)]

        # Groups that meet go on as one.
        ids = sorted(robot for group in groups for robot in group.ids)
        role, entry = min(((self.role(view, g), g.entry) for g in groups), key=precedence)
        settled, ids = (keeper.ids, ids) if keeper else (ids[:1], ids[1:])
        node = keeper and keeper.memory
        if node is None or role.tree < node.tree:
            node = Settled(role.tree, parent=entry)
        if ids:
            node, role, port = move_on(node, role, entry, view.degree)
            return [rest(settled, node), go(ids, role, port)]
        return [rest(settled, node)]


def precedence(arrival):
    """The least tree leads, and within a tree the group that does its search."""
    role, _ = arrival
    return role.tree, isinstance(role, Following)


def move_on(node, role, entry, degree):
    """What the node's keeper and the group remember next, and the group's port."""
    if node.exit is None:  # the node is new to the tree, or the search stopped here
        entry = node.parent or 0
    elif node.tree < role.tree or isinstance(role, Following):
        return node, Following(node.tree), node.exit
    elif isinstance(role, Advancing):  # the search has been here before
        return node, Returning(node.tree), entry
    port = entry % degree + 1
    role = Returning(node.tree) if port == node.parent else Advancing(node.tree)
    return replace(node, exit=port), role, port


class Restarting(DepthFirst):
    """Survives crashes. In each epoch the groups begin new trees, which beat all older ones."""

    def __init__(self, sides):
        self.epoch = 8 * sides.nodes  # enough for the least tree to reach every node
        # In each epoch a robot settles or crashes.
        self.round_limit = min(2 * sides.nodes * self.epoch, 10**9)

    def role(self, view, group):
        if view.round % self.epoch == 1:
            return Advancing((-view.round, group.ids[0]))
        return group.memory


def one_keeper(grid, state):
    """No node has two settled robots."""
    for node, parties in state.nodes.items():
        if sum(len(p.ids) for p in parties if isinstance(p.memory, Settled)) > 1:
            return f"{list(node)} has two settled robots"
    return None
