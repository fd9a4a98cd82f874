"""Placements of robots 1 to k, one for each class under the grid's symmetries."""

from collections.abc import Iterator, Sequence
from itertools import product

from reference.grid import Grid, Node

Placement = tuple[Node, ...]
"""The starting nodes, in the order of the robots' IDs."""


class Placements:
    def __init__(
        self, grid: Grid, symmetric: bool, nodes: Sequence[Node] | None = None, heap: bool = False
    ) -> None:
        """`nodes` are where robots may start. The symmetries must map them to themselves."""
        self._heap = heap
        self.nodes = grid.nodes() if nodes is None else nodes
        self._symmetries = symmetries(grid) if symmetric else [{n: n for n in self.nodes}]

    def classes(self, robots: int, prefix: Placement = ()) -> Iterator[Placement]:
        """The least member of each class, if it begins with `prefix`.

        A beginning of a least member is itself least, so prefixes can be taken from here too.
        """
        members = (prefix + rest for rest in product(self.nodes, repeat=robots - len(prefix)))
        if self._heap and robots:
            members = ((node,) * robots for node in prefix[:1] or self.nodes)
        return (placement for placement in members if placement == min(self.images(placement)))

    def count_classes(self, robots: int) -> int:
        """By Burnside's lemma."""
        fixed = [sum(node == s[node] for node in self.nodes) for s in self._symmetries]
        choices = min(robots, 1) if self._heap else robots
        return int(sum(count**choices for count in fixed)) // len(fixed)

    def images(self, placement: Placement) -> set[Placement]:
        return {tuple(symmetry[node] for node in placement) for symmetry in self._symmetries}


def name_of(robots: int, prefix: Placement, symmetric: bool) -> str:
    """Of the placements that begin alike. Checkpoints store it, so it must keep its meaning."""
    return f"{robots} from {[list(node) for node in prefix]}{' and images' * symmetric}"


def symmetries(grid: Grid) -> list[dict[Node, Node]]:
    """The four of a rectangle, or the eight of a square."""
    right, bottom = grid.width - 1, grid.height - 1
    found = [
        {(x, y): (right - x if across else x, bottom - y if down else y) for x, y in grid.nodes()}
        for across, down in product((False, True), repeat=2)
    ]
    if grid.width == grid.height:
        found += [{node: (y, x) for node, (x, y) in mirror.items()} for mirror in found]
    return found
