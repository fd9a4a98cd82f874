import io
import json
from pathlib import Path
from random import Random

import pytest

from gridproof.errors import InputError
from gridproof.files.reading import Text
from gridproof.formats.events import Events, events_of
from gridproof.formats.scenario_file import load_scenario
from gridproof.formats.trace_reader import (
    TraceReader,
    TruncatedTrace,
    open_scenario_or_trace,
    open_trace,
)
from gridproof.formats.trace_writer import TraceWriter
from reference.engine import Round, Turn
from reference.model import Order, RobotId, View

STORED = Path(__file__).parent / "stored"
TRACE = (STORED / "format-1.jsonl").read_text()
HEADER = TRACE.splitlines()[0]
END = '{"end": {"rounds": 1}}'


def read(*lines):
    return list(TraceReader(Text(io.BytesIO("\n".join(lines).encode()), "t.jsonl")))


def test_a_format_1_trace_always_opens_and_is_written_back_unchanged():
    copy = io.StringIO()
    with open_trace(STORED / "format-1.jsonl") as trace:
        assert trace.scenario == load_scenario(STORED / "format-1.json")
        writer = TraceWriter(copy, trace.scenario)
        rounds = list(trace)
    assert rounds[0] == Events(1, [], [(2, 1), (7, 1), (30, 1)], [])
    assert (rounds[3].crashed, trace.stated_rounds) == ([2], rounds[-1].round)
    for events in rounds:
        writer.write(events)
    writer.finish()
    assert copy.getvalue() == TRACE


def test_a_round_is_written_as_its_events_are(monkeypatch):
    monkeypatch.setattr("gridproof.formats.trace_writer._MOST_SPELLED", 50)
    rng, scenario = Random(0), load_scenario(STORED / "format-1.json")
    quick, plain = io.StringIO(), io.StringIO()
    observing, writing = TraceWriter(quick, scenario), TraceWriter(plain, scenario)
    pool = [tuple(map(RobotId, ids)) for ids in ([1], [1, 2], [2, 9], [3], [4, 5], [8, 10], [11])]
    for number in range(1, 1000):
        groups = rng.sample(pool, rng.randrange(4))
        if len(set().union(*groups)) == sum(map(len, groups)):
            ports = [rng.choice([None, True, 1, 2, 3, 4]) for _ in groups]
            orders = [
                Order(g, None, p, not p and number % 2) for g, p in zip(groups, ports, strict=True)
            ]
            turns = tuple(Turn((0, 0), View(number, 4, ()), (order,)) for order in orders)
            played = Round(number, () if number % 9 else (RobotId(7),), turns)
            observing.observe(played)
            writing.write(events_of(played))
    observing.finish()
    writing.finish()
    assert quick.getvalue().splitlines() == plain.getvalue().splitlines()


def test_scenarios_and_traces_are_told_apart_by_content():
    with open_scenario_or_trace(STORED / "format-1.jsonl") as trace:
        assert len(list(trace)) == len(TRACE.splitlines()) - 2
    with open_scenario_or_trace(STORED / "format-1.json") as scenario:
        assert scenario == trace.scenario


def test_unknown_fields_empty_rounds_and_split_rounds():
    assert read(
        json.dumps(json.loads(HEADER) | {"by": "mine"}),
        '{"round": 1, "moves": [], "halted": null, "t": 0.5, "T": [{}]}',
        '{"round": 2, "crashed": [2]}',
        '{"round": 2.0, "moves": [[7.0, 0]]}',
        '{"end": {"rounds": 2, "seconds": 1.5}}',
    ) == [Events(2, [2], [(7, 0)], [])]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (['{"round": 1}'], "line 1: a trace begins with"),
        (["{", '"format": 1'], "line 1: a trace has one whole JSON object on each line"),
        ([HEADER.replace("1", "2", 1), END], "line 1: format: version 2 is newer"),
        ([HEADER.replace("crashes", "crash"), END], "line 1: scenario: unknown field"),
        ([HEADER, "", "starting up", END], 'line 3: not a JSON object: "starting up"'),
        ([HEADER, '{"level": "info"}', END], 'line 2: the line has neither "round" nor "end"'),
        ([HEADER + END], "each object needs a line of its own"),
        ([HEADER, '{"round": 2}', '{"round": 1}', END], "line 3: round 1 comes after round 2"),
        ([HEADER, '{"round": 0}', END], "line 2: round: must be at least 1"),
        ([HEADER, '{"round": 1e18}', END], "line 2: round: 1E+18 is above the limit"),
        ([HEADER, '{"round": 1, "round": 2}', END], 'line 2: the field "round" is repeated'),
        ([HEADER, '{"round": 1, "moves": [[7]]}', END], "line 2: moves[0]: expected [id, port]"),
        ([HEADER, '{"round": 1, "moves": [[7, 1.5]]}', END], "moves[0]: expected a whole number"),
        ([HEADER, '{"round": 1, "moves": [[7, true]]}', END], "moves[0]: expected a whole number"),
        ([HEADER, '{"round": 1, "halted": 7}', END], "line 2: halted: expected a list"),
        ([HEADER, '{"round": 1, "x": ' + "[" * 32 + "]" * 32 + "}", END], "nested more deeply"),
        ([HEADER, '{"end": {"rounds": 1}, "halted": [7]}'], "the end needs a line of its own"),
        ([HEADER, END, '{"round": 2}'], "line 3: the trace goes on after its end line"),
    ],
)
def test_a_malformed_trace_names_the_line(lines, message):
    with pytest.raises(InputError, match=r"^t\.jsonl: ") as caught:
        read(*lines)
    assert message in str(caught.value)


def test_a_trace_cut_anywhere_is_truncated():
    for length in range(0, len(TRACE) - 1, 7):
        with pytest.raises(InputError) as caught:
            read(TRACE[:length])
        assert isinstance(caught.value, TruncatedTrace), length


@pytest.mark.parametrize("line", ['{"round": 1}', '{"round": 1, "moves": [[2, 1]]}'])
def test_a_round_cannot_be_spread_without_end(line):
    with pytest.raises(InputError, match=r"line 10008: round 1 is spread over .* 10,006 lines"):
        read(HEADER, *[line] * 20_000)


def test_a_long_round_within_the_limit_keeps_its_lines_and_their_numbers():
    spread, later = ['{"halted": [], "round": 1}'] * 10_006, '{"x": {"round": 1}, "round": 12}'
    assert read(HEADER, *spread, later, END) == read(HEADER, END)
    spread[5000] = '{"round": 1, "moves": 3}'
    with pytest.raises(InputError, match="line 5002: moves"):
        read(HEADER, *spread, END)


def test_the_short_cut_for_one_robot_reads_as_the_long_way_does():
    lines = [
        '{"round": 1}',
        '{"round":1,"moves":[[7,9]]}',
        '{"round": 1, "crashed": [2]}',
        '{"round": 999999999, "halted": [30]}',
    ]
    expected = [Events(1, [2], [(7, 9)], []), Events(999999999, [], [], [30])]
    assert read(HEADER, *lines, END) == expected
    assert read(HEADER, *(f" {line}" for line in lines), END) == expected
