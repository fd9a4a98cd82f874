"""Facts at other robots, rounds and nodes, and definitions that serve as facts."""

from collections.abc import Iterator, Mapping, Sequence

from smt_models.tactics.lemmas import Invariant, Using, flattened
from smt_models.tactics.recipes import define
from smt_models.tactics.rewriting import free_in, put
from smt_models.tactics.states import Node, State
from smt_models.trusted.run import q, r, t
from smt_models.trusted.terms import Operand, Term, every, term_of


def at(*using: Using, **values: Operand) -> Using:
    """These facts with other values for the variables so named, all replaced at once."""
    return [
        one.fact(*(put(term_of(argument), **values) for argument in one.arguments))
        for one in flattened(using)
    ]


def before(*using: Using) -> Using:
    return at(using, t=t - 1)


def after(*using: Using) -> Using:
    return at(using, t=t + 1)


def of(robots: Term | Sequence[Term], *using: Using) -> Using:
    """With this robot for r, or with each of these in turn."""
    return [at(using, r=one) for one in ([robots] if isinstance(robots, Term) else robots)]


def both(*using: Using) -> Using:
    """As they stand, and with r and q exchanged."""
    return [using, at(using, r=q, q=r)]


def on(node: Node, *using: Using) -> Using:
    return at(using, a=node[0], b=node[1])


class Definition:
    """An opaque symbol. Called, it gives a term; among facts it stands for its unfolding."""

    def __init__(self, name: str, variables: Sequence[Term], *body: Term) -> None:
        """Several formulas mean all of them."""
        self._symbol, self._law = define(name, variables, every(*body))

    def __call__(self, *arguments: Operand | State | Node) -> Term:
        parts = ([one] if isinstance(one, Term | int) else one for one in arguments)
        return self._symbol(*(term for part in parts for term in part))

    def __iter__(self) -> Iterator[Using]:
        yield self._law


def invariant(name: str, parameters: Sequence[Term], clauses: Mapping[str, Term]) -> Invariant:
    """Each clause is for all values of its variables, except the parameters."""
    own = {label: [v for v in free_in(x) if v not in {*parameters}] for label, x in clauses.items()}
    return Invariant(name, parameters, {label: (own[label], clauses[label]) for label in clauses})
