"""`conform --workers`: the same answer sooner, and a program that never has company."""

import json
import subprocess
import sys
from io import BytesIO
from pathlib import Path

import attrs
import pytest

import gridproof
from gridproof.files.reading import Text
from gridproof.formats.trace_reader import TraceReader
from gridproof.oracle.conform import examiner
from gridproof.oracle.conform import forecast as forecasting
from gridproof.oracle.conform.cases import Limits, cases_within
from gridproof.oracle.conform.forecast import forecast
from gridproof.oracle.suite import suite

CASES, LATE = 12, 10
"""LATE lies in the second batch."""
PLAN = list(cases_within(Limits("oriented", frozenset({(3, 3)}), 9, 9, True), CASES, seed=0))

# The nth start prints the file n, so the program also fails if it is started out of turn.
REPLAY = ["sh", "-c", 'echo >> starts; n=$(($(wc -l < starts))); echo "start $n" >&2; cat $n']

needs_sh = pytest.mark.skipif(sys.platform == "win32", reason="needs sh")


def conform(command, workers):
    Path("starts").write_text("")
    return gridproof.conform(
        command, "oriented", sizes=[(3, 3)], cases=CASES, workers=workers, shrink_seconds=1e-9
    )


@pytest.fixture
def traces(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for number, (_, scenario) in enumerate(PLAN, start=1):
        gridproof.run(scenario, trace=str(number))


def rewrite(path, edit):
    lines = [json.loads(line) for line in Path(path).read_text().splitlines()]
    Path(path).write_text("".join(json.dumps(line) + "\n" for line in edit(lines)))


@needs_sh
def test_a_right_trace_passes_on_its_forecast_alone_in_any_order(traces, monkeypatch):
    def shuffled(lines):
        return [{k: v[::-1] if isinstance(v, list) else v for k, v in x.items()} for x in lines]

    rewrite(str(LATE), shuffled)
    alone = conform(REPLAY, workers=1)
    monkeypatch.setattr(examiner, "judge", lambda *_, **__: pytest.fail("judged the slow way"))
    together = conform(REPLAY, workers=3)
    assert (together.ok, together.to_json()) == (True, alone.to_json())
    assert [(case.name, case.scenario) for case in together.cases] == PLAN


def other_header(lines):
    scenario = lines[0]["scenario"]
    flipped = scenario | {"knows_size": not scenario.get("knows_size", True)}
    return [lines[0] | {"scenario": flipped}, *lines[1:]]


FAULTS = {
    "a round is missing": ("exact", lambda x: [x[0], *x[2:]]),
    "a round too many": ("exact", lambda x: [*x[:-1], {"round": 9999, "halted": [1]}, x[-1]]),
    "another end": ("end-line", lambda x: [*x[:-1], {"end": {"rounds": 9999}}]),
    "no end": ("truncated", lambda x: x[:-1]),
    "two ends": ("malformed", lambda x: [*x, x[-1]]),
    "another header": ("wrong-scenario", other_header),
}


@needs_sh
@pytest.mark.parametrize("fault", FAULTS)
def test_the_first_failure_does_not_depend_on_the_workers(traces, fault):
    kind, edit = FAULTS[fault]
    rewrite(str(LATE), edit)
    Path(str(LATE + 1)).unlink()
    alone, together = (conform(REPLAY, workers) for workers in (1, 2))
    assert together.to_json() == alone.to_json()
    assert (len(together.cases), together.failure.kind) == (LATE, kind)
    assert together.failure.stderr == f"start {LATE}"


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_the_program_is_the_only_child_and_its_strays_are_ended(traces):
    look = "cat /proc/$PPID/task/$PPID/children >> seen; echo $$ >> own"
    stray = "setsid sh -c 'sleep 60 & echo $! >> strays'"
    program = ["sh", "-c", f"{look}; {stray}; {REPLAY[2]}"]
    limits = ["--algorithm", "oriented", "--size", "3x3", "--cases", str(CASES), "--workers", "2"]
    # In a process of its own, since other tests may have left this one a thread or a child.
    subprocess.run(
        [sys.executable, "-m", "gridproof", "conform", *limits, "--", *program], check=True
    )
    assert Path("seen").read_text().split() == Path("own").read_text().split()
    strays = Path("strays").read_text().split()
    assert len(strays) == CASES
    assert not [pid for pid in strays if Path(f"/proc/{pid}").exists()]


@needs_sh
def test_a_scenario_whose_worker_fails_is_still_judged(traces, monkeypatch):
    monkeypatch.setattr(forecasting, "forecast", len)
    rewrite(str(LATE), FAULTS["a round is missing"][1])
    result = conform(REPLAY, workers=2)
    assert (len(result.cases), result.failure.kind) == (LATE, "exact")


def test_a_forecast_is_met_only_by_its_own_run(tmp_path):
    one, other = suite()["oriented-15-4x4"], suite()["oriented-22-4x6"]
    gridproof.run(one, trace=tmp_path / "t")
    readers = (TraceReader(Text(BytesIO((tmp_path / "t").read_bytes()), "t")) for _ in range(2))
    assert [forecast(s).is_met_by(next(readers)) for s in (one, other)] == [True, False]


def test_a_run_that_does_not_disperse_has_no_forecast():
    broken = attrs.evolve(suite()["unoriented-repair-collect-lone"], without={"collect-lone"})
    assert (gridproof.run(broken).dispersed, forecast(broken)) == (False, None)


@pytest.mark.parametrize("workers", ["0", "257"])
def test_a_bad_number_of_workers_gets_one_message(cli, workers):
    status, out, err = cli(f"conform --algorithm oriented --workers {workers} -- true")
    assert (status, out, err.count("\n"), "workers" in err) == (2, "", 1, True)
