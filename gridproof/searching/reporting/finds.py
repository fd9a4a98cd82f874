"""Puts a run into a result, once it has been shrunk and played again."""

import sys
from collections.abc import Sequence

from attrs import evolve

from gridproof.checkpoints.reuse import Resumed
from gridproof.errors import InputError
from gridproof.plugins.audit import auditing
from gridproof.plugins.guard import ALGORITHM_ERROR
from gridproof.searching.objective import Objective, gravest
from gridproof.searching.reporting.result import Find, SearchResult
from gridproof.searching.reporting.story import story_of
from gridproof.searching.running.one_run import play
from gridproof.searching.shrinking.one_find import shrunk
from gridproof.searching.shrinking.several_finds import Fault
from gridproof.wording.verdicts import REFUTED, UNKNOWN
from reference.scenario import Scenario


def with_notes(result: SearchResult, resumed: Resumed) -> SearchResult:
    return evolve(result, summary="\n".join([result.summary, *resumed.notes]), notes=resumed.notes)


def with_find(
    result: SearchResult, objective: Objective, scenario: Scenario, invariant: str, shrinks: bool
) -> SearchResult:
    if shrinks:
        announce(f"Shrinking a run that breaks {invariant}")
        scenario = shrunk(objective, scenario, invariant)
    return with_faults(result, objective, [Fault(scenario, invariant)])


def announce(work: str) -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print(f"{work}; Ctrl-C stops it.", file=sys.stderr)


def with_faults(
    result: SearchResult, objective: Objective, faults: Sequence[Fault]
) -> SearchResult:
    shown = {fault.invariant for fault in faults}
    others = {name: runs for name, runs in result.also_broken.items() if name not in shown}
    refuted = evolve(result, verdict=REFUTED, also_broken=others)
    each = [with_run(refuted, objective, fault.scenario, fault.invariant) for fault in faults]
    finds = tuple(
        evolve(find, clue=fault.clue)
        for fault, one in zip(faults, each, strict=True)
        for find in one.finds
    )
    return evolve(next((one for one in each if one.finds), each[0]), finds=finds)


def with_run(
    result: SearchResult, objective: Objective, scenario: Scenario, invariant: str | None
) -> SearchResult:
    """Everything said of a scenario comes from playing it again here, as `run` would."""
    with (
        objective.plugins.task(thorough=True),
        auditing(objective.plugins, scenario, renames=False) as audit,
    ):
        monitor = objective.plugins.monitor(scenario, algorithm=audit.algorithm if audit else None)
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
    told = story_of(played.scenario, objective.plugins, violation)
    finds = []
    if violation is not None:
        cites = {check.name: check.cites for check in monitor.invariants}
        measures = report.rounds, report.memory_bits
        finds.append(Find(played.scenario, violation, *measures, told, cites, objective.plugins))
    return evolve(
        result,
        scenario=played.scenario,
        violation=violation,
        rounds=report.rounds,
        memory_bits=report.memory_bits,
        account=told,
        finds=tuple(finds),
    )
