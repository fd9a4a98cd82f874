"""Loading `path/to/file.py:Name`. Only an option or an argument leads here, never a data file."""

import json
import os
import sys
import threading
from contextlib import redirect_stdout, suppress
from hashlib import sha256
from importlib.util import decode_source
from types import ModuleType
from typing import Any

from attrs import field, frozen

from gridproof.errors import InputError
from gridproof.inputs.limits import MAX_CHARACTERS
from gridproof.our_code import MODULE_PREFIX
from gridproof.plugins.guard import USER_FAULTS, describe_exception
from invariants.invariant import Invariant

_LOADING = threading.RLock()
"""The threads of a cluster's worker must not meet a module that is half loaded."""


@frozen
class Source:
    """A name in a file. It carries the text, so a worker on any machine runs the same code."""

    spec: str
    path: str
    name: str
    text: str = field(repr=False)

    @property
    def digest(self) -> str:
        return sha256(self.text.encode()).hexdigest()[:16]

    def load_again(self) -> None:
        """Run the file as a module of its own, once in a process."""
        _module(self.path, self.text + "\n")

    def module(self) -> ModuleType:
        return _module(self.path, self.text)

    def value(self) -> Any:
        module = self.module()
        if not hasattr(module, self.name):
            own = [name for name, value in vars(module).items() if _is_own(name, value, module)]
            hint = f"; it has {', '.join(own[:10])}" if own else ""
            raise InputError(f"{self.spec}: the file defines no {self.name!r}{hint}")
        return getattr(module, self.name)


def _is_own(name: str, value: object, module: ModuleType) -> bool:
    made_here = getattr(value, "__module__", None) == module.__name__
    return not name.startswith("_") and (made_here or isinstance(value, Invariant))


def read_source(spec: str) -> Source:
    path, _, name = spec.rpartition(":")
    if not path or not name.isidentifier():
        raise InputError(f"{spec}: expected a file and a name in it, as in path/to/file.py:Name")
    try:
        with open(os.path.expanduser(path), "rb") as stream:
            data = stream.read(MAX_CHARACTERS + 1)
        if len(data) > MAX_CHARACTERS:
            raise InputError(f"longer than the limit of {MAX_CHARACTERS:,} bytes")
        encoding = json.detect_encoding(data)
        text = decode_source(data) if encoding.startswith("utf-8") else data.decode(encoding)
    except (OSError, ValueError, SyntaxError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from None
    return Source(spec, os.path.abspath(os.path.expanduser(path)), name, text)


def _module(path: str, text: str) -> ModuleType:
    with _LOADING:
        return _loaded_module(path, text)


def _loaded_module(path: str, text: str) -> ModuleType:
    # The name is never the file's own, so a reference.py cannot take the place of ours. It is
    # the same in every process, so that the user's memories can be pickled.
    name = MODULE_PREFIX + sha256(ascii((path, text)).encode()).hexdigest()[:16]
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = path
    folder = os.path.dirname(path)
    sys.path.append(folder)
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    except BaseException as error:
        del sys.modules[name]
        if not isinstance(error, USER_FAULTS):
            raise
        raise InputError(f"{path}: cannot be loaded: {describe_exception(error)}") from None
    finally:
        with suppress(ValueError):
            del sys.path[-1 - sys.path[::-1].index(folder)]
    return module
