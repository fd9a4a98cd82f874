"""Establishing an invariant with one query for each clause."""

from collections.abc import Mapping, Sequence

from smt_models.tactics.lemmas import Invariant, Using, flattened, lemma
from smt_models.trusted.kernel import Fact
from smt_models.trusted.terms import Operand, Term, implies


def establish(
    name: str,
    variables: Sequence[Term],
    given: Term,
    invariant: Invariant,
    parameters: Sequence[Operand],
    using: Mapping[str, Using],
    *shared: Using,
) -> Fact:
    """`given` implies the invariant. Each clause follows from `shared` and its own instances."""
    common = list(flattened(shared))
    proofs = {
        label: lemma(
            f"{name}: {label}",
            (*variables, *own),
            implies(given, invariant.clause(label, *parameters)),
            common,
            using.get(label, ()),
        )
        for label, (own, _) in invariant.clauses.items()
    }
    return invariant.established(name, variables, given, parameters, proofs)
