"""Carries out a quest, at random or exhaustively, and presents what it finds."""

import sys
from collections import Counter
from collections.abc import Sequence
from typing import Any

from attrs import evolve, fields

from gridproof.checkpoints.reuse import Resumed, resume
from gridproof.errors import InputError
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.plugins.audit import auditing
from gridproof.plugins.guard import ALGORITHM_ERROR
from gridproof.plugins.imported_files import precondition
from gridproof.scenarios.extras import COINS
from gridproof.searching.account import account
from gridproof.searching.campaign import Campaign
from gridproof.searching.faults import Fault, different_faults
from gridproof.searching.hostile import play
from gridproof.searching.quest import Quest, gravest
from gridproof.searching.reduce import reduced
from gridproof.searching.result import Find, SearchResult
from gridproof.searching.second_wave import MILESTONES
from gridproof.wording.text import counted
from gridproof.wording.verdicts import PROVED, REFUTED, TESTED, UNKNOWN
from gridproof.workers.shards import TIME_IS_UP, RunOptions, run_shards
from reference.scenario import Scenario
from reference.variants import TWO_WAVES


def at_random(quest: Quest, runs: int | None, options: RunOptions, shrinks: bool) -> SearchResult:
    space = quest.space
    if space.fixed and space.crashes == 0 and COINS not in space.uses:
        runs = 1
    campaign = Campaign(quest, runs, (space.pattern,) if space.fixed else ())
    names = [name for name in space.invariant_names() if name in quest.wanted or not quest.wanted]
    resumed = resume(options.checkpoint, _question(quest, runs), quest.plugins, names)
    kept = {int(index): tally for index, tally in resumed.checkpoint.results.items()}
    harvest = run_shards(
        campaign.batches(kept),
        checkpoint=resumed.checkpoint,
        precondition=precondition(quest.plugins),
        decisive=lambda tally: tally["found"] is not None,
        on_result=campaign.receive,
        options=options,
    )
    campaign.close(kept | harvest.results)
    sampled = campaign.runs > 0 and (harvest.stopped in (None, TIME_IS_UP) or harvest.interrupted)
    result = SearchResult(
        TESTED if sampled else UNKNOWN,
        resumed.limit(space.describe()),
        f"{counted(campaign.runs, 'run')} with seed {quest.seed} showed"
        f" {counted(campaign.behaviours, 'behaviour')}.",
        harvest.stopped,
        campaign.runs,
        campaign.behaviours,
        dict(sorted(campaign.broken.items())),
    )
    if space.pattern.algorithm == TWO_WAVES:
        result = _with_waves(result, campaign.reached)
    result = _with_notes(result, resumed)
    shrinks = shrinks and not harvest.interrupted
    if quest.finds > 1 and (faults := _faults(quest, campaign, shrinks)):
        return _with_faults(result, quest, faults)
    if campaign.found is not None:
        return _with_find(result, quest, *campaign.found, shrinks)
    if (holder := campaign.record_holder) is not None:
        result = _with_run(result, quest, holder, None)
        # The verdict is that of the saved run, whatever others broke along the way.
        return evolve(result, verdict=REFUTED) if result.violation else result
    return result


def exhaustively(quest: Quest, options: RunOptions, shrinks: bool) -> SearchResult:
    from gridproof.exhaustive.scope import Scope, Start
    from gridproof.exhaustive.search import search_exhaustively

    space = quest.space
    scope = Scope(
        space.pattern,
        robots=None if space.fixed else space.robots,
        crashes=space.crashes,
        all_labelings=not (space.fixed or space.compass),
        plugins=quest.plugins,
        only=quest.wanted,
        oriented_only=space.oriented and not space.fixed,
        start=Start.ANYWHERE if space.fixed else Start[(space.placement or "anywhere").upper()],
    )
    outcome = search_exhaustively(scope, options)
    result = SearchResult(
        PROVED if outcome.complete else UNKNOWN,
        outcome.limits,
        outcome.describe(),
        outcome.cut_short,
        coverage=outcome.to_json(),
    )
    result = _with_notes(result, outcome.resumed)
    if outcome.counterexample is None:
        return result
    violation = quest.find_among(outcome.violations) or outcome.violations[0]
    return _with_find(result, quest, outcome.counterexample, violation.invariant, shrinks)


def _with_waves(result: SearchResult, counts: Counter[str]) -> SearchResult:
    reached = {name: counts[name] for name in MILESTONES}
    told = "{:,} of them reached the second wave, and {:,} had crashes in it.".format(
        *reached.values()
    )
    return evolve(result, summary=f"{result.summary} {told}", reached=reached)


def _with_notes(result: SearchResult, resumed: Resumed) -> SearchResult:
    return evolve(result, summary="\n".join([result.summary, *resumed.notes]), notes=resumed.notes)


def _with_find(
    result: SearchResult, quest: Quest, scenario: Scenario, invariant: str, shrinks: bool
) -> SearchResult:
    if shrinks:
        _announce(f"Shrinking a run that breaks {invariant}")
        scenario = reduced(quest, scenario, invariant)
    return _with_faults(result, quest, [Fault(scenario, invariant)])


def _faults(quest: Quest, campaign: Campaign, shrinks: bool) -> list[Fault]:
    if campaign.broken:
        _announce("Sorting the runs that failed")
    return different_faults(quest, campaign.corpus(), shrinks)


def _announce(work: str) -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print(f"{work}; Ctrl-C stops it.", file=sys.stderr)


def _with_faults(result: SearchResult, quest: Quest, faults: Sequence[Fault]) -> SearchResult:
    shown = {fault.invariant for fault in faults}
    others = {name: runs for name, runs in result.also_broken.items() if name not in shown}
    refuted = evolve(result, verdict=REFUTED, also_broken=others)
    each = [_with_run(refuted, quest, fault.scenario, fault.invariant) for fault in faults]
    finds = tuple(
        evolve(find, clue=fault.clue)
        for fault, one in zip(faults, each, strict=True)
        for find in one.finds
    )
    return evolve(next((one for one in each if one.finds), each[0]), finds=finds)


def _with_run(
    result: SearchResult, quest: Quest, scenario: Scenario, invariant: str | None
) -> SearchResult:
    """Everything said of a scenario comes from playing it again here, as `run` would."""
    with (
        quest.plugins.task(thorough=True),
        auditing(quest.plugins, scenario, renames=False) as audit,
    ):
        monitor = quest.plugins.monitor(scenario, algorithm=audit.algorithm if audit else None)
        played = play(monitor)
        if audit:
            # Chance may repeat a fault once, and then not for the user.
            audit.check()
    if played.failure is not None:
        stopped = f"gridproof itself failed on this run, with {played.failure}"
        return evolve(result, verdict=UNKNOWN, stopped=stopped, scenario=played.scenario)
    report = played.report
    violation = gravest(v for v in report.violations if invariant in (None, v.invariant))
    # A single run checks more promises than a search does, and a broken one ends it.
    violation = violation or monitor.violations.get(ALGORITHM_ERROR.name)
    if invariant is not None and violation is None:
        raise InputError(
            f"{scenario.algorithm}: a run broke {invariant}, but the same run played again did"
            " not; an algorithm or invariant must depend only on what it is shown, not on"
            " globals, clocks or random numbers"
        )
    told = account(played.scenario, quest.plugins, violation)
    finds = []
    if violation is not None:
        cites = {check.name: check.cites for check in monitor.invariants}
        measures = report.rounds, report.memory_bits
        finds.append(Find(played.scenario, violation, *measures, told, cites, quest.plugins))
    return evolve(
        result,
        scenario=played.scenario,
        violation=violation,
        rounds=report.rounds,
        memory_bits=report.memory_bits,
        account=told,
        finds=tuple(finds),
    )


def _question(quest: Quest, runs: int | None) -> dict[str, Any]:
    """All that the batches depend on, so that a checkpoint serves no other search."""
    space = quest.space
    implied = ("min_size", "robots", "min_robots", "placement", "oriented") if space.fixed else ()
    return {
        "search": "random",
        "scenario": scenario_to_json(space.pattern),
        "runs": runs,
        **_settings(space, "pattern", "floor", "uses", *implied),
        **dict.fromkeys(sorted(space.uses), True),
        **_settings(quest, "space", "plugins"),
    }


def _settings(value: Any, *apart: str) -> dict[str, Any]:
    """Defaults are left out, so that a new field neither goes unnoticed nor outdates old work."""
    kept = [field for field in fields(type(value)) if field.name not in apart]
    return {f.name: given for f in kept if (given := getattr(value, f.name)) != f.default}
