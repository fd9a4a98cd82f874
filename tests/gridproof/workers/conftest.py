import importlib
from pathlib import Path

import pytest


@pytest.fixture
def chores(monkeypatch):
    """The tasks, under a name that a worker can import too."""
    monkeypatch.syspath_prepend(Path(__file__).parent)
    return importlib.import_module("chores")
