"""The exceptions for a mistake in what the user gave us, and for a file that was not saved."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place and the cause."""


class OutputError(InputError):
    """A file could not be written. `result` is what the call would have returned."""

    def __init__(self, message: str, result: object = None) -> None:
        super().__init__(message)
        self.result = result


def require_extra(module: str, extra: str, purpose: str) -> None:
    """Say how to install an optional dependency, if it is missing."""
    if find_spec(module) is None:
        raise InputError(
            f"{purpose} needs the '{extra}' extra (no module named {module!r}); in a clone of"
            f' gridproof, run: pip install ".[{extra}]"'
        )


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    require_extra(module, extra, purpose)
    return import_module(module)
