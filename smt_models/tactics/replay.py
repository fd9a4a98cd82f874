"""A proof about one function of a run, made again through the kernel about another.

The new function is opaque and has the old one's name. So each query has the text of the first,
and only the facts that the proof began from need a proof of their own.
"""

from collections.abc import Mapping
from typing import Any

from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.recipes import RECIPE_OF, Recipe, products
from smt_models.tactics.renaming import Function, Renaming, body_of, symbols_of
from smt_models.tactics.rewriting import substitute
from smt_models.trusted.counting import FAMILY_OF, Family
from smt_models.trusted.kernel import Fact, Instance, behind, define
from smt_models.trusted.terms import Symbol, Term, choice, subterms, variable


def _laws(family: Family) -> list[Fact]:
    return [getattr(family, f"{symbol.name}_defined") for symbol in symbols_of(family)]


class Replay(Renaming):
    def __init__(self, old: Symbol, new: Symbol) -> None:
        opaque, law = define(old.name, new.parameters, new(*new.parameters))
        super().__init__(old, opaque)
        self._definitions = {opaque: law}
        self._facts: dict[Fact, Fact] = {}
        self._merged: dict[Family, Family] = {}

    def merge(self, family: Family, test: Term, other: Family) -> None:
        """The renamed family is to answer as the old one if `test` holds, and else as `other`."""
        if family is other or family in self._merged:
            return
        self._merged[family] = other
        self._symbols[family.at] = self._abbreviation(family.at)
        for one, two in zip(symbols_of(family), symbols_of(other), strict=True):
            given = [variable(f"p{index}", sort) for index, sort in enumerate(one.domain)]
            both, law = define(one.name, given, choice(test, one(*given), two(*given)))
            self._symbols[one], self._definitions[both] = both, law

    def unfolded(self, *terms: Term) -> Using:
        """The new function and the merged families, wherever these terms apply them."""
        found: dict[Term, list[Instance]] = {}
        pending = list(terms)
        while pending:
            for term in (x for x in subterms(pending.pop()) if x not in found):
                law, symbol = self._definitions.get(term.symbol), term.symbol
                found[term] = [law(*term.arguments)] if law else []
                if symbol.body is not None:
                    values = zip(symbol.parameters, term.arguments, strict=True)
                    pending.append(substitute(symbol.body, dict(values)))
        return list(found.values())

    def restated(self, fact: Fact, *using: Using) -> Fact:
        """The renamed fact, by other means."""
        goal = self.term(body_of(fact.statement))
        return lemma(fact.name, fact.statement.parameters, goal, using, self.unfolded(goal))

    def fact(self, fact: Fact, bases: Mapping[Fact, Fact]) -> Fact:
        """`bases` has the renamed form of each assumption that mentions the old function."""
        self._facts.update(bases)
        for step in behind(fact):
            if step not in self._facts and step in RECIPE_OF:
                self._follow(RECIPE_OF[step])
            elif step not in self._facts:
                self._facts[step] = self._law(step)
        return self._facts[fact]

    def _law(self, fact: Fact) -> Fact:
        """For a fact that `trusted` has made. Only the laws of a family can change."""
        for family in (FAMILY_OF.get(x.symbol) for x in subterms(body_of(fact.statement))):
            if family and fact in _laws(family):
                other = self._merged.get(family) or self.family(family)
                law = _laws(other)[_laws(family).index(fact)]
                if family not in self._merged:
                    return law
                return self.restated(fact, fact, law(*fact.statement.parameters))
        return fact

    def _renamed(self, symbol: Symbol) -> Function:
        if recipe := RECIPE_OF.get(symbol):
            self._follow(recipe)
            return self._symbols[symbol]
        return super()._renamed(symbol)

    def _follow(self, recipe: Recipe) -> None:
        *symbols, fact = made = recipe.made
        used = {x.symbol for x in subterms(body_of(fact.statement))}.difference(symbols)
        parents = (self._facts[parent] is not parent for parent in fact.parents)
        if any(parents) or any(self.symbol(symbol) is not symbol for symbol in used):
            made = products(recipe.make(*self._argument(recipe.arguments)))
        self._symbols.update(zip(symbols, made, strict=False))
        self._facts[fact] = made[-1]

    def _argument(self, given: Any) -> Any:
        if isinstance(given, Term):
            return self.term(given)
        if isinstance(given, Instance):
            return self._facts[given.fact](*self._argument(given.arguments))
        if isinstance(given, list | tuple):
            return [*map(self._argument, given)]
        return (lambda again: self.term(given(again))) if callable(given) else given
