"""Boolean circuits, and values that are one of a few cases, each under its own bit."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from itertools import combinations, product
from operator import and_
from typing import Any

from smt_models.trusted.values import Constructor

Bit = int
"""The number of an input or of an and-gate; negative for its negation."""
YES, NO = 1, -1
Number = dict[int, Bit]
Data = dict[Constructor, tuple[Bit, tuple[Any, ...]]]
"""For each constructor, whether it made the value, and if so from which fields."""
Value = Any
"""A Bit, a Number or Data. None is what the logic leaves open, such as a field of the wrong class.
Python reads no such value without a fault, so any may take its place."""


@cache
def exactly(number: int) -> Number:
    return {number: YES}


class Circuit:
    """Knows the value of every bit in some sample runs, as the binary digits of an integer."""

    def __init__(self, sample_count: int) -> None:
        self.inputs: list[Bit] = []
        self.required: list[Bit] = []
        self.unseen: list[Bit] = []
        """The cases that were cut. The circuit is exact up to the first of them that occurs."""
        self._gates: dict[frozenset[Bit], Bit] = {}
        self._samples = [0, (1 << sample_count) - 1]

    def _new(self, samples: int) -> Bit:
        self._samples.append(samples)
        return len(self._samples) - 1

    def samples(self, bit: Bit) -> int:
        return self._samples[bit] if bit > 0 else self._samples[YES] ^ self._samples[-bit]

    def unknown(self, numbers: Sequence[int], samples: Sequence[int]) -> Number:
        """Any one of the numbers."""
        if len(numbers) == 1:
            return exactly(numbers[0])
        digits = dict.fromkeys(numbers, 0)
        for place, number in enumerate(samples):
            digits[number] |= 1 << place
        cases = {number: self._new(digits[number]) for number in numbers}
        self.inputs += cases.values()
        self.required.append(self.some(cases.values()))
        self.required += [-self.every(pair) for pair in combinations(cases.values(), 2)]
        return cases

    def every(self, bits: Iterable[Bit]) -> Bit:
        parts: set[Bit] = set()
        for bit in bits:
            if bit == NO or -bit in parts:
                return NO
            if bit != YES:
                parts.add(bit)
        if len(parts) < 2:
            return next(iter(parts), YES)
        if (gate := frozenset(parts)) not in self._gates:
            self._gates[gate] = self._new(reduce(and_, map(self.samples, gate)))
        return self._gates[gate]

    def some(self, bits: Iterable[Bit]) -> Bit:
        return -self.every(-bit for bit in bits)

    def select(self, cases: Iterable[tuple[Bit, Value]]) -> Value:
        """The value whose bit is set. At most one may be, and with none the result is open."""
        possible = [(bit, value) for bit, value in cases if bit != NO and value is not None]
        first = possible[0][1] if possible else None
        if all(value == first for _, value in possible):
            return first
        if isinstance(first, int):
            return self.some(map(self.every, possible))
        shares = defaultdict(list)
        for bit, value in possible:
            for key, share in value.items():
                shares[key].append((bit, share))
        if isinstance(next(iter(shares)), int):
            return self.number({n: self.some(map(self.every, ways)) for n, ways in shares.items()})
        return self.data({maker: self._merged(ways) for maker, ways in shares.items()})

    def _merged(self, ways: Sequence[tuple[Bit, Any]]) -> tuple[Bit, tuple[Value, ...]]:
        bits = [bit for bit, _ in ways]
        columns = zip(*(fields for _, (_, fields) in ways), strict=True)
        made = self.some(self.every((bit, own)) for bit, (own, _) in ways)
        return made, tuple(self.select(zip(bits, column, strict=True)) for column in columns)

    def number(self, cases: Number) -> Number | None:
        left = {number: bit for number, bit in cases.items() if bit != NO}
        return exactly(*left) if len(left) == 1 else left or None

    def data(self, cases: Data) -> Data | None:
        left = {maker: case for maker, case in cases.items() if case[0] != NO}
        only = len(left) == 1
        return {m: (YES if only else bit, fields) for m, (bit, fields) in left.items()} or None

    def lifted(self, function: Callable[..., Value], numbers: Sequence[Number | None]) -> Value:
        """A function of plain integers, applied to every combination of cases."""
        choices = product(*((number or {}).items() for number in numbers))
        return self.select(
            (self.every(bit for _, bit in chosen), function(*(number for number, _ in chosen)))
            for chosen in choices
        )

    def equal(self, one: Value, other: Value) -> Bit:
        if one is None or other is None:
            return NO
        if one == other:
            return YES
        if isinstance(one, int):
            return self.some([self.every((one, other)), self.every((-one, -other))])
        return self.some(self._alike(one[key], other[key]) for key in one if key in other)

    def _alike(self, one: Any, other: Any) -> Bit:
        if isinstance(one, int):
            return self.every((one, other))
        return self.every((one[0], other[0], *map(self.equal, one[1], other[1])))

    def narrowed(self, value: Value, given: Bit) -> Value:
        """Without the cases that no sample shows where `given` holds. A query must rule them out.

        Fields are kept apart, so most cases are impossible, and each would breed more.
        """
        if value is None:
            return None
        if isinstance(value, int):
            return NO if self._cut(given, value) else YES if self._cut(given, -value) else value
        if isinstance(next(iter(value)), int):
            return self.number({n: bit for n, bit in value.items() if not self._cut(given, bit)})
        kept: Data = {}
        for maker, (bit, fields) in value.items():
            if not self._cut(given, bit):
                inside = self.every((given, bit))
                kept[maker] = bit, tuple(self.narrowed(field, inside) for field in fields)
        return self.data(kept)

    def _cut(self, given: Bit, bit: Bit) -> bool:
        if self.samples(given) & self.samples(bit):
            return False
        self.unseen.append(self.every((given, bit)))
        return True

    def script(self, *bits: Bit) -> str:
        """SMT-LIB that asks whether these bits and the required ones can all be set."""
        asserted = (*self.required, *bits)
        needed, lines = set(map(abs, asserted)), []
        for parts, gate in reversed(self._gates.items()):
            if gate in needed:
                needed.update(map(abs, parts))
                body = " ".join(map(spelled, sorted(parts)))
                lines.append(f"(define-fun {spelled(gate)} () Bool (and {body}))")
        declared = [f"(declare-const {spelled(bit)} Bool)" for bit in self.inputs]
        asserts = [f"(assert {spelled(bit)})" for bit in asserted]
        return "\n".join(
            ["(set-logic QF_UF)", *declared, *lines[::-1], *asserts, "(check-sat)", ""]
        )


def spelled(bit: Bit) -> str:
    if abs(bit) == YES:
        return "true" if bit == YES else "false"
    return f"b{bit}" if bit > 0 else f"(not b{-bit})"
