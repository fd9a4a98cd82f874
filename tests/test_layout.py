"""`tests/` mirrors the source."""

from tests.paths import ROOT

TESTS = ROOT / "tests"
TESTED = {file.parent.relative_to(TESTS) for file in TESTS.rglob("test_*.py")}


def test_every_folder_of_tests_is_named_after_one_of_the_source():
    assert [folder for folder in TESTED if not (ROOT / folder).is_dir()] == []


def test_every_package_and_every_part_of_gridproof_has_its_folder():
    packages = [*ROOT.glob("*/__init__.py"), *ROOT.glob("gridproof/*/__init__.py")]
    folders = {file.parent.relative_to(ROOT) for file in packages}
    assert len(folders) > 4
    assert folders - {above for folder in TESTED for above in (folder, *folder.parents)} == set()
