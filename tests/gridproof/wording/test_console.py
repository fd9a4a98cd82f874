"""Folding a line, and the width to fold it to."""

import io
import shlex
import sys

from gridproof.wording.console import columns, fold


def test_a_folded_command_is_the_same_command():
    words = ["gridproof", "run", "my  own.json", "--program", "sh 'my robot'", *"abcdefghij" * 3]
    lines = fold(f"  {shlex.join(words)}", 40)
    assert max(map(len, lines)) <= 40
    assert shlex.split("\n".join(lines).replace("\\\n", "")) == words


def test_a_pipe_has_no_width_unless_one_is_asked_for(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("LINES", "24")
    assert columns(io.StringIO()) == sys.maxsize
    monkeypatch.delenv("LINES")
    assert columns(io.StringIO()) == 80
