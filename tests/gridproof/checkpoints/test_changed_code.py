"""Which changes to our code and the user's leave a checkpoint's work standing."""

import json
import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import reference
from gridproof import InputError, our_code, search
from gridproof.checkpoints.definitions import reach_digest
from gridproof.plugins import loading
from gridproof.plugins.imported_files import imports_digest, precondition
from gridproof.plugins.loading import Plugins
from gridproof.programs.program import Program
from reference.oriented import algorithm as oriented
from tests.paths import STORED

CODE = {
    "p.__init__": "",
    "p.a": "from p import c\nfrom p.b import step\ndef root():\n  from .d import X\n"
    "  return step(c.LIMIT, X)",
    "p.b": "def step(n, x):\n  return n + 1\ndef unused():\n  return 0",
    "p.c": "LIMIT, OTHER = 1, 2\ndef step(n, x):\n  return n - 1",
    "p.d": "X = 1",
}


def digest_after(*edits):
    text = json.dumps(CODE)
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return reach_digest([("p.a", "root")], {n: t.encode() for n, t in json.loads(text).items()})


@pytest.mark.parametrize(
    "edits",
    [
        [("p.b", "p.renamed")],
        [("import c", "import e"), ("c.LIMIT", "e.LIMIT"), ("p.c", "p.e")],
        [("return 0", "return 5")],
        [("return n + 1", "'Prose.'\\n  return (n+1)  # A comment.")],
        [("X = 1", "import os\\nX = 1\\nY = 2")],
    ],
)
def test_moved_and_unrelated_code_does_not_count(edits):
    assert digest_after(*edits) == digest_after()


@pytest.mark.parametrize(
    "edit",
    [
        ("n + 1", "n + 2"),
        ("= 1, 2", "= 3, 2"),
        ("X = 1", "X = 2"),
        ("X = 1", "X = 1\\nX = 2"),
        ("X = 1", "X = 1\\nif X: X = 2"),
        ("p.b import", "p.c import"),
        ('__": ""', '__": "from p import b\\nb.step = max"'),
    ],
)
def test_code_within_reach_counts(edit):
    assert digest_after(edit) != digest_after()


def test_a_root_that_has_moved_is_not_passed_over():
    with pytest.raises(LookupError, match="does not define root"):
        digest_after(("def root", "def other"))


def test_an_edited_built_in_algorithm_is_not_cleared_by_old_work(tmp_path):
    copy = shutil.copytree(Path(reference.__file__).parent, tmp_path / "reference")
    with open(copy / "oriented" / "geometry.py", "a") as file:
        file.write("\ndef cell_of(*_):\n    return 0, 0\n")
    shutil.copy(STORED / "815ad8d/narrow.checkpoint", kept := tmp_path / "kept")
    words = "--algorithm=oriented --size=2x2 --robots=2 --crashes=1 --invariant=dispersion"
    command = [sys.executable, "-m", "gridproof", "search", "--exhaustive", "--json"]
    ended = subprocess.run(
        [*command, *words.split(), "--checkpoint=kept"], cwd=tmp_path, capture_output=True
    )
    assert "not reused, since the built-in algorithms" in json.loads(ended.stdout)["notes"][0]
    assert kept.read_bytes() == (STORED / "815ad8d/narrow.checkpoint").read_bytes()


def test_a_built_in_algorithm_patched_in_memory_is_not_cleared_by_old_work(monkeypatch, tmp_path):
    limits = {"algorithm": "oriented", "size": (2, 2), "runs": 1, "checkpoint": tmp_path / "kept"}
    for name in our_code.our_sources():
        if name.startswith(("reference.", "invariants.")):
            import_module(name.removesuffix(".__init__"))
    assert search(**limits).notes == () and not our_code.is_patched()
    monkeypatch.setattr(oriented, "cell_of", lambda *_: (0, 0))
    assert "not reused" in search(**limits).notes[0]


def test_files_edited_since_the_import_vouch_for_nothing(monkeypatch, tmp_path):
    monkeypatch.setattr(our_code, "IMPORTED_AT", -1)
    with pytest.raises(InputError, match="restart Python"):
        search(algorithm="oriented", size=(2, 2), runs=1, checkpoint=tmp_path / "kept")


@pytest.fixture
def mine(tmp_path, monkeypatch):
    """An algorithm whose fault lies two imports away. Calling it stands for a new process."""
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "my_kit").mkdir()
    (tmp_path / "my_kit/__init__.py").write_text("from my_ring import Ring")
    shutil.copy(STORED / "ring.py", tmp_path / "my_ring.py")
    (tmp_path / "mine.py").write_text("from my_kit import Ring")
    before = set(sys.modules)

    def afresh():
        for name in set(sys.modules) - before:
            if str(getattr(sys.modules[name], "__file__", "")).startswith(str(tmp_path)):
                del sys.modules[name]
        loading._load_once.cache_clear()
        return f"{tmp_path / 'mine.py'}:Ring"

    yield afresh
    afresh()


def spoil(path):
    path.write_text(path.read_text().replace("if not taken:", "if True:"))


def test_a_changed_helper_module_is_searched_again(mine, tmp_path):
    limits = {"size": (2, 2), "robots": 2, "exhaustive": True, "checkpoint": tmp_path / "kept"}
    assert search(algorithm=mine(), **limits).verdict == "proved"
    assert search(algorithm=mine(), **limits).notes == ()
    spoil(tmp_path / "my_ring.py")
    result = search(algorithm=mine(), **limits)
    assert result.found and "the files that your code loads" in result.notes[0]


def test_a_helper_counts_as_it_was_imported(mine, tmp_path):
    plugins = Plugins.load(mine())
    check, before = precondition(plugins), imports_digest(plugins)
    spoil(tmp_path / "my_ring.py")
    assert imports_digest(plugins) == before
    assert imports_digest(Plugins.load(mine())) != before
    with pytest.raises(InputError, match=r"my_ring\.py: a worker has another version"):
        check()


def test_a_helper_edited_before_it_is_first_looked_at_is_not_taken_for_its_file(mine, tmp_path):
    sys.dont_write_bytecode = False
    plugins = Plugins.load(mine())
    spoil(tmp_path / "my_ring.py")
    assert imports_digest(plugins) != imports_digest(Plugins.load(mine()))


def test_a_class_has_no_checkpoint(tmp_path):
    ring = Plugins.load(f"{STORED / 'ring.py'}:Ring").code
    with pytest.raises(InputError, match=r"file\.py:Name"):
        search(algorithm=ring, size=(2, 2), checkpoint=tmp_path / "kept")


@pytest.mark.skipif(os.name != "posix", reason="programs need Linux or macOS")
@pytest.mark.parametrize(
    ("command", "main", "text", "helper"),
    [
        ("node robot.js", "robot.js", "require('./lib/steps')", "lib/steps.js"),
        ("python3 robot.py", "robot.py", "from steps import step", "steps.py"),
        ("python3 -m robot", "robot.py", "import lib", "lib/__init__.py"),
        ("./robot", "robot", "#!/bin/sh\nexec python3 steps.py", "steps.py"),
    ],
)
def test_the_scripts_that_a_program_mentions_count(
    tmp_path, monkeypatch, command, main, text, helper
):
    monkeypatch.chdir(tmp_path)
    Path("lib").mkdir()
    Path(main).write_text(text)
    Path(helper).write_text("1")
    plugins = Plugins(Program.of(command))
    check, before = precondition(plugins), imports_digest(plugins)
    for unrelated in ("other.py", "other.js", "robot.checkpoint"):
        Path(unrelated).write_text("2")
    assert imports_digest(plugins) == before
    Path(helper).write_text("2")
    assert imports_digest(plugins) != before
    with pytest.raises(InputError, match="a worker has another version"):
        check()
