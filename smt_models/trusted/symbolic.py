"""What a Python value is to the translator, and the operations on values.

A value is a term, a `Record`, a tuple or `Span` of values, a `Function`, or something that is
known outright: a class, a list of classes for `A | B`, a string, a frozenset of strings, or a dict
with strings as keys. An operation that could raise, or differ from Python's, notes the condition as
a fault. A term is Python's value only where there is no fault, and a theorem shows there is none.
"""

import ast
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from attrs import frozen

from smt_models.trusted.counting import quotient, times
from smt_models.trusted.source import require_plain
from smt_models.trusted.terms import BOOL, FALSE, ID, INT, TRUE, Sort, Term, choice, every, some
from smt_models.trusted.values import (
    CLASS_OF,
    CONSTRUCTOR_OF,
    EMPTY,
    LIST,
    NOTHING,
    PUSH,
    VALUE,
    Constructor,
    box,
    is_constructed,
    record,
    sort_of,
)

Value = Any


@frozen(eq=False)
class Record:
    kind: type
    fields: dict[str, Value]


@frozen(eq=False)
class Function:
    name: str
    call: Callable[..., Value]


@frozen(eq=False)
class Span:
    start: Term
    stop: Term


def _splits(term: Term) -> bool:
    """A choice is read branch by branch, unless no branch shows how it was made."""
    branches = term.arguments[1:] if term.applies("ite") else ()
    return any(is_constructed(branch) or _splits(branch) for branch in branches)


def made_by(constructor: Constructor, term: Term) -> Term:
    if _splits(term):
        test, yes, no = term.arguments
        return either(test, made_by(constructor, yes), made_by(constructor, no))
    return constructor.made(term)


def either(test: Term, yes: Term, no: Term) -> Term:
    return yes if yes is no else some(every(test, yes), every(~test, no))


def _opened(constructor: Constructor, term: Term) -> Term:
    """What is in the box, wherever the term is such a box."""
    if not _splits(term):
        return constructor.fields["it"](term)
    test, *branches = term.arguments
    boxes = [_opened(constructor, b) for b in branches if made_by(constructor, b) is not FALSE]
    return choice(test, boxes[0], boxes[-1]) if boxes else constructor.fields["it"](term)


def _boxes_in(term: Term) -> list[Constructor]:
    if term.applies("ite"):
        return _boxes_in(term.arguments[1]) + _boxes_in(term.arguments[2])
    return [CONSTRUCTOR_OF[term.symbol]] if is_constructed(term) and term.arguments else []


class Path:
    """The conditions under which the code at hand runs, and the faults met so far."""

    def __init__(self) -> None:
        self.conditions: list[Term] = []
        self.known: list[Term] = []
        self.faults: list[Term] = []

    @contextmanager
    def given(self, condition: Term) -> Iterator[None]:
        before = self.conditions, self.known
        parts = [condition]
        for part in parts:
            parts += part.arguments if part.applies("and") else ()
        self.conditions, self.known = [*self.conditions, condition], self.known + parts
        yield
        self.conditions, self.known = before

    def decided(self, condition: Term) -> Term:
        known = set(self.known)
        return TRUE if condition in known else FALSE if ~condition in known else condition

    def require(self, condition: Term) -> None:
        self.faults.append(every(*self.conditions, ~self.decided(condition)))

    def term(self, value: Value, sort: Sort | None = None) -> Term:
        if isinstance(value, Record):
            require_plain(value.kind)
            if value.kind.__hash__ is None:
                raise TypeError(f"{value.kind.__name__} is not frozen, so it cannot be stored")
            whole = record(value.kind)
            parts = [self.term(value.fields[name], get.sort) for name, get in whole.fields.items()]
            value = whole.make(*parts)
        elif isinstance(value, tuple):
            value = PUSH.make(self.term(value[0], INT), self.term(value[1:])) if value else EMPTY
        if not isinstance(value, Term):
            raise TypeError("this kind of value cannot depend on the run")
        if sort is None or value.sort is sort:
            return value
        if sort is VALUE:
            return box(value.sort).make(value)
        if value.sort is not VALUE:
            raise TypeError("IDs, integers, truth values and records do not stand for one another")
        self.require(made_by(box(sort), value))
        return _opened(box(sort), value)

    def truth(self, value: Value) -> Term:
        term = self.term(value)
        return self.decided(made_by(PUSH, term) if term.sort is LIST else self.term(term, BOOL))

    def is_a(self, value: Value, kind: type) -> Term:
        require_plain(kind)
        if isinstance(value, Record):
            return TRUE if value.kind is kind else FALSE
        if (term := self.term(value)).sort is VALUE:
            if not (tested := self._tested(term)):
                return made_by(box(sort_of(kind)), term)
            return TRUE if tested[0] is box(sort_of(kind)) else FALSE
        return TRUE if term.sort is sort_of(kind) else FALSE

    def _tested(self, term: Term) -> list[Constructor]:
        tests = [t for t in self.known if t.symbol in CONSTRUCTOR_OF and t.arguments[0] is term]
        return [CONSTRUCTOR_OF[test.symbol] for test in tests]

    def is_none(self, value: Value) -> Term:
        return made_by(NOTHING, value) if isinstance(value, Term) and value.sort is VALUE else FALSE

    def opened(self, value: Value) -> Record:
        """A VALUE is taken for the class that it was tested for, or is built from."""
        if isinstance(value, Record):
            return value
        if value.sort is VALUE:
            value = self.term(value, [*self._tested(value), *_boxes_in(value)][0].make.domain[0])
        fields = record(CLASS_OF[value.sort]).fields
        return Record(CLASS_OF[value.sort], {name: get(value) for name, get in fields.items()})

    def merged(self, test: Term, yes: Value, no: Value) -> Value:
        if yes is no or test.literal is not None:
            return no if test is FALSE else yes
        if isinstance(yes, Record) and isinstance(no, Record) and yes.kind is no.kind:
            both = yes.fields.items()
            return Record(yes.kind, {n: self.merged(test, v, no.fields[n]) for n, v in both})
        if isinstance(yes, tuple) and isinstance(no, tuple) and len(yes) == len(no):
            return tuple(self.merged(test, *pair) for pair in zip(yes, no, strict=True))
        if isinstance(yes, Function) and isinstance(no, Function):
            one, other = yes.call, no.call
            return Function("", lambda *a: self.fork(test, lambda: one(*a), lambda: other(*a)))
        with self.given(test):
            first = self.term(yes)
        with self.given(~test):
            second = self.term(no)
        if first.sort is not second.sort:
            first, second = self.term(first, VALUE), self.term(second, VALUE)
        return (either if first.sort is BOOL else choice)(test, first, second)

    def fork(self, test: Term, yes: Callable[[], Value], no: Callable[[], Value]) -> Value:
        if test.literal is not None:
            return yes() if test.literal else no()
        with self.given(test):
            first = yes()
        with self.given(~test):
            second = no()
        return self.merged(test, first, second)

    def ordered(self, *values: Value) -> list[Term]:
        """All IDs, or all integers."""
        return [self.term(v, ID if self.term(values[0]).sort is ID else INT) for v in values]

    def compare(self, operation: ast.cmpop, left: Value, right: Value) -> Term:
        match operation:
            case ast.NotEq():
                return ~self.compare(ast.Eq(), left, right)
            case ast.NotIn():
                return ~self.compare(ast.In(), left, right)
            case ast.In() if isinstance(left, str) and isinstance(right, frozenset):
                return TRUE if left in right else FALSE
            case ast.Eq() if isinstance(left, str) and isinstance(right, str):
                return TRUE if left == right else FALSE
            case ast.Eq():
                sort = VALUE if self.term(right).sort is VALUE else self.term(left).sort
                return self.term(left, sort) == self.term(right, sort)
        a, b = self.ordered(left, right)
        return {ast.Lt: a < b, ast.LtE: a <= b, ast.Gt: a > b, ast.GtE: a >= b}[type(operation)]

    def compute(self, operation: ast.operator, left: Value, right: Value) -> Value:
        if isinstance(operation, ast.Sub) and type(left) is type(right) is frozenset:
            return left - right
        if isinstance(operation, ast.BitOr) and type(left) in (type, list) and type(right) is type:
            return [*(left if isinstance(left, list) else [left]), right]
        a, b = self.term(left, INT), self.term(right, INT)
        if isinstance(operation, ast.FloorDiv | ast.Mod):
            self.require(b > 0)
            remainder = a - times(b, quotient(a, b)) if b.literal is None else a % b
            return remainder if isinstance(operation, ast.Mod) else quotient(a, b)
        return {ast.Add: a + b, ast.Sub: a - b, ast.Mult: times(a, b)}[type(operation)]
