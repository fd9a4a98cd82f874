"""The only ways to make a fact: assume it, prove it, or define a new symbol.

A fact holds for all values of its variables, provided that a solver answers `unsat` to each query
behind it, and that each assumption behind it holds. `behind` lists both.
"""

from collections.abc import Callable, Iterable, Sequence
from weakref import WeakSet

from attrs import frozen

from smt_models.trusted.terms import (
    BOOL,
    FALSE,
    INT,
    Operand,
    Sort,
    Symbol,
    Term,
    abbreviation,
    choice,
    every,
    implies,
    some,
)
from smt_models.trusted.values import LIST, PUSH, tail


@frozen(eq=False)
class Fact:
    statement: Symbol
    parents: tuple["Fact", ...] = ()
    query: tuple[Term, ...] = ()
    """Formulas that must have no model."""
    assumed: bool = False

    @property
    def name(self) -> str:
        return self.statement.name

    def __call__(self, *arguments: Operand) -> "Instance":
        self.statement(*arguments)
        return Instance(self, arguments)


@frozen(eq=False)
class Instance:
    fact: Fact
    arguments: tuple[Operand, ...]


_made: WeakSet[Fact] = WeakSet()


def _seal(fact: Fact) -> Fact:
    if fact.statement.sort is not BOOL:
        raise TypeError(f"{fact.name} is no formula")
    _made.add(fact)
    return fact


def behind(*facts: Fact) -> list[Fact]:
    """These facts and all that they rest on, each after its parents."""
    found: dict[Fact, None] = {}

    def visit(fact: Fact) -> None:
        if fact not in _made:
            raise ValueError(f"{fact.name} was not made by the kernel")
        if fact not in found:
            for parent in fact.parents:
                visit(parent)
            found[fact] = None

    for fact in facts:
        visit(fact)
    return list(found)


def assume(name: str, variables: Iterable[Term], formula: Term) -> Fact:
    return _seal(Fact(abbreviation(name, variables, formula), assumed=True))


def prove(
    name: str,
    variables: Iterable[Term],
    goal: Term,
    using: Iterable[Instance],
    measure: Term | None = None,
    smaller: Iterable[Sequence[Operand]] = (),
) -> Fact:
    """The goal follows from instances of other facts.

    By induction it may also use itself at each of `smaller`, wherever `measure` is lower there.
    """
    claim, instances = abbreviation(name, variables, goal), list(using)
    premises = [instance.fact.statement(*instance.arguments) for instance in instances]
    if measure is not None:
        lower = _descent(claim.parameters, measure)
        premises += [implies(lower(*there), claim(*there)) for there in smaller]
    parents = tuple(dict.fromkeys(instance.fact for instance in instances))
    return _seal(Fact(claim, parents, (*dict.fromkeys(premises), ~claim(*claim.parameters))))


def _descent(variables: Sequence[Term], measure: Term) -> Callable[..., Term]:
    """No endless chain descends: to a lower natural number, or to the tail of a tuple."""
    at = abbreviation("measure", variables, measure)
    if measure.sort is LIST:
        return lambda *there: every(PUSH.made(measure), at(*there) == tail(measure))
    return lambda *there: every(at(*there) >= 0, at(*there) < measure)


def define(name: str, variables: Sequence[Term], body: Term) -> tuple[Symbol, Fact]:
    """A new symbol, which a query can see through only by using the fact."""
    symbol = _fresh(name, variables, body.sort)
    return symbol, _law(f"{name} defined", variables, symbol(*variables) == body)


def recurse(
    name: str, variables: Sequence[Term], measure: Term, body: Callable[[Callable[..., Term]], Term]
) -> tuple[Symbol, Fact]:
    """A new integer function, whose body may call it. A call that does not descend gives 0."""
    symbol, lower = _fresh(name, variables, INT), _descent(variables, measure)
    # The body sees a stand-alone name, so that it cannot reach `symbol` past the guard.
    inner = _fresh(name, variables, INT)
    value = _with_guarded_calls(body(inner), inner, symbol, lower)
    return symbol, _law(f"{name} defined", variables, symbol(*variables) == value)


def _with_guarded_calls(
    term: Term, inner: Symbol, symbol: Symbol, lower: Callable[..., Term]
) -> Term:
    if not term.arguments:
        return term
    arguments = [_with_guarded_calls(part, inner, symbol, lower) for part in term.arguments]
    if term.symbol is inner:
        return choice(lower(*arguments), symbol(*arguments), 0)
    return term.symbol(*arguments)


def choose(
    name: str, variables: Sequence[Term], sought: Sequence[Term], formula: Term
) -> tuple[list[Symbol], Fact]:
    """Functions of `variables` that give values of `sought` meeting the formula, if any do."""
    holds = abbreviation(name, (*variables, *sought), formula)
    symbols = [_fresh(f"{name} {v.symbol.name}", variables, v.sort) for v in sought]
    chosen = holds(*variables, *(symbol(*variables) for symbol in symbols))
    return symbols, _law(f"{name} chosen", holds.parameters, implies(formula, chosen))


def least(
    name: str,
    variables: Sequence[Term],
    sought: Term,
    bound: Term,
    formula: Term,
    keys: Sequence[Term] = (),
) -> tuple[Symbol, Fact]:
    """Of the natural numbers below `bound` that meet the formula, the first by keys, then size."""
    both = (*variables, sought)
    abbreviation(name, variables, bound)
    holds = abbreviation(name, both, every(sought >= 0, sought < bound, formula))
    symbol = _fresh(name, variables, sought.sort)
    there = (*variables, symbol(*variables))
    sooner = there[-1] <= sought
    for key in reversed(keys):
        best = abbreviation("key", both, key)(*there)
        sooner = some(best < key, every(best == key, sooner))
    return symbol, _law(f"{name} first", both, implies(holds(*both), holds(*there), sooner))


def _fresh(name: str, variables: Sequence[Term], sort: Sort) -> Symbol:
    return Symbol(name, abbreviation(name, variables, FALSE).domain, sort)


def _law(name: str, variables: Sequence[Term], formula: Term) -> Fact:
    return _seal(Fact(abbreviation(name, variables, formula)))
