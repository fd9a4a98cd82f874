"""Exit 1 means a violation, and nothing else does."""

import json
import os
import subprocess
import sys

import pytest

import gridproof
from gridproof.cli.main import COMMANDS
from invariants.monitor import Monitor

PLAYERS = [
    "run s.json",
    "view s.json --out page.html",
    "search s.json --runs 1 --workers 1 --no-shrink",
    "search s.json --crashes 0 --exhaustive --workers 1",
    "sweep --sides 2 --runs 2 --no-plots --workers 1",
]


def raising(error):
    def fail(*arguments, **keywords):
        raise error

    return fail


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("error", "message"),
    [
        (MemoryError(), "out of memory"),
        (KeyError("ours"), "KeyError: 'ours'"),
        (SystemExit(1), "SystemExit"),
        (OSError(24, "Too many open files"), "Too many open files"),
    ],
)
def test_a_failure_of_ours_is_one_message(cli, monkeypatch, command, error, message):
    monkeypatch.setattr(f"gridproof.cli.{command}.configure", raising(error))
    status, out, err = cli(command)
    assert (status, out, err.count("\n"), message in err) == (3, "", 1, True)


@pytest.mark.parametrize("line", PLAYERS)
def test_running_out_of_memory_is_not_the_fault_of_the_users_algorithm(cli, line):
    status, out, err = cli(f"{line} --algorithm own.py:Hungry")
    assert (status, (out + err).count("out of memory")) == (3, 1)


def test_nor_of_an_invariant(cli):
    assert cli("run s.json --invariant own.py:hungry") == (3, "", "gridproof: out of memory\n")


@pytest.mark.parametrize("line", [line for line in PLAYERS if "exhaustive" not in line])
def test_nor_is_a_bug_in_the_monitor(cli, monkeypatch, line):
    monkeypatch.setenv("GRIDPROOF_START_METHOD", "fork")
    monkeypatch.setattr(Monitor, "play_round", raising(KeyError("ours")))
    status, out, err = cli(f"{line} --algorithm own.py:Lazy")
    assert (status, "KeyError: 'ours'" in out + err) == (3, True)


def shell(script):
    command = ["sh", "-c", script, sys.executable]
    ended = subprocess.run(command, capture_output=True, text=True)
    return ended.returncode, ended.stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize(
    "line", ["run s.json >&-", "--help >/dev/full", "run s.json --trace - >/dev/full"]
)
def test_a_closed_or_full_standard_output(cli, line):
    status, err = shell(f'"$0" -m gridproof {line}')
    assert (status, err.count("\n"), "cannot write standard output" in err) == (3, 1, True)


@pytest.mark.parametrize("stderr", ["&-", "/dev/full"])
def test_standard_error_changes_no_verdict(cli, stderr):
    line = "run --algorithm own.py:Loud --size 2x2 --robots 1"
    assert shell(f'PYTHONIOENCODING=ascii "$0" -m gridproof {line} 2>{stderr}') == (0, "")


def test_running_out_of_memory_before_main_begins(cli, tmp_path):
    (tmp_path / "argparse.py").write_text("raise MemoryError")
    assert shell('"$0" -m gridproof run s.json') == (3, "gridproof: out of memory\n")


def test_a_record_is_no_counterexample(cli):
    line = "search --algorithm unoriented --variant paper --size 3x3 --maximize rounds --runs 20"
    status, out, _ = cli(f"{line} --workers 1 --json")
    result = json.loads(out)
    assert (status, result["verdict"], result["found"]) == (0, "tested", False)
    assert result["also_broken"]
    assert gridproof.run(result["file"]).ok


def test_a_negative_seed_is_its_own_or_is_refused(cli):
    def sent(seed):
        result = gridproof.conform(
            ["true"], "unoriented", sizes=[(5, 5)], cases=1, seed=seed, shrink_seconds=1e-9
        )
        return result.cases[0].scenario

    assert sent(5) != sent(-5)
    for line in (
        "run --algorithm oriented --size 6x6 --robots 9 --trace -",
        "search --algorithm oriented --size 4x4 --maximize bits --runs 1 --workers 1 --out -",
        "sweep --algorithm oriented --sides 4 --no-plots --workers 1 --json",
    ):
        assert cli(f"{line} --seed 5")[1] != cli(f"{line} --seed -5")[1] != ""
    assert cli("verify --seed -5")[0] == cli("mutants --seed -5")[0] == 2
