"""One edit to a copy of `reference/`. The installed package is never touched."""

import shutil
from pathlib import Path

from attrs import frozen

import reference
from gridproof.errors import InputError

SOURCE = Path(reference.__file__).parent


@frozen
class Mutant:
    name: str
    kind: str
    file: str
    """Within `reference/`."""
    start: int
    """Where `old` begins, in characters."""
    old: str
    new: str
    algorithms: tuple[str, ...]
    """Those to try it on."""

    def write_copy(self, folder: Path) -> None:
        """Put the edited package in `folder`. A Python with that first on its path imports it."""
        copy = folder / "reference"
        shutil.copytree(SOURCE, copy, ignore=shutil.ignore_patterns("__pycache__"))
        text = source_of(self.file)
        if self.start < 0 or not text.startswith(self.old, self.start):
            raise InputError(f"the edit {self.name} no longer fits reference/{self.file}")
        edited = text[: self.start] + self.new + text[self.start + len(self.old) :]
        (copy / self.file).write_text(edited, encoding="utf-8")


def source_of(file: str) -> str:
    return (SOURCE / file).read_text(encoding="utf-8")
