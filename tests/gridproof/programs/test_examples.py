"""The robots in JavaScript and C, under every command, beside the same robot in Python."""

import csv
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import gridproof
from gridproof.cli.main import main
from gridproof.programs.process import Process
from tests.paths import ROOT

EXAMPLES = ROOT / "examples"
PYTHON = f"{EXAMPLES / 'robot.py'}:Rotor"
HEAP = {
    "algorithm": "oriented",
    "width": 3,
    "height": 3,
    "robots": [{"id": robot, "at": [0, 0]} for robot in range(1, 10)],
}


def required(tool):
    if shutil.which(tool) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{tool} is not installed")
    return tool


@pytest.fixture(scope="module")
def in_c(tmp_path_factory):
    program = str(tmp_path_factory.mktemp("c") / "robot")
    flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-o", program]
    subprocess.run([required("cc"), *flags, EXAMPLES / "robot.c"], check=True)
    return program


@pytest.fixture(params=["robot.js", "robot.c"])
def robot(request):
    assert len((EXAMPLES / request.param).read_text().splitlines()) < 60
    if request.param == "robot.c":
        return request.getfixturevalue("in_c")
    return f"{required('node')} '{EXAMPLES / 'robot.js'}'"


def test_a_run_is_that_of_python_and_its_trace_passes_check(command, robot):
    line = "run --size 6x7 --robots 42 --placement heap --crashes 5 --json --trace"
    ours = command(line, "ours.jsonl", "--program", robot)
    assert ours == command(line, "python.jsonl", "--algorithm", PYTHON)
    traces = [Path(name).read_text().splitlines()[1:] for name in ("ours.jsonl", "python.jsonl")]
    assert traces[0] == traces[1]
    status, checked, _ = command("check ours.jsonl --json")
    assert (status, ours[0], checked["rounds"]) == (0, 0, ours[1]["rounds"])


def test_exhaustive_search_covers_what_it_does_in_python(command, robot):
    line = "search --size 2x2 --robots 3 --exhaustive --workers 1 --json"
    status, ours, _ = command(line, "--program", robot)
    assert (status, ours["verdict"]) == (0, "proved")
    assert ours == command(line, "--algorithm", PYTHON)[1]


def test_conform_passes_it_and_measures_its_memory(command, robot):
    line = "conform --algorithm oriented --mode disperse --max-side 4 --cases 12 --json --program"
    status, result, _ = command(line, robot)
    assert (status, result["passed"], result["memory_bits"]) == (0, 12, 5 + 3)


def test_random_search_does_not_depend_on_the_workers(in_c):
    options = {"program": [in_c], "size": (3, 3), "runs": 30, "knows_size": False}
    one, two = (gridproof.search(**options, workers=workers) for workers in (1, 2))
    assert (one.verdict, one.runs) == ("tested", 30)
    assert one == two


def test_sweep_and_view(command, in_c):
    line = "sweep --sides 3 --runs 2 --no-plots --out . --max-bits 9 --algorithm oriented --program"
    assert command(line, in_c)[0] == 0
    rows = list(csv.DictReader(Path("sweep.csv").read_text().splitlines()))
    assert [row["algorithm"] for row in rows] == ["oriented"] * 2 + [f"program: {in_c}"] * 2
    assert rows[2]["memory_bits"] == "7"
    ours, python = gridproof.view(HEAP, program=in_c), gridproof.view(HEAP, algorithm=PYTHON)
    assert ours._scene.runs[0].steps == python._scene.runs[0].steps
    assert "settled" in ours.svg()
    assert "<iframe" in gridproof.run(HEAP, program=Path(in_c))._repr_html_()


@pytest.mark.parametrize("kind", ["program", "algorithm"])
def test_limits_hold_to_the_round_and_to_the_bit(in_c, kind):
    own = {kind: in_c if kind == "program" else PYTHON}
    free = gridproof.run(HEAP, **own)

    def broken(rounds, bits):
        result = gridproof.run(HEAP, **own, max_rounds=rounds, max_bits=bits)
        return [violation.invariant for violation in result.violations]

    assert broken(free.rounds, free.memory_bits) == []
    assert broken(free.rounds - 1, free.memory_bits) == ["termination"]
    assert broken(free.rounds, free.memory_bits - 1) == ["memory-bound"]


@pytest.mark.parametrize("how", ["--runs 40", "--exhaustive"])
def test_search_finds_a_run_over_the_limit(command, unruly, how):
    line = f"search --size 2x2 --crashes 0 --max-bits 10 --max-rounds 9 {how} --workers 1 --json"
    status, found, _ = command(line, "--program", unruly("hoards"))
    assert (status, found["violations"][0]["invariant"]) == (1, "memory-bound")
    assert command(found["replay"].removeprefix("gridproof "))[0] == 1


def test_a_checkpoint_serves_no_other_program_or_limit(command, in_c):
    shutil.copy(in_c, "robot")
    line = "search --size 2x2 --robots 2 --exhaustive --workers 1 --checkpoint c --program ./robot"
    assert [command(line)[0], command(line)[0], command(line, "--max-rounds=2")[0]] == [0, 0, 2]
    with open("robot", "ab") as rebuilt:
        rebuilt.write(b"\0")
    assert command(line)[0] == 2


def test_a_round_is_sent_at_once_and_no_request_twice(in_c, monkeypatch):
    batches, answers = [], Process.answers

    def noting(self, requests, *more):
        batches.append(requests)
        return answers(self, requests, *more)

    monkeypatch.setattr(Process, "answers", noting)
    # Choosing the crashes plays the run once without them.
    line = "run --size 4x4 --robots 16 --placement heap --crashes 1 --program"
    assert main([*line.split(), in_c]) == 0
    asked = [request for batch in batches[:-1] for request in batch]
    assert len(set(asked)) == len(asked) > 3 * len(batches)
    assert set(batches[-1]) <= set(asked)
