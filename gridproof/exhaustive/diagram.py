"""Sets of labelings, however many there are: a decision diagram with one level for each node."""

import json
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache, reduce

from gridproof.exhaustive.labelings import EMPTY, Family, Labelings, LabelingSet, Splitter
from reference.grid import Grid, Node, relabeled

_ALL = 1
_REMEMBERED, _REMEMBERED_SPLITS = 2_000_000, 20_000


class Diagram(Labelings):
    """A set is the number of a vertex."""

    def __init__(self, grid: Grid, families: Sequence[Family]) -> None:
        super().__init__(grid, families)
        # Nodes with many neighbours go on top: once they are fixed, the rest hardly interact.
        self._nodes = sorted(self.options, key=lambda node: -len(self.options[node]))
        self._level = [len(self._nodes)] * 2
        self._children: list[tuple[LabelingSet, ...]] = [(), ()]
        self._vertices: dict[tuple[int, tuple[LabelingSet, ...]], LabelingSet] = {}
        self._meets: dict[tuple[LabelingSet, LabelingSet], LabelingSet] = {}
        self._joins: dict[tuple[LabelingSet, LabelingSet], LabelingSet] = {}
        self.everything = reduce(self.join, map(self.where, families))

    def where(self, allowed: Mapping[Node, Collection[str]]) -> LabelingSet:
        below = _ALL
        for level, node in reversed(list(enumerate(self._nodes))):
            if node in allowed:
                children = [below if o in allowed[node] else EMPTY for o in self.options[node]]
                below = self._vertex(level, tuple(children))
        return below

    def meet(self, first: LabelingSet, second: LabelingSet) -> LabelingSet:
        if first > second:
            first, second = second, first
        if first <= _ALL or first == second:
            return second if first else EMPTY
        found = self._meets.get((first, second))
        if found is None:
            level, left, right = self._aligned(first, second)
            found = self._vertex(level, tuple(map(self.meet, left, right)))
            self._meets[first, second] = found
        return found

    def join(self, first: LabelingSet, second: LabelingSet) -> LabelingSet:
        if first > second:
            first, second = second, first
        if first <= _ALL or first == second:
            return first or second
        found = self._joins.get((first, second))
        if found is None:
            level, left, right = self._aligned(first, second)
            found = self._vertex(level, tuple(map(self.join, left, right)))
            self._joins[first, second] = found
        return found

    def example(self, labelings: LabelingSet) -> Grid:
        chosen = {node: options[0] for node, options in self.options.items()}
        while labelings != _ALL:
            node, children = self._nodes[self._level[labelings]], self._children[labelings]
            index = next(index for index, child in enumerate(children) if child != EMPTY)
            chosen[node], labelings = self.options[node][index], children[index]
        return relabeled(self.grid, chosen)

    def written(self, labelings: LabelingSet) -> str:
        """The set's number, after its vertices. They are numbered from 2, children first."""
        numbers, rows = {EMPTY: EMPTY, _ALL: _ALL}, []

        def number(vertex: LabelingSet) -> int:
            if vertex not in numbers:
                rows.append([self._level[vertex], *map(number, self._children[vertex])])
                numbers[vertex] = len(numbers)
            return numbers[vertex]

        return json.dumps([rows, number(labelings)])

    def read(self, text: str) -> LabelingSet:
        (rows, root), vertices = json.loads(text), [EMPTY, _ALL]
        for level, *children in rows:
            vertices.append(self._vertex(level, tuple([vertices[child] for child in children])))
        return vertices[int(root)]

    def splitter(self, cases: Sequence[LabelingSet]) -> Splitter:
        # Many states have the same set.
        return lru_cache(_REMEMBERED_SPLITS)(super().splitter(cases))

    def _aligned(
        self, first: LabelingSet, second: LabelingSet
    ) -> tuple[int, tuple[LabelingSet, ...], tuple[LabelingSet, ...]]:
        if len(self._meets) + len(self._joins) > _REMEMBERED:
            self._meets.clear()
            self._joins.clear()
        upper, lower = self._level[first], self._level[second]
        left, right = self._children[first], self._children[second]
        if upper < lower:
            return upper, left, (second,) * len(left)
        if lower < upper:
            return lower, (first,) * len(right), right
        return upper, left, right

    def _vertex(self, level: int, children: tuple[LabelingSet, ...]) -> LabelingSet:
        if children.count(children[0]) == len(children):
            return children[0]
        vertex = self._vertices.setdefault((level, children), len(self._children))
        if vertex == len(self._children):
            self._level.append(level)
            self._children.append(children)
        return vertex
