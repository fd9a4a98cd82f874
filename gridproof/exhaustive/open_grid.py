"""A grid whose ports are chosen only when someone looks at them, and then in every way."""

from collections.abc import Callable, Hashable
from typing import NamedTuple, TypeVar

from gridproof.exhaustive.labelings import Labelings, LabelingSet, Splitter
from reference.grid import OFFSET, OPPOSITE, Grid, Node, Port

Answer = TypeVar("Answer")
Feature = TypeVar("Feature", bound=Hashable)

Exits = dict[Port, tuple[Node, Port]]
"""For some ports of one node: where each leads, and the port at its other end."""


class Ways(NamedTuple):
    """The cases of where some ports of a node lead."""

    split: Splitter
    grids: list[Grid]
    """For each case, a grid that can follow just these ports."""


class Chooser:
    def __init__(self, labelings: Labelings) -> None:
        self.labelings = labelings
        self.grid = _OpenGrid(self) if labelings.options else labelings.grid
        """To be read only within `cases`."""
        self.unconstrained = labelings.where({})
        self._narrowed: dict[Node, list[str]] = {}
        self._untried: list[dict[Node, list[str]]] = []
        self._exits: dict[tuple[Node, frozenset[Port]], Ways] = {}

    def ways_out(self, node: Node, ports: frozenset[Port]) -> Ways:
        if (node, ports) not in self._exits:
            cases = self.cases(lambda: {port: self.grid.follow(node, port) for port in ports})
            split = self.labelings.splitter([case for case, _ in cases])
            self._exits[node, ports] = Ways(split, [_OneNode(exits) for _, exits in cases])
        return self._exits[node, ports]

    def cases(self, question: Callable[[], Answer]) -> list[tuple[LabelingSet, Answer]]:
        """Ask once for each way that the ports it reads can be. The cases split all labelings."""
        found = []
        self._untried = [{}]
        while self._untried:
            narrowed = self._narrowed = self._untried.pop()
            answer = question()
            case = self.labelings.where(narrowed) if narrowed else self.unconstrained
            if case:
                found.append((case, answer))
        return found

    def read(self, node: Node, feature: Callable[[str], Feature]) -> Feature:
        """Decide one feature of a node's port order, and leave the rest of it open."""
        groups: dict[Feature, list[str]] = {}
        for order in self._narrowed.get(node) or self.labelings.options[node]:
            groups.setdefault(feature(order), []).append(order)
        first, *others = groups
        self._untried += [{**self._narrowed, node: groups[other]} for other in others]
        self._narrowed[node] = groups[first]
        return first


class _OneNode(Grid):
    _exits: Exits

    def __init__(self, exits: Exits) -> None:
        object.__setattr__(self, "_exits", exits)

    def follow(self, node: Node, port: Port) -> tuple[Node, Port]:
        return self._exits[port]


class _OpenGrid(Grid):
    _chooser: Chooser

    def __init__(self, chooser: Chooser) -> None:
        object.__setattr__(self, "width", chooser.labelings.grid.width)
        object.__setattr__(self, "height", chooser.labelings.grid.height)
        object.__setattr__(self, "_chooser", chooser)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grid) and self.ports == other.ports

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(Grid(self.width, self.height, self.ports))

    @property
    def ports(self) -> tuple[tuple[str, ...], ...]:
        columns = range(self.width)
        return tuple(tuple(self.directions((x, y)) for x in columns) for y in range(self.height))

    def directions(self, node: Node) -> str:
        return self._chooser.read((node[0], node[1]), str)

    def degree(self, node: Node) -> int:
        return self._chooser.labelings.grid.degree(node)

    def follow(self, node: Node, port: Port) -> tuple[Node, Port]:
        x, y = node
        direction = self._chooser.read((x, y), lambda order: order[port - 1])
        dx, dy = OFFSET[direction]
        there = (x + dx, y + dy)
        return there, self._chooser.read(there, lambda order: order.index(OPPOSITE[direction]) + 1)
