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
_FEW_ITEMS, _FEW_BITS = 4, 28
"""A part this small is counted again sooner than it is remembered."""
_COLLECTIONS = (tuple, frozenset)
_Reader = Callable[[object], Iterable[object]]


class Encoded(str):
    """A memory from a program in another language: its text, and what was read from it."""

    __slots__ = ("bits", "role")
    bits: int
    role: str

    def __repr__(self) -> str:
        return str(self)


def bits_of(value: object, id_bits: int) -> int:
    """The bits needed to write a value down. This is the definition."""
    if (names := field_names(value.__class__)) is not None:
        return TAG_BITS + sum(bits_of(getattr(value, name), id_bits) for name in names)
    match value:
        case tuple() | frozenset():
            # One more bit an item, and one at the end, mark the length.
            return 1 + sum(1 + bits_of(item, id_bits) for item in value)
        case None | True | False:
            return 1
        case RobotId():
            return id_bits
        case Enum():
            return max(1, (len(type(value)) - 1).bit_length())
        case int():
            return int(value).bit_length() + (0 if int(value) > 0 else 1)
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


class MemoryMeter:
    """Counts as `bits_of` does, but quickly, in a run with `robots` robots."""

    def __init__(self, robots: int) -> None:
        # IDs are only compared, so k of them fit in 1..k, as the paper's O(log k) assumes.
        self.id_bits = robots.bit_length()
        # A new memory shares most of its parts with the one before, so they are counted once.
        # Each entry keeps its value alive, or the identity could be reused.
        self._counted: dict[int, tuple[int, object]] = {}

    def held(self, memory: Memory) -> int:
        """A robot's ID and memory. The model supplies the round, the entry port and the sides."""
        return self.id_bits + self.bits(memory)

    def bits(self, value: object) -> int:
        read_fields = _READERS[type(value)]
        if read_fields is None:
            return self._remembered(value)
        total = TAG_BITS
        for part in read_fields(value):
            if type(part) is int:
                total += part.bit_length() if part > 0 else part.bit_length() + 1
            elif part is None or part is True or part is False:
                total += 1
            elif type(part) is tuple and len(part) <= _FEW_ITEMS:
                total += 1
                for item in part:
                    if type(item) is int and item > 0:
                        total += 1 + item.bit_length()
                    else:
                        total += 1 + self._remembered(item)
            elif known := self._counted.get(id(part)):
                total += known[0]
            elif (bits := self.bits(part)) > _FEW_BITS:
                total += self._kept(part, bits)
            else:
                total += bits
        return total

    def _remembered(self, value: object) -> int:
        counted = self._counted
        if known := counted.get(id(value)):
            return known[0]
        if _READERS[type(value)]:
            return self._kept(value, self.bits(value))
        if not isinstance(value, _COLLECTIONS):
            return self._kept(value, bits_of(value, self.id_bits))
        total = 1 + len(value)
        for item in value:
            if type(item) is int and item > 0:
                total += item.bit_length()
            else:
                known = counted.get(id(item))
                total += known[0] if known else self._remembered(item)
        return self._kept(value, total)

    def _kept(self, value: object, bits: int) -> int:
        if len(self._counted) >= _REMEMBERED:
            self._counted.clear()
        self._counted[id(value)] = (bits, value)
        return bits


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
    return (lambda record: (getattr(record, names[0]),)) if names else lambda record: ()


class _Readers(dict[type, _Reader | None]):
    def __missing__(self, kind: type) -> _Reader | None:
        return self.setdefault(kind, _reader(kind))


_READERS = _Readers()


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
