"""That a theorem is not empty: real runs meet all that it assumes, and each of its premises."""

import signal
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import product

from attrs import evolve

from invariants.bounds import bounds_of
from reference.grid import Node, standard_grid
from reference.memory import role_of
from reference.parts.team import Anchor, Explorer
from reference.scenario import Scenario
from reference.variants import ORIENTED, REPAIRED, SURVEYORS, TWO_WAVES, UNORIENTED
from smt_models.evaluation import Model, Run, blank
from smt_models.trusted.counting import LAWS_OF_BITS
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import axioms, memory, p, q, r, s, t
from smt_models.trusted.source import Refused
from smt_models.trusted.terms import ID, INT, Term
from smt_models.trusted.theorems import statements, two_wide
from smt_models.trusted.values import is_a
from smt_models.wording import spelled

CPU_SECONDS = 10.0
"""A broken rule may count for ever. Sound ones need about a second."""

Moment = tuple[int, int]
"""A robot, and the number of rounds played."""


def witness(algorithm: str) -> str | None:
    """What failed, if anything."""
    try:
        assumed, claimed = axioms(algorithm, REPAIRED), statements(algorithm)
        with _patience():
            runs = {run: moments(run) for run in _runs(algorithm)}
            return next(_failures(algorithm, assumed, claimed, runs), None)
    except Refused as refusal:
        return str(refusal)
    except MemoryError:
        raise
    except Exception as error:
        return f"a small run of {algorithm} raised {type(error).__name__}: {error}"


def _failures(
    algorithm: str,
    assumed: list[Fact],
    claimed: Mapping[str, Term],
    runs: Mapping[Run, list[Moment]],
) -> Iterator[str]:
    for run, fact in product(runs, assumed):
        yield from _breaches(run, fact, points(run, fact, runs[run]))
    for law in LAWS_OF_BITS:
        *given, _ = law.statement.domain
        fixed = [3 if sort is INT or sort is ID else blank(sort) for sort in given]
        yield from _breaches(next(iter(runs)), law, [(*fixed, bit) for bit in range(-1, 4)])
    for name, claim in claimed.items():
        cases = _premises(claim, two_wide(algorithm))
        if name == "probe-succeeds" and algorithm == UNORIENTED:
            # Without crashes no probe is repeated. What does happen is that both halves meet.
            cases = [_conjuncts(~claim.arguments[1])]
        if name == "probe-heading" and algorithm in (ORIENTED, TWO_WAVES):
            # They probe only on the ladder, with residents, so the clause about anchors is idle.
            cases = [case for case in cases if is_a(memory(p, t), Anchor) not in set(case)]
        for premises in cases:
            if not any(_is_met(run, found, premises) for run, found in runs.items()):
                wanted = " and ".join(spelled(premise, within=3)[:80] for premise in premises)
                yield f"no small run of {algorithm} meets the premises of {name}: {wanted}"


def _breaches(run: Run, fact: Fact, points: Sequence[tuple[int, ...]]) -> Iterator[str]:
    grid, names = run.scenario.grid, [v.symbol.name for v in fact.statement.parameters]
    for point in points:
        if not run.model.apply(fact.statement, *point):
            where = "".join(f", {name} = {value}" for name, value in zip(names, point, strict=True))
            yield f'a real run on {grid.width}x{grid.height} breaks "{fact.name}"{where}'


def _runs(algorithm: str) -> list[Run]:
    def heap(width: int, height: int, robots: int, node: Node) -> Scenario:
        starts = tuple((robot, node) for robot in range(1, robots + 1))
        return Scenario(algorithm, standard_grid(width, height), starts)

    ladder = heap(2, 4, 5, (0, 1))
    if algorithm == ORIENTED:
        wide = [heap(3, 3, 3, (1, 1)), evolve(heap(4, 3, 5, (1, 0)), knows_size=False)]
    else:
        wide = [heap(3, 3, 1, (1, 1)), heap(3, 3, 9, (1, 0))]
    if algorithm in SURVEYORS:
        wide.append(evolve(wide[-1], knows_size=False))
    crashing = [] if algorithm == UNORIENTED else [_marker_crashed(ladder)]
    return [Run(scenario) for scenario in (ladder, *crashing, *wide)]


def _marker_crashed(scenario: Scenario) -> Scenario:
    """The marker of the first probe crashes at once, so that the probe must be repeated."""
    run = Run(scenario)
    for robot, time in moments(run):
        if isinstance(held := run.state(robot, time)[1].memory, Explorer):
            return evolve(scenario, crashes=((held.team.label, time + 1),))
    return scenario


def moments(run: Run) -> list[Moment]:
    """The first step of each kind that a robot takes in the run, up to its stated last round."""
    firsts: dict[object, Moment] = {}
    for time in range(bounds_of(run.scenario).rounds):
        if run.after(time).finished:
            break
        if run.after(time).nodes == run.after(time + 1).nodes:
            continue
        for turn in run.turns(time):
            before = {robot: party.memory for party in turn.view.parties for robot in party.ids}
            for order in turn.orders:
                roles = role_of(before[order.ids[0]]), role_of(order.memory, order.halts)
                kind = (*roles, order.port is None, order.note is None)
                firsts.setdefault(kind, (int(order.ids[0]), time))
    return list(firsts.values())


def points(run: Run, axiom: Fact, steps: Sequence[Moment]) -> list[tuple[int, ...]]:
    """Where to try an axiom: on and around the grid, and for robots and IDs that none has."""
    scenario, parameters = run.scenario, axiom.statement.parameters
    ids = range(max(dict(scenario.robots), default=0) + 2)
    if t in set(parameters):
        times = [-1, 0, bounds_of(scenario).rounds, *(when - 1 for _, when in scenario.crashes)]
        return [*steps, *product(ids, times)]
    numbers = range(-1, max(scenario.grid.width, scenario.grid.height, 5) + 1)
    return list(product(*(ids if variable is r else numbers for variable in parameters)))


def _conjuncts(formula: Term) -> list[Term]:
    if formula.applies("and"):
        return [part for argument in formula.arguments for part in _conjuncts(argument)]
    return [formula]


def _premises(claim: Term, narrow: Term) -> list[list[Term]]:
    """For each conclusion, all that it is conditional on."""
    if claim.applies("and"):
        cases = [case for part in claim.arguments for case in _premises(part, narrow)]
        return [case for case in cases if case] or [[]]
    if claim.applies("or") and (claim.arguments[0].applies("not") or claim.arguments[0] is narrow):
        excuse, conclusion = claim.arguments
        return [[*_conjuncts(~excuse), *case] for case in _premises(conclusion, narrow)]
    return [[]]


def _is_met(run: Run, steps: Sequence[Moment], premises: Sequence[Term]) -> bool:
    bounds, ids = bounds_of(run.scenario), sorted(dict(run.scenario.robots))
    deadlines = [3 * run.scenario.grid.sides.long, *(stage.last for stage in bounds.stages)]
    for time in sorted({*(time for _, time in steps), *deadlines, *bounds.wave_ends[:1]}):
        choices = {t: [time], s: [1, time + 2], r: ids, q: ids, p: ids}
        if _has_solution(run.model, premises, choices, {}):
            return True
    return False


def _has_solution(
    model: Model,
    formulas: Sequence[Term],
    choices: Mapping[Term, Sequence[int]],
    chosen: dict[Term, int],
) -> bool:
    """Each formula is judged as soon as its variables are chosen."""
    pending = [formula for formula in formulas if not formula.variables.issubset(chosen)]
    if not all(map(model.at(chosen), (f for f in formulas if f.variables.issubset(chosen)))):
        return False
    for variable in choices:
        if variable not in chosen and any(variable in formula.variables for formula in pending):
            options = (chosen | {variable: value} for value in choices[variable])
            return any(_has_solution(model, pending, choices, option) for option in options)
    return not pending


@contextmanager
def _patience() -> Iterator[None]:
    """Only a process's main thread can be interrupted, and not on Windows."""
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        yield
        return

    def give_up(*_: object) -> None:
        raise TimeoutError(f"no end after {CPU_SECONDS:g} CPU seconds")

    handler = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)
