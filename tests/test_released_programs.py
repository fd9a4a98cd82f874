"""Programs written against a release, which also open its scenario and its trace."""

import subprocess
import sys

import pytest

from tests.paths import STORED


@pytest.mark.parametrize(
    "program", sorted(STORED.glob("*/program.py")), ids=lambda p: p.parent.name
)
def test_a_program_written_against_a_release_runs(program, tmp_path):
    ended = subprocess.run([sys.executable, program], cwd=tmp_path, capture_output=True, text=True)
    assert (ended.stdout, ended.stderr) == ("passed\n", "")
