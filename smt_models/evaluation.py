"""The value of a term in a model, such as the one that a real run gives. No proof rests on it."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from reference import engine
from reference.grid import COMPASS, Node, directions_at
from reference.model import Order, Party, RobotId
from reference.obeying import RobotByRobot
from reference.scenario import Scenario, built_in_rule
from smt_models.trusted import counting, run
from smt_models.trusted.bits import TUPLE_BITS_DEFINED
from smt_models.trusted.counting import FAMILY_OF, Family
from smt_models.trusted.kernel import Fact
from smt_models.trusted.terms import BOOL, ID, INT, OPERATIONS, Sort, Symbol, Term
from smt_models.trusted.values import (
    CLASS_OF,
    CONSTRUCTOR_OF,
    LIST,
    NIL,
    NOTHING,
    PUSH,
    VALUE,
    box,
    record,
    sort_of,
)

Meaning = Any
"""An integer, a truth value, or a tuple of a constructor and its fields."""

DEFINITIONS = (
    counting.TIMES_DEFINED,
    counting.QUOTIENT_DEFINED,
    counting.BIT_LENGTH_DEFINED,
    counting.LENGTH_DEFINED,
    TUPLE_BITS_DEFINED,
)


def encoded(value: Any, sort: Sort) -> Meaning:
    """A Python value as the solver would see it. It must be of exactly the right type."""
    kind: type = type(value)
    if sort is VALUE:
        return (NOTHING,) if value is None else (box(sort_of(kind)), encoded(value, sort_of(kind)))
    if sort is LIST and kind is tuple:
        return (PUSH, encoded(value[0], INT), encoded(value[1:], LIST)) if value else (NIL,)
    if CLASS_OF.get(sort) is kind:
        fields = record(kind).fields.items()
        return (record(kind), *(encoded(getattr(value, name), get.sort) for name, get in fields))
    if {INT: int, BOOL: bool, ID: RobotId}.get(sort) is kind:
        return value
    raise TypeError(f"{value!r} is not of the sort {sort.name}")


def blank(sort: Sort) -> Meaning:
    """Some value of the sort, for where the logic leaves one open."""
    if sort in CLASS_OF:
        whole = record(CLASS_OF[sort])
        return (whole, *map(blank, whole.make.domain))
    return {BOOL: False, LIST: (NIL,), VALUE: (NOTHING,)}.get(sort, 0)


def equations(definitions: Iterable[Fact]) -> dict[Symbol, tuple[tuple[Term, ...], Term]]:
    """The parameters and the body of each symbol that `define` or `recurse` made."""
    found = {}
    for fact in definitions:
        assert fact.statement.body is not None
        call, body = fact.statement.body.arguments
        found[call.symbol] = call.arguments, body
    return found


def calculated(name: str, *operands: Meaning) -> Meaning:
    """As in SMT-LIB, where a remainder is never negative, and a divisor of 0 leaves it open."""
    if name not in ("div", "mod"):
        return OPERATIONS[name](*operands)
    number, divisor = operands
    if divisor == 0:
        return 0
    remainder = number % abs(divisor)
    return remainder if name == "mod" else (number - remainder) // divisor


class Model:
    """`given` interprets symbols. A symbol that is neither given nor defined is always blank."""

    def __init__(
        self, given: Mapping[Symbol, Callable[..., Meaning]], definitions: Iterable[Fact] = ()
    ) -> None:
        self._given = {counting.has_bit: lambda bits, n: n >= 0 and bits >> n & 1 == 1, **given}
        self._equations = equations((*DEFINITIONS, *definitions))
        self._closed: dict[Term, Meaning] = {}
        self._applied: dict[tuple[Meaning, ...], Meaning] = {}

    def at(self, values: Mapping[Term, Meaning]) -> Callable[[Term], Meaning]:
        """Evaluates terms whose variables have these values."""
        return partial(self._value, dict(values))

    def _value(self, known: dict[Term, Meaning], term: Term) -> Meaning:
        if term.literal is not None:
            return term.literal
        table = known if term.variables else self._closed
        if (value := table.get(term)) is None:
            value = table[term] = self._computed(known, term)
        return value

    def _computed(self, known: dict[Term, Meaning], term: Term) -> Meaning:
        symbol, parts = term.symbol, map(partial(self._value, known), term.arguments)
        if not symbol.built_in:
            if term in term.variables:
                raise LookupError(f"the variable {symbol.name} has no value")
            return self.apply(symbol, *parts)
        if constructor := CONSTRUCTOR_OF.get(symbol):
            if symbol is constructor.make:
                return (constructor, *parts)
            maker, *fields = next(parts)
            if symbol is constructor.made:
                return maker is constructor
            if maker is not constructor:
                return blank(symbol.sort)
            return fields[list(constructor.fields.values()).index(symbol)]
        if symbol.name == "ite":
            return self._value(known, term.arguments[1 if next(parts) else 2])
        if symbol.name in ("and", "or"):
            return all(parts) if symbol.name == "and" else any(parts)
        return calculated(symbol.name, *parts)

    def apply(self, symbol: Symbol, *arguments: Meaning) -> Meaning:
        key = (symbol, *arguments)
        if (value := self._applied.get(key)) is None:
            value = self._applied[key] = self._meaning(symbol, arguments)
        return value

    def _meaning(self, symbol: Symbol, arguments: tuple[Meaning, ...]) -> Meaning:
        if symbol in self._given:
            return self._given[symbol](*arguments)
        if symbol in FAMILY_OF:
            return self._of_family(FAMILY_OF[symbol], symbol, arguments[:-1], arguments[-1])
        parameters, body = self._equations.get(symbol, (symbol.parameters, symbol.body))
        if body is None:
            return blank(symbol.sort)
        return self._value(dict(zip(parameters, arguments, strict=True)), body)

    def _of_family(
        self, family: Family, symbol: Symbol, given: tuple[Meaning, ...], bound: int
    ) -> int:
        values: list[int] = [self.apply(family.at, *given, member) for member in range(bound)]
        if symbol is family.below:
            return sum(values)
        members = [member for member, value in enumerate(values) if value]
        if symbol is family.mask:
            return sum(1 << member for member in members)
        ranked = (([self.apply(key, *given, m) for key in family.keys], m) for m in members)
        return min(ranked)[1] if members else 0


class Run:
    """A scenario as `engine.step` plays it, robot by robot, as far as it is asked about."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self._algorithm = scenario, RobotByRobot(built_in_rule(scenario))
        self._starts, self._crashes = dict(scenario.robots), dict(scenario.crashes)
        self._states = [engine.initial_configuration(scenario.robots)]
        self._rounds: list[engine.Round] = []
        self.model = Model(self._grid_meanings() | self._robot_meanings())

    def after(self, time: int) -> engine.Configuration:
        """Once all have halted or crashed, no more rounds are played."""
        while len(self._states) <= time and not self._states[-1].finished:
            number = len(self._states)
            doomed = [RobotId(robot) for robot, when in self._crashes.items() if when == number]
            state, played = engine.step(
                self.scenario.grid, self._algorithm, self._states[-1], doomed
            )
            self._states.append(state)
            self._rounds.append(played)
        return self._states[max(0, min(time, len(self._states) - 1))]

    def state(self, robot: int, time: int) -> tuple[Node, Party]:
        """A crashed robot keeps its last state, and an ID that no robot has is a beginner's."""
        nodes = self.after(min(time, self._crashes.get(robot, time + 1) - 1)).nodes
        found = ((node, p) for node, parties in nodes.items() for p in parties if robot in p.ids)
        return next(found, ((0, 0), Party(())))

    def turns(self, time: int) -> tuple[engine.Turn, ...]:
        """Those of round `time + 1`."""
        self.after(time + 1)
        return self._rounds[time].turns if 0 <= time < len(self._rounds) else ()

    def order(self, robot: int, time: int) -> Order:
        orders = (order for turn in self.turns(time) for order in turn.orders)
        return next((order for order in orders if robot in order.ids), Order((), None))

    def _tie_break(self, robot: int, time: int) -> int:
        """`one_of` takes the party whose least ID is highest."""
        parties = (party for turn in self.turns(time) for party in turn.view.parties)
        return next((-party.ids[0] for party in parties if robot in party.ids), 0)

    def _grid_meanings(self) -> dict[Symbol, Callable[..., Meaning]]:
        grid = self.scenario.grid
        labels = {node: [*map(COMPASS.index, grid.directions(node))] for node in grid.nodes()}
        ways = {(*node, p): way for node in labels for p, way in enumerate(labels[node], start=1)}
        ports = {(x, y, way): port for (x, y, port), way in ways.items()}
        backwards = any(
            directions_at(grid.width, grid.height, node) not in grid.directions(node) * 2
            for node in labels
        )
        return {
            run.WIDTH.symbol: lambda: grid.width,
            run.HEIGHT.symbol: lambda: grid.height,
            run.SENSE.symbol: lambda: -1 if backwards else 1,
            run.KNOWS_SIZE.symbol: lambda: self.scenario.knows_size,
            run.direction: lambda *port: ways.get(port, -1),
            run.port_towards: lambda *way: ports.get(way, 0),
        }

    def _robot_meanings(self) -> dict[Symbol, Callable[..., Meaning]]:
        return {
            counting.ID_LIMIT.symbol: lambda: max(self._starts, default=0) + 1,
            run.placed: self._starts.__contains__,
            run.crashes: self._crashes.__contains__,
            run.crash_round: lambda robot: self._crashes.get(robot, 0),
            run.x: lambda *when: self.state(*when)[0][0],
            run.y: lambda *when: self.state(*when)[0][1],
            run.entry: lambda *when: self.state(*when)[1].entry or 0,
            run.memory: lambda *when: encoded(self.state(*when)[1].memory, VALUE),
            run.halted: lambda *when: self.state(*when)[1].halted,
            run.leaves_by: lambda *when: self.order(*when).port or 0,
            run.note: lambda *when: encoded(self.order(*when).note, VALUE),
            run.faults: lambda *when: False,
            run.tie_break: self._tie_break,
        }
