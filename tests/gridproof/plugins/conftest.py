from pathlib import Path
from textwrap import dedent

import pytest


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a user's file into an empty working folder."""
    monkeypatch.chdir(tmp_path)

    def write(name, text, encoding="utf-8"):
        Path(name).write_text("from gridproof.parts import *\n" + dedent(text), encoding=encoding)

    return write
