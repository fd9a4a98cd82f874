"""Each rule of the kernel, and each law of sets, gives a true use and refuses a false one."""

import ast
from pathlib import Path

import pytest
from attrs import evolve

import smt_models
from smt_models.solvers import ask_z3
from smt_models.tactics import sets
from smt_models.tactics.arithmetic import algebra
from smt_models.tactics.lemmas import Invariant, by_cases, lemma
from smt_models.tactics.sets import at_most, includes, nth, rises, same_set, sized, unfold
from smt_models.trusted import values
from smt_models.trusted.counting import LENGTH_DEFINED, length, series, times
from smt_models.trusted.kernel import Fact, assume, behind, choose, define, least, recurse
from smt_models.trusted.smtlib import script
from smt_models.trusted.terms import (
    BOOL,
    FALSE,
    INT,
    TRUE,
    Symbol,
    abbreviation,
    every,
    implies,
    some,
    term_of,
    variable,
)
from smt_models.trusted.values import LIST, NOTHING, PUSH, VALUE, is_a, tail

a, b, n, m = map(variable, "abnm")
items, value = variable("items", LIST), variable("value", VALUE)


def holds(fact):
    answers = {ask_z3(script(part.query)) for part in behind(fact) if part.query}
    assert answers <= {"sat", "unsat"}
    return "sat" not in answers


def follows(goal, *using, **induction):
    return holds(lemma("goal", (a, b, n), goal, *using, **induction))


def test_a_fact_needs_its_own_query_and_those_of_its_parents():
    wrong = lemma("wrong", (a,), a > 0)
    assert follows(a + 1 > a)
    assert not holds(wrong)
    assert not follows(FALSE, wrong(0))


def test_an_assumption_is_listed():
    assumed = assume("assumed", (a,), a > 0)
    fact = lemma("absurd", (), FALSE, lemma("between", (), FALSE, assumed(0))())
    assert [part for part in behind(fact) if part.assumed] == [assumed]


def test_only_the_kernel_makes_facts():
    forged, wrong = Fact(abbreviation("forged", (), FALSE)), lemma("wrong", (), FALSE)
    for fact in (forged, evolve(wrong, query=()), lemma("heir", (), FALSE, forged())):
        with pytest.raises(ValueError, match="not made by the kernel"):
            behind(fact)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: lemma("loose", (a,), a == b),
        lambda: lemma("twice", (a, a), a == a + 0),
        lambda: lemma("no variable", (a + 1,), TRUE),
        lambda: lemma("no formula", (a,), a + 1),
        lambda: lemma("arity", (a,), TRUE)(1, 2),
        lambda: lemma("sort", (a,), TRUE)(items),
        lambda: lemma("loose measure", (a,), FALSE, measure=b, smaller=[(a,)]),
        lambda: abbreviation("in disguise", (), a.symbol()),
        lambda: Symbol("by hand", (), INT, (), a),
        lambda: define("loose", (a,), b),
        lambda: recurse("loose", (a,), a, lambda again: again(a - 1) + b),
        lambda: choose("loose", (), (a,), a == b),
        lambda: least("moving bound", (), n, n + 1, TRUE),
        lambda: least("loose key", (), n, variable("free"), TRUE, [a]),
        lambda: bool(a == b),
    ],
)
def test_a_malformed_use(misuse):
    with pytest.raises((TypeError, ValueError)):
        misuse()


def test_induction_needs_a_descent_to_a_natural_number():
    double, unfolded = recurse("double", (n,), n, lambda again: again(n - 1) + 2)
    assert follows(double(n) >= 2, unfolded(n), measure=n, smaller=[(a, b, n - 1)])
    assert not follows(double(n) >= 2, unfolded(n))
    for there in (n, n - 1, n + 1):
        assert not follows(FALSE, measure=n, smaller=[(a, b, there)])
        assert not follows(n < 0, measure=0 - n, smaller=[(a, b, there)])


def test_induction_on_a_tuple_needs_its_tail():
    def by_induction(goal, there):
        using = LENGTH_DEFINED(items)
        return holds(lemma("goal", (items,), goal, using, measure=items, smaller=[(there,)]))

    assert by_induction(length(items) >= 0, tail(items))
    assert not by_induction(length(items) > 0, tail(items))
    assert not by_induction(~PUSH.made(items), items)


def test_a_definition_is_opaque_and_new():
    (one, first), (other, second) = define("f", (a,), a + 1), define("f", (a,), a + 2)
    assert follows(one(a) < other(a), first(a), second(a))
    assert not follows(one(a) > a)
    assert not follows(FALSE, first(a), second(a))


def test_a_recursion_that_does_not_descend_proves_nothing():
    def hidden(again):
        return abbreviation("hidden", (a,), again(a))(n) + 1

    for body in (lambda f: f(n) + 1, lambda f: f(n + 1) + f(n - 1) + 1, hidden):
        _, unfolded = recurse("liar", (n,), n, body)
        assert not follows(FALSE, [unfolded(point) for point in range(-2, 3)])


def test_a_choice_is_good_only_if_there_is_one():
    (half,), chosen = choose("half", (a,), (b,), b + b == a)
    assert follows(half(4) == 2, chosen(4, 2))
    assert not follows(half(3) + half(3) == 3, chosen(3, 1), chosen(3, 2))


def test_the_least_is_among_the_natural_numbers_below_the_bound():
    first, law = least("first", (a, b), n, b, n >= a)
    last, keyed = least("last", (b,), n, b, TRUE, [0 - n])
    assert follows(every(first(2, 5) == 2, first(-3, 5) == 0), law(2, 5, 2), law(-3, 5, 0))
    assert follows(last(5) == 4, keyed(5, 4))
    assert not follows(first(7, 5) >= 7, law(7, 5, 7))
    assert not follows(FALSE, law(a, 5, first(a, 5) - 1), keyed(5, last(5) + 1))


def test_a_value_may_be_of_a_class_that_the_query_does_not_mention():
    assert not holds(lemma("closed", (value,), some(NOTHING.made(value), is_a(value, int))))
    assert all(maker.make.name != values.OTHER for maker in values.CONSTRUCTOR_OF.values())


@pytest.mark.parametrize("name", ["x| () Bool true) (assert false) (define-fun |y", "a\\", "é\n"])
def test_a_name_is_only_a_name(name):
    assert not holds(lemma(name, (), FALSE))
    assert holds(lemma(name, (), TRUE))


def test_variables_of_one_name_differ():
    other = variable("a")
    assert not holds(lemma("alike", (a, other), a == other))


chosen = Symbol("chosen", (INT,), BOOL)
SOME, FEW = series(m, b, chosen(m)), series(m, b, every(chosen(m), m > a))
MEMBER, TAKEN = nth(SOME, n)
LAWS = {
    "unfold": (unfold(SOME, 0), SOME.below(0) == 0, SOME.below(0) == 1),
    "includes": (includes(SOME, n), implies(SOME.has(n), SOME.first <= n), SOME.first <= n),
    "rises": (
        rises(SOME, a, n),
        implies(every(SOME.has(a), a < n), SOME.below(a) < SOME.below(n)),
        implies(a < n, SOME.below(a) < SOME.below(n)),
    ),
    "sized": (sized(SOME), SOME.anyone == (SOME.size > 0), SOME.anyone),
    "nth": (
        TAKEN,
        implies(every(n >= 0, n < SOME.size), SOME.has(MEMBER)),
        implies(every(n >= 0, n <= SOME.size), SOME.has(MEMBER)),
    ),
    "mask": (
        SOME.family.mask_defined(b, n),
        SOME.mask >= 0,
        implies(chosen(n), SOME.mask > 0),
    ),
}


@pytest.mark.parametrize(("law", "true", "false"), LAWS.values(), ids=LAWS)
def test_a_law_of_one_set(law, true, false):
    assert follows(true, law)
    assert not follows(false, law)


def test_laws_that_compare_sets():
    shorter, given = evolve(SOME, bound=b - 1), ("sets", (a, b), TRUE, m)
    assert holds(at_most(*given, [FEW], [SOME]))
    assert not holds(at_most(*given, [SOME], [FEW]))
    assert not holds(at_most(*given, [FEW], [SOME], exact=True))
    assert not holds(at_most(*given, [SOME], [shorter]))
    assert holds(sets.subset("sets", TRUE, m, (FEW, SOME), n, ()).fact)
    assert not holds(sets.subset("sets", TRUE, m, (SOME, FEW), n, ()).fact)
    lowest = series(m, b, every(chosen(m), SOME.below(m) < a))
    assert holds(sets.run_of_ranks("sets", TRUE, m, (lowest, SOME), (term_of(0), a), ()).fact)
    assert not holds(sets.run_of_ranks("sets", TRUE, m, (lowest, SOME), (term_of(1), a), ()).fact)
    assert holds(same_set("sets", (a, b), a < 0, m, FEW, SOME))
    assert not holds(same_set(*given, FEW, SOME))
    assert not holds(same_set(*given, SOME, shorter))


def test_cases_must_cover_everything():
    cases = {"positive": (a > 0, ()), "negative": (a < 0, ())}
    assert not holds(by_cases("not zero", (a,), a != 0, cases))


def test_products_are_real_ones():
    assert holds(algebra("square", (a,), times(a, a) >= 0))
    assert not holds(algebra("product", (a, b), times(a, b) >= 0))


def test_an_invariant_needs_each_clause_for_all_values():
    invariant = Invariant("above", (a,), {"all": ((n,), implies(n > a, n > 0))})
    proof = {"all": lemma("all", (a, n), implies(a >= 0, implies(n > a, n > 0)))}
    assert holds(invariant.established("holds", (a,), a >= 0, (a,), proof))
    assert not holds(invariant.established("holds", (a,), a >= -1, (a,), proof))


def test_no_proof_reaches_behind_the_kernel():
    """Python cannot forbid it, so this does."""
    root, makers = Path(smt_models.__file__).parent, {"Term", "Sort", "Fact", "Constructor"}
    for path in [*root.glob("proofs/**/*.py"), *root.glob("tactics/*.py")]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            match node:
                case ast.Call(ast.Name("Symbol"), given, named):
                    assert len(given) == 3 and not named, path
                case ast.Call(ast.Name(name) | ast.Attribute(attr=name)):
                    assert name not in {*makers, "setattr", "__setattr__"}, path
                case ast.ImportFrom(str(module), names) if ".trusted" in module:
                    assert not any(n.name.startswith(("_", "LAWS_OF_BITS")) for n in names), path
