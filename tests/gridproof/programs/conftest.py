import json
import shlex
import sys
import time
from pathlib import Path

import pytest

from gridproof.cli.main import main
from gridproof.programs import recheck

UNRULY = Path(__file__).with_name("unruly.py")


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] not in "ZX"
    except OSError:
        return False


@pytest.fixture(autouse=True)
def few_repeats(monkeypatch):
    monkeypatch.setattr(recheck, "_REPEATED_BYTES", 2**12)


@pytest.fixture
def unruly(tmp_path):
    """Gives the command for a habit. No process that it names may outlive the test."""
    pids = tmp_path / "pids"
    yield lambda habit: shlex.join([sys.executable, "-S", "-E", str(UNRULY), habit, str(pids)])
    # A killed process takes a moment to go, and none of these would end by itself in time.
    deadline = time.monotonic() + 5
    while pids.exists() and any(map(is_running, pids.read_text().split())):
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def command(capfd, tmp_path, monkeypatch):
    """Runs a command line, with further words as they are, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(line, *words):
        status = main([*shlex.split(line), *words])
        out, err = capfd.readouterr()
        return status, json.loads(out) if "--json" in line and out else out, err

    return call
