"""The exceptions for a mistake in what the user gave us, and for a file that was not saved."""

from importlib import import_module
from types import ModuleType


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place and the cause."""


class OutputError(InputError):
    """A file could not be written. `result` is what the call would have returned."""

    def __init__(self, message: str, result: object = None) -> None:
        super().__init__(message)
        self.result = result


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise InputError(
            f"{purpose} needs the '{extra}' extra ({error}); in a clone of gridproof, run:"
            f' pip install ".[{extra}]"'
        ) from None
