"""Checks on single values. Each takes the place to name in its message."""

import json
import os
from collections.abc import Collection, Iterable
from typing import Any

from gridproof.errors import InputError

LARGEST = 2**63 - 1
"""For a number that has no limit of its own."""


def describe(value: object) -> str:
    """A value as the user wrote it, kept short and free of control characters."""
    if isinstance(value, dict):
        return "an object"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    plain = value is None or isinstance(value, str | bool)
    text = json.dumps(value[:60] if isinstance(value, str) else value) if plain else str(value)
    return text if len(text) <= 50 else f"{text[:47]}..."


def suggestion(word: str, choices: Collection[str]) -> str:
    from difflib import get_close_matches

    if nearest := get_close_matches(word[:60].lower(), choices, n=1):
        return f'did you mean "{nearest[0]}"?'
    return f"expected one of: {', '.join(choices)}"


def integer(value: Any, place: str, least: int, most: int) -> int:
    """A whole number within limits. 4.0 is one; 4.5, "4" and true are not."""
    if type(value) is int and least <= value <= most:
        return value
    from decimal import Decimal
    from numbers import Real

    if not isinstance(value, bool) and isinstance(value, Real | Decimal) and value == value:
        number: Any = value
        if number < least:
            raise InputError(f"{place}: must be at least {least:,}, found {describe(value)}")
        if number > most:
            raise InputError(f"{place}: {describe(value)} is above the limit of {most:,}")
        if number == int(number):
            return int(number)
    raise InputError(f"{place}: expected a whole number, found {describe(value)}")


def listed(given: object) -> list[Any]:
    """An argument that is one thing, several, or None."""
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def duration(value: Any, place: str) -> float | None:
    """A number of seconds above 0, or None."""
    if value is None or (isinstance(value, int | float) and value is not True and value > 0):
        return value
    raise InputError(f"{place}: expected a number above 0, found {describe(value)}")


def file_name(value: Any, place: str, *, optional: bool = False) -> Any:
    """The name of a file or a folder."""
    if isinstance(value, str | os.PathLike) or (optional and value is None):
        return value
    raise InputError(f"{place}: expected a path, not {type(value).__name__}")


def items(value: object, place: str, most: int) -> list[Any] | tuple[Any, ...]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{place}: expected a list, found {describe(value)}")
    if len(value) > most:
        raise InputError(f"{place}: {len(value):,} items are more than the limit of {most:,}")
    return value


def pair(value: object, place: str, shape: str) -> tuple[Any, Any]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError(f"{place}: expected {shape}, found {describe(value)}")
    return value[0], value[1]


def folded(name: str) -> str:
    return name.strip().lower().replace("_", "-")


def one_of(value: object, place: str, choices: Collection[str]) -> str:
    """One of the `choices`, in any letter case."""
    if not isinstance(value, str):
        raise InputError(f"{place}: expected a name, found {describe(value)}")
    if folded(value) not in choices:
        raise InputError(f"{place}: unknown name {describe(value)}; {suggestion(value, choices)}")
    return folded(value)


def is_spec(name: str) -> bool:
    """Whether a name is meant as a file of the user's, and not as something built in."""
    return ":" in name or name.lower().endswith(".py")
