"""`run`, as a Python function."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack

from gridproof.errors import InputError
from gridproof.files.in_use import guarded
from gridproof.files.reading import PathLike
from gridproof.files.writing import plan_outputs, whole_file
from gridproof.inputs.values import describe, file_name, listed, suggestion
from gridproof.run_setup import (
    Code,
    Command,
    ScenarioSource,
    Setup,
    algorithm_or_program,
    unwrapped,
)
from gridproof.running.result import RunResult
from gridproof.wording.runs import notes_on
from invariants.invariant import Invariant
from invariants.model import DISPERSION
from reference.scenario import Scenario


@guarded
def run(
    scenario: ScenarioSource,
    algorithm: object = None,
    invariants: Iterable[object] = (),
    trace: PathLike | None = None,
    *,
    program: Command | None = None,
    timeout: float | None = None,
    uses: Iterable[str] = (),
    max_rounds: int | None = None,
    max_bits: int | None = None,
) -> RunResult:
    """Run a scenario, given as a Scenario, as parsed JSON, as a file or as a result that has one.

    `algorithm` replaces the scenario's: a built-in name, "file.py:Name", or a class of yours.
    `invariants` adds yours, as "file.py:name" or as objects. If it names built-in ones, the
    other built-in ones do not count. `trace` is a file to write. Bad input raises InputError.

    `program` takes the place of `algorithm`: a command, as text or as a list of words, that has
    `timeout` seconds for each answer and is shown the extras that `uses` names.
    `max_rounds` and `max_bits` limit an algorithm of yours.
    """
    algorithm = algorithm_or_program(algorithm, program, timeout, uses)
    source, code = unwrapped(scenario, Code(algorithm, listed(invariants), max_rounds, max_bits))
    setup = Setup.of(*code)
    adopted = setup.read(source)
    plan_outputs({"trace": file_name(trace, "trace", optional=True)})
    with setup.session():
        return play(setup, adopted, trace)


def play(
    setup: Setup,
    scenario: Scenario,
    trace: PathLike | None = None,
    progress: Callable[[str], None] | None = None,
) -> RunResult:
    monitor = setup.monitor(scenario)
    cites = _counting(setup, monitor.invariants)
    stated = monitor.setting.stated
    bound = f"; the bound is {stated.rounds:,}" if stated else ""
    with ExitStack() as stack:
        writer = None
        if trace is not None:
            from gridproof.formats.trace_writer import TraceWriter

            writer = TraceWriter(stack.enter_context(whole_file(trace)), scenario)
        stack.enter_context(setup.task())
        while (played := monitor.play_round()) is not None:
            if writer:
                writer.observe(played)
            if progress:
                progress(f"round {played.number:,}{bound}")
        if writer:
            writer.finish()
    report = monitor.report()
    notes = notes_on(scenario, report.final.round)
    if (sampled_after := getattr(monitor.driver, "sampled_after", None)) is not None:
        notes.append(
            f"After round {sampled_after:,}, `until` and `rest` were checked only in a"
            " sample of the rounds."
        )
    violations = tuple(found for found in report.violations if found.invariant in cites)
    if undecided := DISPERSION.name in cites and not (violations or report.final.finished):
        notes.append(
            f"Undecided: the run had not ended by round {report.final.round:,}, so nothing is"
            " shown of dispersion."
        )
    positions = {
        int(robot): node
        for node, parties in report.final.nodes.items()
        for party in parties
        for robot in party.ids
    }
    return RunResult(
        report.dispersed,
        report.rounds,
        report.moves,
        report.memory_bits,
        violations,
        dict(sorted(positions.items())),
        scenario,
        setup,
        report,
        cites,
        notes,
        undecided,
    )


def _counting(setup: Setup, invariants: list[Invariant]) -> dict[str, str]:
    """The invariants that decide the verdict, each with what it cites."""
    names = [invariant.name for invariant in invariants]
    for name in setup.only:
        if name not in names:
            hint = suggestion(name, names)
            raise InputError(f"invariant: this run has none called {describe(name)}; {hint}")
    # A run that has left the model is cut short, so nothing else can be said to hold of it.
    return {
        i.name: i.cites
        for i in invariants
        if not setup.only or i.name in setup.only or i.fatal or i in setup.own
    }
