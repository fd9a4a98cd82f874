"""What the translator does not know, it refuses, and names the line."""

from pathlib import Path
from textwrap import dedent

import pytest

from reference.unoriented import algorithm
from smt_models.trusted import run
from smt_models.trusted.run import r, t
from smt_models.trusted.source import Refused
from tests.smt_models.trusted.programs import Translated, loaded, written

EXPRESSIONS = [
    *("1.5", "b'x'", "f'{a}'", "[a]", "{a}", "{a: b}", "[n for n in range(a)]", "(c := a)"),
    *("a / 2", "a**2", "a << 1", "a & 1", "a | b", "~a", "+a", "items + items", "a in items"),
    *("a is b", "flag is True", "items[1]", "items[-1]", "items[:1]", "(*items, a)", "unknown"),
    *("1 if a else 0", "not thing", "a and b", "items or items", "flag + 1", "flag == 1"),
    *("i + 1", "i == a", "i < a", "i == thing", "i if flag else a", "flag if a < b else None"),
    *("Point(i) == thing", "Point(flag) == thing", "Box(flag) == thing", "Box(items) == thing"),
    *("Point(a) == Twin(a, b)", "Point(a) < Point(b)", "(a, b) < items", "thing.x", "a.real"),
    *("Point()", "Point(a, b, a)", "Point(a, x=b)", "Point(a, z=b)", "Point(*items)"),
    *("difference()", "difference(a, b, a)", "difference(a, first=b)", "difference(**SIZES)"),
    *("abs(a)", "print(a)", "int(a)", "type(thing)", "isinstance(a, int)", "Point(a).__class__"),
    *("len(items=items)", "min(a=a, b=b)", "min(items)", "isinstance(value=a, kinds=Unit)"),
    *("sum(items)", "sum(n for n in items)", "sum(n for n in range(a) if flag)"),
    *("sum(n for n in range(0, a, 2))", "sum(n for n in range(first=a))"),
    *("sum(n for n in range(a) for m in range(b))", "max(n for n in range(a))"),
    *("SIZES.get(a, b)", "SIZES.get(key='small', no=a)", "SIZES['small']", "str.upper"),
    *("(lambda x=a: x)()", "(lambda *x: a)()", "(lambda: (yield))()", "Box(wait(a)) == thing"),
    "f(a, b, flag, items, thing, i, j)",
]
BODIES = [
    "for n in range(a):  # here\n    return n",
    "while flag:  # here\n    return a",
    "try:  # here\n    return a\nfinally:\n    return b",
    "a += 1  # here\nreturn a",
    "c: int = 1  # here\nreturn c",
    "c = d = 1  # here\nreturn c",
    "c, d = items  # here\nreturn c",
    "thing.x = 1  # here\nreturn a",
    "positive(a)  # here\nreturn a",
    "raise ValueError  # here\n",
    "global LIMIT  # here\nreturn a",
    "from nowhere import nothing  # here\nreturn a",
    "if flag:\n    c = 1\nreturn c  # here",
    "c = LIMIT  # here\nLIMIT = 1\nreturn c",
    "return LIMIT\ndel LIMIT  # here",
    "return LIMIT\nfrom os import sep as LIMIT  # here",
    "return LIMIT\nclass LIMIT: pass  # here",
    "return a\nyield  # here",
    "g = lambda: a\na = b  # here\nreturn g()",
    "g = lambda: c  # here\nc = b\nreturn g()",
    "def g(x: positive(0)):  # here\n    return x\nreturn a",
    "def g(x: Unknown):  # here\n    return x\nreturn a",
    "@adder\ndef g():  # here\n    return a\nreturn a",
    "match thing:\n    case Point(a) if flag:  # here\n        return 1\nreturn a",
    "match thing:\n    case Point(x) if flag:\n        return 1\nreturn x  # here",
    "match thing:\n    case Point(x) | Twin(x):  # here\n        return x",
    "match thing:\n    case Point(x=x):  # here\n        return x",
    "match thing:\n    case Point(x, y, z):  # here\n        return x",
    "match a:\n    case 1:  # here\n        return 1",
    "match flag:\n    case True:  # here\n        return 1",
    "match items:\n    case (first, *rest):  # here\n        return first",
]
USE = written("C(a) == C(1)  # here")
CLASSES = [
    "class C:\n    x: int",
    "@define\nclass C:\n    x: int",
    "@frozen(eq=False)\nclass C:\n    x: int",
    "@frozen(slots=False)\nclass C:\n    x: int",
    "@frozen\nclass C(Point):\n    pass",
    "class Meta(type):\n    pass\n@frozen\nclass C(metaclass=Meta):\n    x: int",
    "@frozen\nclass C:\n    _x: int",
    "@frozen\nclass C:\n    x: 'Unknown'",
    "@frozen\nclass C:\n    x: int = field(eq=False)",
    "@frozen\nclass C:\n    x: int = field(eq=abs)",
    "@frozen\nclass C:\n    x: int = field(converter=abs)",
    "@frozen\nclass C:\n    x: int = field(validator=lambda *_: 1 // 0)",
    "@frozen\nclass C:\n    x: int\n    y: int = field(factory=int)",
    "@frozen\nclass C:\n    x: int\n    def __attrs_post_init__(self): assert False",
    "@frozen\nclass C:\n    x: int\n    def __eq__(self, other): return True",
    "from typing import ClassVar\n@frozen\nclass C:\n    x: int\n    __eq__: ClassVar = max",
    "@frozen\nclass C:\n    x: int\n    def __getattribute__(self, name): return 0",
    "@frozen\nclass C:\n    x: int\n_ = setattr(C, '__eq__', lambda *_: True)",
    "@frozen\nclass C:\n    x: int\n_ = setattr(C, 'x', property(lambda _: 0))",
    "@frozen\nclass mod:\n    x: int\nC = mod",
    "from functools import cache\n@cache\ndef C(x): return x",
    "C = adder(1)",
    "C = lambda x: x",
]
MODULES = [
    *(f"{text}\n{USE}" for text in CLASSES),
    "Point.other = 1  # here\n" + written("a"),
    "print  # here\n" + written("a"),
    "TABLE = {1: 2}\n" + written("TABLE.get(1, 0)  # here"),
    "def g(*numbers):  # here\n    return 1\n" + written("g(a)"),
    "@frozen\nclass C:\n    def get(self): return __x  # here\n__x = 1\n" + written("C().get()"),
    "@frozen\nclass C:\n    size = 1\n" + written("C().size  # here"),
    "@frozen\nclass C:\n    @staticmethod\n    def get(x=1): return x\n"
    + written("C().get()  # here"),
]
QUESTIONS = [
    *("here.asker", "here._view", "me.ids", "me == me", "here.first(is_settled).ids"),
    *("here.anyone(lambda robot: robot.entry)", "here.anyone(Box)", "evolve(me, halted=True)"),
    *("here.first(is_settled, key=lambda robot: robot.back)", "here.has(1, is_settled)"),
    *("here.least_id(is_settled) + 1", "here.dealt_to((1, 2), positive, is_settled)"),
]


def assert_refused(module, translate):
    lines = Path(module.__file__).read_text(encoding="utf-8").splitlines()
    (line,) = [number for number, text in enumerate(lines, 1) if text.endswith("# here")]
    with pytest.raises(Refused) as refusal:
        translate()
    assert str(refusal.value).startswith(f"{module.__file__}:{line}: ")


SOURCES = [*(written(f"{text}  # here") for text in EXPRESSIONS), *map(written, BODIES), *MODULES]


@pytest.mark.parametrize("source", SOURCES, ids=range(len(SOURCES)))
def test_python_that_it_does_not_know(tmp_path, source):
    module = loaded(tmp_path, source)
    assert_refused(module, lambda: Translated(module.f))


@pytest.mark.parametrize("question", QUESTIONS)
def test_looking_past_the_questions(tmp_path, question):
    def arguments(reader):
        return run.shown(r, t), run.here_of(reader, r, t, t + 1)

    module = loaded(tmp_path, written(f"{question}  # here", ["me", "here"]))
    assert_refused(module, lambda: Translated(module.f, arguments))


def test_a_function_that_differs_from_its_file(tmp_path):
    module = loaded(tmp_path, "def g(): return 1\n" + written("g()  # here"))
    module.g.__code__ = module.g.__code__.replace(co_consts=(None, 2))
    assert_refused(module, lambda: Translated(module.f))


@pytest.mark.parametrize("answer", ["leave(None, True)", "wait((1, 2))", "wait(None, until=me)"])
def test_an_action_with_a_field_of_the_wrong_sort(tmp_path, monkeypatch, answer):
    source = f"""
        def unoriented(sides, rules, faulty):
            return lambda me, here: {answer}
    """
    monkeypatch.setattr(algorithm, "unoriented", loaded(tmp_path, dedent(source)).unoriented)
    with pytest.raises(Refused, match=r"^reference.scenario\.py:\d+: "):
        run.decision.__wrapped__("unoriented", "repaired", t + 1)
