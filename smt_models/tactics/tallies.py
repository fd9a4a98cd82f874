"""Counting robots by a key, such as their column. A set is a formula in q; facts speak of p."""

from smt_models.tactics.arithmetic import ONE_MORE, UNITS
from smt_models.tactics.instances import at
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, given, shows
from smt_models.tactics.sets import counted_to, nth, sized
from smt_models.trusted.counting import Series, times
from smt_models.trusted.run import p, robots
from smt_models.trusted.terms import Operand, Term, every, implies, term_of, variable

j = variable("j")


def at_most_one(group: Series, *using: Using) -> Using:
    """The size is 0 or 1, if `using` shows that members p and q are the same robot."""
    (one, first), (other, second) = nth(group, 0), nth(group, 1)
    return [first, second, sized(group), at(using, p=one, q=other)]


def tally(premise: Term, who: Term, key: Term, keys: Series, most: Operand, *using: Using) -> Lemma:
    """They number `most` for each of the keys at most.

    `using` shows that p has one of the keys, and that no more than `most` have the key j.
    """
    lower, exact = (robots(every(who, test)) for test in (key < j, key == j))
    with Lemma("robots with one key") as single:
        given(premise)
        shows(implies(put(who, q=p), keys.has(put(key, q=p))))
        shows(implies(keys.has(j), exact.size <= most))
        by(using)
    with Lemma("robots with the lower keys", induction=j) as counted:
        given(premise, j >= 0, j <= keys.bound)
        shows(lower.size <= times(most, keys.below(j)))
        last = put(exact, j=j - 1)
        by(fewer([lower], [put(lower, j=j - 1), last]), fewer([lower], [], single, when=j == 0))
        by(single(j=j - 1, p=last.first), sized(last), counted_to(j, keys))
        if term_of(most).literal is None:
            by(UNITS(most), ONE_MORE(most, keys.below(j - 1)))
    with Lemma("robots by their keys") as proved:
        given(premise, keys.bound >= 0)
        shows(robots(who).size <= times(most, keys.size))
        by(fewer([robots(who)], [put(lower, j=keys.bound)], single(j=0)), counted(j=keys.bound))
    return proved


def distinct(premise: Term, who: Term, key: Term, keys: Series, *using: Using) -> Lemma:
    """They are no more than the keys, if `using` shows that p has one, and q another."""
    alike = at_most_one(robots(every(who, key == j)), using)
    return tally(premise, who, key, keys, 1, at(using, q=p), alike)


def bounded(keys: Series) -> Using:
    """A set of numbers has no more members than its bound, if that is not negative."""
    with Lemma("a set has no more members than its bound", induction=j) as proved:
        shows(implies(j >= 0, keys.below(j) <= j))
        by(counted_to(j, keys))
    return proved(j=keys.bound)
