import shlex
import shutil
import sys
from pathlib import Path

import pytest

from gridproof.cli.main import main
from gridproof.oracle.suite import suite
from tests.paths import ROOT

OWN_CODE = """
import helper_of_mine
from reference.model import halt

class Lazy:
    def step(self, view):
        return [halt(party.ids) for party in view.active]

class Hungry:
    def step(self, view):
        raise MemoryError

class Loud(Lazy):
    def step(self, view):
        print("é" * 10_000)
        return super().step(view)

def hungry(grid, state):
    raise MemoryError
"""


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line beside a scenario that breaks a lemma, and a user's code."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)
    shutil.copyfile(ROOT / "examples" / "lone-corner.json", "s.json")
    Path("own.py").write_text(OWN_CODE, encoding="utf-8")
    Path("helper_of_mine.py").write_text("# imported by own.py\n")
    Path("robot").write_text("exit 0\n")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.delitem(sys.modules, "helper_of_mine", raising=False)
    few = dict(list(suite(1).items())[:3])
    monkeypatch.setattr(
        "gridproof.oracle.vectors.suite", lambda version: dict([*few.items()][: version + 1])
    )

    def call(line):
        return main(shlex.split(line)), *capsys.readouterr()

    return call


@pytest.fixture
def files(tmp_path):
    """Gives the content of every file."""
    return lambda: {
        str(file.relative_to(tmp_path)): file.read_bytes()
        for file in tmp_path.rglob("*")
        if file.is_file()
    }
