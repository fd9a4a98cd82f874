"""The shape of an invariant.

A check returns None if it holds and a sentence if it does not. Checks keep no state, so an
exhaustive search can apply them to states that it reaches by many paths.
"""

from collections.abc import Callable, Iterable

from attrs import frozen

from invariants.bounds import Bounds
from reference.engine import Configuration, Turn
from reference.grid import Node
from reference.memory import MemoryMeter
from reference.scenario import Scenario


@frozen
class Violation:
    invariant: str
    round: int
    message: str
    robots: tuple[int, ...] = ()
    node: Node | None = None


@frozen
class Breach:
    """What a check found: a sentence, and where to look."""

    message: str
    robots: tuple[int, ...] = ()
    node: Node | None = None


@frozen
class Setting:
    """What is fixed for a whole run."""

    scenario: Scenario
    stated: Bounds | None
    """None for an algorithm that is not built in."""
    meter: MemoryMeter

    @property
    def bounds(self) -> Bounds:
        assert self.stated is not None, "only built-in algorithms state bounds"
        return self.stated


TurnCheck = Callable[[Setting, Turn], Breach | None]
StateCheck = Callable[[Setting, Configuration], Breach | None]


@frozen
class Invariant:
    name: str
    cites: str
    """The statement of arXiv:2405.02002 that it stands for, or that it is ours."""
    promise: str
    on_turn: TurnCheck | None = None
    """Judges one node's orders, before they are obeyed."""
    on_state: StateCheck | None = None
    """Judges the configuration after each of `rounds`; if that is None, after every change."""
    rounds: Iterable[int] | None = None
    on_end: StateCheck | None = None
    """Judges the last configuration, also of a run that was stopped."""
    fatal: bool = False
    """A breach leaves the model, so the run cannot go on."""
    reads_start: bool = False
    """The check looks at the scenario's robots or crashes, not only at its grid."""

    def violation(self, number: int, breach: Breach) -> Violation:
        robots = tuple(int(robot) for robot in breach.robots)
        return Violation(self.name, number, breach.message, robots, breach.node)


def name_robots(robots: Iterable[int]) -> str:
    ids = [str(int(robot)) for robot in robots]
    if len(ids) == 1:
        return f"robot {ids[0]}"
    if len(ids) > 6:
        return f"robots {', '.join(ids[:5])} and {len(ids) - 5} more"
    return f"robots {', '.join(ids[:-1])} and {ids[-1]}"


def name_node(node: Node) -> str:
    return f"[{node[0]}, {node[1]}]"
