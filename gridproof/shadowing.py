"""Three of our packages have everyday names, which a user's own file can hide."""

import os
import sys
import time
from importlib.util import find_spec

from gridproof.startup import is_the_command

IMPORTED_AT = time.time()
"""This module is the first to be loaded."""
_LANDMARKS = {"reference": "engine.py", "invariants": "monitor.py", "smt_models": "solvers.py"}


def refuse_shadowed_packages() -> None:
    hidden = _hidden_package()
    if hidden and sys.argv[:1] == ["-m"] and sys.path[0] == os.getcwd():
        # `python -m` put the working folder on the path, and the command does not need it.
        del sys.path[0]
        hidden = _hidden_package()
    if hidden:
        name, place = hidden
        message = (
            f"{place} shadows gridproof's own package '{name}'."
            " Rename it, or start Python with -P to keep its folder off the import path."
        )
        if is_the_command():
            print(f"gridproof: {message}", file=sys.stderr)
            raise SystemExit(2)
        raise ImportError(message)


def _hidden_package() -> tuple[str, str] | None:
    for name, landmark in _LANDMARKS.items():
        spec = find_spec(name)
        if spec is None:
            continue
        folders = list(spec.submodule_search_locations or ())
        if not any(os.path.exists(os.path.join(folder, landmark)) for folder in folders):
            return name, folders[0] if folders else str(spec.origin)
    return None
