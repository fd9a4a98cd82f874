"""The finished shards of one search, in a JSON Lines file that is always whole."""

import hashlib
import json
import os
import time
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from attrs import Factory, define

from gridproof.errors import InputError
from gridproof.files.reading import Text, open_text
from gridproof.files.writing import whole_file
from gridproof.signals import uninterrupted

KIND = "gridproof checkpoint"
FORMAT = 2
ADVICE = "remove it or name another file"
_WORK_PER_WRITE = 20
"""A large file is rewritten less often, so that writing takes a twentieth of the time at most."""


@define
class Checkpoint:
    """With no path, nothing is kept."""

    path: str | None = None
    search: dict[str, Any] = Factory(dict)
    results: dict[str, Any] = Factory(dict)
    """By the name of the shard."""
    format: int = FORMAT
    _saved: int = -1
    _next_write: float = 0.0

    def replace(self, spent: Iterable[str], name: str, result: Any) -> None:
        """Keep a result that sums up others, in place of those."""
        with uninterrupted():
            self.results[name], self._saved = as_stored(result), -1
            for each in spent:
                self.results.pop(each, None)

    def save_if_due(self) -> None:
        if time.monotonic() >= self._next_write:
            self.save()

    def save(self) -> None:
        if self.path is None or self._saved == len(self.results):
            return
        began = time.monotonic()
        with whole_file(self.path) as file:
            # One shard a line: the reader limits the length of a line, and not of the file.
            header = {"kind": KIND, "format": FORMAT, "digest": _digest(self.search, self.results)}
            file.write(json.dumps({**header, "search": self.search}) + "\n")
            file.writelines(json.dumps(entry) + "\n" for entry in self.results.items())
        self._saved = len(self.results)
        self._next_write = began + _WORK_PER_WRITE * (time.monotonic() - began)


def as_stored(value: Any) -> Any:
    """A value as it comes back from a checkpoint, with lists for tuples."""
    return json.loads(json.dumps(value))


def read_checkpoint(path: str) -> Checkpoint | None:
    """None if the file is missing or empty."""
    if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
        raise InputError(f"{path}: a checkpoint must be an ordinary file")
    if not os.path.exists(path) or os.path.getsize(path) == 0:
        return None
    damaged = InputError(f"{path}: the checkpoint is damaged; {ADVICE}")
    with open_text(path) as text:
        first = text.next_line() or ""
        if KIND not in first:
            raise InputError(f"{path}: not a gridproof checkpoint; name another file")
        try:
            header = json.loads(first)
            if (version := header["format"]) not in range(1, FORMAT + 1):
                raise InputError(
                    f"{path}: the checkpoint has format {int(version)}, and this gridproof reads"
                    f" formats up to {FORMAT}"
                )
            search, results = dict(header["search"]), dict(_entries(text))
            if header["digest"] != _digest(search, results):
                raise damaged
        except InputError:
            raise
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            raise damaged from None
    return Checkpoint(path, search, results, version)


def _digest(search: Mapping[str, Any], results: Mapping[str, Any]) -> str:
    body = json.dumps({"search": search, "results": results}, sort_keys=True)
    return hashlib.sha256(body.encode()).hexdigest()


def _entries(text: Text) -> Iterator[Any]:
    while (line := text.next_line()) is not None:
        yield json.loads(line)
