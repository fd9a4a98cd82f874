"""A digest of the code that results depend on, so that old results never vouch for new code."""

import hashlib
from pathlib import Path

import gridproof
import invariants
import reference
from gridproof.errors import InputError
from gridproof.formats.text import PathLike


def fingerprint(*files: PathLike) -> str:
    """Covers the interpreter, the invariants, exhaustive search, the plugins and `files`."""
    folders = [Path(package.__file__ or "").parent for package in (reference, invariants)]
    folders += [Path(gridproof.__file__).parent / name for name in ("exhaustive", "plugins")]
    ours = [path for folder in folders for path in sorted(folder.rglob("*.py"))]
    digest = hashlib.sha256(gridproof.__version__.encode())
    for path in [*ours, *map(Path, files)]:
        try:
            text = path.read_bytes()
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}") from None
        digest.update(hashlib.sha256(text.replace(b"\r\n", b"\n")).digest())
    return digest.hexdigest()
