"""Sets of labelings when there are few in all: one bit for each."""

from collections.abc import Collection, Mapping, Sequence
from itertools import product
from operator import and_, or_

from gridproof.exhaustive.labelings import EMPTY, Family, Labelings, LabelingSet
from reference.grid import Grid, Node, relabeled

MAX_LABELINGS = 2**14


class Bitsets(Labelings):
    meet = staticmethod(and_)
    join = staticmethod(or_)

    def __init__(self, grid: Grid, families: Sequence[Family]) -> None:
        super().__init__(grid, families)
        self._members = [orders for family in families for orders in product(*family.values())]
        self._having = {node: dict.fromkeys(orders, EMPTY) for node, orders in self.options.items()}
        for index, orders in enumerate(self._members):
            for having, order in zip(self._having.values(), orders, strict=True):
                having[order] |= 1 << index
        self.everything = (1 << len(self._members)) - 1

    def where(self, allowed: Mapping[Node, Collection[str]]) -> LabelingSet:
        found = self.everything
        for node, orders in allowed.items():
            found &= sum(self._having[node][order] for order in orders)
        return found

    def example(self, labelings: LabelingSet) -> Grid:
        orders = self._members[(labelings & -labelings).bit_length() - 1]
        return relabeled(self.grid, dict(zip(self.options, orders, strict=True)))

    def written(self, labelings: LabelingSet) -> str:
        return f"{labelings:x}"

    def read(self, text: str) -> LabelingSet:
        return int(text, 16)
