"""Which way the user's Python code goes at each of its tests, for one view."""

import dis
import os
import sys
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any, NamedTuple

from gridproof.our_code import PACKAGES
from gridproof.plugins.guard import GuardedAlgorithm, has_failed
from reference.model import View, ids_of

_NOT_THEIRS = frozenset((*PACKAGES, *sys.stdlib_module_names, "attr"))


class Branch(NamedTuple):
    place: str
    """The file and the line that it leads to."""
    jump: tuple[object, ...]
    """Tells it from other branches on that line."""
    crowded: bool
    """Whether several robots were active on the node. Much is harmless that a lone robot does."""


def branches_taken(algorithm: GuardedAlgorithm, view: View) -> list[Branch]:
    """In order. A step that fails has one more, at the last line that it reached."""
    jumps: dict[tuple[CodeType, int, int], int] = {}
    reached: tuple[CodeType, int] | None = None

    def enter(frame: FrameType, event: str, argument: object) -> Any:
        code = frame.f_code
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        generated = code.co_name.startswith("__") and code.co_filename.startswith("<")
        if package in _NOT_THEIRS or generated:
            return None
        tests, previous = _tests_in(code), -1

        def follow(frame: FrameType, event: str, argument: object) -> Any:
            nonlocal previous, reached
            if event == "opcode":
                reached = code, frame.f_lineno
                if previous in tests:
                    jumps.setdefault((code, previous, frame.f_lasti), frame.f_lineno)
                previous = frame.f_lasti
            return follow

        # In this order, or Python 3.13 misses the instructions of a function's first call.
        frame.f_trace = follow
        frame.f_trace_opcodes, frame.f_trace_lines = True, False
        return follow

    # Python 3.12 reports instructions only if some frame asked for them before `settrace`.
    sys._getframe().f_trace_opcodes = True
    before = sys.gettrace()
    sys.settrace(enter)
    try:
        orders = algorithm.step(view)
    finally:
        sys.settrace(before)
    crowded = len(ids_of(view.active)) > 1
    found = [
        Branch(_place(code, line), (code.co_qualname, source, target), crowded)
        for (code, source, target), line in jumps.items()
    ]
    if reached is not None and has_failed(orders):
        found.append(Branch(_place(*reached), (), crowded=False))
    return found


def _place(code: CodeType, line: int) -> str:
    return f"{os.path.basename(code.co_filename)}, line {line}"


@lru_cache(1024)
def _tests_in(code: CodeType) -> frozenset[int]:
    """The offsets of its conditional jumps, with the prefixes that a tracer sees for far ones."""
    offsets, prefixes = set(), []
    for instruction in dis.get_instructions(code):
        prefixes.append(instruction.offset)
        if "JUMP" in instruction.opname and "_IF_" in instruction.opname:
            offsets.update(prefixes)
        if instruction.opname != "EXTENDED_ARG":
            prefixes.clear()
    return frozenset(offsets)
