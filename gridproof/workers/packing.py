"""Turns a task into bytes, with the user's classes in it if the worker cannot import them."""

import io
import pickle
import sys
import threading
from contextlib import suppress
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle

from gridproof.errors import InputError
from gridproof.workers.fingerprint import INSTALLED, PACKAGES
from gridproof.workers.pool import Task, unsendable

_REGISTRY = threading.Lock()


def pack(task: Task) -> bytes:
    """The user's modules go by value, since a script or a notebook may have changed them."""
    with suppress(Exception), _REGISTRY:
        return _OwnByValue.dumps(task)
    try:
        return bytes(cloudpickle.dumps(task))
    except (pickle.PicklingError, AttributeError, TypeError, RecursionError) as error:
        raise InputError(unsendable(error)) from None


class _OwnByValue(cloudpickle.Pickler):  # type: ignore[misc]
    @classmethod
    def dumps(cls, value: object) -> bytes:
        before, stream = cloudpickle.list_registry_pickle_by_value(), io.BytesIO()
        try:
            cls(stream).dump(value)
        finally:
            for name in cloudpickle.list_registry_pickle_by_value() - before:
                cloudpickle.unregister_pickle_by_value(sys.modules[name])
        return stream.getvalue()

    def reducer_override(self, value: object) -> Any:
        home = (
            sys.modules.get(value.__module__) if isinstance(value, type | FunctionType) else value
        )
        if isinstance(home, ModuleType) and _is_users(home):
            cloudpickle.register_pickle_by_value(home)
        return super().reducer_override(value)


def _is_users(module: ModuleType) -> bool:
    path, package = getattr(module, "__file__", None), module.__name__.partition(".")[0]
    if (
        package in sys.stdlib_module_names
        or package in PACKAGES
        or module.__name__ not in sys.modules
    ):
        return False
    return isinstance(path, str) and path.endswith(".py") and not path.startswith(INSTALLED)
