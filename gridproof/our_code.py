"""Which code is ours and which the user's, and whether another process or release has the same."""

import os
import site
import sys
import time
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path
from types import FunctionType

from gridproof.errors import InputError
from gridproof.shadowing import IMPORTED_AT

PACKAGES = ("gridproof", "invariants", "reference", "smt_models")
INSTALLED = (*site.getsitepackages(), site.getusersitepackages())
"""The folders of libraries, whose code is neither ours nor the user's."""
MODULE_PREFIX = "gridproof_user_"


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


def is_patched() -> bool:
    """Whether a function of `reference` or `invariants` was replaced while Python ran."""
    ours = ("reference", "invariants")
    modules = [m for name, m in list(sys.modules.items()) if name.partition(".")[0] in ours]
    values = [value for module in modules for value in vars(module).values()]
    classes = [v for v in values if isinstance(v, type) and v.__module__.startswith(ours)]
    values += [value for kind in classes for value in vars(kind).values()]
    known = {*ours, "attr", "attrs", *sys.stdlib_module_names}
    functions = [value for value in values if isinstance(value, FunctionType)]
    # Methods that attrs generates may have globals with no name.
    homes = {str(function.__globals__.get("__name__", "attrs")) for function in functions}
    made = "namedtuple_"
    return any(not (home.partition(".")[0] in known or home.startswith(made)) for home in homes)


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


@cache
def is_users(module: str | None) -> bool:
    package = str(module).partition(".")[0]
    if package != "__main__" and (package in PACKAGES or package in sys.stdlib_module_names):
        return False
    path = str(getattr(sys.modules.get(str(module)), "__file__", ""))
    return "site-packages" not in path and "dist-packages" not in path
