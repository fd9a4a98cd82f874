import json

import pytest

from gridproof.cli.main import main


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder. Gives its status, its output and its errors."""
    monkeypatch.chdir(tmp_path)

    def call(options, *words):
        status = main([*options.split(), *map(str, words)])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in options and out else out, err

    return call
