"""Whatever the bytes, a reader gives a result or an InputError of one line."""

import copy
import gzip
import io
import json
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof.errors import InputError
from gridproof.files.reading import Text
from gridproof.formats.scenario_fields import parse_scenario
from gridproof.formats.scenario_file import read_scenario, scenario_to_json
from gridproof.formats.trace_reader import TraceReader
from gridproof.oracle.check.api import judge
from gridproof.oracle.check.report import check_report

STORED = Path(__file__).parent / "stored"
SCENARIO = (STORED / "format-1.json").read_bytes()
TRACE = (STORED / "format-1.jsonl").read_bytes()
TOKENS = [
    *b'-1 0 2 3 7 30 1e400 0.5 NaN null true [ ] { } , : " \\ \\ud800'.split(),
    b"\n",
    b"\xff",
]
VALUES = [None, True, -1, 0, 1, 2, 7, 2.0, 0.5, 2**70, float("inf"), "", "WS", "\ud800", [], {}]
VALUES += [[value] for value in VALUES] + [[7, 1], [[7, 1]], [[7, 1], [7, 2]], {"rounds": 1}]


def open_scenario(data):
    text = Text(io.BytesIO(data), "fuzz")
    scenario = read_scenario(text, text.next_line(), any_algorithm=False)
    assert parse_scenario(scenario_to_json(scenario)) == scenario


def judge_trace(data):
    reader = TraceReader(Text(io.BytesIO(data), "fuzz"), any_algorithm=False)
    result = judge(reader, exact=True)
    json.dumps(result.to_json())
    check_report(result).encode()


def is_read(reader, data):
    try:
        reader(data)
    except InputError as error:
        assert str(error).startswith("fuzz: ") and str(error).isprintable()
        return False
    return True


def with_bytes_changed(rng, data):
    data = rng.choice(
        [data, data, data, gzip.compress(data, mtime=0), data.decode().encode("utf-16")]
    )
    start = rng.randrange(len(data))
    return data[:start] + rng.choice([b"", *TOKENS]) + data[start + rng.choice([0, 1, 1, 9]) :]


def with_a_value_changed(rng, data):
    documents = [json.loads(part) for part in ([data] if data is SCENARIO else data.splitlines())]
    parent, key = documents, rng.randrange(len(documents))
    while isinstance(child := parent[key], dict | list) and child and rng.random() < 0.85:
        parent, key = (
            child,
            rng.choice(list(child if isinstance(child, dict) else range(len(child)))),
        )
    if rng.random() < 0.2:
        del parent[key]
    else:
        parent[key] = copy.deepcopy(rng.choice(VALUES))
    return "\n".join(map(json.dumps, documents)).encode()


@pytest.mark.parametrize("change", [with_bytes_changed, with_a_value_changed])
@pytest.mark.parametrize(
    ("reader", "data"), [(open_scenario, SCENARIO), (judge_trace, TRACE)], ids=["scenario", "trace"]
)
def test_damaged_files(reader, data, change):
    rng = Random(0)
    assert {is_read(reader, change(rng, data)) for _ in range(500)} == {True, False}


@settings(max_examples=150)
@given(st.sampled_from([b"", b"\x1f\x8b", b"\xff\xfe", b"\0\0\xfe\xff", b'{"']), st.binary())
def test_arbitrary_bytes(start, data):
    assert not is_read(open_scenario, start + data)
    assert not is_read(judge_trace, start + data)
