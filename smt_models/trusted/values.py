"""Python's values as datatypes: tuples of integers, a sort for each record class, and VALUE.

A VALUE is None, an integer or any record. It is the sort of a memory, and of each field whose
annotation allows more than one kind of thing.
"""

import re
from collections import Counter
from functools import cache
from typing import Any, get_type_hints

import attrs

from reference.model import RobotId
from smt_models.trusted.terms import BOOL, ID, INT, Sort, Symbol, Term, term_of

LIST, VALUE = Sort("Tuple"), Sort("Value")
OTHER = "Other"
"""Stands for the classes that a query does not mention. No term can name it."""
_uses = Counter([OTHER])


def _unique(name: str) -> str:
    """Classes may share a name, but the solver must tell them apart."""
    if not re.fullmatch(r"_*[A-Z][\w~]*", name, re.ASCII):
        raise TypeError(f"the name {name} must be in ASCII, and begin with a capital")
    _uses[name] += 1
    return name if _uses[name] == 1 else f"{name}~{_uses[name]}"


class Constructor:
    def __init__(self, name: str, sort: Sort, fields: dict[str, Sort]) -> None:
        name = _unique(name)
        self.make = Symbol(name, tuple(fields.values()), sort, built_in=True)
        self.made = Symbol(f"(_ is {name})", (sort,), BOOL, built_in=True, shortcut=self._made)
        self.fields = {
            field: self._selector(f"{name}.{field}", index) for index, field in enumerate(fields)
        }
        CONSTRUCTOR_OF.update(dict.fromkeys([self.make, self.made, *self.fields.values()], self))

    def _made(self, term: Term) -> Term | None:
        return term_of(term.symbol is self.make) if is_constructed(term) else None

    def _selector(self, name: str, index: int) -> Symbol:
        def shortcut(term: Term) -> Term | None:
            return term.arguments[index] if term.symbol is self.make else None

        domain, sort = (self.make.sort,), self.make.domain[index]
        return Symbol(name, domain, sort, built_in=True, shortcut=shortcut)


CONSTRUCTOR_OF: dict[Symbol, Constructor] = {}
CLASS_OF: dict[Sort, type] = {}


def is_constructed(term: Term) -> bool:
    return term.symbol in CONSTRUCTOR_OF and CONSTRUCTOR_OF[term.symbol].make is term.symbol


NOTHING = Constructor("None", VALUE, {})
NIL, PUSH = Constructor("Empty", LIST, {}), Constructor("Push", LIST, {"head": INT, "tail": LIST})
NONE, EMPTY = NOTHING.make(), NIL.make()
head, tail = PUSH.fields.values()


@cache
def sort_of(annotation: Any) -> Sort:
    if isinstance(annotation, type) and attrs.has(annotation):
        CLASS_OF[sort := Sort(_unique(f"{annotation.__name__}Record"))] = annotation
        return sort
    return {int: INT, bool: BOOL, RobotId: ID, tuple[int, ...]: LIST}.get(annotation, VALUE)


@cache
def record(kind: type) -> Constructor:
    hints = get_type_hints(kind)
    fields = {field.name: sort_of(hints[field.name]) for field in attrs.fields(kind)}
    return Constructor(kind.__name__, sort_of(kind), fields)


@cache
def box(sort: Sort) -> Constructor:
    """Makes a VALUE of an integer or a record. Truth values and IDs would equal integers."""
    if sort is not INT and sort not in CLASS_OF:
        raise TypeError("only None, an integer or a record can stand where kinds are mixed")
    return Constructor(f"As{sort.name}", VALUE, {"it": sort})


def is_a(value: Term, kind: type) -> Term:
    return box(sort_of(kind)).made(value)


def part(value: Term, *path: type | str) -> Term:
    """`part(memory, Explorer, "team.label")`: a class opens a VALUE, and a name takes a field."""
    for step in path:
        if isinstance(step, str):
            for name in step.split("."):
                value = record(CLASS_OF[value.sort]).fields[name](value)
        else:
            value = box(sort_of(step)).fields["it"](value)
    return value
