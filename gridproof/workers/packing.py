"""Turns a task into bytes, with the user's classes in it if the worker cannot import them."""

import io
import pickle
import sys
import threading
from contextlib import suppress
from functools import lru_cache
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle

from gridproof.errors import InputError
from gridproof.our_code import is_users
from gridproof.workers.pool import Task, unsendable

_CACHED: Any = type(lru_cache(abs))
"""cloudpickle would send such a function by its name."""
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
        if isinstance(value, _CACHED) and _goes_by_value(sys.modules.get(value.__module__)):
            return _cached, (value.__wrapped__, value.cache_parameters())
        home = (
            sys.modules.get(value.__module__) if isinstance(value, type | FunctionType) else value
        )
        if isinstance(home, ModuleType) and _goes_by_value(home) and home.__name__ in sys.modules:
            cloudpickle.register_pickle_by_value(home)
        return super().reducer_override(value)


def _goes_by_value(module: ModuleType | None) -> bool:
    name = getattr(module, "__name__", "__main__")
    is_source = str(getattr(module, "__file__", None)).endswith(".py")
    return name == "__main__" or (is_source and is_users(name))


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)
