"""Released docs tell users to run these files by their paths."""

from importlib import import_module
from pathlib import Path

import gridproof

FOLDER = Path(gridproof.__file__).parent / "verify"


def test_each_released_file_is_where_it_was():
    released = Path(__file__).with_name("released-counterexamples.txt").read_text().split()
    assert len(released) > 40
    for name in released:
        assert gridproof.load_scenario(FOLDER / "counterexamples" / name).robots


def test_their_folder_does_not_hide_the_call():
    assert not list(FOLDER.rglob("*.py"))
    import_module("gridproof.verify")
    assert callable(gridproof.verify)
