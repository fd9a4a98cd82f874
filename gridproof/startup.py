"""Imported first, so that a failure before `main` begins does not end the command with exit 1."""

import os
import sys


def is_the_command() -> bool:
    program = sys.argv[0] if sys.argv else ""
    if program == "-m":
        program = sys.orig_argv[-len(sys.argv)]
    return os.path.basename(program).removesuffix(".exe") == "gridproof"


def _give_up(kind: type[BaseException], error: BaseException, trace: object) -> None:
    try:
        cause = "out of memory" if kind is MemoryError else f"{kind.__name__}: {error}"
        os.write(2, f"gridproof: {cause}\n".encode("ascii", "backslashreplace"))
    finally:
        os._exit(130 if kind is KeyboardInterrupt else 3)


if is_the_command():
    sys.excepthook = _give_up
