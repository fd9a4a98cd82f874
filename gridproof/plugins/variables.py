"""The variables that the user's algorithm can reach: seeing them change, and putting them back."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from io import IOBase
from types import (
    CellType,
    CodeType,
    FunctionType,
    MemberDescriptorType,
    MethodType,
    ModuleType,
    SimpleNamespace,
)
from typing import Any, NamedTuple, NoReturn

from gridproof.our_code import is_users

_COLLECTIONS = (list, set, deque, bytearray)
_SIZED = (str, bytes, tuple, frozenset, dict, list, set, deque, bytearray)
_ATOMS = (int, float, str, bytes, type(None))
_SLOTS: dict[type, tuple[str, ...]] = {
    CellType: ("cell_contents",),
    FunctionType: ("__defaults__", "__kwdefaults__"),
}
_ABSENT = object()


class Variable(NamedTuple):
    name: str
    holder: Any
    key: Any
    stand_in: object


class _WriteOnly:
    """Takes the place of a count or a log. It can be added to, and any other use raises."""

    def _grow(self, *arguments: object) -> "_WriteOnly":
        return self

    def _refuse(self, *arguments: object) -> NoReturn:
        raise TypeError("the value is read")

    __add__ = __radd__ = __sub__ = append = extend = add = __setitem__ = _grow
    __eq__ = __ne__ = __bool__ = __hash__ = _refuse


class Snapshot:
    """Of attributes, globals, closures and default arguments, and the containers in them."""

    def __init__(self, *roots: object) -> None:
        self._held: list[tuple[str, Any, dict[Any, Any], dict[Any, object]]] = []
        self._caches: list[Any] = []
        self._seen: dict[int, object] = {}
        waiting: deque[tuple[str, Any]] = deque(("self", root) for root in roots)
        followed: dict[int, object] = {}
        while waiting:
            name, value = waiting.popleft()
            if not isinstance(value, _ATOMS) and id(value) not in followed:
                followed[id(value)] = value
                waiting += self._follow(name, value)

    def restore(self) -> None:
        for cached in self._caches:
            cached.cache_clear()
        for _, holder, then, _ in self._held:
            now = _contents(holder)
            keys = [k for k in now | then if now.get(k, _ABSENT) is not then.get(k, _ABSENT)]
            if keys and isinstance(holder, _COLLECTIONS):
                holder.clear()
                (holder.update if isinstance(holder, set) else holder.extend)(then.values())
            else:
                for key in keys:
                    _put(holder, key, then.get(key, _ABSENT))

    def moving(self) -> list[Variable]:
        """The numbers and sizes that have changed, and the iterators, which may have."""
        return [
            Variable(_named(name, holder, key), holder, key, _stand_in(value, gauges[key]))
            for name, holder, _, gauges in self._held
            if not isinstance(holder, set | bytearray)
            for key, value in _contents(holder).items()
            if key in gauges and _moves(value, gauges[key])
        ]

    def _keep(self, name: str, holder: object) -> list[tuple[str, Any]]:
        contents = _contents(holder)
        if id(holder) not in self._seen:
            self._seen[id(holder)] = holder
            gauges = {key: _gauge(value) for key, value in contents.items()}
            self._held.append((name, holder, contents, gauges))
        inner = [(key, value) for key, value in contents.items() if not isinstance(value, _ATOMS)]
        return [(_named(name, holder, key), value) for key, value in inner]

    def _follow(self, name: str, value: Any) -> list[tuple[str, Any]]:
        if isinstance(value, (dict, CellType, *_COLLECTIONS)):
            return self._keep(name, value)
        if isinstance(value, tuple | frozenset):
            return [(name, part) for part in value]
        if isinstance(value, MethodType):
            return [(name, value.__self__), (name, value.__func__)]
        if isinstance(value, partial):
            return [(name, value.func), (name, value.args), (name, value.keywords)]
        if isinstance(value, classmethod):
            return [(name, value.__func__)]
        if isinstance(value, property):
            return [(name, value.fget)]
        if isinstance(value, FunctionType):
            return self._follow_function(value)
        if isinstance(value, ModuleType):
            return self._keep(value.__name__, value) if is_users(value.__name__) else []
        if isinstance(value, type):
            if not is_users(value.__module__):
                return []
            return [*self._keep(value.__name__, value), (name, value.__bases__)]
        if isinstance(value, SimpleNamespace) or is_users(type(value).__module__):
            return [*self._keep(name, value), (name, type(value))]
        if hasattr(type(value), "cache_clear") and is_users(value.__module__):
            self._caches.append(value)
        return [(name, getattr(value, "__wrapped__", None))] if callable(value) else []

    def _follow_function(self, function: FunctionType) -> list[tuple[str, Any]]:
        if not is_users(function.__module__):
            return []
        code, name, shared = function.__code__, function.__name__, function.__globals__
        self._keep("", shared)
        return [
            # A notebook's globals hold much that the algorithm never names.
            *[(used, shared[used]) for used in _names_in(code) if used in shared],
            *zip(code.co_freevars, function.__closure__ or (), strict=True),
            *self._keep(name, function),
        ]


@contextmanager
def write_only(variables: list[Variable]) -> Iterator[None]:
    """Meanwhile, code that reads one of the variables raises."""
    holders = {id(variable.holder): variable.holder for variable in variables}
    before = {identity: _contents(holder) for identity, holder in holders.items()}
    for _, holder, key, stand_in in variables:
        _put(holder, key, stand_in)
    try:
        yield
    finally:
        for _, holder, key, _ in variables:
            _put(holder, key, before[id(holder)].get(key, _ABSENT))


def _names_in(code: CodeType) -> list[str]:
    inner = [part for part in code.co_consts if isinstance(part, CodeType)]
    return [*code.co_names, *(name for part in inner for name in _names_in(part))]


def _named(name: str, holder: object, key: object) -> str:
    if not name:
        return str(key)
    if isinstance(holder, CellType):
        return name
    return f"{name}[...]" if isinstance(holder, (dict, *_COLLECTIONS)) else f"{name}.{key}"


def _is_iterator(value: object) -> bool:
    return isinstance(value, Iterator) and not isinstance(value, IOBase)


def _moves(value: object, gauge: Any) -> bool:
    if type(value) is tuple and any(map(_is_iterator, value)):
        return True
    return _is_iterator(value) or _gauge(value) != gauge


def _stand_in(value: object, gauge: Any) -> object:
    """The parts of a tuple cannot be set, so it is replaced by one with those that stand still."""
    if type(value) is tuple and type(gauge) is tuple and len(value) == len(gauge):
        pairs = zip(value, gauge, strict=True)
        return tuple(
            _WriteOnly() if _is_iterator(part) or _size(part) != then else part
            for part, then in pairs
        )
    return _WriteOnly()


def _gauge(value: object) -> object:
    return tuple(map(_size, value)) if type(value) is tuple else _size(value)


def _size(value: object) -> object:
    if isinstance(value, int | float):
        return value if value == value else None  # NaN would always seem to have changed.
    return len(value) if isinstance(value, _SIZED) else None


def _contents(holder: Any) -> dict[Any, Any]:
    if isinstance(holder, dict):
        return dict(holder)
    if isinstance(holder, _COLLECTIONS):
        return dict(enumerate(holder))
    found = dict(getattr(holder, "__dict__", {}))
    slots = list(_SLOTS.get(type(holder), ()))
    for kind in type(holder).__mro__:
        if is_users(kind.__module__):
            slots += [n for n, slot in vars(kind).items() if type(slot) is MemberDescriptorType]
    for slot in slots:
        with suppress(AttributeError, ValueError):
            found[slot] = getattr(holder, slot)
    return found


def _put(holder: Any, key: Any, value: object) -> None:
    # What cannot be set, such as a member of an enum, is left as it is.
    with suppress(AttributeError, TypeError, LookupError):
        if not isinstance(holder, (dict, *_COLLECTIONS)):
            kind: Any = type if isinstance(holder, type) else object
            if value is _ABSENT:
                kind.__delattr__(holder, key)
            else:
                kind.__setattr__(holder, key, value)
        elif not isinstance(holder, set):
            container: Any = holder
            if value is _ABSENT:
                del container[key]
            else:
                container[key] = value
