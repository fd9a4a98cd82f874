"""Both solvers read the text of a term as the evaluator reads the term."""

from random import Random

import pytest
from attrs import make_class

from smt_models.evaluation import Model, encoded
from smt_models.solvers import ask_cvc5, ask_z3
from smt_models.tactics.rewriting import boxed, make
from smt_models.trusted.smtlib import script
from smt_models.trusted.terms import (
    BOOL,
    INT,
    abbreviation,
    choice,
    every,
    some,
    term_of,
    variable,
)
from smt_models.trusted.values import (
    EMPTY,
    LIST,
    NONE,
    NOTHING,
    PUSH,
    VALUE,
    head,
    is_a,
    part,
    sort_of,
    tail,
)
from tests.smt_models.trusted.shapes import Box, Point, Unit

VALUES = {
    variable("a"): -7,
    variable("a"): 3,
    variable("let"): 0,
    variable("?0", BOOL): True,
    variable("Push", LIST): (2, -1),
    variable("None", VALUE): Box(Point(1, 2), True, (5,)),
    variable("value", VALUE): None,
}


@pytest.fixture(params=["z3", "cvc5"])
def ask(request):
    pytest.importorskip(request.param)
    return {"z3": ask_z3, "cvc5": ask_cvc5}[request.param]


def written(meaning):
    if isinstance(meaning, tuple):
        return meaning[0].make(*map(written, meaning[1:]))
    return term_of(meaning)


def random_terms(rng, count):
    """Later terms are made of earlier ones, so parts are shared."""
    terms = [*VALUES, term_of(-2), term_of(5), EMPTY, NONE]

    def pick(sort):
        return rng.choice([term for term in terms if term.sort is sort])

    def called(body):
        """The variables are its parameters, and it is given other values for them."""
        return abbreviation("f", VALUES, body)(*(pick(variable.sort) for variable in VALUES))

    def opened(value, items):
        inside = choice(is_a(value, Box), part(value, Box, "inside"), NONE)
        return [inside, choice(PUSH.made(items), head(items), 0), is_a(inside, Point)]

    while len(terms) < count:
        a, b, test, items, value = map(pick, (INT, INT, BOOL, LIST, VALUE))
        numbers = [a + b, a - b, a * 2, a // 3, a % 3, a // -3, a % -3]
        truths = [a < b, a <= b, ~test, every(test, a != b), some(test, NOTHING.made(value))]
        data = [PUSH.make(a, items), choice(PUSH.made(items), tail(items), EMPTY), boxed(a)]
        records = [boxed(make(Box, value, test, items)), boxed(make(Unit)), value == pick(VALUE)]
        terms += rng.sample([*numbers, *truths, *data, *records, *opened(value, items)], 3)
        terms.append(called(rng.choice(terms)))
    return terms


@pytest.mark.parametrize("seed", range(5))
def test_random_terms(ask, seed):
    meanings = {name: encoded(value, name.sort) for name, value in VALUES.items()}
    value_of, pinned = Model({}).at(meanings), [v == written(m) for v, m in meanings.items()]
    right = every(*(term == written(value_of(term)) for term in random_terms(Random(seed), 150)))
    assert ask(script([*pinned, right])) == "sat"
    assert ask(script([*pinned, ~right])) == "unsat"


@pytest.mark.parametrize("name", ["Point", "Other", "Empty", "AsInt"])
def test_classes_of_one_name_differ(ask, name):
    namesake, value = make_class(name, [], frozen=True), variable("value", VALUE)
    both = [is_a(value, namesake), some(is_a(value, Point), is_a(value, int))]
    assert sort_of(namesake).name != sort_of(Point).name
    assert ask(script([both[0], value == boxed(make(namesake))])) == "sat"
    assert ask(script(both)) == "unsat"
