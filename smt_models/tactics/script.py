"""Lemmas written line by line. The functions here add to the innermost lemma that is open.

    with Lemma("robots stay on the grid", induction=t) as PLACED:
        given(t >= 0)
        shows(is_placed(me))
        by(START, before(MOVE))

A lemma holds for all values of the variables that it mentions. Among facts it stands for itself,
and `PLACED(r=q, t=0)` is an instance. If `on_grid`, it knows that both sides are at least 2.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import wraps
from typing import ParamSpec

from smt_models.tactics.instances import at
from smt_models.tactics.lemmas import Invariant, Using, by_cases, flattened, lemma
from smt_models.tactics.rewriting import free_in, put
from smt_models.tactics.sets import at_most, run_of_ranks, same_set, subset
from smt_models.tactics.steps import RoleRule
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import Fact, Instance
from smt_models.trusted.run import GRID, p, r
from smt_models.trusted.terms import TRUE, Operand, Term, every, implies, term_of

Arguments = ParamSpec("Arguments")
_open: list["Lemma"] = []


class Lemma:
    fact: Fact
    """Takes the variables in the order of their names."""

    def __init__(self, name: str, induction: Term | None = None, on_grid: bool = True) -> None:
        """Induction may assume each `hypothesis`, or by default the lemma one step lower."""
        self.name, self.measure = name, induction
        self.premises: list[Operand] = []
        self.conclusions: list[Operand] = []
        self.using: list[Instance] = [GRID()] if on_grid else []
        self.rest: list[Using] = []
        self.cases: dict[str, tuple[Term, Using]] = {}
        self.hypotheses: list[dict[str, Operand]] = []
        self.target: tuple[Invariant, Sequence[Operand]] | None = None

    @property
    def given(self) -> Term:
        return every(*self.premises)

    def __enter__(self) -> "Lemma":
        _open.append(self)
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        _open.pop()
        if failure is None:
            self.fact = self._proved()

    def __iter__(self) -> Iterator[Using]:
        yield self.fact

    def __call__(self, **values: Operand) -> Using:
        return at(self.fact, **values)

    def _proved(self) -> Fact:
        name, goal, using = self.name, implies(self.given, *self.conclusions), self.using
        variables = free_in(goal, TRUE if self.measure is None else self.measure)
        if self.target:
            (kept, values), proofs = self.target, {}
            for label, (own, _) in kept.clauses.items():
                clause = implies(self.given, kept.clause(label, *values))
                more = self.cases.get(label, (TRUE, ()))[1]
                proofs[label] = lemma(f"{name}: {label}", (*variables, *own), clause, using, more)
            return kept.established(name, variables, self.given, values, proofs)
        if self.cases:
            return by_cases(name, variables, goal, self.cases, using, self.rest)
        if self.measure is not None and not self.hypotheses:
            self.hypotheses = [{self.measure.symbol.name: self.measure - 1}]
        smaller = [[put(v, **values) for v in variables] for values in self.hypotheses]
        return lemma(name, variables, goal, using, measure=self.measure, smaller=smaller)


def proves(
    name: str, induction: Term | None = None
) -> Callable[[Callable[Arguments, None]], Callable[Arguments, Lemma]]:
    """Makes a function's body a lemma, proved once for the same arguments."""

    def decorate(body: Callable[Arguments, None]) -> Callable[Arguments, Lemma]:
        made: dict[object, Lemma] = {}

        @wraps(body)
        def proved(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Lemma:
            if (key := (arguments, *keywords.items())) not in made:
                with Lemma(name, induction) as found:
                    body(*arguments, **keywords)
                made[key] = found
            return made[key]

        return proved

    return decorate


def given(*premises: Operand) -> None:
    _open[-1].premises += premises


def shows(*conclusions: Operand) -> None:
    _open[-1].conclusions += conclusions


def by(*using: Using) -> None:
    """These serve in every case."""
    _open[-1].using += flattened(using)


def hypothesis(**values: Operand) -> Using:
    """The lemma itself at these values, if the measure is lower there."""
    _open[-1].hypotheses.append(values)
    return ()


def in_case(label: str, case: Term, *using: Using) -> None:
    """A query of its own, in a lemma without induction. Repeat the label to add facts."""
    earlier = _open[-1].cases.get(label, (case, ()))[1]
    _open[-1].cases[label] = case, list(flattened([earlier, using]))


def in_role(rule: RoleRule, *using: Using, when: Term = TRUE) -> None:
    """The case in which r plays a role, with its rule."""
    in_case(rule.name, every(rule.applies, when), rule, using)


def otherwise(*using: Using) -> None:
    _open[-1].rest.append(list(flattened(using)))


def establishes(kept: Invariant, *values: Operand) -> None:
    """Shows the invariant at these values of its parameters, with a query for each `clause`."""
    _open[-1].target = kept, values
    shows(kept.holds(*values))


def clause(label: str, *using: Using) -> None:
    in_case(label, TRUE, using)


# Counting. Each gives a fact under the premises so far; `using` speaks of any one member, p.


def fewer(
    smaller: Sequence[Series], larger: Sequence[Series], *using: Using, when: Term = TRUE
) -> Using:
    """The sizes of `smaller` add up to at most those of `larger`."""
    name, premise = _open[-1].name, every(_open[-1].given, when)
    variables = free_in(premise, *smaller, *larger)
    return at_most(f"{name}: sizes", variables, premise, p, smaller, larger, GRID, using)


def same(one: Series, other: Series, *using: Using, when: Term = TRUE) -> Using:
    """The sets have one size and one first member, and give r one rank."""
    name, premise = _open[-1].name, every(_open[-1].given, when)
    variables = free_in(premise, one, other)
    return same_set(f"{name}: sets", variables, premise, p, one, other, GRID, using)(*variables, r)


def within(part: Series, whole: Series, lacked: Term, *using: Using) -> Using:
    """The part is no larger than the whole, and is smaller if it lacks this member."""
    return subset(f"{_open[-1].name}: a part", _open[-1].given, p, (part, whole), lacked, using)


def ranked(part: Series, whole: Series, low: Operand, high: Term, *using: Using) -> Using:
    """The size of the part, if it is the members with ranks from `low` to below `high`."""
    name, span = f"{_open[-1].name}: ranks", (term_of(low), high)
    return run_of_ranks(name, _open[-1].given, p, (part, whole), span, [GRID, using])
