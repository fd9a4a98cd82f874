"""An output folder, in which a run replaces the files of earlier runs and spares all others."""

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from gridproof.errors import InputError
from gridproof.files.in_use import files_in_use
from gridproof.files.reading import PathLike
from gridproof.files.writing import DRAFT, check_writable, is_protected, plan_outputs


class OutputFolder:
    """Made, with its parents, and tried at once.

    `is_ours` tells an earlier run's file by its content, since a user's may have any name.
    `needed` are the names that this run cannot do without. Give others to `free_name`.
    """

    def __init__(
        self, path: PathLike, is_ours: Callable[[Path], bool], needed: Iterable[str] = ()
    ) -> None:
        if path in ("", "-"):
            raise InputError(f"{path!r} is not the name of a folder, and this output is many files")
        self.path = Path(path)
        self._is_ours = is_ours
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", error)
            raise InputError(f"cannot make the folder {self.path}: {cause}") from None
        try:
            check_writable(str(self.path / os.urandom(8).hex()))
        except InputError as error:
            cause = str(error).rpartition(": ")[2]
            raise InputError(f"cannot write in the folder {self.path}: {cause}") from None
        for file in (self.path / name for name in needed if os.path.lexists(self.path / name)):
            check_writable(str(file))
            if not file.is_file() or file.stat().st_size == 0:
                # Nothing is lost, unless standard output was sent here.
                plan_outputs({file.name: file})
            elif not is_ours(file):
                raise InputError(
                    f"{file} is not as gridproof wrote it, and would be replaced; move it, or"
                    " name another folder"
                )

    def clear(self) -> None:
        """Remove what earlier runs left. Call it when bad input can no longer stop this one."""
        with suppress(OSError):
            # Listed first, because one file may vouch for another.
            remove([file for file in removable(self.path.iterdir()) if self._is_ours(file)])
        self.remove_drafts()

    def remove_drafts(self) -> None:
        """Those of writers that were killed."""
        names = ((file, re.fullmatch(DRAFT, file.name)) for file in self.path.glob(".*.part"))
        remove([file for file, draft in names if draft and not (draft[1] and _lives(draft[1]))])


def remove(files: Iterable[Path]) -> None:
    for file in removable(files):
        with suppress(OSError):
            file.unlink()


def removable(files: Iterable[Path]) -> list[Path]:
    """All but links, inputs and protected files."""
    plain = (file for file in files if os.path.isfile(file) and not file.is_symlink())
    return [file for file in plain if not is_protected(file) and not files_in_use().is_input(file)]


def _lives(process: str) -> bool:
    # On Windows, a file that is still being written cannot be removed anyway.
    if os.name != "posix":
        return False
    try:
        os.kill(int(process), 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True
