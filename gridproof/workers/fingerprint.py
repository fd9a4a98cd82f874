"""The source of the gridproof that this process runs, to compare with a worker's or an older."""

import os
import site
import time
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

from gridproof.errors import InputError
from gridproof.shadowing import IMPORTED_AT

PACKAGES = ("gridproof", "invariants", "reference", "smt_models")
INSTALLED = (*site.getsitepackages(), site.getusersitepackages())
"""The folders of libraries, whose code is neither ours nor the user's."""


@cache
def our_sources() -> dict[str, bytes]:
    """By module; a package's own code is `NAME.__init__`."""
    return {name: path.read_bytes().replace(b"\r\n", b"\n") for name, path in _files().items()}


@cache
def fingerprint() -> str:
    return sha256(ascii(sorted(our_sources().items())).encode()).hexdigest()


def refuse_stale_code() -> None:
    """After an edit, the files no longer tell what this process runs."""
    for path in _files().values():
        if IMPORTED_AT < os.path.getmtime(path) <= time.time():
            raise InputError(f"{path}: changed since gridproof was imported; restart Python")


def _files() -> dict[str, Path]:
    files = {}
    for package in PACKAGES:
        spec = find_spec(package)
        assert spec is not None and spec.origin is not None
        folder = Path(spec.origin).parent
        for path in sorted(folder.rglob("*.py")):
            if path.stem.isidentifier():
                files[".".join((package, *path.relative_to(folder).with_suffix("").parts))] = path
    return files
