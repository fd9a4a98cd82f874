"""`.ci/try-floors` installs each dependency at the floor that pyproject.toml states."""

import re
import subprocess

from tests.paths import ROOT


def test_every_floor_is_pinned():
    pins = subprocess.check_output([ROOT / ".ci/try-floors", "--list"], text=True).split()
    stated = re.findall(r'"([\w\[\]-]+)>=([\d.]+)', (ROOT / "pyproject.toml").read_text())
    assert sorted(pins) == sorted(f"{name}=={floor}" for name, floor in stated)
    assert "z3-solver" in dict(stated)
