"""An executable, machine-checked reference for robot dispersion on grids.

`__all__` is the public API, together with the modules `gridproof.parts` and
`gridproof.strategies`. Everything else may change.
"""

from gridproof import startup as _startup  # noqa: F401

# isort: split
import sys as _sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from gridproof.errors import InputError
from gridproof.shadowing import refuse_shadowed_packages

refuse_shadowed_packages()

# verify/ holds only data. If it were ever imported, as `help` may, it would hide the call.
_sys.modules["gridproof.verify"] = type(_sys)("gridproof.verify", "See help(gridproof.verify).")

if TYPE_CHECKING:
    from gridproof.formats.scenario_file import load_scenario, save_scenario
    from gridproof.oracle.check.api import check
    from gridproof.oracle.conform.api import conform
    from gridproof.oracle.vectors import write_vectors
    from gridproof.running.api import run
    from gridproof.running.random_scenario import random_scenario
    from gridproof.searching.api import search
    from gridproof.sweeping.api import sweep
    from gridproof.verification.api import verify
    from gridproof.viewer.api import view
    from reference.scenario import Scenario

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Scenario",
    "check",
    "conform",
    "load_scenario",
    "random_scenario",
    "run",
    "save_scenario",
    "search",
    "sweep",
    "verify",
    "view",
    "write_vectors",
]

# Each is imported on first use, so that a command loads only what it needs.
_HOMES = {
    "Scenario": "reference.scenario",
    "check": "gridproof.oracle.check.api",
    "conform": "gridproof.oracle.conform.api",
    "load_scenario": "gridproof.formats.scenario_file",
    "random_scenario": "gridproof.running.random_scenario",
    "run": "gridproof.running.api",
    "save_scenario": "gridproof.formats.scenario_file",
    "search": "gridproof.searching.api",
    "sweep": "gridproof.sweeping.api",
    "verify": "gridproof.verification.api",
    "view": "gridproof.viewer.api",
    "write_vectors": "gridproof.oracle.vectors",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'gridproof' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)
