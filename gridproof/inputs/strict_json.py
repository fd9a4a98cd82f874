"""Strict JSON: parsing it, and taking the fields of an object."""

import json
from collections.abc import Collection
from typing import Any

from gridproof.errors import InputError
from gridproof.inputs.limits import FORMAT, MAX_NESTING, MAX_VALUES
from gridproof.inputs.values import describe, integer, suggestion

_TOO_DEEP = f"nested more deeply than the limit of {MAX_NESTING} levels"


class NotJson(InputError):
    """The text is not one JSON value."""

    def __init__(self, message: str, runs_on: str = "") -> None:
        super().__init__(message)
        self.runs_on = runs_on
        """If a whole value is followed by more, how that begins."""


class TooDeep(InputError):
    """The text is nested too deeply to be parsed."""


class _Repeating(dict[str, Any]):
    """An object with a repeated key. The error waits for `fields`, which knows the place."""

    repeated: str


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) == len(pairs):
        return found
    repeating = _Repeating()
    for key, value in pairs:
        if key in repeating:
            repeating.repeated = key
        repeating[key] = value
    return repeating


def _exact(number: str) -> object:
    """A float would round 4.0000000000000001 to a whole number."""
    import decimal

    return decimal.Decimal(number)


_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_float=_exact)


def parse_json(text: str, source: str, first_line: int = 1) -> object:
    place = source if "\n" in text.rstrip() else f"{source}: line {first_line}"
    if len(text) > MAX_VALUES and sum(map(text.count, ",[{")) > MAX_VALUES:
        raise InputError(f"{place}: holds more than the limit of {MAX_VALUES:,} values")
    try:
        return _DECODER.decode(text.rstrip())
    except json.JSONDecodeError as error:
        place = f"{source}: line {first_line + error.lineno - 1}, column {error.colno}"
        message = f"{place}: not JSON: {_syntax_fault(error)}"
        extra = error.doc[error.pos : error.pos + 2] if error.msg == "Extra data" else ""
        raise NotJson(message, extra) from None
    except RecursionError:
        raise TooDeep(f"{place}: {_TOO_DEEP}") from None
    except (ValueError, ArithmeticError):
        raise InputError(f"{place}: a number is far too large") from None


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos : error.pos + 30]
    if "\ufffd" in after or "\0" in after:
        return "the text is not UTF-8 or UTF-16"
    if not after:
        return "the text ends too early"
    # Python points at the bracket, or from 3.13 on at the comma.
    if (before.endswith(",") and after[0] in "]}") or "trailing comma" in error.msg:
        return "the last item is followed by a comma"
    fault = error.msg.removesuffix(" at").removesuffix(" starting")
    return f"{fault[0].lower()}{fault[1:]} at {describe(after.splitlines()[0])}"


def fields(
    value: object,
    place: str,
    required: Collection[str],
    optional: Collection[str] = (),
    *,
    ignore_unknown: bool = False,
) -> dict[str, Any]:
    """An object's known fields under their lower-case names. A null counts as left out."""
    if not isinstance(value, dict):
        raise InputError(f"{place}: expected an object, found {describe(value)}")
    refuse_repeated_field(value, place)
    found: dict[str, Any] = {}
    for key, item in value.items():
        name = str(key).strip().lower()
        if name in found:
            raise InputError(f'{place}: the field "{name}" is repeated')
        if name in required or name in optional:
            found[name] = item
        elif ignore_unknown:
            if isinstance(item, dict | list):
                _check_nesting(item, place)
        else:
            hint = suggestion(name, [*required, *optional])
            raise InputError(f"{place}: unknown field {describe(key)}; {hint}")
    for name in required:
        if found.get(name) is None:
            raise InputError(f'{place}: the field "{name}" is missing')
    return {name: item for name, item in found.items() if item is not None}


def refuse_repeated_field(value: object, place: str) -> None:
    if isinstance(value, _Repeating):
        raise InputError(f"{place}: the field {describe(value.repeated)} is repeated")


def _check_nesting(value: object, place: str) -> None:
    level = [value]
    for _ in range(MAX_NESTING):
        nests = [item for item in level if isinstance(item, dict | list)]
        if not nests:
            return
        level = [x for nest in nests for x in (nest.values() if isinstance(nest, dict) else nest)]
    raise InputError(f"{place}: {_TOO_DEEP}")


def check_format(value: object, place: str) -> None:
    """Call this first: a newer format may have fields that we would take for mistakes."""
    pairs = value.items() if isinstance(value, dict) else ()
    for key, stated in pairs:
        if str(key).strip().lower() == "format" and stated is not None:
            version = integer(stated, f"{place}: format", 1, 2**63)
            if version > FORMAT:
                raise InputError(
                    f"{place}: format: version {version} is newer than this gridproof, which"
                    f" reads version {FORMAT}"
                )
