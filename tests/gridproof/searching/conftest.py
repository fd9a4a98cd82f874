import json
import shlex
import shutil

import pytest

from gridproof.cli.main import main
from tests.paths import ROOT

EXAMPLES = ROOT / "examples"


@pytest.fixture
def gridproof(capsys, tmp_path, monkeypatch):
    """Runs a command line in a folder that holds only examples/."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    def call(line):
        status = main(shlex.split(line.removeprefix("gridproof ")))
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in line and out else out, err

    return call
