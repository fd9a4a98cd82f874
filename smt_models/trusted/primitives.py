"""The meaning of the builtins that a rule may call, and of the questions of `reference.rule`."""

from collections.abc import Callable
from functools import reduce

import attrs
from attrs import frozen

from reference import rule
from smt_models.trusted.counting import ID_LIMIT, Series, has_bit, length, series
from smt_models.trusted.symbolic import Function, Record, Span, Value
from smt_models.trusted.terms import (
    BOOL,
    FALSE,
    ID,
    INT,
    Term,
    choice,
    every,
    some,
    term_of,
    variable,
)
from smt_models.trusted.translator import Translator
from smt_models.trusted.values import LIST, NONE, PUSH, tail

UNROLLED = 5
"""Lengths up to this are spelled out, so that a query needs no fact about them."""


@frozen(eq=False)
class Question:
    """A set or a sum that the code asked for. It is kept so that a proof can speak of it."""

    path: tuple[str, ...]
    """The functions on the way to it, then the kind of question, then whom it is about."""
    member: Term
    answer: Series


class Interpreter(Translator):
    def __init__(self) -> None:
        super().__init__()
        self.questions: list[Question] = []
        self.primitives = {
            isinstance: self._is_instance,
            len: lambda items, /: _length(self.term(items, LIST), UNROLLED),
            min: lambda a, b, /, *more: reduce(_lesser, self.ordered(a, b, *more)),
            max: lambda a, b, /, *more: reduce(_greater, self.ordered(a, b, *more)),
            range: self._range,
            frozenset: lambda: frozenset(),
            attrs.evolve: self._evolve,
            rule.has_bit: self._has_bit,
            rule.share_at: lambda place, shares, size: self._share_at(place, shares, size),
            rule.bits_where: lambda count, test: self._which(self._range(count), test).mask,
        }
        self.folds = {
            sum: lambda numbers, item: self._sum(numbers, item).size,
            any: lambda numbers, test: self._which(numbers, test).anyone,
            all: lambda numbers, test: ~self._which(numbers, test, passing=False).anyone,
        }

    def _is_instance(self, value: Value, kinds: Value, /) -> Term:
        return some(*(self.is_a(value, k) for k in (kinds if isinstance(kinds, list) else [kinds])))

    def _evolve(self, value: Value, /, **changes: Value) -> Value:
        whole = self.opened(value)
        kept = {field.name: whole.fields[field.name] for field in attrs.fields(whole.kind)}
        return self.call(whole.kind, **kept | changes)

    def _range(self, first: Value, second: Value = None, /) -> Span:
        start, stop = (term_of(0), first) if second is None else (first, second)
        self.require(self.term(start, INT) >= 0)
        return Span(self.term(start, INT), self.term(stop, INT))

    def _has_bit(self, bits: Value, number: Value) -> Term:
        self.require(self.term(number, INT) >= 0)
        return has_bit(self.term(bits, INT), self.term(number, INT))

    def for_each(
        self, member: Term, bound: Term, among: Term, work: Function, read: Callable[[Value], Value]
    ) -> Value:
        """Translate `work` for any one member. It is a fault if it faults for some member."""
        outer = self.conditions, self.faults
        self.conditions, self.faults = [], []
        with self.given(among):
            result, faulty = read(self.call(work, member)), some(*self.faults)
        self.conditions, self.faults = outer
        if faulty is not FALSE:
            self.require(~self.noted(("fault",), member, series(member, bound, faulty)).anyone)
        return result

    def noted(self, label: tuple[str, ...], member: Term, answer: Series) -> Series:
        self.questions.append(Question((*self.callers, *label), member, answer))
        return answer

    def _which(self, span: Span, test: Function, passing: bool = True) -> Series:
        n = variable("number")
        passes = self.for_each(n, span.stop, n >= span.start, test, self.truth)
        chosen = every(n >= span.start, passes if passing else ~passes)
        return self.noted(("which",), n, series(n, span.stop, chosen))

    def _sum(self, span: Span, item: Function) -> Series:
        n = variable("number")
        added = self.for_each(n, span.stop, n >= span.start, item, lambda v: self.term(v, INT))
        return self.noted(("sum",), n, series(n, span.stop, choice(n >= span.start, added, 0)))

    def _share_at(self, place: Value, shares: Span, size: Function) -> Value:
        dealt, n = self._sum(shares, size), variable("share")
        covers = every(n >= shares.start, self.term(place, INT) < dealt.below(n + 1))
        found = self.noted(("dealt_to",), n, series(n, shares.stop, covers))
        return self.merged(found.anyone, found.first, NONE)

    def _verdict(self, value: Value) -> Term:
        return self.term(value, BOOL)

    def _keys(self, value: Value) -> list[Term]:
        if not isinstance(value, tuple):
            raise TypeError("a key must be a tuple of fixed length")
        return [self.ordered(part)[0] for part in value]

    def company(
        self,
        asker: Term,
        present: Callable[[Term], Term],
        robot: Callable[[Term], Record],
        tie_break: Callable[[Term], Term],
    ) -> dict[str, Value]:
        """The methods of `Here`. `present` says who is on the node, and `robot` what it shows."""

        def of_robot(function: Function) -> Function:
            return Function("", lambda other: self.call(function, robot(other)))

        def those(kind: str, who: Function, key: Function | None = None) -> Series:
            other = variable("other", ID)
            here = present(other)
            picked = every(here, self.for_each(other, ID_LIMIT, here, of_robot(who), self._verdict))
            keys = self.for_each(other, ID_LIMIT, picked, key, self._keys) if key else ()
            return self.noted((kind, who.name), other, series(other, ID_LIMIT, picked, keys))

        def least_id(who: Function) -> Term:
            self.require((group := those("least_id", who)).anyone)
            return group.first

        def first(who: Function, key: Function | None = None) -> Record:
            lowest = least_id(who)
            return robot(lowest if key is None else those("first", who, of_robot(key)).first)

        def one_of(who: Function) -> Record:
            least_id(who)
            return robot(those("one_of", who, Function("", lambda r: (tie_break(r),))).first)

        def rank_among(who: Function) -> Term:
            return those("rank", who).below(asker)

        def dealt_to(shares: Span, size: Function, who: Function) -> Value:
            return self._share_at(rank_among(who), shares, size)

        methods: dict[str, Callable[..., Value]] = {
            "anyone": lambda who: those("anyone", who).anyone,
            "has": lambda robot, who: those("has", who).has(self.term(robot, ID)),
            "count": lambda who: those("count", who).size,
            "rank": rank_among,
            "among_lowest": lambda many, who: rank_among(who) < self.term(many, INT),
            **{method.__name__: method for method in (least_id, first, one_of, dealt_to)},
        }
        return {name: Function(name, method) for name, method in methods.items()}


def _lesser(a: Term, b: Term) -> Term:
    return choice(a <= b, a, b)


def _greater(a: Term, b: Term) -> Term:
    return choice(a <= b, b, a)


def _length(items: Term, depth: int) -> Term:
    if depth == 0:
        return length(items)
    return choice(PUSH.made(items), _length(tail(items), depth - 1) + 1, 0)
