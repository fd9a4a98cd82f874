"""The pieces of text that the reports of `run`, `check` and `conform` have in common."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest

from gridproof.console import columns, fold
from gridproof.scenarios.extras import coin_seed_of
from invariants.invariant import Violation
from reference.grid import Node
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, OF_THE_PAPER, OURS, UNORIENTED

_WIDEST_GRID = 200
_TALLEST_GRID = 64


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def headline(scenario: Scenario) -> str:
    name = scenario.algorithm
    if name in ALGORITHMS:
        details = [scenario.variant if name in OF_THE_PAPER else OURS]
        details += [f"without {repair}" for repair in sorted(scenario.without)]
        details += [f"reading {reading}" for reading in sorted(scenario.readings)]
        name += f" ({', '.join(details)})"
    parts = [f"{name} on {scenario.grid.width}x{scenario.grid.height}"]
    if not scenario.knows_size:
        parts.append("size unknown to the robots")
    parts.append(counted(len(scenario.robots), "robot"))
    if scenario.crashes:
        parts.append(counted(len(scenario.crashes), "crash", "crashes"))
    if scenario.algorithm not in ALGORITHMS and (seed := coin_seed_of(scenario)) is not None:
        parts.append(f"coin seed {seed}")
    return ", ".join(parts)


def notes_on(scenario: Scenario, last_round: int) -> list[str]:
    """What a reader should know about the crashes of a run that ended in `last_round`."""
    notes = []
    if scenario.crashes and scenario.algorithm == UNORIENTED:
        notes.append(
            "The paper promises nothing for unoriented (Algorithm 2) when robots crash;"
            " unoriented-faulty is its algorithm for that."
        )
    if late := sum(number > last_round for _, number in scenario.crashes):
        notes.append(f"{counted(late, 'crash', 'crashes')} fell after the end, to no effect.")
    return notes


def grid_lines(scenario: Scenario, positions: Mapping[int, Node]) -> list[str]:
    """North is up. A node shows its robot's ID, a dot if it is empty, or its crowd."""
    crowds: defaultdict[Node, list[int]] = defaultdict(list)
    for robot in sorted(positions):
        crowds[positions[robot]].append(robot)
    labels = {node: _crowd(ids) for node, ids in crowds.items()}
    width, height = scenario.grid.width, scenario.grid.height
    cell = max(map(len, labels.values()), default=1)
    room = min(_WIDEST_GRID, columns() - 2)
    if width > room or height > _TALLEST_GRID:
        used = f"{counted(len(positions), 'robot')} on {counted(len(crowds), 'node')}"
        return [f"Final grid: {used}; too large to print, but --json lists them."]
    title = "Final grid:"
    if width * (cell + 1) > room:
        title = "Final grid (o is one robot, # is several):"
        labels = {node: "o" if len(ids) == 1 else "#" for node, ids in crowds.items()}
        cell = 1
    gap = " " if 2 * width < columns() else ""
    rows = (
        gap.join(labels.get((x, y), ".").rjust(cell) for x in range(width)) for y in range(height)
    )
    return [title, *(f"  {row}" for row in rows)]


def _crowd(ids: list[int]) -> str:
    return "+".join(map(str, ids)) if len(ids) < 3 else f"{ids[0]}+({len(ids) - 1})"


def violation_lines(violations: Iterable[Violation], cites: Mapping[str, str]) -> list[str]:
    lines = []
    for violation in violations:
        source = f" ({cited})" if (cited := cites.get(violation.invariant)) else ""
        lines.append(
            f"Violation of {violation.invariant}{source} in round {violation.round}:"
            f" {violation.message}"
        )
    return lines


def outcome(dispersed: bool, rounds: int, moves: int) -> str:
    verdict = "Dispersed" if dispersed else "Not dispersed"
    return f"{verdict} after {counted(rounds, 'round')} and {counted(moves, 'move')}."


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """A plain table, with its columns aligned on the left, that fits the console if it can."""
    room = columns()
    if (lines := _table(rows, room, "  ")) is not None:
        return "\n".join("\n".join(row) for row in lines)
    # The first column becomes headings, above the others.
    rest = [row[1:] for row in rows]
    lines = _table(rest, room - 2, "  ") or _table(rest, room - 2, " ")
    text = []
    for index, row in enumerate(rows):
        if index == 0 or row[0] != rows[index - 1][0]:
            text.append(row[0])
        text += [f"  {line}" for line in (lines[index] if lines else row[1:])]
    return "\n".join(text)


def _table(rows: Sequence[Sequence[str]], room: int, gap: str) -> list[list[str]] | None:
    """The lines of each row, with the widest cells folded. None if single words are too wide."""
    by_column = list(zip(*rows, strict=True))
    widths = [max(map(len, column)) for column in by_column]
    least = [max(map(len, " ".join(column).split(" "))) for column in by_column]
    room -= len(gap) * (len(widths) - 1)
    if sum(least) > room:
        return None
    while sum(widths) > room:
        widths[max(range(len(widths)), key=lambda i: widths[i] - least[i])] -= 1
    folded = (zip_longest(*map(fold, row, widths), fillvalue="") for row in rows)
    return [[gap.join(map(str.ljust, line, widths)).rstrip() for line in row] for row in folded]


def paragraphs(*blocks: Iterable[str]) -> str:
    return "\n\n".join(filter(None, map("\n".join, blocks)))
