"""Running one scenario under its invariants."""

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, ExitStack, nullcontext
from typing import TYPE_CHECKING, Any, NamedTuple

from attrs import evolve

from gridproof.errors import InputError
from gridproof.formats.ledger import guarded
from gridproof.formats.output import plan_outputs, whole_file
from gridproof.formats.scenario_file import load_scenario, parse_scenario, validated, variant_of
from gridproof.formats.text import PathLike
from gridproof.formats.values import describe, file_name, folded, listed, one_of, suggestion
from gridproof.running.result import Replayable, RunResult, violation_to_json
from gridproof.running.wording import notes_on
from gridproof.scenarios.extras import Uses
from invariants.invariant import Invariant, Violation
from invariants.monitor import Monitor, Report
from reference.scenario import Scenario, as_variant
from reference.variants import ALGORITHMS, OF_THE_PAPER, READINGS_OF, REPAIRED, REPAIRS_OF

if TYPE_CHECKING:
    from gridproof.plugins.loading import Plugins
    from gridproof.running.steps import Steps

Command = PathLike | Sequence[PathLike]
Source = Scenario | dict[str, Any] | PathLike | Replayable


@guarded
def run(
    scenario: Source,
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
        return setup.play(adopted, trace).result()


def algorithm_or_program(
    algorithm: object, program: Command | None, timeout: float | None, uses: object = ()
) -> object:
    if program is None:
        if timeout is not None:
            raise InputError("timeout is for the answers of a program")
        if uses:
            raise InputError("uses is for a program; a class of yours has the attribute `uses`")
        return algorithm
    if algorithm is not None:
        raise InputError("give an algorithm or a program, not both")
    from gridproof.programs.program import Program

    return Program.of(program, timeout, uses)


class Code(NamedTuple):
    """The arguments of `Setup.of`."""

    algorithm: object
    invariants: list[object]
    max_rounds: int | None = None
    max_bits: int | None = None


def unwrapped(source: Any, code: Code) -> tuple[Any, Code]:
    """A result gives way to its scenario, and brings the code that it ran unless that is given."""
    source, plugins = source._replay() if isinstance(source, Replayable) else (source, None)
    if plugins is None:
        return source, code
    algorithm, given, rounds, bits = code
    if algorithm is None:
        algorithm = plugins.algorithm
        rounds = plugins.max_rounds if rounds is None else rounds
        bits = plugins.max_bits if bits is None else bits
    brought = [
        own
        for own in plugins.invariants
        if own not in given and getattr(own, "spec", own) not in given
    ]
    return source, Code(algorithm, given + brought, rounds, bits)


class Setup(NamedTuple):
    """The algorithm and the invariants that the user chose."""

    name: str | None
    """What the scenario is to call its algorithm; None leaves it as it is."""
    monitor: Callable[[Scenario], Monitor]
    own: tuple[Invariant, ...]
    only: tuple[str, ...]
    """The built-in invariants that count; all of them if this is empty."""
    plugins: "Plugins | None" = None

    @classmethod
    def of(
        cls,
        algorithm: object,
        invariants: Iterable[object],
        max_rounds: int | None = None,
        max_bits: int | None = None,
    ) -> "Setup":
        given = listed(invariants)
        only = tuple(folded(str(item)) for item in given if _is_plain_name(item))
        own = [item for item in given if not _is_plain_name(item)]
        name = None
        if _is_plain_name(algorithm):
            name, algorithm = one_of(algorithm, "algorithm", ALGORITHMS), None
        if algorithm is max_rounds is max_bits is None and not own:
            return cls(name, Monitor, (), only)
        from gridproof.plugins.loading import Plugins

        plugins = Plugins.load(algorithm, own, max_rounds, max_bits)
        if label := plugins.label:
            # A class called Oriented must not pass for the built-in algorithm in a trace.
            name = f"own {label}" if folded(label) in ALGORITHMS else label
        return cls(name, plugins.monitor, plugins.extra, only, plugins)

    def uses(self, scenario: Scenario) -> Uses:
        return self.plugins.uses(scenario) if self.plugins else frozenset()

    def session(self) -> AbstractContextManager[None]:
        """Around all that plays a run. A program is ended after it."""
        return self.plugins.session() if self.plugins else nullcontext()

    def task(self) -> AbstractContextManager[None]:
        return self.plugins.task() if self.plugins else nullcontext()

    def read(self, source: object) -> Scenario:
        """A Scenario, parsed JSON or a file, adopted."""
        replaced = self.name is not None
        if isinstance(source, Scenario):
            return self.adopt(validated(source, any_algorithm=replaced))
        if isinstance(source, dict):
            return self.adopt(parse_scenario(source, any_algorithm=replaced))
        if not isinstance(source, str | os.PathLike):
            kind = type(source).__name__
            raise InputError(f"expected a scenario or the name of a file, not {kind}")
        return self.adopt(load_scenario(source, any_algorithm=replaced), os.fspath(source))

    def adjusted(self, scenario: Scenario, variant: str | None, knows_size: bool) -> Scenario:
        """The scenario under the options --variant and --unknown-size."""
        if variant is not None:
            if self.name not in (None, *ALGORITHMS):
                raise InputError("--variant is for the built-in algorithms")
            scenario = as_variant(scenario, variant_of(scenario.algorithm, variant, "variant"))
            if not scenario.knows_size:
                scenario = validated(scenario, "--variant", any_algorithm=True)
        if knows_size is not True:
            scenario = evolve(scenario, knows_size=knows_size)
            scenario = validated(scenario, "--unknown-size", any_algorithm=True)
        return scenario

    def adopt(self, scenario: Scenario, source: str = "scenario") -> Scenario:
        """The scenario with the chosen algorithm, less what applied only to its former one."""
        if not scenario.algorithm:
            if self.name is None:
                raise InputError(
                    f'{source}: the field "algorithm" is missing, and no algorithm was passed; add'
                    " the field, or pass --algorithm or --program (in Python, algorithm=...)"
                )
            if self.name in ALGORITHMS:
                return validated(evolve(scenario, algorithm=self.name), source)
        if self.name in (None, scenario.algorithm):
            return scenario
        assert self.name is not None
        changed = evolve(
            scenario,
            algorithm=self.name,
            variant=scenario.variant if self.name in OF_THE_PAPER else REPAIRED,
            without=scenario.without & REPAIRS_OF.get(self.name, frozenset()),
            readings=scenario.readings & READINGS_OF.get(self.name, frozenset()),
        )
        return validated(changed, source, any_algorithm=True)

    def play(
        self,
        scenario: Scenario,
        trace: PathLike | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> "Run":
        monitor = self.monitor(scenario)
        counted = self._counted(monitor.invariants)
        stated = monitor.setting.stated
        bound = f"; the bound is {stated.rounds:,}" if stated else ""
        with ExitStack() as stack:
            writer = None
            if trace is not None:
                from gridproof.formats.trace_file import TraceWriter

                writer = TraceWriter(stack.enter_context(whole_file(trace)), scenario)
            stack.enter_context(self.task())
            while (played := monitor.play_round()) is not None:
                if writer:
                    writer.observe(played)
                if progress:
                    progress(f"round {played.number:,}{bound}")
            if writer:
                writer.finish()
        sampled_after = getattr(monitor.driver, "sampled_after", None)
        return Run(self, scenario, monitor.report(), counted, sampled_after)

    def _counted(self, invariants: list[Invariant]) -> dict[str, str]:
        """The invariants that decide the verdict, each with what it cites."""
        names = [invariant.name for invariant in invariants]
        for name in self.only:
            if name not in names:
                hint = suggestion(name, names)
                raise InputError(f"invariant: this run has none called {describe(name)}; {hint}")
        # A run that has left the model is cut short, so nothing else can be said to hold of it.
        return {
            i.name: i.cites
            for i in invariants
            if not self.only or i.name in self.only or i.fatal or i in self.own
        }


def _is_plain_name(given: object) -> bool:
    return isinstance(given, str) and ":" not in given and not given.lower().endswith(".py")


class Run(NamedTuple):
    """A finished run, with more than RunResult promises to keep."""

    setup: Setup
    scenario: Scenario
    report: Report
    cites: dict[str, str]
    """Keyed by the invariants that count."""
    sampled_after: int | None = None
    """The round after which the promises of a user's algorithm were checked only in part."""

    @property
    def notes(self) -> list[str]:
        notes = notes_on(self.scenario, self.report.final.round)
        if self.sampled_after is not None:
            notes.append(
                f"After round {self.sampled_after:,}, `until` and `rest` were checked only in a"
                " sample of the rounds."
            )
        return notes

    @property
    def violations(self) -> tuple[Violation, ...]:
        return tuple(v for v in self.report.violations if v.invariant in self.cites)

    @property
    def disregarded(self) -> list[str]:
        """The broken invariants that the user chose not to count."""
        return [v.invariant for v in self.report.violations if v.invariant not in self.cites]

    def result(self) -> RunResult:
        report = self.report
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
            self.violations,
            dict(sorted(positions.items())),
            self.scenario,
            self,
        )

    def to_json(self, result: RunResult) -> dict[str, Any]:
        report, bounds = self.report, self.report.bounds
        stages = zip(bounds.stages if bounds else (), report.stage_rounds, strict=True)
        return {
            "dispersed": report.dispersed,
            "rounds": report.rounds,
            "moves": report.moves,
            "memory_bits": report.memory_bits,
            "violations": [violation_to_json(v, self.cites) for v in self.violations],
            "disregarded": self.disregarded,
            "last_move": report.last_move,
            "round_bound": bounds and bounds.rounds,
            "memory_bound": bounds and bounds.memory_bits,
            "stages": [{"name": s.name, "rounds": used, "bound": s.rounds} for s, used in stages],
            "notes": self.notes,
            "positions": [{"id": r, "at": list(node)} for r, node in result.positions.items()],
        }

    def steps(self) -> "Steps":
        from gridproof.running.steps import Steps

        with self.setup.session(), self.setup.task():
            return Steps(self.setup.monitor(self.scenario), self.cites)
