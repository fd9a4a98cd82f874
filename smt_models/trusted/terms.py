"""Formulas without quantifiers. Terms that are built alike are one object, so `is` compares."""

import operator
from collections.abc import Callable, Iterable, Iterator
from functools import cache, reduce
from itertools import count
from typing import Any

from attrs import field, frozen


@frozen(eq=False)
class Sort:
    name: str


INT, BOOL = Sort("Int"), Sort("Bool")
ID = Sort("Int")
"""An integer to the solver. The translator lets an algorithm only compare and store it."""


@frozen(eq=False)
class Symbol:
    """A function or constant. Nothing is known of it, unless it abbreviates a `body`."""

    name: str
    domain: tuple[Sort, ...]
    sort: Sort
    parameters: tuple["Term", ...] = ()
    body: "Term | None" = None
    built_in: bool = False
    """SMT-LIB knows it by this name, or a datatype declares it."""
    shortcut: "Callable[..., Term | None] | None" = None
    """Gives an equal, simpler term for some arguments."""

    def __attrs_post_init__(self) -> None:
        bound = self.parameters
        if len(set(bound)) < len(bound) or any(v not in v.variables for v in bound):
            raise ValueError(f"{self.name}: its parameters must be distinct variables")
        if self.body is not None and (loose := self.body.variables.difference(bound)):
            names = sorted(v.symbol.name for v in loose)
            raise ValueError(f"{self.name}: {names} are not its parameters")

    def __call__(self, *arguments: "Operand") -> "Term":
        terms = tuple(map(term_of, arguments))
        if [term.sort.name for term in terms] != [sort.name for sort in self.domain]:
            raise TypeError(f"{self.name} cannot take {[term.sort.name for term in terms]}")
        return _applied(self, terms)


def _binary(name: str, swapped: bool = False) -> Callable[["Term", "Operand"], "Term"]:
    return lambda a, b: operate(name, b, a) if swapped else operate(name, a, b)


@frozen(eq=False, repr=False)
class Term:
    symbol: Symbol
    arguments: tuple["Term", ...]
    variables: frozenset["Term"]
    literal: int | bool | None = None
    serial: int = field(factory=count().__next__)

    __add__, __radd__ = _binary("+"), _binary("+", True)
    __sub__, __rsub__ = _binary("-"), _binary("-", True)
    __mul__, __rmul__ = _binary("*"), _binary("*", True)
    __floordiv__, __mod__ = _binary("div"), _binary("mod")
    __lt__, __gt__ = _binary("<"), _binary("<", True)
    __le__, __ge__ = _binary("<="), _binary("<=", True)
    __eq__ = _binary("=")  # type: ignore[assignment]

    def __ne__(self, other: "Operand") -> "Term":  # type: ignore[override]
        return ~operate("=", self, other)

    def __invert__(self) -> "Term":
        return self.arguments[0] if self.applies("not") else operate("not", self)

    def __hash__(self) -> int:
        return self.serial

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value in Python")

    def applies(self, operation: str) -> bool:
        return self.symbol.built_in and self.symbol.name == operation

    @property
    def sort(self) -> Sort:
        return self.symbol.sort


Operand = Term | int


@cache
def _applied(symbol: Symbol, arguments: tuple[Term, ...]) -> Term:
    if symbol.shortcut and (simpler := symbol.shortcut(*arguments)) is not None:
        return simpler
    return Term(symbol, arguments, frozenset().union(*(part.variables for part in arguments)))


@cache
def _literal(sort: Sort, value: int) -> Term:
    name = str(value).lower() if value >= 0 else f"(- {-value})"
    return Term(Symbol(name, (), sort, built_in=True), (), frozenset(), value)


def term_of(value: Operand) -> Term:
    if isinstance(value, int):
        return _literal(BOOL, value) if isinstance(value, bool) else _literal(INT, int(value))
    if not isinstance(value, Term):
        raise TypeError(f"{value!r} is no term")
    return value


TRUE, FALSE = term_of(True), term_of(False)


def variable(name: str, sort: Sort = INT) -> Term:
    """Its symbol gives this term again, or else that would be a constant of the same spelling."""
    term: Term = Term(Symbol(name, (), sort, shortcut=lambda: term), (), frozenset())
    object.__setattr__(term, "variables", frozenset([term]))
    return term


def abbreviation(name: str, parameters: Iterable[Term], body: Operand) -> Symbol:
    bound, body = tuple(parameters), term_of(body)
    return Symbol(name, tuple(v.sort for v in bound), body.sort, bound, body)


OPERATIONS: dict[str, Callable[..., Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul},
    **{"div": operator.floordiv, "mod": operator.mod},
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    "not": operator.not_,
}


@cache
def _operation(name: str, domain: tuple[Sort, ...], sort: Sort) -> Symbol:
    return Symbol(name, domain, sort, built_in=True)


def operate(name: str, *operands: Operand) -> Term:
    """`div` and `mod` are Python's only for a positive divisor."""
    terms = tuple(map(term_of, operands))
    literals = [term.literal for term in terms]
    if None not in literals and not (name in ("div", "mod") and (literals[1] or 0) <= 0):
        return term_of(OPERATIONS[name](*literals))
    if name == "=" and terms[0] is terms[1]:
        return TRUE
    taken = terms[0].sort if name == "=" else BOOL if name == "not" else INT
    sort = BOOL if name in ("<", "<=", "=", "not") else INT
    return _operation(name, (taken,) * len(terms), sort)(*terms)


def _joined(name: str, neutral: Term, formulas: Iterable[Operand]) -> Term:
    parts = dict.fromkeys(term for term in map(term_of, formulas) if term is not neutral)
    if ~neutral in parts:
        return ~neutral
    if len(parts) < 2:
        return next(iter(parts), neutral)
    return _operation(name, (BOOL,) * len(parts), BOOL)(*parts)


def every(*formulas: Operand) -> Term:
    return _joined("and", TRUE, formulas)


def some(*formulas: Operand) -> Term:
    return _joined("or", FALSE, formulas)


def implies(premise: Operand, *conclusions: Operand) -> Term:
    return some(~term_of(premise), every(*conclusions))


def choice(condition: Operand, then: Operand, otherwise: Operand) -> Term:
    test, yes, no = term_of(condition), term_of(then), term_of(otherwise)
    if test.literal is not None or yes is no:
        return no if test is FALSE else yes
    return _operation("ite", (BOOL, yes.sort, yes.sort), yes.sort)(test, yes, no)


def total(operands: Iterable[Operand]) -> Term:
    return term_of(reduce(operator.add, list(operands) or [0]))


def subterms(*roots: Term) -> Iterator[Term]:
    """Each once, after its arguments."""
    seen: set[Term] = set()
    pending = [(root, False) for root in reversed(roots)]
    while pending:
        term, opened = pending.pop()
        if opened:
            yield term
        elif term not in seen:
            seen.add(term)
            pending += [(term, True), *((part, False) for part in reversed(term.arguments))]
