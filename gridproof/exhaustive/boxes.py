"""Sets of labelings rounded up to boxes: the port orders left for each node, on its own.

A union forgets how the nodes' orders go together, so a search over boxes covers every real run
and some that no labeling gives. If it finds nothing, there is nothing; a find means little.
"""

from collections.abc import Collection, Mapping, Sequence

from gridproof.exhaustive.labelings import EMPTY, Family, Labelings, LabelingSet
from reference.grid import Grid, Node


class Boxes(Labelings):
    """A set is one box for each family, as bits: a field for each node, then a spare bit."""

    def __init__(self, grid: Grid, families: Sequence[Family]) -> None:
        super().__init__(grid, families)
        self._bits = {node: dict.fromkeys(orders, 0) for node, orders in self.options.items()}
        self._boxes: list[tuple[int, int]] = []
        bit = 1
        for family in families:
            full = spare = 0
            for node, orders in family.items():
                for order in orders:
                    self._bits[node][order] |= bit
                    full, bit = full | bit, bit << 1
                spare, bit = spare | bit, bit << 1
            self._boxes.append((full, spare))
        self.everything = sum(full for full, _ in self._boxes)

    def where(self, allowed: Mapping[Node, Collection[str]]) -> LabelingSet:
        barred = sum(
            bits
            for node, orders in allowed.items()
            for order, bits in self._bits[node].items()
            if order not in orders
        )
        return self.meet(self.everything, ~barred)

    def meet(self, first: LabelingSet, second: LabelingSet) -> LabelingSet:
        both, found = first & second, EMPTY
        for full, spare in self._boxes:
            box = both & full
            # Adding a full field carries into its spare bit unless the field was empty.
            if (box + full) & spare == spare:
                found |= box
        return found

    def join(self, first: LabelingSet, second: LabelingSet) -> LabelingSet:
        return first | second
