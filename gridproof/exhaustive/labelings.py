"""The port labelings that a search ranges over, and what it needs to do with sets of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import permutations
from math import prod

from reference.grid import Grid, Node, directions_at

LabelingSet = int
"""Equal sets are equal numbers."""

EMPTY = 0

Family = Mapping[Node, Sequence[str]]
"""The labelings in which each of these nodes has one of the listed port orders."""

Splitter = Callable[[LabelingSet], list[tuple[LabelingSet, int]]]
"""Gives a set's part in each of some cases, with the case's index. Empty parts are left out."""

AS_GIVEN: tuple[Family, ...] = ({},)


class Labelings(ABC):
    """The union of some families, all over the same nodes. Other nodes are as in `grid`."""

    everything: LabelingSet

    def __init__(self, grid: Grid, families: Sequence[Family]) -> None:
        self.grid = grid
        self.options = {
            node: tuple(dict.fromkeys(order for family in families for order in family[node]))
            for node in families[0]
        }

    @abstractmethod
    def where(self, allowed: Mapping[Node, Collection[str]]) -> LabelingSet:
        """The labelings that give each of these nodes one of its allowed port orders."""

    @abstractmethod
    def meet(self, first: LabelingSet, second: LabelingSet, /) -> LabelingSet:
        """The intersection."""

    @abstractmethod
    def join(self, first: LabelingSet, second: LabelingSet, /) -> LabelingSet:
        """The union."""

    @abstractmethod
    def example(self, labelings: LabelingSet) -> Grid:
        """A member, which leans to the paper's port order."""

    @abstractmethod
    def written(self, labelings: LabelingSet) -> str:
        """A text that means this set in any process."""

    @abstractmethod
    def read(self, text: str) -> LabelingSet: ...

    def splitter(self, cases: Sequence[LabelingSet]) -> Splitter:
        """The cases must be disjoint."""
        meet = self.meet

        def split(labelings: LabelingSet) -> list[tuple[LabelingSet, int]]:
            parts = []
            for index, case in enumerate(cases):
                if part := meet(labelings, case):
                    parts.append((part, index))
                    if part == labelings:
                        break
            return parts

        return split


def every_labeling(grid: Grid, oriented: bool) -> tuple[Family, ...]:
    """Disjoint families: all labelings of a grid of this size, or all the oriented ones."""
    standard = {node: directions_at(grid.width, grid.height, node) for node in grid.nodes()}
    if not oriented:
        return ({node: list(map("".join, permutations(d))) for node, d in standard.items()},)
    # On corners alone, the two turning senses cannot be told apart.
    senses = (1, -1) if grid.sides.long > 2 else (1,)
    return tuple({node: _rotations(d[::sense]) for node, d in standard.items()} for sense in senses)


def count_labelings(families: Sequence[Family]) -> int:
    return sum(prod(map(len, family.values())) for family in families)


def _rotations(order: str) -> list[str]:
    return [order[first:] + order[:first] for first in range(len(order))]
