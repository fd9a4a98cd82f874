"""Lemmas, case splits and invariants."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from smt_models.tactics.recipes import choose, define, prove
from smt_models.tactics.rewriting import free_in, substitute
from smt_models.trusted.kernel import Fact, Instance
from smt_models.trusted.terms import Operand, Term, abbreviation, every, implies, variable

Using = Instance | Fact | Iterable["Using"]
"""Instances, in lists nested at will. A bare fact is its instance at its own variables."""


def flattened(using: Using) -> Iterator[Instance]:
    if isinstance(using, Instance):
        yield using
    elif isinstance(using, Fact):
        yield using(*using.statement.parameters)
    else:
        for part in using:
            yield from flattened(part)


def lemma(
    name: str,
    variables: Sequence[Term],
    goal: Term,
    *using: Using,
    measure: Term | None = None,
    smaller: Iterable[Sequence[Operand]] = (),
) -> Fact:
    return prove(name, variables, goal, [*flattened(using)], measure, [*smaller])


def by_cases(
    name: str,
    variables: Sequence[Term],
    goal: Term,
    cases: Mapping[str, tuple[Term, Using]],
    shared: Using = (),
    rest: Using = (),
) -> Fact:
    """A query for each case, and one with `rest` for whatever no case covers."""
    shared = list(flattened(shared))
    parts = [
        lemma(f"{name}: {label}", variables, implies(case, goal), shared, using)
        for label, (case, using) in cases.items()
    ]
    return lemma(name, variables, goal, parts, shared, rest)


def equals_for_equals(name: str, formula: Term, equals: Mapping[Term, Operand]) -> Instance:
    """The formula means the same with each term replaced, if it equals its replacement.

    Of variables a solver sees this at once, where in a large formula it would try every branch.
    """
    old, new = ({term: variable(side, term.sort) for term in equals} for side in ("old", "new"))
    same = substitute(formula, old) == substitute(formula, new)
    goal, others = implies(every(*(old[x] == new[x] for x in equals)), same), free_in(formula)
    fact = lemma(name, (*others, *old.values(), *new.values()), goal)
    return fact(*others, *equals, *equals.values())


class Invariant:
    """Named clauses, each for all values of its own variables, as one opaque formula `holds`."""

    def __init__(
        self,
        name: str,
        parameters: Sequence[Term],
        clauses: Mapping[str, tuple[Sequence[Term], Term]],
    ) -> None:
        self.name, self.parameters, self.clauses = name, tuple(parameters), dict(clauses)
        self._culprits, chosen, worst = {}, {}, []
        for label, (variables, formula) in clauses.items():
            culprits, chosen[label] = choose(label, parameters, variables, ~formula)
            self._culprits[label] = culprits
            at_large = abbreviation(label, (*parameters, *variables), formula)
            worst.append(at_large(*parameters, *(culprit(*parameters) for culprit in culprits)))
        self.holds, self._defined = define(name, parameters, every(*worst))
        self._gives = {
            label: lemma(
                f"{name} gives {label}",
                (*parameters, *variables),
                implies(self.holds(*parameters), formula),
                self._defined(*parameters),
                chosen[label](*parameters, *variables),
            )
            for label, (variables, formula) in clauses.items()
        }

    def use(self, label: str, *arguments: Operand) -> Instance:
        """If the invariant holds, so does this clause. Give the parameters, then its variables."""
        return self._gives[label](*arguments)

    def __getitem__(self, label: str) -> Fact:
        """The same, at the variables in which the clause was stated."""
        return self._gives[label]

    def clause(self, label: str, *parameters: Operand) -> Term:
        """The clause for other parameters, such as the next round, and its own variables."""
        return substitute(
            self.clauses[label][1], dict(zip(self.parameters, parameters, strict=True))
        )

    def established(
        self,
        name: str,
        variables: Sequence[Term],
        given: Term,
        parameters: Sequence[Operand],
        proofs: Mapping[str, Fact],
    ) -> Fact:
        """`given` implies `holds(*parameters)`.

        The proof of a clause says that `given` implies it. It takes `variables`, then the clause's.
        """
        instances = [
            proofs[label](*variables, *(culprit(*parameters) for culprit in culprits))
            for label, culprits in self._culprits.items()
        ]
        goal = implies(given, self.holds(*parameters))
        return lemma(name, variables, goal, self._defined(*parameters), instances)
