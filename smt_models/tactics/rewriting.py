"""Replacing parts of a term, and building the terms of memories."""

import operator
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from attrs import evolve

from smt_models.trusted import terms
from smt_models.trusted.counting import Series
from smt_models.trusted.terms import Operand, Term, choice, every, operate, some, term_of
from smt_models.trusted.values import VALUE, box, record

Open = TypeVar("Open", Term, Series)


def substitute(term: Term, replacements: Mapping[Term, Operand]) -> Term:
    """A branch that the replacements rule out is never visited."""
    done = {old: term_of(new) for old, new in replacements.items()}

    def visit(part: Term) -> Term:
        if part not in done:
            if part.applies("ite") and (test := visit(part.arguments[0]).literal) is not None:
                done[part] = visit(part.arguments[1 if test else 2])
            else:
                arguments = list(map(visit, part.arguments))
                unchanged = all(map(operator.is_, arguments, part.arguments))
                done[part] = part if unchanged else _rebuilt(part, arguments)
        return done[part]

    return visit(term)


def _rebuilt(term: Term, arguments: list[Term]) -> Term:
    if term.applies("and") or term.applies("or"):
        return (every if term.applies("and") else some)(*arguments)
    if term.applies("ite"):
        return choice(*arguments)
    if term.applies("not"):
        return ~arguments[0]
    if term.symbol.built_in and term.symbol.name in terms.OPERATIONS:
        return operate(term.symbol.name, *arguments)
    return term.symbol(*arguments)


def moved(group: Series, replacements: Mapping[Term, Operand]) -> Series:
    """The same question, asked of other robots or rounds."""
    arguments = tuple(substitute(argument, replacements) for argument in group.arguments)
    return evolve(group, arguments=arguments, bound=substitute(group.bound, replacements))


def free_in(*things: Term | Series) -> list[Term]:
    """Their variables, in the order of their names."""
    parts = [[x] if isinstance(x, Term) else [*x.arguments, x.bound] for x in things]
    found = {variable for part in parts for term in part for variable in term.variables}
    return sorted(found, key=lambda variable: variable.symbol.name)


def put(thing: Open, /, **values: Operand) -> Open:
    """The term or set with these values for the variables so named."""
    changes = {v: values[v.symbol.name] for v in free_in(thing) if v.symbol.name in values}
    replace: Callable[..., Any] = substitute if isinstance(thing, Term) else moved
    return replace(thing, changes) if changes else thing


def boxed(term: Operand) -> Term:
    """An integer or a record as a VALUE."""
    term = term_of(term)
    return term if term.sort is VALUE else box(term.sort).make(term)


def make(kind: type, *fields: Operand) -> Term:
    """A record. Use `boxed` on it where a memory is meant."""
    constructor = record(kind).make
    pairs = zip(fields, constructor.domain, strict=True)
    return constructor(*(boxed(field) if sort is VALUE else field for field, sort in pairs))
