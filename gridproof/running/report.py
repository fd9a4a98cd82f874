"""What `gridproof run` prints."""

from collections.abc import Mapping

from gridproof.running.result import RunResult
from gridproof.scenarios.edits import heaps_of
from gridproof.wording.console import columns
from gridproof.wording.runs import headline, outcome, violation_lines
from gridproof.wording.text import counted, paragraphs
from invariants.monitor import Report
from reference.grid import Node, Sides
from reference.scenario import Scenario

_WIDEST_GRID = 200
_TALLEST_GRID = 64


def run_report(run: RunResult) -> str:
    report, scenario = run._report, run.scenario
    verdict = [outcome(report.dispersed, report.rounds, report.moves)]
    if run.ok:
        held = (
            ", ".join(run._setup.only) if run._setup.only else f"all {len(run._cites)} invariants"
        )
        verdict.append(f"No violation: {held} held.")
    if disregarded := run._disregarded():
        verdict.append(f"Broken, but not chosen by --invariant: {', '.join(disregarded)}.")
    return paragraphs(
        [headline(scenario)],
        grid_lines(scenario, run.positions),
        _costs(report, scenario.grid.sides),
        violation_lines(run.violations, run._cites),
        verdict + run._notes,
    )


def _costs(report: Report, sides: Sides) -> list[str]:
    bounds = report.bounds
    if bounds is None:
        return [f"Peak memory: {report.memory_bits} bits a robot."]
    rows = [("Stage", "Rounds", "Bound", f"with l = {sides.long}, L = {sides.log_nodes}")]
    for stage, used in zip(bounds.stages, report.stage_rounds, strict=True):
        rows.append((stage.name, f"{used:,}", f"{stage.rounds:,}", stage.formula))
    rows.append(("whole run", f"{report.rounds:,}", f"{bounds.rounds:,}", "waiting included"))
    first, second, third = (max(len(row[column]) for row in rows) for column in range(3))
    return [
        *(f"{a:<{first}}  {b:>{second}}  {c:>{third}}  {d}" for a, b, c, d in rows),
        "",
        f"Peak memory: {report.memory_bits} bits a robot; the bound is"
        f" {bounds.memory_formula} = {bounds.memory_bits}.",
    ]


def grid_lines(scenario: Scenario, positions: Mapping[int, Node]) -> list[str]:
    """North is up. A node shows its robot's ID, a dot if it is empty, or its crowd."""
    crowds = heaps_of(positions.items())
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
