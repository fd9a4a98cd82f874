"""A party of any size, for code that only counts and slices its IDs."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import z3

from reference import model
from reference.parts import team
from reference.unoriented import column, corners
from smt_models.symbolic import number, require, shadowed, term_of


class Crowd:
    """The robots of ranks `first` to `first + size - 1`. A rank stands for the ID."""

    def __init__(self, size: z3.ArithRef, first: z3.ArithRef | int = 1) -> None:
        self.size, self.first = size, term_of(first)

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice):
            require(0 <= index < number(self.size))
            return number(self.first + term_of(index))
        require(index.step is None)
        start = z3.IntVal(0) if index.start is None else self._bound(index.start)
        stop = self.size if index.stop is None else self._bound(index.stop)
        return Crowd(z3.If(stop > start, stop - start, 0), self.first + start)

    def __bool__(self) -> bool:
        return bool(number(self.size) > 0)

    def __iter__(self) -> Iterator[int]:
        raise ValueError("a crowd of unknown size cannot be listed")

    def _bound(self, index: object) -> z3.ArithRef:
        place, size = term_of(index), self.size
        from_the_end = z3.If(place + size < 0, 0, place + size)
        return z3.If(place < 0, from_the_end, z3.If(place > size, size, place))


def crowd(size: z3.ArithRef) -> Any:
    """A `Crowd`, typed so that it can be passed where the interpreter expects IDs."""
    return Crowd(size)


def as_crowd(ids: object) -> Crowd:
    if not isinstance(ids, Crowd):
        raise ValueError("these robots are not a part of the crowd")
    return ids


@contextmanager
def counting_crowds() -> Iterator[None]:
    """Let `len` and `tuple` accept a crowd, in the modules that are handed one."""

    def size_of(items: Any) -> Any:
        return number(items.size) if isinstance(items, Crowd) else len(items)

    def kept(items: Any) -> Any:
        return items if isinstance(items, Crowd) else tuple(items)

    with shadowed([column, corners, team], len=size_of), shadowed([model], tuple=kept):
        yield
