"""Whether the work in a checkpoint may stand in a search, and what must be said if it does."""

import os
import sys
from collections.abc import Iterable
from itertools import count
from typing import Any

from attrs import Factory, frozen

from gridproof.checkpoints import editions, format_1
from gridproof.checkpoints.file import ADVICE, Checkpoint, as_stored, read_checkpoint
from gridproof.errors import InputError, OutputError
from gridproof.files.in_use import files_in_use, identity
from gridproof.files.reading import PathLike
from gridproof.files.writing import plan_checkpoint
from gridproof.our_code import is_patched, refuse_stale_code
from gridproof.plugins.imported_files import IMPORTS, imports_digest
from gridproof.plugins.loading import Plugins

_BASIS = ("code", "checked")
"""What the work rests on. The other fields say which search it belongs to."""


@frozen
class Resumed:
    checkpoint: Checkpoint = Factory(Checkpoint)
    unchecked: tuple[str, ...] = ()
    """Checks of this search that some of the reused work did not make."""
    notes: tuple[str, ...] = ()

    def limit(self, scope: str) -> str:
        """The scope of a verdict that rests on this work."""
        return f"{scope}, without checking {_joined(self.unchecked)}" if self.unchecked else scope


def resume(
    path: PathLike | None, question: dict[str, Any], plugins: Plugins, invariants: Iterable[str]
) -> Resumed:
    """Open or create a checkpoint. `question` must tell this search from every other.

    Work that other code did is left as it is, and the search goes on in a file beside it.
    """
    if path is None:
        return Resumed()
    refuse_stale_code()
    code = {part: editions.edition(part) for part in editions.parts_of(question, plugins)}
    if is_patched():
        code[editions.RULES] = os.urandom(8).hex()
    if imports := imports_digest(plugins):
        code[IMPORTS] = imports
    checked = [*invariants, *[format_1.PROMISES] * (plugins.algorithm is not None)]
    search = as_stored(
        {**question, "your code": plugins.identity(), "code": code, "checked": checked}
    )
    path, notes = os.fspath(path), []
    kept = _read(path, search, plugins)
    if kept.search["code"] != code:
        changed = _differing(code, kept.search["code"])
        kept = _beside(path, search, plugins)
        plan_checkpoint(kept.path)
        notes.append(
            f"The work in {path} is not reused, since {_joined(changed)} may have changed."
            f" That file is kept, and this search uses {kept.path}."
        )
    unchecked = tuple(name for name in checked if name not in kept.search["checked"])
    if unchecked:
        notes.append(
            f"The work reused from {kept.path} did not check {_joined(unchecked)}, so the verdict"
            " leaves that out. A search with a new checkpoint includes it."
        )
    search["checked"] = [name for name in checked if name not in unchecked]
    checkpoint = Checkpoint(kept.path, search, kept.results)
    # Now, so that a place that cannot be written is refused before any work is done.
    checkpoint.save()
    if fault := files_in_use().unsaved.get(str(kept.path)):
        raise OutputError(fault)
    if notes and sys.stderr is not None and sys.stderr.isatty():
        print(*notes, sep="\n", file=sys.stderr)
    return Resumed(checkpoint, unchecked, tuple(notes))


def _read(path: str, search: dict[str, Any], plugins: Plugins) -> Checkpoint:
    """Raises InputError if the file belongs to another search."""
    kept = read_checkpoint(path)
    if kept is None:
        return Checkpoint(path, search)
    if kept.format == 1:
        kept = format_1.upgraded(kept, search, plugins)
    differing = [name for name in _differing(search, kept.search) if name not in _BASIS]
    if differing:
        names = ", ".join(f'"{name}"' for name in differing)
        raise InputError(
            f"{path}: the checkpoint belongs to another search (it differs in {names}); {ADVICE}"
        )
    return kept if kept.results else Checkpoint(path, search)


def _beside(path: str, search: dict[str, Any], plugins: Plugins) -> Checkpoint:
    """The first of PATH.2, PATH.3 and so on that is free, or has work that can be reused."""
    for number in count(2):
        other = f"{path}.{number}"
        if not os.path.lexists(other):
            break
        files_in_use().ours.add(identity(other))
        try:
            kept = _read(other, search, plugins)
        except InputError:
            continue
        if kept.search["code"] == search["code"]:
            return kept
    return Checkpoint(other, search)


def _differing(ours: dict[str, Any], theirs: dict[str, Any]) -> list[str]:
    return [name for name in {**ours, **theirs} if ours.get(name) != theirs.get(name)]


def _joined(names: Iterable[str]) -> str:
    return " or ".join(names)
