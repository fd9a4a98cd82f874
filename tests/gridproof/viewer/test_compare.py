"""The second run: users' algorithms on either side, and crashes at matching moments."""

import json
import shlex
import sys
from pathlib import Path

import pytest

from gridproof.cli.main import main
from gridproof.errors import InputError
from gridproof.parts import halt
from gridproof.viewer.api import view
from tests.gridproof.viewer.cases import DEPTH_FIRST, LONE, scenario

PROGRAM = shlex.join([sys.executable, "fan.py"])
FAN = """
import json, sys
for line in sys.stdin:
    seen = json.loads(line)
    first = seen["round"] == 1
    orders = [
        {"ids": [i], "memory": 0} | ({"port": i} if first and i < 3 else {"halt": True})
        for party in seen["parties"] for i in party["ids"]
    ]
    print(json.dumps({"orders": orders}), flush=True)
"""
HEAP = scenario("mine.py:Hasty", (3, 3), [(0, 0)] * 3)
MINE = """
from gridproof.parts import halt, stay

class Hasty:
    def step(self, view):
        return [halt(party.ids) for party in view.active]

class Idle:
    def step(self, view):
        return [stay(party.ids, None) for party in view.active]
"""


class Hasty:
    def step(self, view):
        return [halt(party.ids) for party in view.active]


@pytest.fixture(autouse=True)
def in_a_users_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(MINE)
    Path("fan.py").write_text(FAN)
    Path("found.json").write_text(json.dumps(HEAP))


def outcomes(source, **options):
    return [(run.label, run.dispersed) for run in view(source, **options)._scene.runs]


@pytest.mark.parametrize(
    ("options", "label"),
    [
        ({"compare": DEPTH_FIRST}, "depth_first.py:DepthFirst"),
        ({"compare": "Oriented"}, "oriented"),
        ({"compare": "paper"}, "unoriented (paper)"),
        ({"compare": True}, "unoriented"),
        ({"compare_program": PROGRAM, "timeout": 60}, f"program: {PROGRAM}"),
    ],
)
def test_a_users_find_stands_beside_any_algorithm(options, label):
    found = outcomes("found.json", algorithm="mine.py:Hasty", **options)
    assert found == [("mine.py:Hasty", False), (label, True)]


def test_classes_programs_and_traces_on_either_side(trace_of):
    assert outcomes(LONE, compare=Hasty) == [("unoriented (paper)", False), ("Hasty", False)]
    assert [name for name, _ in outcomes(HEAP, algorithm=Hasty, compare=Hasty())] == [
        "first run",
        "second run",
    ]
    assert [ok for _, ok in outcomes(HEAP, program=PROGRAM, compare=Hasty)] == [True, False]
    trace = trace_of(LONE | {"variant": "repaired"})
    assert outcomes(trace, compare=Hasty) == [("unoriented (trace)", True), ("Hasty", False)]


def test_limits_hold_the_users_side_only():
    built_in, own = view(LONE, compare="mine.py:Idle", max_rounds=5)._scene.runs
    assert (built_in.end, own.findings[0].violation.round) == (158, 5)


def test_a_file_is_still_a_file_whatever_its_name():
    Path("oriented").write_text(json.dumps(LONE))
    assert view(LONE, compare="oriented")._scene.runs[1].scenario.algorithm == "unoriented"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--compare orientd", "oriented"),
        ("--compare mine.py:Mended", "defines no 'Mended'"),
        ("--compare mine.py", "file.py:Name"),
        ("--compare oriented --compare-program true", "not with two"),
        ("--compare other.py:Hasty --out other.py --format html", "would replace"),
    ],
)
def test_a_bad_second_algorithm_gets_one_message(words, message, capsys):
    Path("other.py").write_text(MINE)
    first = ["view", "found.json", "--algorithm", "mine.py:Hasty", "--out", "page.html"]
    assert main([*first, *words.split()]) == 2
    assert message in capsys.readouterr().err and Path("other.py").read_text() == MINE


def test_what_is_neither_a_source_nor_an_algorithm_is_refused():
    with pytest.raises(InputError, match="not int"):
        view(LONE, compare=3)


def crashing(variant, number, size=(3, 3)):
    places = [(0, 0)] * 5 + [(2, 2)] * 4
    return scenario("unoriented-faulty", size, places, [(3, number)], variant=variant)


def told(source, capsys, *options):
    Path("s.json").write_text(json.dumps(source))
    assert main(["view", "s.json", "--out", "page.html", "--compare", *options]) == 0
    return capsys.readouterr().out


# On 3x3, a tour takes 36 rounds and a march 18. `paper` has 4 tours from round 402, one march,
# and waves of 354 rounds from 564. `repaired` has 18 epochs from 573, and waves of 824 from 1545.
@pytest.mark.parametrize(
    ("paper", "repaired", "moment"),
    [
        (7, 7, "round 7 of the corners stage"),
        (402, 573, "round 1 of tour 1"),
        (402 + 36 + 35, 573 + 54 + 35, "round 36 of tour 2"),
        (402 + 144 + 2, 573 + 3 * 54 + 36 + 2, "round 3 of the march after tour 4"),
        (564 + 354 + 9, 1545 + 824 + 9, "round 10 of wave 2"),
        (564 + 8 * 354, 1545 + 8 * 824, "round 1 of the time after the waves"),
    ],
)
def test_crashes_strike_at_the_matching_moment(paper, repaired, moment):
    for variant, rounds in (("paper", (paper, repaired)), ("repaired", (repaired, paper))):
        showing = view(crashing(variant, rounds[0]), compare=True)._scene
        assert [run.scenario.crashes for run in showing.runs] == [((3, n),) for n in rounds]
        [pair] = showing.crashes.pairs
        assert pair.same and pair.rounds == rounds and pair.text.endswith(f"both are {moment}.")
        assert showing.clock.time_of(0, rounds[0]) == showing.clock.time_of(1, rounds[1])


@pytest.mark.parametrize(
    ("repaired", "paper"),
    [(500, 401), (573 + 36, 402 + 35), (573 + 10 * 54, 563), (1545 + 400, 564 + 353)],
)
def test_a_moment_with_no_match_is_said_to_differ(repaired, paper, capsys):
    out = told(crashing("repaired", repaired), capsys)
    assert out.startswith("The crashes differ: 1 of 1 at no matching moment.")
    assert f"round {repaired} in repaired (" in out and f"but round {paper} in paper (" in out


def test_the_command_and_the_figure_give_both_rounds(capsys):
    source = crashing("paper", 402)
    line = "Robot 3: round 402 in paper and round 573 in repaired"
    assert line in told(source, capsys) and line in view(source, compare=True).svg()
    crashes = json.loads(told(source, capsys, "--json"))["crashes"]
    assert crashes == [{"id": 3, "rounds": [402, 573], "same_moment": True}]


def test_files_and_other_algorithms_keep_their_rounds_and_say_so(capsys):
    Path("other.json").write_text(json.dumps(crashing("repaired", 402)))
    out = told(crashing("paper", 402), capsys, "other.json")
    assert "differ" in out and "402 in repaired (round 402 of the corners stage)" in out
    out = told(crashing("paper", 402), capsys, "mine.py:Hasty")
    assert "no stages in common" in out and "402 in mine.py:Hasty (the run is over by then)" in out
