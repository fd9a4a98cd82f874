import json
import os
import shlex
import sys
from pathlib import Path

import pytest

from gridproof.cli.main import main

UNRULY = Path(__file__).with_name("unruly.py")


def alive(pids):
    return [pid for pid in pids.read_text().split() if os.path.exists(f"/proc/{pid}")]


@pytest.fixture
def unruly(tmp_path):
    """Gives the command for a habit. No process that it names may outlive the test."""
    pids = tmp_path / "pids"
    yield lambda habit: shlex.join([sys.executable, "-S", "-E", str(UNRULY), habit, str(pids)])
    assert not pids.exists() or alive(pids) == []


@pytest.fixture
def command(capfd, tmp_path, monkeypatch):
    """Runs a command line, with further words as they are, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(line, *words):
        status = main([*shlex.split(line), *words])
        out, err = capfd.readouterr()
        return status, json.loads(out) if "--json" in line and out else out, err

    return call
