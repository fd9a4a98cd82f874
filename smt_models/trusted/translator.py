"""Reads Python from its syntax tree as terms. It runs nothing, and refuses all else.

Values      integers, truth values, None, IDs, tuples of ports, and plain `@frozen` classes
Statements  if, match, return, assert, assignment, inner def; no loops, recursion or mutation
Integers    + - * // %, comparisons, min, max, bit_length; a divisor must be positive
IDs         comparing and storing; an ID is no integer, so `label % 65536` is refused
Tuples      (first, *rest), [0], [1:], len, and patterns of fixed length
Ranges      sum, all and any over a range; bits_where, has_bit and share_at
Other       isinstance, evolve, lambda, and `in` for repairs and readings
"""

import ast
from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import partial
from importlib import import_module
from types import FunctionType
from typing import Any

import attrs
from attrs import evolve, frozen

from smt_models.trusted.counting import bit_length
from smt_models.trusted.source import codes_in, definition, refusing, require_plain, stored
from smt_models.trusted.symbolic import Function, Path, Record, Value, either
from smt_models.trusted.terms import BOOL, FALSE, INT, TRUE, Term, every, some, term_of
from smt_models.trusted.values import LIST, NIL, NONE, PUSH, head, sort_of, tail


@frozen(eq=False)
class Scope:
    function: Any
    hidden: frozenset[str]
    """Names that are local here or in an enclosing function, bound yet or not."""
    names: dict[str, Value]
    """None for a name that only some ways here have bound."""


@frozen(eq=False)
class Flow:
    """After some statements: when they have returned, with what, and otherwise the scope."""

    returned: Term
    value: Value
    scope: Scope


class Translator(Path):
    def __init__(self) -> None:
        super().__init__()
        self.primitives: dict[object, Callable[..., Value]] = {}
        self.folds: dict[object, Callable[[Value, Function], Value]] = {}
        """What `sum`, `all` and `any` make of a generator, which is allowed nowhere else."""
        self.callers: list[str] = []

    def adopt(self, thing: Any) -> Value:
        """A Python object that exists before any run."""
        if thing is None or type(thing) in (int, bool):
            return NONE if thing is None else term_of(thing)
        if any(thing is primitive for primitive in self.primitives):
            return Function(thing.__name__, self.primitives[thing])
        if isinstance(thing, FunctionType):
            defaults = tuple(map(self.adopt, thing.__defaults__ or ()))
            return self._closure(definition(thing), Scope(thing, frozenset(), {}), defaults)
        if type(thing) in (frozenset, dict) and all(map(_is_string, thing)):
            return thing
        if _is_string(thing) or isinstance(thing, type) or any(thing is f for f in self.folds):
            return thing
        if type(thing) is tuple:
            return tuple(map(self.adopt, thing))
        kind: type = type(thing)
        require_plain(kind)
        fields = attrs.asdict(thing, recurse=False)
        return Record(kind, {name: self.adopt(value) for name, value in fields.items()})

    def call(self, function: Value, /, *given: Value, **named: Value) -> Value:
        if isinstance(function, Function):
            return function.call(*given, **named)
        require_plain(function)
        names = [field.name for field in attrs.fields(function)]
        defaults = [self.adopt(default) for default in function.__init__.__defaults__ or ()]
        return Record(function, _bound(names, defaults, given, named))

    def attribute(self, value: Value, name: str) -> Value:
        if isinstance(value, dict) and name == "get":
            return Function(name, lambda key, no, /: self._look_up(value, key, no))
        if isinstance(value, type) and issubclass(value, StrEnum):
            return self.adopt(getattr(value, name))
        if name == "bit_length":
            self.require((number := self.term(value, INT)) >= 0)
            return Function(name, lambda: bit_length(number))
        whole = self.opened(value)
        if name in whole.fields:
            return whole.fields[name]
        require_plain(whole.kind)
        member = vars(whole.kind)[name]
        if type(member) is property:
            return self.call(self.adopt(member.fget), whole)
        if type(member) is not FunctionType:
            raise TypeError(f"{name} is no field, property or method")
        return Function(name, partial(self.adopt(member).call, whole))

    def _look_up(self, table: dict[str, object], key: Value, otherwise: Value) -> Value:
        if not isinstance(key, str):
            raise TypeError("a key must be a string")
        return self.adopt(table[key]) if key in table else otherwise

    def _closure(
        self, node: ast.FunctionDef | ast.Lambda, outer: Scope, defaults: Sequence[Value] = ()
    ) -> Function:
        name, names = getattr(node, "name", "lambda"), [taken.arg for taken in node.args.args]
        hidden = outer.hidden.union(stored(node), names)
        seen = {name: value for name, value in outer.names.items() if name not in stored(node)}
        body, last = (node.body, None) if isinstance(node.body, list) else ([], node.body)
        body = [*body, ast.copy_location(ast.Return(last), node)]

        def call(*given: Value, **named: Value) -> Value:
            scope = Scope(outer.function, hidden, seen | _bound(names, defaults, given, named))
            self.callers.append(name)
            flow = self._block(body, scope)
            self.callers.pop()
            return flow.value

        return Function(name, call)

    def _block(self, statements: Sequence[ast.stmt], scope: Scope) -> Flow:
        if not statements:
            return Flow(FALSE, None, scope)
        first, *rest = statements
        with refusing(scope.function, first):
            if isinstance(first, ast.Assert):
                self.require(test := self.truth(self._value(first.test, scope)))
                with self.given(test):
                    return self._block(rest, scope)
            flow = self._statement(first, scope)
            done = evolve(flow, returned=TRUE)
            return self._branch(flow.returned, lambda: done, lambda: self._block(rest, flow.scope))

    def _branch(self, test: Term, then: Callable[[], Flow], otherwise: Callable[[], Flow]) -> Flow:
        if test.literal is not None:
            return then() if test.literal else otherwise()
        with self.given(test):
            yes = then()
        with self.given(~test):
            no = otherwise()
        value = no.value if yes.value is None else yes.value
        if yes.value is not None and no.value is not None:
            value = self.merged(test, yes.value, no.value)
        scope = no.scope if yes.returned is TRUE else yes.scope
        if yes.returned is not TRUE and no.returned is not TRUE:
            names = dict.fromkeys(yes.scope.names | no.scope.names)
            for name in names:
                one, other = yes.scope.names.get(name), no.scope.names.get(name)
                if one is not None and other is not None:
                    names[name] = self.merged(test, one, other)
            scope = evolve(scope, names=names)
        return Flow(either(test, yes.returned, no.returned), value, scope)

    def _statement(self, node: ast.stmt, scope: Scope) -> Flow:
        match node:
            case ast.Return(value):
                return Flow(TRUE, NONE if value is None else self._value(value, scope), scope)
            case ast.If(test, body, orelse):
                holds = self.truth(self._value(test, scope))
                return self._branch(
                    holds, lambda: self._block(body, scope), lambda: self._block(orelse, scope)
                )
            case ast.Match(subject, cases):
                return self._cases(self._value(subject, scope), cases, scope)
            case ast.Assign([target], value):
                scope = self._assign(target, self._value(value, scope), scope)
            case ast.FunctionDef(name, decorator_list=[]):
                scope = self._assign(ast.Name(name), self._closure(node, scope), scope)
            case ast.ImportFrom(str(module), [ast.alias(name, None)], 0):
                thing = self.adopt(getattr(import_module(module), name))
                scope = self._assign(ast.Name(name), thing, scope)
            case ast.Expr(ast.Constant()):
                pass
            case _:
                raise LookupError
        return Flow(FALSE, None, scope)

    def _assign(self, target: ast.expr, value: Value, scope: Scope) -> Scope:
        if isinstance(target, ast.Tuple) and isinstance(value, tuple):
            for name, part in zip(target.elts, value, strict=True):
                scope = self._assign(name, part, scope)
            return scope
        if not isinstance(target, ast.Name):
            raise LookupError
        captured = (code.co_cellvars for code in codes_in(scope.function.__code__))
        if target.id in scope.names and any(target.id in names for names in captured):
            raise TypeError("a name that an inner function reads may be set only once")
        return evolve(scope, names=scope.names | {target.id: value})

    def _cases(self, subject: Value, cases: Sequence[ast.match_case], scope: Scope) -> Flow:
        if not cases:
            return Flow(FALSE, None, scope)
        case, names = cases[0], dict[str, Value]()
        with refusing(scope.function, case.pattern):
            fits = self.decided(self._fits(case.pattern, subject, scope, names))
            if not set(names).isdisjoint(scope.names):
                raise TypeError("a pattern may not bind a name that is in use")
        inner = evolve(scope, names=scope.names | names)
        if (guard := case.guard) is not None:
            fits = self.fork(fits, lambda: self.truth(self._value(guard, inner)), lambda: FALSE)
        return self._branch(
            fits,
            lambda: self._block(case.body, inner),
            lambda: self._cases(subject, cases[1:], scope),
        )

    def _fits(self, node: ast.pattern, value: Value, scope: Scope, names: dict[str, Value]) -> Term:
        match node:
            case ast.MatchAs(inner, name):
                names.update({name: value} if name else {})
                return TRUE if inner is None else self._fits(inner, value, scope, names)
            case ast.MatchSingleton(None):
                return self.is_none(value)
            case ast.MatchOr(options) if not stored(node):
                return some(*(self._fits(option, value, scope, names) for option in options))
            case ast.MatchClass(written, parts, [], []):
                kind = self._value(written, scope)
                if (fits := self.is_a(value, kind)) is FALSE:
                    names.update(dict.fromkeys(stored(node)))
                    return fits
                with self.given(fits):
                    whole = value if isinstance(value, Record) else self.term(value, sort_of(kind))
                    fields = [self.attribute(whole, n) for n in kind.__match_args__[: len(parts)]]
                    pairs = zip(parts, fields, strict=True)
                    return every(fits, *(self._fits(p, field, scope, names) for p, field in pairs))
            case ast.MatchSequence(parts):
                rest, tests = self.term(value, LIST), []
                for part in parts:
                    tests += [PUSH.made(rest), self._fits(part, head(rest), scope, names)]
                    rest = tail(rest)
                return every(*tests, NIL.made(rest))
        raise LookupError

    def _value(self, node: ast.expr, scope: Scope) -> Value:
        with refusing(scope.function, node):
            return self._expression(node, scope)

    def _expression(self, node: ast.expr, scope: Scope) -> Value:
        value = partial(self._value, scope=scope)
        match node:
            case ast.Constant(constant):
                return self.adopt(constant)
            case ast.Name(name) if scope.names.get(name) is not None:
                return scope.names[name]
            case ast.Name(name) if name not in scope.hidden:
                return self.adopt((scope.function.__builtins__ | scope.function.__globals__)[name])
            case ast.Attribute(whole, name):
                return self.attribute(value(whole), name)
            case ast.Call(function, [ast.GeneratorExp(item, [loop])], []):
                return self.folds[value(function)](*self._generator(item, loop, scope))
            case ast.Call(function, given, named):
                keywords = {str(keyword.arg): value(keyword.value) for keyword in named}
                return self.call(value(function), *map(value, given), **keywords)
            case ast.Lambda():
                return self._closure(node, scope)
            case ast.IfExp(test, yes, no):
                return self.fork(self.truth(value(test)), lambda: value(yes), lambda: value(no))
            case ast.BoolOp(operation, [first, *others]):
                left = self.decided(self.term(value(first), BOOL))
                right = ast.copy_location(ast.BoolOp(operation, others), node)
                if not others:
                    return left
                if isinstance(operation, ast.And):
                    return self.fork(left, lambda: value(right), lambda: FALSE)
                return ~self.fork(~left, lambda: ~value(right), lambda: FALSE)
            case ast.UnaryOp(ast.Not(), operand):
                return ~self.truth(value(operand))
            case ast.UnaryOp(ast.USub(), operand):
                return 0 - self.term(value(operand), INT)
            case ast.BinOp(left, operation, right):
                return self.compute(operation, value(left), value(right))
            case ast.Compare(left, [ast.Is()], [ast.Constant(None)]):
                return self.is_none(value(left))
            case ast.Compare(left, [ast.IsNot()], [ast.Constant(None)]):
                return ~self.is_none(value(left))
            case ast.Compare(left, tests, rights):
                parts = [value(part) for part in (left, *rights)]
                return every(*map(self.compare, tests, parts, parts[1:]))
            case ast.Tuple([first, ast.Starred(rest)]):
                return PUSH.make(self.term(value(first), INT), self.term(value(rest), LIST))
            case ast.Tuple(parts):
                return tuple(map(value, parts))
            case ast.Subscript(whole, index) if ast.unparse(index) in ("0", "1:"):
                self.require(self.truth(items := self.term(value(whole), LIST)))
                return tail(items) if isinstance(index, ast.Slice) else head(items)
        raise LookupError

    def _generator(
        self, item: ast.expr, loop: ast.comprehension, scope: Scope
    ) -> tuple[Value, Function]:
        """The numbers, and the item for each. Their order cannot matter to a fold."""
        if not isinstance(loop.target, ast.Name) or loop.ifs or loop.is_async:
            raise LookupError
        name, numbers = loop.target.id, loop.iter
        match numbers:
            case ast.Call(turn, [forwards], []) if self._value(turn, scope) is reversed:
                numbers = forwards
        return self._value(numbers, scope), Function(
            name, lambda n: self._value(item, evolve(scope, names=scope.names | {name: n}))
        )


def _is_string(thing: object) -> bool:
    return type(thing) is str or isinstance(thing, StrEnum)


def _bound(
    names: list[str], defaults: Sequence[Value], given: Sequence[Value], named: dict[str, Value]
) -> dict[str, Value]:
    """The arguments of a call, by parameter and in the order of the parameters."""
    rest = names[len(given) :]
    known = dict(zip(reversed(names), reversed(defaults), strict=False)) | named
    if len(given) > len(names) or not set(named) <= set(rest) <= set(known):
        raise TypeError("the arguments do not fit the parameters")
    return dict(zip(names, [*given, *(known[name] for name in rest)], strict=True))
