"""Wherever its terms show no fault, a program returns just what they say."""

import re
from contextlib import suppress
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smt_models.trusted.source import Refused
from tests.smt_models.trusted.programs import IDS, Translated, loaded, written
from tests.smt_models.trusted.shapes import Badge, Box, Point, Twin, Unit

EXACT = [
    *("a + b", "a - b", "-a", "a * b", "3 * a", "a // 3", "a % 3", "-7 // 2", "-7 % 2"),
    *("a < b", "a <= b", "a > b", "a >= b", "a == b", "a != b", "0 <= a < b != 3"),
    *("min(a, b, 1)", "max(a, b, 1)", "min(i, j)", "max(i, j)", "i < j", "i == j"),
    *("not flag", "not items", "flag and a < b", "flag or a < b or not items", "flag == (a < b)"),
    *("flag and positive(a) > 1", "flag or positive(a) > 1", "positive(a) if flag else b"),
    *("a if items else None", "Unit() if flag else a", "(a,) if flag else (a, b)", "thing + 1"),
    *("thing is None", "thing is not None", "a is None", "thing == a", "a != thing"),
    *("thing == Point(a, b)", "thing == Box(None)", "thing == None", "items == (a, b)"),
    *("len(items)", "items[0]", "(a, *items)", "(a, *items)[1:]", "len(PAIR) + PAIR[0] + LIMIT"),
    *("isinstance(thing, Point)", "isinstance(thing, Point | Twin | Unit)", "isinstance(a, Unit)"),
    *("isinstance(thing, Box) and thing.shut", "isinstance(thing, Box) and thing.inside == a"),
    *("Point(a)", "Point(y=a, x=b).total", "Point(a).moved().moved(by=b)", "ORIGIN.moved(a)"),
    *("evolve(Point(a, b), y=1)", "Box(Box(thing), flag, items)", "Badge(i, Point(a))"),
    *("Point(thing).x is None", "(Point(a) if flag else Point(b, a)).total"),
    *("difference(a)", "difference(second=a, first=b)", "adder(a)(b)", "(lambda a: a + b)(1)"),
    *("(adder(a) if flag else positive)(b)", "has_bit(a, b)", "bits_where(a, lambda n: n != b)"),
    *("sum(n * n for n in range(a))", "sum(positive(n - a) for n in range(2, b))"),
    *("any(n == b for n in range(a))", "all(n < b for n in reversed(range(1, a)))"),
    *("sum(sum(m + n for m in range(n)) for n in range(a))", "sum(a for a in range(a))"),
    *("share_at(a, range(b), lambda n: n % 3)", "share_at(a, range(1, 5), lambda n: n - b)"),
    *("Colour.RED in WARM", "Colour.RED not in ALL_COLOURS - WARM", "Colour.BLUE == 'blue'"),
    *("SIZES.get('small', a)", "SIZES.get('huge', a)", "'red' in frozenset()"),
    """
    if a < b:
        a, b = b, a
    elif flag:
        return None
    else:
        b = 0
    return a - b
    """,
    """
    if flag:
        if a > 0:
            return 1
        b = b + 1
    if b > 2:
        return b
    """,
    """
    assert flag or a > 0, "a message"
    return a
    """,
    """
    match thing:
        case None | Unit():
            return 0
        case Point(x, y) if x > y:
            return x
        case Point() as whole:
            return whole.total
        case Box(Point(x), _, (first, _)):
            return x + first
        case Box(None, shut) if shut:
            return evolve(thing, inside=a)
        case Badge(owner, Point(_, y)) if owner == i:
            return y
        case other:
            return other
    """,
    """
    match items:
        case ():
            return None
        case (one,) if one == a:
            return one
        case [one, two]:
            b = one - two
    return b
    """,
    """
    step = a + 1
    def further(number: int) -> int:
        b = number + step
        return b
    return further(b) * 2 + b
    """,
    """
    from tests.smt_models.trusted.shapes import difference
    return difference(a, b)
    """,
]
"""These fault just where Python raises."""
CAUTIOUS = [
    *("a // b", "a % b", "a.bit_length()", "items[1:]", "sum(n for n in range(a, b))"),
    *("any(positive(b - n) > 1 for n in range(a))", "a < b < positive(a)", "Point(thing)"),
    "(Point(a) if flag else Twin(a, b)).x",
]
"""These fault also where Python's meaning has no term, or where Python stops early."""

numbers = st.integers(-3, 6)
tuples = st.lists(numbers, max_size=3).map(tuple) | st.just((1,) * 7)
ids, points = st.sampled_from(IDS), st.builds(Point, numbers, numbers)
flat = st.one_of(st.none(), numbers, points, st.just(Unit()), st.builds(Twin, numbers, numbers))
things = st.one_of(flat, st.builds(Box, flat, st.booleans(), tuples), st.builds(Badge, ids, points))
arguments = st.tuples(numbers, numbers, st.booleans(), tuples, things, ids, ids)


def test_each_construct(tmp_path):
    programs = {body: Translated(loaded(tmp_path, written(body)).f) for body in EXACT + CAUTIOUS}
    sound, overcautious = set(), set()

    @settings(max_examples=150)
    @given(arguments)
    def agree(given):
        for body, program in programs.items():
            faulty, raises = program.compare(given)
            (overcautious if faulty else sound).update([] if raises else [body])

    agree()
    assert sound == set(programs)
    assert overcautious <= set(CAUTIOUS)


GRAMMAR = {
    "N": [
        *("a", "b", "c", "1", "LIMIT", "(N + N)", "(N - N)", "(N * N)", "(N // N)", "(N % 3)"),
        *("(N if C else N)", "min(N, N)", "len(T)", "T[0]", "positive(N)", "P.total", "P.y"),
        *("sum(N + n for n in range(b))", "(lambda c: N)(N)", "difference(second=N, first=N)"),
    ],
    "C": [
        *("flag", "(N < N)", "(N == N)", "(not C)", "(not T)", "(C and C)", "(C or C)", "(V == V)"),
        *("(thing is None)", "isinstance(V, Point | Box)", "any(N > n for n in range(1, a))"),
        *("(isinstance(thing, Point) and thing.x < N)", "(T != T)"),
    ],
    "T": ["items", "(N, N)", "(N, *T)", "T[1:]", "(T if C else ())"],
    "P": ["ORIGIN", "Point(N)", "P.moved(N)", "(P if C else P)", "evolve(P, x=N)"],
    "V": ["thing", "(thing if C else N)", "(P if C else None)", "(Box(V, C, T) if C else V)"],
    "S": [
        *("return V", "assert C", "items = T", "thing = V", "flag = C", "if C:\n>B"),
        *("if C:\n>B\nelse:\n>B", "if C:\n>B\nelif C:\n>B"),
        "match thing:\n case Box(None) if C:\n>>B\n case Point() | None:\n>>B",
        "match items:\n case (_,):\n>>B\n case (_, _) if C:\n>>B",
    ],
    "B": ["S", "S\nS", "S\nreturn V"],
}
"""A capital that stands alone is replaced. Each > indents the block after it."""


def generated(rng, kind, depth):
    def expanded(found):
        text = generated(rng, found[2], depth - 1)
        return "\n".join(" " * len(found[1]) + line for line in text.splitlines())

    pattern = rng.choice(GRAMMAR[kind]) if depth > 0 else GRAMMAR[kind][0]
    return re.sub(r"((?<=\n)>*|)\b([NCTPVSB])\b", expanded, pattern)


def test_generated_programs(tmp_path):
    programs, rng = [], Random(0)
    for _ in range(80):
        body = "\n".join(["c = a - b", *(generated(rng, kind, 4) for kind in "SSB")])
        # Some are refused, such as those that set a name again after a lambda has read it.
        with suppress(Refused):
            programs.append(Translated(loaded(tmp_path, written(body)).f))
    outcomes = []

    @settings(max_examples=40)
    @given(arguments)
    def agree(given):
        outcomes.extend(program.compare(given) for program in programs)

    agree()
    assert len(programs) > 50
    assert min(outcomes.count((False, False)), outcomes.count((True, True))) > 200


def test_the_comparison_notices_a_difference(tmp_path):
    program = Translated(loaded(tmp_path, written("a + b")).f)
    for program.function in (lambda a, b, *_: a - b, lambda *_: 1 // 0):
        with pytest.raises(AssertionError):
            program.compare((1, 2, True, (), None, *IDS[:2]))
