"""The finished shards of one search, in a JSON Lines file that is always whole."""

import hashlib
import json
import os
import time
from collections.abc import Iterator, Mapping
from typing import Any

from gridproof.errors import InputError
from gridproof.formats.output import whole_file
from gridproof.formats.text import PathLike, Text, open_text

KIND = "gridproof checkpoint"
FORMAT = 1
_WORK_PER_WRITE = 20
"""A large file is rewritten less often, so that writing takes a twentieth of the time at most."""


class Checkpoint:
    """Opening one reads the results that it has, or creates it. With no path, nothing is kept."""

    def __init__(self, path: PathLike | None, search: Mapping[str, Any]) -> None:
        self.results: dict[int, Any] = {}
        self._path = None if path is None else os.fspath(path)
        self._search = as_stored(search)
        self._saved = -1
        self._next_write = 0.0
        if self._path is None:
            return
        if self._path == "-" or (os.path.exists(self._path) and not os.path.isfile(self._path)):
            raise InputError(f"{self._path}: a checkpoint must be an ordinary file")
        if os.path.exists(self._path) and os.path.getsize(self._path) > 0:
            self.results = _read(self._path, self._search)
        # Now, so that a place that cannot be written is refused before any work is done.
        self.save()

    def save_if_due(self) -> None:
        if time.monotonic() >= self._next_write:
            self.save()

    def save(self) -> None:
        if self._path is None or self._saved == len(self.results):
            return
        began = time.monotonic()
        results = {str(index): self.results[index] for index in sorted(self.results)}
        body = {"search": self._search, "results": results}
        with whole_file(self._path) as file:
            # One shard a line: the reader limits the length of a line, and not of the file.
            header = {"kind": KIND, "format": FORMAT, "digest": _digest(body)}
            file.write(json.dumps({**header, "search": self._search}) + "\n")
            file.writelines(json.dumps(entry) + "\n" for entry in results.items())
        self._saved = len(results)
        self._next_write = began + _WORK_PER_WRITE * (time.monotonic() - began)


def as_stored(value: Any) -> Any:
    """A value as it comes back from a checkpoint, with lists for tuples."""
    return json.loads(json.dumps(value))


def _digest(body: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()


def _read(path: str, search: dict[str, Any]) -> dict[int, Any]:
    advice = "remove it or name another file"
    damaged = InputError(f"{path}: the checkpoint is damaged; {advice}")
    with open_text(path) as text:
        first = text.next_line() or ""
        if KIND not in first:
            raise InputError(f"{path}: not a gridproof checkpoint; name another file")
        try:
            header = json.loads(first)
            if (version := header["format"]) != FORMAT:
                raise InputError(
                    f"{path}: the checkpoint has format {int(version)}, and this gridproof reads"
                    f" format {FORMAT}"
                )
            results = dict(_entries(text))
            theirs = dict(header["search"])
            if header["digest"] != _digest({"search": theirs, "results": results}):
                raise damaged
            found = {int(index): result for index, result in results.items()}
        except InputError:
            raise
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            raise damaged from None
    if differing := [name for name in {**search, **theirs} if search.get(name) != theirs.get(name)]:
        raise InputError(
            f"{path}: the checkpoint belongs to another search (it differs in"
            f" {', '.join(map(json.dumps, differing))}); {advice}"
        )
    return found


def _entries(text: Text) -> Iterator[Any]:
    while (line := text.next_line()) is not None:
        yield json.loads(line)
