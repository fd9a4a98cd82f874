"""Reading a robot's memory from outside: its size in bits, and the name of its role."""

import dataclasses
import re
from collections.abc import Callable, Iterable
from enum import Enum
from functools import cache
from operator import attrgetter

import attrs

from reference.model import Memory, RobotId

TAG_BITS = 5
"""For the class of a record: no built-in algorithm has more than 32."""

_REMEMBERED = 4096
_COLLECTIONS = (tuple, frozenset)
_Reader = Callable[[object], Iterable[object]]


class Encoded(str):
    """A memory from a program in another language: its text, and what was read from it."""

    __slots__ = ("bits", "role")
    bits: int
    role: str

    def __repr__(self) -> str:
        return str(self)


class MemoryMeter:
    """Counts the bits needed to write a memory down, in a run with `robots` robots."""

    def __init__(self, robots: int) -> None:
        # IDs are only compared, so k of them fit in 1..k, as the paper's O(log k) assumes.
        self.id_bits = robots.bit_length()
        # A new memory shares most of its parts with the one before, so they are counted once.
        # Each entry keeps its value alive, or the identity could be reused.
        self._counted: dict[int, tuple[object, int]] = {}

    def held(self, memory: Memory) -> int:
        """A robot's ID and memory. The model supplies the round, the entry port and the sides."""
        known = self._counted.get(id(memory))
        return self.id_bits + (known[1] if known else self._count(memory))

    def bits(self, value: object) -> int:
        return self._total((value,))

    def _total(self, values: Iterable[object]) -> int:
        total, counted = 0, self._counted
        for value in values:
            if type(value) is int:
                total += value.bit_length() if value > 0 else value.bit_length() + 1
            elif value is None or value is True or value is False:
                total += 1
            elif known := counted.get(id(value)):
                total += known[1]
            else:
                total += self._count(value)
        return total

    def _count(self, value: object) -> int:
        if read_fields := _reader_of(value.__class__):
            bits = TAG_BITS + self._total(read_fields(value))
        elif isinstance(value, _COLLECTIONS):
            # One more bit an item, and one at the end, mark the length.
            bits = 1 + len(value) + self._total(value)
        else:
            bits = self._scalar(value)
        if len(self._counted) >= _REMEMBERED:
            self._counted.clear()
        self._counted[id(value)] = (value, bits)
        return bits

    def _scalar(self, value: object) -> int:
        if value is None or type(value) in (int, bool):
            return self._total((value,))
        match value:
            case RobotId():
                return self.id_bits
            case Enum():
                return max(1, (len(type(value)) - 1).bit_length())
            case int():
                return self.bits(int(value))
            case float():
                return 64
            case Encoded():
                return value.bits
            case str() | bytes():
                return 8 * len(value)
        raise TypeError(
            f"a robot's memory cannot hold a {type(value).__name__}: use None, numbers, strings,"
            " enums, tuples, frozensets, or frozen attrs classes or dataclasses of these"
        )


def _field_names(kind: type) -> tuple[str, ...] | None:
    if attrs.has(kind):
        return tuple(field.name for field in attrs.fields(kind))
    if dataclasses.is_dataclass(kind):
        return tuple(field.name for field in dataclasses.fields(kind))
    return None


field_names: Callable[[type], tuple[str, ...] | None] = cache(_field_names)
"""The fields of a record class; None for any other class."""


def _reader(kind: type) -> _Reader | None:
    names = field_names(kind)
    if names is None:
        return None
    if len(names) > 1:
        return attrgetter(*names)
    return lambda record: [getattr(record, name) for name in names]


_reader_of: Callable[[type], _Reader | None] = cache(_reader)


def role_of(memory: Memory, halted: bool = False) -> str:
    """A short name for what a robot is doing. A boundary walker is named for its errand."""
    if halted:
        return "settled"
    if memory is None:
        return "starting"
    if type(memory) is Encoded:
        return memory.role
    return _spelled(type(getattr(memory, "errand", memory)).__name__)


@cache
def _spelled(class_name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "-", class_name).lower()
