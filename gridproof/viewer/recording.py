"""A whole run, kept small enough to embed in a page.

It stores parties, not robots, and only what changes. Sets of IDs and memories are stored once,
in tables; everything else is flat lists of numbers. A node is numbered `y * width + x`.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from enum import Enum
from typing import Generic, NamedTuple, TypeVar

from attrs import define, field, frozen

from gridproof.errors import InputError
from invariants.bounds import Stage
from invariants.invariant import Invariant, Violation
from reference.grid import Node, Port
from reference.memory import field_names
from reference.scenario import Scenario

Value = TypeVar("Value", bound=Hashable)
Robots = tuple[int, ...]
Progress = Callable[[str], None] | None

NO_MEMORY = -1
"""In place of a memory's number, for a trace."""
PARTY_FIELDS = 4
MAX_CHANGES = 5_000_000
"""Of the robots on a node. A page with many more would not open."""


class Table(Generic[Value]):
    """Numbers each distinct value in the order of first use."""

    def __init__(self) -> None:
        self.values: list[Value] = []
        self._numbers: dict[Value, int] = {}

    def number(self, value: Value) -> int:
        number = self._numbers.setdefault(value, len(self.values))
        if number == len(self.values):
            self.values.append(value)
        return number


class Memories:
    """Memories share most of their parts, so each part is stored once.

    An entry is a text, or a record: the number of its shape, then the entries of its fields.
    """

    def __init__(self) -> None:
        self.shapes: Table[tuple[str, ...]] = Table()
        """A class's name, then the names of its fields."""
        self.entries: list[str | list[int]] = []
        self._numbers: dict[object, int] = {}

    def number(self, value: object) -> int:
        kind = value.__class__
        # The class is part of the key because True equals 1.
        number = self._numbers.get((kind, value))
        if number is None:
            entry: str | list[int]
            if (names := field_names(kind)) is None:
                entry = _spelled(value)
            else:
                shape = self.shapes.number((kind.__name__, *names))
                entry = [shape, *[self.number(getattr(value, name)) for name in names]]
            number = self._numbers[kind, value] = len(self.entries)
            self.entries.append(entry)
        return number


def _spelled(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_spelled, value))})"
    if isinstance(value, frozenset):
        return f"{{{', '.join(sorted(map(_spelled, value)))}}}"
    return value.name if isinstance(value, Enum) else repr(value)


class Step(NamedTuple):
    """A round in which anything changed."""

    round: int
    moves: list[int]
    """Node, port and group, for each party that moved."""
    halts: list[int]
    """Node and group."""
    crashes: list[int]
    """Node and group."""


@define
class ProbeRecord:
    home: int
    first: int
    last: int
    back: Port | None
    explorers: int
    team: int
    """The group of the explorers and their marker."""
    closures: list[list[int]] = field(factory=list)
    """For each walk that came back: the round, the port of its return, and its four nodes."""
    inferred: Port | None = None


@frozen
class Finding:
    """A violation, with the promise that it breaks."""

    violation: Violation
    promise: str
    cites: str

    def lead(self, whose: str = "") -> str:
        """The words before the violation's message. They give the round unless that does."""
        number = self.violation.round
        if re.search(rf"(after|by) round {number}\b", self.violation.message):
            return f"But in {whose}:" if whose else "But:"
        return f"But in round {number}{f' of {whose}' if whose else ''}:"


def findings_of(violations: Iterable[Violation], invariants: Iterable[Invariant]) -> list[Finding]:
    """The earliest first."""
    named = {invariant.name: invariant for invariant in invariants}
    return [
        Finding(violation, named[violation.invariant].promise, named[violation.invariant].cites)
        for violation in sorted(violations, key=lambda violation: violation.round)
    ]


@define
class Recording:
    scenario: Scenario
    label: str
    has_memory: bool = True
    stages: tuple[Stage, ...] = ()
    deadlines: list[tuple[int, str]] = field(factory=list)
    """Pairs of a round and an invariant that is due in it."""
    findings: list[Finding] = field(factory=list)
    dispersed: bool = False
    known_until: int | None = None
    """The last round played, if the run was cut short."""
    groups: Table[Robots] = field(factory=Table)
    roles: Table[str] = field(factory=Table)
    memories: Memories = field(factory=Memories)
    steps: list[Step] = field(factory=list)
    probes: list[ProbeRecord] = field(factory=list)
    histories: dict[int, list[int]] = field(factory=dict)
    """For each change of a node: the round, the number of parties, and the parties."""
    _changes: int = field(default=0, init=False)

    @property
    def end(self) -> int:
        """The last round worth showing."""
        rounds = [finding.violation.round for finding in self.findings]
        return max([0, *rounds, *(step.round for step in self.steps[-1:])])

    def index(self, node: Node) -> int:
        return node[1] * self.scenario.grid.width + node[0]

    def node(self, index: int) -> Node:
        y, x = divmod(index, self.scenario.grid.width)
        return x, y

    def place(
        self, number: int, node: Node, parties: Iterable[tuple[Robots, str, int, Port | None]]
    ) -> None:
        """Set a node's parties after a round. Each is its IDs, role, memory and entry port."""
        self._changes += 1
        if self._changes > MAX_CHANGES:
            raise InputError(
                f"the run is too long to show: by round {number}, the robots on its nodes have"
                f" changed more than {MAX_CHANGES:,} times"
            )
        flat: list[int] = []
        for ids, role, memory, entry in parties:
            flat += self.groups.number(ids), self.roles.number(role), memory, entry or 0
        history = self.histories.setdefault(self.index(node), [])
        history += number, len(flat) // PARTY_FIELDS, *flat

    def parties_after(self, number: int) -> dict[Node, list[tuple[Robots, str]]]:
        """The IDs and the role of each party, on every occupied node."""
        found = {}
        for index, history in sorted(self.histories.items()):
            latest: list[int] = []
            at = 0
            while at < len(history) and history[at] <= number:
                stop = at + 2 + history[at + 1] * PARTY_FIELDS
                latest, at = history[at + 2 : stop], stop
            if latest:
                found[self.node(index)] = [
                    (self.groups.values[group], self.roles.values[role])
                    for group, role, _, _ in rows(latest, PARTY_FIELDS)
                ]
        return found

    def moves_of(self, step: Step) -> Iterator[tuple[Robots, Node, Port]]:
        for index, port, group in rows(step.moves, 3):
            yield self.groups.values[group], self.node(index), port

    def placed(self, pairs: list[int]) -> Iterator[tuple[Robots, Node]]:
        """Read a step's halts or crashes."""
        for index, group in rows(pairs, 2):
            yield self.groups.values[group], self.node(index)


def rows(flat: list[int], width: int) -> Iterator[list[int]]:
    return (flat[start : start + width] for start in range(0, len(flat), width))
