"""A JSON value as a robot's memory: one spelling for each value, its size and its role."""

import re
from json.encoder import encode_basestring_ascii as quoted
from typing import Any

from gridproof.errors import InputError
from gridproof.inputs.strict_json import refuse_repeated_field
from reference.memory import Encoded

MAX_DEPTH = 200
TOO_DEEP = f"nested more deeply than the limit of {MAX_DEPTH} levels"

_ROLE = re.compile(r"[A-Za-z][A-Za-z_ -]{0,29}")
_CONSTANTS = {None: "null", True: "true", False: "false"}


def memory_of(value: Any, place: str) -> Encoded | None:
    """From what `parse_json` gives. It is kept as text, since Python takes true for 1."""
    if value is None:
        return None
    text, bits = _written(value, place, 0)
    memory = Encoded(text)
    memory.bits, memory.role = bits, _role(value)
    return memory


def _role(value: Any) -> str:
    if isinstance(value, dict):
        value = value.get("role")
    elif isinstance(value, list) and value:
        value = value[0]
    return value if isinstance(value, str) and _ROLE.fullmatch(value) else "active"


def _written(value: Any, place: str, depth: int) -> tuple[str, int]:
    """The text and the bits. They are counted as `MemoryMeter` counts the like in Python."""
    if value is None or isinstance(value, bool):
        return _CONSTANTS[value], 1
    if isinstance(value, int):
        return str(value), value.bit_length() + (value <= 0)
    if isinstance(value, str):
        return quoted(value), 8 * len(value.encode(errors="surrogatepass"))
    if isinstance(value, float):
        raise InputError(f"{place}: JSON has no NaN or Infinity")
    if not isinstance(value, list | dict):
        # A decimal keeps all its digits, so it can hold more than a double.
        return str(value), max(64, 4 * len(value.as_tuple().digits) - 4)
    if depth == MAX_DEPTH:
        raise InputError(f"{place}: {TOO_DEEP}")
    texts, total = [], 1 + len(value)
    if isinstance(value, list):
        for item in value:
            if type(item) is int:
                texts.append(str(item))
                total += item.bit_length() + (item <= 0)
            else:
                text, bits = _written(item, place, depth + 1)
                texts.append(text)
                total += bits
        return f"[{', '.join(texts)}]", total
    refuse_repeated_field(value, place)
    for key in sorted(value):
        # Keys count, or they could hold any amount for nothing.
        name, name_bits = _written(key, place, depth)
        text, bits = _written(value[key], place, depth + 1)
        texts.append(f"{name}: {text}")
        total += name_bits + bits
    return f"{{{', '.join(texts)}}}", total
