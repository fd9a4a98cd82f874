"""One function of a run put for another: in a term, and in the sets and abbreviations within it."""

import operator
from collections.abc import Callable

from smt_models.trusted.counting import FAMILY_OF, Family, Series, series
from smt_models.trusted.terms import Symbol, Term, abbreviation

Function = Callable[..., Term]


def symbols_of(family: Family) -> list[Symbol]:
    """Those of which a query knows only the family's laws."""
    return [getattr(family, name) for name in ("below", "first", "mask") if hasattr(family, name)]


class Renaming:
    def __init__(self, old: Symbol, new: Function) -> None:
        self._symbols: dict[Symbol, Function] = {old: new}
        self._terms: dict[Term, Term] = {}

    def term(self, term: Term) -> Term:
        if (done := self._terms.get(term)) is None:
            symbol, arguments = self.symbol(term.symbol), [*map(self.term, term.arguments)]
            same = symbol is term.symbol and all(map(operator.is_, arguments, term.arguments))
            done = self._terms[term] = term if same else symbol(*arguments)
        return done

    def symbol(self, symbol: Symbol) -> Function:
        if symbol not in self._symbols:
            self._symbols[symbol] = symbol if symbol.built_in else self._renamed(symbol)
        return self._symbols[symbol]

    def family(self, family: Family) -> Family:
        """Like questions have one family, so this is the one that the renamed code would ask."""
        value, *keys = (self.term(body_of(x)) for x in (family.at, *family.keys))
        return series(family.member, family.member, value, keys).family

    def series(self, group: Series) -> Series:
        arguments = tuple(map(self.term, group.arguments))
        return Series(self.family(group.family), arguments, self.term(group.bound))

    def _renamed(self, symbol: Symbol) -> Function:
        if family := FAMILY_OF.get(symbol):
            return symbols_of(self.family(family))[symbols_of(family).index(symbol)]
        if symbol.body is None or self.term(symbol.body) is symbol.body:
            return symbol
        for family in FAMILY_OF.values() if symbol.name == "member" else ():
            if family.at is symbol:
                return self.family(family).at
        return self._abbreviation(symbol)

    def _abbreviation(self, symbol: Symbol) -> Symbol:
        return abbreviation(symbol.name, symbol.parameters, self.term(body_of(symbol)))


def body_of(symbol: Symbol) -> Term:
    assert symbol.body is not None
    return symbol.body
