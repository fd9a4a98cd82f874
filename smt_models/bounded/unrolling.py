"""Every run of a few robots on one grid, as one circuit that `run.axioms` dictate."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from itertools import product
from random import Random

from attrs import frozen

from reference.grid import COMPASS, Grid, Node, directions_at
from reference.scenario import Scenario
from smt_models.bounded.circuit import NO, YES, Bit, Circuit, Number, Value, exactly
from smt_models.bounded.grounding import Frame, Grounding
from smt_models.trusted import run
from smt_models.trusted.counting import ID_LIMIT
from smt_models.trusted.run import acts, entry, halted, live, memory, r, t, x, y
from smt_models.trusted.terms import ID, INT, Symbol, Term, every
from smt_models.trusted.values import NOTHING

_STATE = (x, y, entry, memory, halted)
_AT_FIRST = {entry: exactly(0), memory: {NOTHING: (YES, ())}, halted: NO}
_start, _fate = Symbol("start", (ID,), INT), Symbol("fate", (ID,), INT)
"""Which of the scope's nodes a robot starts on; and when it crashes, or one of these:"""
_ABSENT, _SURVIVES = -1, 0


@frozen
class Scope:
    """Algorithm 2 or 3 on the labelings of one grid, for so many rounds."""

    algorithm: str
    variant: str
    width: int
    height: int
    robots: int
    """Their IDs count from 1."""
    starts: tuple[Node, ...]
    """Robot 1 starts on the first of these, and each other robot on any."""
    rounds: int
    crash_rounds: range = range(0)
    """When robots may crash."""
    victims: tuple[int, ...] = ()
    """The robots that may crash."""
    fewer: bool = False
    """Whether any of the robots may be left out."""
    fixed: tuple[tuple[Node, str], ...] = ()
    """Where the first ports of some nodes lead."""

    @property
    def ids(self) -> range:
        return range(1, self.robots + 1)

    def scenario(
        self, label: Callable[[Node, str], str], start: Callable[[int], int], fates: Sequence[int]
    ) -> Scenario:
        nodes = ([(a, b) for a in range(self.width)] for b in range(self.height))
        rows = (tuple(label(node, self.ways(node)) for node in row) for row in nodes)
        grid = Grid(self.width, self.height, tuple(rows))
        present = [(robot, fate) for robot, fate in enumerate(fates, 1) if fate != _ABSENT]
        robots = tuple((robot, self.starts[start(robot)]) for robot, _ in present)
        crashes = tuple((robot, fate) for robot, fate in present if fate != _SURVIVES)
        return Scenario(self.algorithm, grid, robots, crashes, self.variant)

    def ways(self, node: Node) -> str:
        inside = node[0] in range(self.width) and node[1] in range(self.height)
        return directions_at(self.width, self.height, node) if inside else ""

    def fates(self, robot: int) -> list[int]:
        crashes = self.crash_rounds if robot in self.victims else ()
        return [*[_ABSENT] * self.fewer, _SURVIVES, *crashes]

    def places(self, robot: int) -> range:
        return range(1 if robot == 1 else len(self.starts))

    def first_ways(self, node: Node) -> str:
        return dict(self.fixed).get(node, "")

    def sample(self, rng: Random) -> Scenario:
        def label(node: Node, ways: str) -> str:
            rest = [way for way in ways if way not in self.first_ways(node)]
            return self.first_ways(node) + "".join(rng.sample(rest, len(rest)))

        fates = [rng.choice(self.fates(i)) if rng.random() < 0.4 else _SURVIVES for i in self.ids]
        return self.scenario(label, lambda robot: rng.choice(self.places(robot)), fates)


class Unrolling:
    """The `samples` only make the circuit small. It covers the whole scope, whatever they are."""

    def __init__(self, scope: Scope, samples: Sequence[Scenario]) -> None:
        self.scope, self._samples, self.circuit = scope, samples, Circuit(len(samples))
        self._laws: defaultdict[Symbol, list[tuple[Term, Term]]] = defaultdict(list)
        self._frames: dict[tuple[int, int], Frame] = {}
        self._ground = Grounding(self.circuit, self._meanings())
        for axiom in run.axioms(scope.algorithm, scope.variant):
            assert axiom.statement.body is not None
            if t in set(axiom.statement.parameters):
                for premise, equation in _equations(axiom.statement.body):
                    self._laws[equation.arguments[0].symbol].append((premise, equation))
            else:
                self._require(axiom.statement)
        # In order of time, so that no value waits on a long chain of earlier ones.
        for time, robot, facet in product(range(scope.rounds + 1), scope.ids, _STATE):
            self._ground.apply(facet, robot, time)
        # True in any case, but the solver would have to learn it.
        for time, robot in product(scope.crash_rounds, scope.victims):
            before, after = (self._ground.apply(live, robot, when) for when in (time - 1, time))
            self.circuit.required.append(self.circuit.some([before, -after]))

    def anywhere(self, formula: Term, times: Sequence[int]) -> Bit:
        """The formula holds with t one of `times`, and some robots for its other variables."""
        others = sorted(formula.variables - {t}, key=lambda variable: variable.serial)
        points = product(times, *[self.scope.ids] * len(others))
        frames: Iterator[Frame] = (
            dict(zip((t, *others), map(exactly, point), strict=True)) for point in points
        )
        return self.circuit.some(self._ground.bit(frame, formula) for frame in frames)

    def starts(self, robot: int) -> list[Bit]:
        """One for each node that the robot may start on."""
        return list(self._ground.apply(_start, robot).values())

    def scenario(self, set_bits: Collection[Bit]) -> Scenario:
        """The run in which just these inputs are set."""

        def read(symbol: Symbol, *at: int) -> int:
            cases: Number = self._ground.apply(symbol, *at)
            return next(number for number, bit in cases.items() if bit == YES or bit in set_bits)

        def label(node: Node, ways: str) -> str:
            return "".join(COMPASS[read(run.direction, *node, n + 1)] for n in range(len(ways)))

        fates = [read(_fate, robot) for robot in self.scope.ids]
        return self.scope.scenario(label, partial(read, _start), fates)

    def _meanings(self) -> dict[Symbol, Callable[..., Value]]:
        scope = self.scope

        def fated(meaning: Callable[[int], Value]) -> Callable[[int], Value]:
            return lambda robot: self.circuit.lifted(meaning, [self._ground.apply(_fate, robot)])

        facets = (*_STATE, run.leaves_by, run.note, run.faults)
        return {
            run.WIDTH.symbol: lambda: exactly(scope.width),
            run.HEIGHT.symbol: lambda: exactly(scope.height),
            run.KNOWS_SIZE.symbol: lambda: YES,
            run.direction: self._direction,
            run.port_towards: self._port_towards,
            ID_LIMIT.symbol: lambda: exactly(scope.robots + 1),
            _start: self._start,
            _fate: self._fate,
            run.placed: fated(lambda fate: NO if fate == _ABSENT else YES),
            run.crashes: fated(lambda fate: NO if fate in (_ABSENT, _SURVIVES) else YES),
            run.crash_round: fated(exactly),
            **{facet: partial(self._facet, facet) for facet in facets},
        }

    def _direction(self, a: int, b: int, port: int) -> Number | None:
        ways, fixed = self.scope.ways((a, b)), self.scope.first_ways((a, b))
        if not 1 <= port <= len(ways):
            return None
        options = fixed[port - 1 : port] or [way for way in ways if way not in fixed]
        seen = [COMPASS.index(s.grid.directions((a, b))[port - 1]) for s in self._samples]
        return self.circuit.unknown([COMPASS.index(way) for way in options], seen)

    def _port_towards(self, a: int, b: int, way: int) -> Number | None:
        """The inverse of `direction`. The axioms then make both one-to-one."""
        ports = range(1, len(self.scope.ways((a, b))) + 1)
        leads = {port: self._ground.apply(run.direction, a, b, port) for port in ports}
        return self.circuit.number({port: leads[port].get(way, NO) for port in ports})

    def _start(self, robot: int) -> Number:
        starts = self.scope.starts
        seen = [starts.index(dict(s.robots).get(robot, starts[0])) for s in self._samples]
        return self.circuit.unknown(self.scope.places(robot), seen)

    def _fate(self, robot: int) -> Number:
        if robot not in self.scope.ids:
            return exactly(_ABSENT)
        seen = [
            dict(s.crashes).get(robot, _SURVIVES if robot in dict(s.robots) else _ABSENT)
            for s in self._samples
        ]
        return self.circuit.unknown(self.scope.fates(robot), seen)

    def _require(self, axiom: Symbol) -> None:
        columns, rows = range(self.scope.width), range(self.scope.height)
        ranges = {r: self.scope.ids, run.a: columns, run.b: rows, run.k: range(5)}
        for point in product(*(ranges[variable] for variable in axiom.parameters)):
            self.circuit.required.append(self._ground.apply(axiom, *point))

    def _facet(self, facet: Symbol, robot: int, time: int) -> Value:
        if robot not in self.scope.ids:
            return None
        if time == 0 and facet in _AT_FIRST:
            return _AT_FIRST[facet]
        if time == 0 and facet in (x, y):
            start, axis = self._ground.apply(_start, robot), 0 if facet is x else 1
            return self.circuit.lifted(lambda n: exactly(self.scope.starts[n][axis]), [start])
        cases = []
        for premise, equation in self._laws[facet]:
            left, right = equation.arguments
            frame = self._frame(robot, time if left.arguments[1] is t else time - 1)
            if (bit := self._ground.bit(frame, premise)) != NO:
                cases.append((bit, self._ground.value(frame, right)))
        value = self.circuit.select(cases)
        alive = self._ground.apply(live, robot, time)
        return self.circuit.narrowed(value, alive) if facet in _STATE else value

    def _frame(self, robot: int, time: int) -> Frame:
        """Nobody sees a crashed robot, so it may as well go on. That spares the solver cases."""
        if (robot, time) not in self._frames:
            active = -(self._ground.apply(halted, robot, time) or NO)
            self._frames[robot, time] = {r: exactly(robot), t: exactly(time), acts(r, t): active}
        return self._frames[robot, time]


def _equations(formula: Term, *premises: Term) -> Iterator[tuple[Term, Term]]:
    """Each equation that an axiom gives, with its premise."""
    if formula.applies("and"):
        for part in formula.arguments:
            yield from _equations(part, *premises)
    elif formula.applies("or"):
        excuse, conclusion = formula.arguments
        yield from _equations(conclusion, *premises, ~excuse)
    else:
        assert formula.applies("="), "an axiom about rounds must say what each facet becomes"
        yield every(*premises), formula
