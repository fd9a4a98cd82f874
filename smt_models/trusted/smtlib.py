"""A query as SMT-LIB 2. Every solver, and every exported file, gets this same text."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

from smt_models.trusted.terms import Symbol, Term, subterms
from smt_models.trusted.values import (
    CLASS_OF,
    CONSTRUCTOR_OF,
    NIL,
    NOTHING,
    OTHER,
    PUSH,
    Constructor,
    record,
)


def script(assertions: Sequence[Term], shown: Sequence[Term] = ()) -> str:
    """Asks whether all `assertions` can hold, and then for the values of `shown`."""
    symbols = _symbols(*assertions, *shown)
    taken: Counter[str] = Counter()
    names = {symbol: symbol.name for symbol in symbols if symbol.built_in}
    for symbol in (symbol for symbol in symbols if not symbol.built_in):
        name = re.sub(r"[|\\]|[^ -~]", "_", symbol.name)
        taken[name] += 1
        names[symbol] = f"|{name}!{taken[name]}|"
    lines = ["(set-logic ALL)", _datatypes(symbols)]
    for symbol in symbols:
        if symbol.body is not None:
            lines.append(_definition(symbol, tuple(map(names.__getitem__, _needs(symbol)))))
        elif not symbol.built_in:
            domain = " ".join(sort.name for sort in symbol.domain)
            lines.append(f"(declare-fun {names[symbol]} ({domain}) {symbol.sort.name})")
    lines += [*(f"(assert {_text(term, names)})" for term in assertions), "(check-sat)"]
    return "\n".join([*lines, *(f"(get-value ({_text(term, names)}))" for term in shown), ""])


def _symbols(*terms: Term) -> tuple[Symbol, ...]:
    """Each after those that its body needs."""
    direct = dict.fromkeys(term.symbol for term in subterms(*terms))
    return tuple(dict.fromkeys(needed for symbol in direct for needed in _needs(symbol)))


@cache
def _needs(symbol: Symbol) -> tuple[Symbol, ...]:
    return (*(() if symbol.body is None else _symbols(*symbol.parameters, symbol.body)), symbol)


@cache
def _definition(symbol: Symbol, spellings: tuple[str, ...]) -> str:
    assert symbol.body is not None
    names = dict(zip(_needs(symbol), spellings, strict=True))
    parameters = " ".join(f"({names[v.symbol]} {v.sort.name})" for v in symbol.parameters)
    body = _text(symbol.body, names)
    return f"(define-fun {names[symbol]} ({parameters}) {symbol.sort.name} {body})"


def _text(root: Term, names: dict[Symbol, str]) -> str:
    terms = list(subterms(root))
    uses = Counter(part for term in terms for part in term.arguments)
    texts: dict[Term, str] = {}
    lets: list[str] = []
    for term in terms:
        texts[term] = names[term.symbol]
        if term.arguments:
            texts[term] = f"({texts[term]} {' '.join(texts[part] for part in term.arguments)})"
            if uses[term] > 1:
                lets.append(f"(let ((?{len(lets)} {texts[term]})) ")
                texts[term] = f"?{len(lets) - 1}"
    return "".join(lets) + texts[root] + ")" * len(lets)


def _datatypes(symbols: Sequence[Symbol]) -> str:
    used = [NOTHING, NIL, PUSH]
    reached = [*(constructor.make for constructor in used), *symbols]
    for symbol in reached:
        records = [record(CLASS_OF[s]) for s in (*symbol.domain, symbol.sort) if s in CLASS_OF]
        for constructor in (*records, CONSTRUCTOR_OF.get(symbol, NOTHING)):
            if constructor not in used:
                used.append(constructor)
                reached.append(constructor.make)
    sorts = dict.fromkeys(constructor.make.sort for constructor in used)
    cases = (" ".join(_case(c) for c in used if c.make.sort is sort) for sort in sorts)
    declared = " ".join(f"({sort.name} 0)" for sort in sorts)
    return f"(declare-datatypes ({declared}) ({' '.join(f'({case})' for case in cases)}))"


def _case(constructor: Constructor) -> str:
    fields = "".join(f" ({s.name} {s.sort.name})" for s in constructor.fields.values())
    other = f" ({OTHER} ({OTHER}.number Int))" if constructor is NOTHING else ""
    return f"({constructor.make.name}{fields}){other}"
