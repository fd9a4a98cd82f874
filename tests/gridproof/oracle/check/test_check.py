import gzip
import io
import json
import sys
from pathlib import Path
from random import Random

import pytest

import gridproof
from gridproof.files.reading import Text
from gridproof.formats.trace_reader import TraceReader
from gridproof.oracle.check.api import judge
from gridproof.oracle.suite import suite
from tests.paths import ROOT

FULL = ROOT / "examples" / "figure-1-full.json"
# Port 1 of [0, 0] leads south, and port 2 east.
THREE = {
    "algorithm": "mine",
    "width": 2,
    "height": 2,
    "robots": [{"id": robot, "at": [0, 0]} for robot in (1, 2, 3)],
    "crashes": [{"id": 3, "round": 2}],
}
FIRST = {"round": 1, "moves": [[2, 2]], "halted": [1]}
SECOND = {"round": 2, "crashed": [3], "halted": [2]}


def text_of(*values):
    return "".join(json.dumps(value) + "\n" for value in values)


def trace_of(scenario, *rounds, end=None):
    end = max((r["round"] for r in rounds), default=0) if end is None else end
    return text_of({"format": 1, "scenario": scenario}, *rounds, {"end": {"rounds": end}})


def judged(text, exact=False):
    return judge(TraceReader(Text(io.BytesIO(text.encode()), "t")), exact=exact)


@pytest.fixture
def reference(tmp_path):
    """The scenario and the rounds of a reference run."""
    gridproof.run(FULL, trace=tmp_path / "reference.jsonl")
    header, *rounds, _ = map(json.loads, (tmp_path / "reference.jsonl").read_text().splitlines())
    return header["scenario"], rounds


def test_any_algorithm_that_disperses_passes_and_the_blind_spot_is_stated(cli):
    Path("t").write_text(trace_of(THREE, FIRST, SECOND))
    status, out, _ = cli("check t")
    assert status == 0
    assert "Dispersed after 2 rounds and 1 move." in out
    assert "not what they knew" in out
    assert "reference" not in out
    expected = {"dispersed": True, "rounds": 2, "moves": 1, "memory_bits": None, "violations": []}
    assert expected.items() <= cli("check t --json")[1].items()
    assert gridproof.check("t").positions == {1: (0, 0), 2: (1, 0)}
    status, _, err = cli("check t --exact")
    assert (status, 'unknown name "mine"' in err) == (2, True)


@pytest.mark.parametrize(
    ("rounds", "invariant", "number", "message"),
    [
        ([FIRST | {"moves": [[2, 3]]}], "legal-moves", 1, "port 3, but the node has the ports 1"),
        ([FIRST | {"moves": [[2, 0]]}], "legal-moves", 1, "leaves by port 0"),
        ([FIRST | {"moves": [[2, -1]]}], "legal-moves", 1, "leaves by port -1"),
        ([FIRST | {"moves": [[2, 1], [2, 1]]}], "legal-moves", 1, "acts twice"),
        ([FIRST, {"round": 1, "moves": [[2, 1]]}], "legal-moves", 1, "acts twice"),
        ([FIRST | {"halted": [2]}], "legal-moves", 1, "both moves and halts"),
        ([FIRST | {"halted": [9]}], "conservation", 1, "robot 9 acts, but is not in the scenario"),
        ([FIRST, SECOND | {"moves": [[3, 1]]}], "conservation", 2, "has crashed"),
        ([FIRST, SECOND | {"moves": [[1, 1]]}], "halted-stay", 2, "robot 1 at [0, 0] acts again"),
        ([FIRST, SECOND, {"round": 9, "moves": [[1, 1]]}], "halted-stay", 9, "acts again"),
        ([FIRST, SECOND | {"crashed": []}], "crash-schedule", 2, "does not say that it does"),
        ([FIRST, SECOND | {"round": 3}], "crash-schedule", 2, "does not say that it does"),
        ([FIRST | {"crashed": [3]}], "crash-schedule", 1, "schedules round 2 for it"),
        ([FIRST, SECOND | {"crashed": [1, 3]}], "crash-schedule", 2, "schedules no crash"),
        ([FIRST, SECOND | {"crashed": [3, 3]}], "crash-schedule", 2, "crashes twice"),
        ([FIRST, SECOND, {"round": 3, "crashed": [1]}], "crash-schedule", 3, "after the run has"),
        ([FIRST, SECOND | {"halted": []}], "termination", 2, "robot 2 had not halted"),
        ([], "termination", 0, "had not halted"),
        ([FIRST | {"moves": []}, SECOND], "dispersion", 2, "1 and 2 end together on [0, 0]"),
    ],
)
def test_each_breach_is_named(rounds, invariant, number, message):
    result = judged(trace_of(THREE, *rounds))
    [violation] = result.violations
    assert (violation.invariant, violation.round, result.dispersed) == (invariant, number, False)
    assert message in violation.message


def test_a_wrong_end_line_fails():
    [violation] = judged(trace_of(THREE, FIRST, SECOND, end=3)).violations
    assert violation.invariant == "end-line"


def test_a_crash_after_the_end_has_no_effect():
    crashes = [{"id": 3, "round": 2}, {"id": 1, "round": 3}]
    assert judged(trace_of(THREE | {"crashes": crashes}, FIRST, SECOND)).ok
    # Robot 3 would leave robot 1 alone, but only after all have halted.
    assert not judged(trace_of(THREE, FIRST | {"moves": [], "halted": [1, 2, 3]})).ok


def test_the_first_difference_is_told_in_full(cli, reference):
    scenario, rounds = reference
    Path("t").write_text(trace_of(scenario, *rounds))
    assert "the same as the reference's" in cli("check t --exact")[1]
    del rounds[1]["moves"][:2]
    Path("t").write_text(trace_of(scenario, *rounds))
    status, report, _ = cli("check t --exact --json")
    difference = report["difference"]
    assert (status, report["violations"][0]["invariant"]) == (1, "exact")
    assert difference == {
        "round": 2,
        "robot": 1,
        "node": [0, 1],
        "expected": "leaves by port 1",
        "actual": "stays",
        "stage": "corners",
        "role": "crosser",
        "memory": "Crosser(gathered=False)",
        "specification": {
            "section": "To a corner",
            "procedure": "CROSS",
            "role": "robot",
            "variables": {"entry": 2},
        },
    }
    out = cli("check t --exact")[1]
    assert "First difference from the reference: round 2" in out
    assert all(words in out for words in ('"To a corner"', "CROSS", "entry = 2", "by port 1"))


def test_whatever_action_is_dropped_is_the_first_difference(reference):
    scenario, rounds = reference
    for index, events in enumerate(rounds):
        for name in events.keys() - {"round"}:
            *kept, dropped = events[name]
            changed = [*rounds[:index], events | {name: kept}, *rounds[index + 1 :]]
            found = judged(trace_of(scenario, *changed), exact=True).difference
            robot, action = dropped, {"halted": "halts", "crashed": "crashes"}.get(name)
            if name == "moves":
                robot, action = dropped[0], f"leaves by port {dropped[1]}"
            assert (found.round, found.robot) == (events["round"], robot)
            assert (found.expected, found.actual) == (action, "stays")
            assert found.node and found.role and found.memory


def test_a_dispersed_run_that_is_one_round_late_is_not_exact(reference):
    scenario, rounds = reference
    last = rounds[-1]["round"]
    late = trace_of(scenario, *rounds[:-1], rounds[-1] | {"round": last + 1})
    result = judged(late, exact=True)
    assert (judged(late).ok, result.ok, result.dispersed) == (True, False, True)
    assert (result.difference.round, result.difference.expected) == (last, "halts")


def test_actions_that_the_reference_lacks(reference):
    scenario, rounds = reference
    for robot, expected in ((15, "has halted"), (99, "does not exist")):
        extra = {"round": 2**31 - 1, "moves": [[robot, 1]]}
        found = judged(trace_of(scenario, *rounds, extra), exact=True).difference
        assert (found.round, found.robot, found.expected) == (2**31 - 1, robot, expected)


def test_an_early_end_line_is_a_difference(reference):
    scenario, rounds = reference
    found = judged(trace_of(scenario, *rounds[:3]), exact=True).difference
    assert (found.round, found.actual) == (rounds[3]["round"], "stays")


def one_action_a_line(rounds):
    return [
        {"round": events["round"], name: [action]}
        for events in rounds
        for name in ("halted", "moves", "crashed")
        for action in reversed(events.get(name, ()))
    ]


def test_the_order_and_the_lines_within_a_round_mean_nothing(reference):
    scenario, rounds = reference
    assert judged(trace_of(scenario, *one_action_a_line(rounds)), exact=True).ok


@pytest.mark.parametrize("exact", [False, True])
def test_a_truncated_trace_never_passes_and_is_not_blamed_for_what_was_lost(reference, exact):
    scenario, rounds = reference
    whole = trace_of(scenario, *one_action_a_line(rounds))
    line_ends = [index for index, character in enumerate(whole[:-1]) if character == "\n"]
    for length in [*line_ends[::4], line_ends[-1], *Random(0).sample(range(len(whole) - 1), 20)]:
        with pytest.raises(gridproof.InputError, match=r"truncated|empty"):
            judged(whole[:length], exact)


def test_a_difference_before_the_cut_is_still_told(reference):
    scenario, rounds = reference
    text = text_of({"scenario": scenario}, rounds[0], *rounds[2:4])
    result = judged(text, exact=True)
    assert (result.ok, result.dispersed, result.difference.round) == (False, False, 2)


def test_gzip_from_standard_input(cli, monkeypatch):
    data = gzip.compress(trace_of(THREE, FIRST, SECOND).encode())
    for given, status in ((data, 0), (data[:-4], 2)):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(given)))
        assert cli("check -")[0] == status


def test_rounds_are_judged_as_they_arrive():
    rounds = [{"round": number, "moves": [[2, 1]]} for number in range(1, 5000)]
    stream = io.BytesIO(trace_of(THREE | {"crashes": []}, *rounds).encode())
    read = []
    judge(TraceReader(Text(stream, "t")), exact=False, observe=lambda _: read.append(stream.tell()))
    line = len(text_of(rounds[-1]))
    assert len(read) == len(rounds)
    assert max(place - line * index for index, place in enumerate(read)) < read[-1] / 4


@pytest.mark.parametrize("name", ["oriented-22-4x6", "unoriented-faulty-04-3x3"])
def test_the_referee_agrees_with_the_interpreter(tmp_path, name):
    ran = gridproof.run(suite()[name], trace=tmp_path / "t")
    checked = gridproof.check(tmp_path / "t", exact=True)
    assert checked.ok
    for field in ("dispersed", "rounds", "moves", "positions"):
        assert getattr(checked, field) == getattr(ran, field)
