"""What a run is: any grid, labeling, robots and crashes, and the rule applied to every robot.

State is indexed by the rounds played: `memory(r, t)` is what robot r holds after round t. A robot
that has crashed keeps its last state, where no other robot can see it. After a fault the terms
need not be Python's, so every statement about real runs also rests on `legal-moves`.
"""

from functools import cache

from attrs import frozen

# Whatever importing an algorithm does to shared code must be done before any of it is read.
import reference.oriented.algorithm
import reference.two_waves.algorithm
import reference.unoriented.unknown_size  # noqa: F401
from reference.grid import Grid
from reference.model import Party
from reference.rule import Action, Here
from reference.scenario import Scenario, built_in_rule
from reference.variants import ORIENTED, UNORIENTED
from smt_models.trusted.counting import ID_LIMIT, Series, bit_length, series, times
from smt_models.trusted.kernel import Fact, assume
from smt_models.trusted.primitives import Interpreter, Question
from smt_models.trusted.source import definition, refusing
from smt_models.trusted.symbolic import Record, Value
from smt_models.trusted.terms import (
    BOOL,
    ID,
    INT,
    Operand,
    Symbol,
    Term,
    abbreviation,
    choice,
    every,
    implies,
    some,
    total,
    variable,
)
from smt_models.trusted.values import NONE, VALUE, box

r, q, p = (variable(name, ID) for name in "rqp")
t, s, a, b, k = map(variable, "tsabk")

# The grid. Node (0, 0) is the north-west corner.
WIDTH, HEIGHT, SENSE = (Symbol(name, (), INT)() for name in ("width", "height", "sense"))
KNOWS_SIZE = Symbol("knows_size", (), BOOL)()
SHORT, LONG = choice(WIDTH <= HEIGHT, WIDTH, HEIGHT), choice(WIDTH <= HEIGHT, HEIGHT, WIDTH)
NODES = times(SHORT, LONG)
LOG = bit_length(NODES - 1)
WEST, SOUTH, EAST, NORTH = DIRECTIONS = range(4)
direction = Symbol("direction", (INT, INT, INT), INT)
"""Where a port of a node leads."""
port_towards = Symbol("port_towards", (INT, INT, INT), INT)
on_grid = abbreviation("on_grid", (a, b), every(a >= 0, a < WIDTH, b >= 0, b < HEIGHT))
_exits = (a > 0, b < HEIGHT - 1, a < WIDTH - 1, b > 0)
leads = abbreviation("leads", (a, b, k), some(*(every(k == d, _exits[d]) for d in DIRECTIONS)))
degree = abbreviation("degree", (a, b), total(choice(exit, 1, 0) for exit in _exits))
is_port = abbreviation("is_port", (a, b, k), every(k >= 1, k <= degree(a, b)))
opposite = abbreviation("opposite", (k,), choice(k < 2, k + 2, k - 2))
east_by = abbreviation("east_by", (k,), choice(k == EAST, 1, choice(k == WEST, -1, 0)))
south_by = abbreviation("south_by", (k,), choice(k == SOUTH, 1, choice(k == NORTH, -1, 0)))
turned = abbreviation(
    "turned", (k,), choice(k + SENSE == 4, 0, choice(k + SENSE == -1, 3, k + SENSE))
)

GRID = assume("both sides are at least 2", (), every(WIDTH >= 2, HEIGHT >= 2))
_way, _port = direction(a, b, k), port_towards(a, b, k)
PORTS = assume(
    "each port leads its own way",
    (a, b, k),
    implies(
        every(on_grid(a, b), is_port(a, b, k)), leads(a, b, _way), port_towards(a, b, _way) == k
    ),
)
WAYS = assume(
    "each edge has a port",
    (a, b, k),
    implies(
        every(on_grid(a, b), leads(a, b, k)), is_port(a, b, _port), direction(a, b, _port) == k
    ),
)
_ahead, _back = turned(_way), opposite(_way)
_next = choice(leads(a, b, _ahead), _ahead, choice(leads(a, b, _back), _back, turned(_back)))
TURNING = assume(
    "the ports of all nodes turn the same way",
    (a, b, k),
    every(
        some(SENSE == 1, SENSE == -1),
        implies(
            every(on_grid(a, b), is_port(a, b, k)),
            direction(a, b, choice(k == degree(a, b), 1, k + 1)) == _next,
        ),
    ),
)

# The robots. A robot is its ID.
placed, crashes = Symbol("placed", (ID,), BOOL), Symbol("crashes", (ID,), BOOL)
crash_round = Symbol("crash_round", (ID,), INT)
is_robot = abbreviation("is_robot", (r,), every(r > 0, r < ID_LIMIT, placed(r)))
live = abbreviation(
    "live", (r, t), every(is_robot(r), some(t <= 0, ~crashes(r), t < crash_round(r)))
)
x, y, entry, leaves_by, tie_break = (
    Symbol(name, (ID, INT), INT) for name in ("x", "y", "entry", "leaves_by", "tie_break")
)
"""`entry` and `leaves_by` are 0 for none. `leaves_by`, `note` and `faults` are of round t + 1."""
memory, note = Symbol("memory", (ID, INT), VALUE), Symbol("note", (ID, INT), VALUE)
halted, faults = Symbol("halted", (ID, INT), BOOL), Symbol("faults", (ID, INT), BOOL)
acts = abbreviation("acts", (r, t), every(t >= 0, live(r, t + 1), ~halted(r, t)))


def robots(such_that: Term) -> Series:
    """All q of which the formula holds."""
    return series(q, ID_LIMIT, such_that)


def together(one: Operand, other: Operand, time: Operand) -> Term:
    return every(x(one, time) == x(other, time), y(one, time) == y(other, time))


def degree_at(robot: Operand, time: Operand) -> Term:
    return degree(x(robot, time), y(robot, time))


def heading(robot: Operand, time: Operand, port: Operand) -> Term:
    return direction(x(robot, time), y(robot, time), port)


ALL_ROBOTS = robots(is_robot(q))
ROOM = assume("there are no more robots than nodes", (), ALL_ROBOTS.size <= NODES)
NO_CRASHES = assume("no robot crashes", (r,), ~crashes(r))
START = assume(
    "robots start anywhere, remembering nothing",
    (r,),
    every(on_grid(x(r, 0), y(r, 0)), entry(r, 0) == 0, memory(r, 0) == NONE, ~halted(r, 0)),
)
_moves = every(acts(r, t), is_port(x(r, t), y(r, t), leaves_by(r, t)))
_going = heading(r, t, leaves_by(r, t))
MOVES = assume(
    "a robot moves only along the edge that it chose, and changes only when it acts",
    (r, t),
    implies(
        t >= 0,
        x(r, t + 1) == x(r, t) + choice(_moves, east_by(_going), 0),
        y(r, t + 1) == y(r, t) + choice(_moves, south_by(_going), 0),
        entry(r, t + 1)
        == choice(_moves, port_towards(x(r, t + 1), y(r, t + 1), opposite(_going)), entry(r, t)),
        implies(~acts(r, t), memory(r, t + 1) == memory(r, t), halted(r, t + 1) == halted(r, t)),
    ),
)


def shown(robot: Term, time: Term) -> Record:
    came_by = choice(entry(robot, time) == 0, NONE, box(INT).make(entry(robot, time)))
    return Record(
        Party, {"memory": memory(robot, time), "entry": came_by, "halted": halted(robot, time)}
    )


def here_of(reader: Interpreter, robot: Term, time: Term, number: Term) -> Record:
    """The node of a robot after round `time` and the next round's crashes, in round `number`."""
    methods = reader.company(
        robot,
        lambda other: every(live(other, time + 1), together(other, robot, time)),
        lambda other: shown(other, time),
        lambda other: tie_break(other, time),
    )
    return Record(
        Here, {"round": number, "degree": degree_at(robot, time), "forward": NONE, **methods}
    )


@frozen(eq=False)
class Decision:
    """The rule's answer to robot r, in the state after round t."""

    memory: Term
    port: Term
    halts: Term
    until: Term
    note: Term
    faults: Term
    """The rule raises, or names a port that it cannot take."""
    questions: list[Question]


@cache
def decision(algorithm: str, variant: str, number: Term) -> Decision:
    with refusing(built_in_rule, definition(built_in_rule)):
        return _decision(algorithm, variant, number)


def _decision(algorithm: str, variant: str, number: Term) -> Decision:
    reader = Interpreter()
    blank = reader.adopt(Scenario(algorithm, Grid(0, 0, ()), (), variant=variant)).fields
    grid = Record(Grid, {"width": WIDTH, "height": HEIGHT})
    given = {name: blank[name] for name in ("algorithm", "variant", "without", "readings")}
    scenario = Record(Scenario, {**given, "grid": grid, "knows_size": KNOWS_SIZE})
    return decided_by(reader, reader.call(reader.adopt(built_in_rule), scenario), number)


def decided_by(reader: Interpreter, rule: Value, number: Term) -> Decision:
    answer = reader.call(rule, shown(r, t), here_of(reader, r, t, number))
    reader.require(reader.is_a(answer, Action))
    fields = reader.opened(answer).fields
    sorts = {"memory": VALUE, "port": VALUE, "halts": BOOL, "until": INT, "note": VALUE}
    kept, port, halts, until, remark = (reader.term(fields[name], sorts[name]) for name in sorts)
    stays = reader.is_none(port)
    with reader.given(~stays):
        port = reader.term(port, INT)
        reader.require(every(is_port(x(r, t), y(r, t), port), ~halts))
    port, faulty = choice(stays, 0, port), some(*reader.faults)
    return Decision(kept, port, halts, until, remark, faulty, reader.questions)


@cache
def obeying(algorithm: str, variant: str) -> Fact:
    decided = decision(algorithm, variant, t + 1)
    return assume(
        f"every robot follows {algorithm} ({variant})",
        (r, t),
        implies(
            acts(r, t),
            memory(r, t + 1) == decided.memory,
            halted(r, t + 1) == decided.halts,
            leaves_by(r, t) == decided.port,
            note(r, t) == decided.note,
            faults(r, t) == decided.faults,
        ),
    )


def axioms(algorithm: str, variant: str) -> list[Fact]:
    """All that a theorem about this algorithm may assume."""
    special = {ORIENTED: [TURNING], UNORIENTED: [NO_CRASHES]}.get(algorithm, [])
    return [GRID, PORTS, WAYS, ROOM, START, MOVES, obeying(algorithm, variant), *special]
