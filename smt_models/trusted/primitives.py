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
            len: lambda items: _length(self.term(items, LIST), UNROLLED),
            min: lambda a, b, *more: reduce(
                lambda x, y: choice(x <= y, x, y), self.ordered(a, b, *more)
            ),
            max: lambda a, b, *more: reduce(
                lambda x, y: choice(x <= y, y, x), self.ordered(a, b, *more)
            ),
            range: self._range,
            frozenset: lambda: frozenset(),
            attrs.evolve: self._evolve,
            rule.has_bit: self._has_bit,
            rule.bits_where: lambda count, test: self._which(self._range(count), test).mask,
        }
        self.folds = {
            sum: lambda numbers, item: self._sum(numbers, item).size,
            any: lambda numbers, test: self._which(numbers, test).anyone,
            all: lambda numbers, test: ~self._which(numbers, test, passing=False).anyone,
        }

    def _is_instance(self, value: Value, kinds: Value) -> Term:
        return some(*(self.is_a(value, k) for k in (kinds if isinstance(kinds, list) else [kinds])))

    def _evolve(self, value: Value, /, **changes: Value) -> Value:
        whole = self.opened(value)
        return self.call(whole.kind, **whole.fields | changes)

    def _range(self, first: Value, second: Value = None) -> Span:
        start, stop = (term_of(0), first) if second is None else (first, second)
        self.require(self.term(start, INT) >= 0)
        return Span(self.term(start, INT), self.term(stop, INT))

    def _has_bit(self, bits: Value, number: Value) -> Term:
        self.require(self.term(number, INT) >= 0)
        return has_bit(self.term(bits, INT), self.term(number, INT))

    def for_each(self, member: Term, bound: Term, among: Term, work: Callable[[], Value]) -> Value:
        """Translate `work` for any one member. It is a fault if it faults for some member."""
        outer = self.conditions, self.faults
        self.conditions, self.faults = [], []
        with self.given(among):
            result, faulty = work(), some(*self.faults)
        self.conditions, self.faults = outer
        if faulty is not FALSE:
            self.require(~self.noted(("fault",), member, series(member, bound, faulty)).anyone)
        return result

    def noted(self, label: tuple[str, ...], member: Term, answer: Series) -> Series:
        self.questions.append(Question((*self.callers, *label), member, answer))
        return answer

    def _which(self, span: Span, test: Function, passing: bool = True) -> Series:
        n = variable("number")
        passes = self.for_each(n, span.stop, n >= span.start, lambda: self.truth(test.call(n)))
        chosen = every(n >= span.start, passes if passing else ~passes)
        return self.noted(("which",), n, series(n, span.stop, chosen))

    def _sum(self, span: Span, item: Function) -> Series:
        n = variable("number")
        added = self.for_each(n, span.stop, n >= span.start, lambda: self.term(item.call(n), INT))
        return self.noted(("sum",), n, series(n, span.stop, choice(n >= span.start, added, 0)))

    def company(
        self,
        asker: Term,
        present: Callable[[Term], Term],
        robot: Callable[[Term], Record],
        tie_break: Callable[[Term], Term],
    ) -> dict[str, Value]:
        """The methods of `Here`. `present` says who is on the node, and `robot` what it shows."""

        def those(kind: str, who: Function, key: Callable[[Term], Value] = lambda _: ()) -> Series:
            other = variable("other", ID)
            here = present(other)
            picked = every(
                here,
                self.for_each(
                    other, ID_LIMIT, here, lambda: self.term(who.call(robot(other)), BOOL)
                ),
            )
            keys = self.for_each(
                other, ID_LIMIT, picked, lambda: [self.ordered(k)[0] for k in key(other)]
            )
            return self.noted((kind, who.name), other, series(other, ID_LIMIT, picked, keys))

        def least_id(who: Function) -> Term:
            self.require((group := those("least_id", who)).anyone)
            return group.first

        def first(who: Function, key: Function | None = None) -> Record:
            lowest = least_id(who)
            return robot(those("first", who, lambda r: key.call(robot(r))).first if key else lowest)

        def one_of(who: Function) -> Record:
            least_id(who)
            return robot(those("one_of", who, lambda r: (tie_break(r),)).first)

        def dealt_to(shares: Span, size: Function, who: Function) -> Value:
            rank, dealt, n = (
                those("rank", who).below(asker),
                self._sum(shares, size),
                variable("share"),
            )
            covers = every(n >= shares.start, rank < dealt.below(n + 1))
            mine = self.noted(("dealt_to",), n, series(n, shares.stop, covers))
            return self.merged(mine.anyone, mine.first, NONE)

        methods: dict[str, Callable[..., Value]] = {
            "anyone": lambda who: those("anyone", who).anyone,
            "has": lambda robot, who: those("has", who).has(self.term(robot, ID)),
            "count": lambda who: those("count", who).size,
            "rank": lambda who: those("rank", who).below(asker),
            "among_lowest": lambda many, who: (
                those("rank", who).below(asker) < self.term(many, INT)
            ),
            **{method.__name__: method for method in (least_id, first, one_of, dealt_to)},
        }
        return {name: Function(name, method) for name, method in methods.items()}


def _length(items: Term, depth: int) -> Term:
    return (
        choice(PUSH.made(items), _length(tail(items), depth - 1) + 1, 0) if depth else length(items)
    )
