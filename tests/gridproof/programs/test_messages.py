"""The two lines of the protocol, and what the reader of answers makes of anything else."""

import json
from contextlib import suppress
from decimal import Decimal
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof import InputError
from gridproof.parts import FOREVER, Party, RobotId, Sides, View, go, rest, stay
from gridproof.programs.messages import orders_in, read_answer, request_for
from reference.memory import MemoryMeter, role_of


def party(ids, **more):
    return Party(tuple(map(RobotId, ids)), **more)


PAIR = View(7, 3, (party([1, 4], entry=2), party([9], halted=True)))
CROWD = View(7, 3, (party(range(1000, 1100)), party([2000], entry=1)))
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(-1e300, 1e300) | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=3)
    ),
    max_leaves=6,
)


def answer(*orders):
    return json.dumps({"orders": orders}).encode()


def remembered(text):
    return read_answer(b'{"orders": [{"ids": [1, 4], "memory": %b}]}' % text.encode(), PAIR)[
        0
    ].memory


def test_a_request():
    assert request_for(View(7, 4, PAIR.parties[:1]), Sides(3, 5)) == (
        b'{"format": 1, "round": 7, "degree": 4, "sides": [3, 5],'
        b' "parties": [{"ids": [1, 4], "entry": 2, "memory": null, "halted": false}]}\n'
    )
    assert json.loads(request_for(CROWD, None))["sides"] is None


@pytest.mark.parametrize(
    ("more", "order"),
    [
        ({}, stay([1, 4], None)),
        ({"port": 3.0, "halt": False, "rest": None, "until": 0}, go([1, 4], None, 3)),
        ({"until": 9, "why": "a remark", "halted": False}, stay([1, 4], None, 9)),
        ({"until": 1e308}, stay([1, 4], None, FOREVER)),
        ({"rest": True}, rest([1, 4], None)),
    ],
)
def test_answers_as_other_languages_write_them(more, order):
    line = answer({"ids": [4, 1], **more}, {"ids": [], "port": 1})
    assert read_answer(b"\xef\xbb\xbf" + line + b"\r", PAIR) == (order,)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"", "not a JSON object"),
        (b"\xff", "not UTF-8"),
        (b"{}", '"orders" is missing'),
        (b'{"orders": []}{"orders": []}', "not JSON"),
        (answer({"ids": [1]}), "no order for robot 4"),
        (answer({"ids": [1, 4, 4]}), "more than one order for robot 4"),
        (answer({"ids": [1, 4, 9]}), "robot 9, which has halted"),
        (answer({"ids": [1, 4, 5]}), "robot 5, which is not here"),
        (answer({"ids": [True, 4]}), r"ids\[0\]: expected a whole number"),
        (answer({"ids": [1, 4], "port": 0}), "port: must be at least 1"),
        (answer({"ids": [1, 4], "port": True}), "port: expected a whole number"),
        (answer({"ids": [1, 4], "port": 1, "halt": True}), 'both "port" and "halt"'),
        (answer({"ids": [1, 4], "until": 9, "rest": True}), 'both "until" and "rest"'),
        (answer({"ids": [1, 4], "until": "9"}), "until: expected a whole number"),
        (answer({"ids": [1, 4], "halt": 1}), "halt: expected true or false"),
        (answer({"ids": [1, 4], "halts": True}), 'did you mean "halt"'),
        (answer({"ids": [1, 4], "memory": float("nan")}), "no NaN"),
        (b'{"orders": [{"ids": [1, 4], "memory": {"a": 1, "a": 2}}]}', '"a" is repeated'),
        (b'{"orders": [{"ids": [1, 4], "memory": %b}]}' % (b"9" * 5000), "far too large"),
        (b'{"orders": [{"ids": [1, 4], "memory": %b}]}' % (b"[" * 201 + b"]" * 201), "200 levels"),
        (b'{"orders": ' + b"[" * 100_000, "200 levels"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_wrong_answers(line, cause):
    with pytest.raises(InputError, match=cause):
        read_answer(line, PAIR)


@settings(max_examples=30)
@given(JSON)
def test_a_memory_comes_back_as_it_was_given(value):
    text = json.dumps(value)
    view = View(1, 2, (party([1], memory=remembered(text)),))
    [shown] = json.loads(request_for(view, None), parse_float=Decimal)["parties"]
    assert shown["memory"] == json.loads(text, parse_float=Decimal)


def test_memories_are_equal_just_if_a_program_must_take_them_for_equal():
    assert remembered('{"a":1,"b":"\\u0041"}') == remembered('{ "b": "A", "a": 1 }')
    texts = ["null", "1", "true", '"1"', "[1]", "0", "false", '""', "[]", "{}", '"null"']
    assert len(set(map(remembered, texts))) == len(texts)


def test_memory_is_measured_as_in_python_and_nothing_is_free():
    bits = MemoryMeter(1).bits
    for value in (None, True, 0, -5, 2**70, 0.5, "abc", (), (1, (None, "x"))):
        assert bits(remembered(json.dumps(value))) == bits(value)
    assert bits(remembered('{"ab": 5}')) == 2 + 16 + 3
    assert bits(remembered("0." + "7" * 1000)) > 3000


def test_roles():
    texts = ['{"role": "scout"}', '["scout", 3]', '"scout"', '"<b>"', '{"role": 3}', "7", "null"]
    roles = [role_of(remembered(text)) for text in texts]
    assert roles == ["scout"] * 3 + ["active"] * 3 + ["starting"]


def check_reading(line, view):
    """Either one line of complaint, or just the orders of the plain reading, and legal ones."""
    try:
        orders = read_answer(line, view)
    except InputError as error:
        assert str(error).isprintable()
        with suppress(InputError):
            assert not legal(orders_in(line), view)
    else:
        assert orders == orders_in(line)
        assert legal(orders, view)
        assert isinstance(json.loads(line, parse_float=str), dict)


def legal(orders, view):
    given = sorted(robot for order in orders for robot in order.ids)
    ports = (None, *range(1, view.degree + 1))
    return given == sorted(robot for party in view.active for robot in party.ids) and all(
        order.port in ports and not (order.port and order.halts) for order in orders
    )


@settings(max_examples=100)
@given(
    st.dictionaries(
        st.sampled_from(["ids", "memory", "port", "until", "halt", "rest", "prot", "x"]),
        JSON | st.floats() | st.integers(0, 5),
        max_size=2,
    )
)
def test_fuzzed_fields(fields):
    check_reading(answer({"ids": [1, 4], **fields}), PAIR)


def test_fuzzed_bytes():
    rng = Random(13)
    seeds = [
        (
            PAIR,
            answer({"ids": [1], "memory": {"role": "a"}, "halt": True}, {"ids": [4], "port": 1}),
        ),
        (PAIR, answer({"ids": [1, 4], "memory": [1.5, None], "until": 12})),
        (CROWD, answer({"ids": CROWD.parties[0].ids, "port": 2}, {"ids": [2000], "rest": True})),
    ]
    seeds.append((CROWD, seeds[-1][1].replace(b" ", b"")))
    pieces = [*b'{ } [ ] , : " \\ - . 0 1 4 1000 e999999999999999999999 e400 null true NaN'.split()]
    pieces += [b"", b" ", b"\xff", b"\0", b"\\ud800", b'"ids":[1000],', b'{"ids":[1000]},']
    for _ in range(3000):
        view, line = rng.choice(seeds)
        for _ in range(rng.choice((0, 1, 1, 1, 2))):
            at = rng.choice((rng.randrange(len(line)), len(line) - rng.randrange(50)))
            line = line[:at] + rng.choice(pieces) + line[at + rng.choice((0, 0, 1, 4)) :]
        check_reading(line, view)
