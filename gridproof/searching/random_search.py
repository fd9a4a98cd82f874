"""A random search: plans the batches, runs them on a pool, and makes a result of them."""

from collections import Counter
from typing import Any

from attrs import evolve, fields

from gridproof.checkpoints.reuse import resume
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.plugins.imported_files import precondition
from gridproof.scenarios.extras import COINS
from gridproof.searching.generating.second_wave import MILESTONES
from gridproof.searching.objective import Objective
from gridproof.searching.reporting.finds import (
    announce,
    with_faults,
    with_find,
    with_notes,
    with_run,
)
from gridproof.searching.reporting.result import NO_RUN_ENDED, SearchResult
from gridproof.searching.running.planner import Planner
from gridproof.searching.shrinking.several_finds import Fault, different_faults
from gridproof.wording.text import counted
from gridproof.wording.verdicts import REFUTED, TESTED, UNKNOWN
from gridproof.workers.shards import TIME_IS_UP, RunOptions, run_shards
from invariants.model import TERMINATION
from reference.variants import TWO_WAVES


def at_random(
    objective: Objective, runs: int | None, options: RunOptions, shrinks: bool
) -> SearchResult:
    space = objective.space
    if space.fixed and space.crashes == 0 and COINS not in space.uses:
        runs = 1
    planner = Planner(objective, runs, (space.pattern,) if space.fixed else ())
    names = [
        name for name in space.invariant_names() if name in objective.wanted or not objective.wanted
    ]
    resumed = resume(options.checkpoint, _question(objective, runs), objective.plugins, names)
    kept = {int(index): tally for index, tally in resumed.checkpoint.results.items()}
    harvest = run_shards(
        planner.batches(kept),
        checkpoint=resumed.checkpoint,
        precondition=precondition(objective.plugins),
        decisive=lambda tally: tally["found"] is not None,
        on_result=planner.receive,
        options=options,
    )
    planner.close(kept | harvest.results)
    sampled = planner.runs > 0 and (harvest.stopped in (None, TIME_IS_UP) or harvest.interrupted)
    result = SearchResult(
        TESTED if sampled else UNKNOWN,
        resumed.limit(space.describe()),
        f"{counted(planner.runs, 'run')} with seed {objective.seed} showed"
        f" {counted(planner.behaviours, 'behaviour')}.",
        harvest.stopped,
        planner.runs,
        planner.behaviours,
        dict(sorted(planner.broken.items())),
    )
    if space.pattern.algorithm == TWO_WAVES:
        result = _with_waves(result, planner.reached)
    result = with_notes(result, resumed)
    shrinks = shrinks and not harvest.interrupted
    if objective.finds > 1 and (faults := _faults(objective, planner, shrinks)):
        return with_faults(result, objective, faults)
    if planner.found is not None:
        return with_find(result, objective, *planner.found, shrinks)
    if (holder := planner.record_holder) is not None:
        result = with_run(result, objective, holder, None)
        # The verdict is that of the saved run, whatever others broke along the way.
        return evolve(result, verdict=REFUTED) if result.violation else result
    if objective.needs_ends and 0 < planner.runs == planner.broken[TERMINATION.name]:
        return evolve(result, verdict=UNKNOWN, stopped=NO_RUN_ENDED)
    return result


def _with_waves(result: SearchResult, counts: Counter[str]) -> SearchResult:
    reached = {name: counts[name] for name in MILESTONES}
    told = "{:,} of them reached the second wave, and {:,} had crashes in it.".format(
        *reached.values()
    )
    return evolve(result, summary=f"{result.summary} {told}", reached=reached)


def _faults(objective: Objective, planner: Planner, shrinks: bool) -> list[Fault]:
    if planner.broken:
        announce("Sorting the runs that failed")
    return different_faults(objective, planner.corpus(), shrinks)


def _question(objective: Objective, runs: int | None) -> dict[str, Any]:
    """All that the batches depend on, so that a checkpoint serves no other search."""
    space = objective.space
    implied = ("min_size", "robots", "min_robots", "placement", "oriented") if space.fixed else ()
    return {
        "search": "random",
        "scenario": scenario_to_json(space.pattern),
        "runs": runs,
        **_settings(space, "pattern", "floor", "uses", *implied),
        **dict.fromkeys(sorted(space.uses), True),
        **_settings(objective, "space", "plugins"),
    }


def _settings(value: Any, *apart: str) -> dict[str, Any]:
    """Defaults are left out, so that a new field neither goes unnoticed nor outdates old work."""
    kept = [field for field in fields(type(value)) if field.name not in apart]
    return {f.name: given for f in kept if (given := getattr(value, f.name)) != f.default}
