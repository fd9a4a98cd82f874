"""What `gridproof run` prints."""

from gridproof.running.runner import Run
from gridproof.running.wording import (
    grid_lines,
    headline,
    outcome,
    paragraphs,
    violation_lines,
)
from invariants.monitor import Report
from reference.grid import Sides


def run_report(run: Run) -> str:
    report, scenario = run.report, run.scenario
    verdict = [outcome(report.dispersed, report.rounds, report.moves)]
    if not run.violations:
        held = ", ".join(run.setup.only) if run.setup.only else f"all {len(run.cites)} invariants"
        verdict.append(f"No violation: {held} held.")
    if run.disregarded:
        verdict.append(f"Broken, but not chosen by --invariant: {', '.join(run.disregarded)}.")
    return paragraphs(
        [headline(scenario)],
        grid_lines(scenario, run.result().positions),
        _costs(report, scenario.grid.sides),
        violation_lines(run.violations, run.cites),
        verdict + run.notes,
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
