"""The shape of a proof: what is asked of the solver, and how it is tied to the code."""

from collections.abc import Callable, Iterable

import z3
from attrs import frozen

from reference.scenario import Scenario

LOOK_ALIKE = "the look-alike of int on which the code is run"
STAND_INS = "the stand-ins and patched names"
HAND_MODEL = "the models written by hand"


@frozen(eq=False)
class Query:
    """Holds if the premises can be met, and cannot be met together with the goal's negation."""

    name: str
    """Lower case and hyphens; unique within its contract. It names the SMT-LIB file."""
    premises: tuple[z3.BoolRef, ...]
    goal: z3.BoolRef
    witness: tuple[z3.BoolRef, ...] = ()
    """Added to the premises when they are shown satisfiable: a case that must be among them."""
    decode: Callable[[z3.ModelRef], Scenario] | None = None
    """Turns a model against the goal into a run. None where a model need not be reachable."""


@frozen(eq=False)
class Link:
    """A comparison of part of a model with the interpreter's own code."""

    name: str
    compare: Callable[[], str | None]
    """None if the two agree; otherwise the first input on which they differ, in words."""
    complete: bool
    """Whether it covers the function's whole domain. If not, the link is only tested."""


@frozen(eq=False)
class Contract:
    """One statement and its proof. Making one is cheap; the work starts with `queries()`."""

    name: str
    statement: str
    scope: str
    """Exactly what is covered, in a short phrase."""
    assumptions: tuple[str, ...]
    """The statement's own premises."""
    invariants: tuple[str, ...]
    """The invariants, by name, of which a decoded scenario must break at least one."""
    queries: Callable[[], Iterable[Query]]
    links: tuple[Link, ...] = ()
    needs: tuple[str, ...] = ()
    """The contracts whose conclusions it takes as premises."""
    devices: tuple[str, ...] = (LOOK_ALIKE, STAND_INS)
    """What stands between the queries and the code that runs. That each is faithful is tested."""
    argued: tuple[str, ...] = ()
    """Steps that are argued only in words."""
    small: tuple[str, ...] = ()
    """Small instances that stand for all."""
