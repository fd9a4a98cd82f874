"""One robot's trip: along the side to its column, down it and up again, and home."""

from functools import cache

from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.rule import is_settled
from reference.unoriented.column import Homebound, InColumn, Mission, Outbound, Reporter
from smt_models.proofs.dispersal.frame import (
    ACROSS,
    BASE,
    BASE_PORT,
    DEPTH,
    DOWN,
    HOMEWARD,
    SHAPE,
    SITE,
    STRIDE,
    UP,
    down,
    goal_of,
    homeward,
    is_column,
    is_home,
    lies_at,
    node_of,
    stride,
)
from smt_models.proofs.dispersal.legs import (
    CALM,
    LEG,
    ORDERS,
    column_of,
    is_sent,
    is_true_base,
    leg,
    mission_of,
    order,
)
from smt_models.proofs.dispersal.roles import travels
from smt_models.proofs.motion import MOVE
from smt_models.proofs.probing.contract import Probes
from smt_models.proofs.probing.teams import in_code, mates
from smt_models.proofs.probing.terms import ahead, begins, ends, home_of, in_probe, started, team_of
from smt_models.proofs.walking import (
    HOPPING,
    WALK_BY,
    WALK_IN,
    WALK_ON,
    WIDE,
    course,
    hopping,
    keeps_walking,
    rounds_of,
)
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.rewriting import make
from smt_models.tactics.sets import members
from smt_models.tactics.steps import Asking, Steps, plays
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import Fact, define
from smt_models.trusted.run import (
    MOVES,
    PORTS,
    WAYS,
    acts,
    direction,
    entry,
    faults,
    halted,
    heading,
    is_port,
    leaves_by,
    memory,
    r,
    s,
    t,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import is_active
from smt_models.trusted.values import NONE, part


def _errand(kind: type, *field: str) -> Term:
    return part(memory(r, t), Walker, "errand", kind, *field)


_walks, _probes = plays(r, t, Walker), in_probe(r, t)
_outbound, _homebound = (plays(r, t, Walker, errand) for errand in (Outbound, Homebound))
_reports = plays(r, t, Reporter)
_inside = ~some(_outbound, _homebound, _reports)
_unboxed = part(memory(r, t), InColumn), part(team_of(r, t, "errand"), InColumn)
_trip = choice(_walks, _errand(InColumn), choice(_probes, _unboxed[1], _unboxed[0]))
_mission = choice(
    _inside,
    part(_trip, "mission"),
    choice(
        _walks,
        choice(_outbound, _errand(Outbound, "mission"), _errand(Homebound, "mission")),
        part(memory(r, t), Reporter, "mission"),
    ),
)
_out, _in = _errand(Outbound, "hops_left"), _errand(Homebound, "hops_left")
_column, _returns, _here = column_of(r, s), part(_trip, "returning"), node_of(r, t)

# Within a hop a robot counts as being at its goal, and within a probe at its home.
_east, _south = (
    choice(_walks, goal, choice(_probes, home, here))
    for goal, home, here in zip(goal_of(r, t), home_of(r, t), _here, strict=True)
)
_node, _depth = (_east, _south), down(_east, _south)
_back = choice(_probes, part(team_of(r, t, "back"), int), entry(r, t))
_clock = choice(_walks, t + 3 - rounds_of(r, t), choice(_probes, started(r, t) - 1, t))
_descends = every(_inside, ~_returns)
_passed = choice(_outbound, 0, choice(_descends, _depth - 1, DEPTH))
_hops = choice(_outbound, _column - _out, choice(_homebound, 2 * _column + 1 - _in, _column + 1))
_straight = choice(
    every(_inside, _returns), 2 * DEPTH - _depth, choice(_homebound, 2 * DEPTH, _passed)
)

passed, _PASSED = define("passed", (r, t), _passed)
"""How many nodes of its column a robot has left behind on the way down."""
seen, _SEEN = define("seen", (r, t), _passed + choice(every(_descends, _probes), 1, 0))
"""Those, and the one that it is probing."""
counted, _COUNTED = define("counted", (r, t), part(_mission, "vacancies"))
delay, _DELAY = define(
    "delay",
    (r, s, t),
    _clock - s - 3 * _hops - 81 * _straight - choice(some(_outbound, _descends), 0, 1),
)
"""How far it is behind a timetable in which no probe fails."""

_in_column = every(
    travels(r, t),
    lies_at(_node, _column, _depth),
    part(_trip, "homeward") == homeward(_column),
    _depth >= choice(every(_returns, ~_probes), 0, 1),
    _depth <= DEPTH + choice(some(_returns, _probes), 0, 1),
    choice(
        _walks,
        every(course(r, t) == DOWN, _depth == 1, ~_returns),
        every(is_port(*_node, _back), direction(*_node, _back) == choice(_returns, DOWN, UP)),
    ),
)


def _on_side(hops_left: Term, column: Term, way: Term) -> Term:
    return every(
        hops_left >= 0, hops_left < _column, lies_at(_node, column, 0), course(r, t) == way
    )


_base, FILLS = mission_of(r, s, "base"), mission_of(r, s, "fills")
on_trip, ON_TRIP = define(
    "on trip",
    (r, s, t),
    every(
        WIDE,
        is_column(_column),
        is_true_base(_base),
        ~halted(r, t),
        _mission == make(Mission, _base, _column, FILLS, counted(r, t)),
        counted(r, t) >= 0,
        counted(r, t) <= choice(FILLS, 0, seen(r, t)),
        implies(_walks, hopping(r, t)),
        implies(_outbound, _on_side(_out, _column - _out, ACROSS)),
        implies(_homebound, _on_side(_in, _in, HOMEWARD)),
        implies(_reports, is_home(r, t)),
        implies(_inside, _in_column),
    ),
)


def trip_terms(robot: Operand, time: Operand) -> Using:
    measures = [fact(robot, time) for fact in (_PASSED, _SEEN, _COUNTED, HOPPING)]
    return [measures, ON_TRIP(robot, s, time), _DELAY(robot, s, time)]


def decides(robot: Operand, time: Operand) -> Term:
    """It has come to a node of its column, or has ended a probe there."""
    entered = every(plays(robot, time, Walker, InColumn), rounds_of(robot, time) == 3)
    probed = every(in_probe(robot, time), ends(robot, time))
    return some(plays(robot, time, InColumn), entered, probed)


def leaves(robot: Operand, time: Operand) -> Term:
    return every(in_probe(robot, time), ends(robot, time), ahead(robot, time) != NONE)


def residents(robot: Operand, time: Operand) -> Series:
    return Asking(robot, time).those(is_settled)


def is_in_column(robot: Term, time: Term, depth: Term) -> Term:
    return every(
        lies_at(node_of(robot, time), column_of(robot, s), depth), depth >= 1, depth <= DEPTH
    )


# All that later proofs know of one round of a trip.
_free, _mates = ~residents(r, t).anyone, mates(r, t)
_drops = every(leaves(r, t), FILLS, _free)
_advances = every(leaves(r, t), passed(r, t) < DEPTH)
_fails = every(_probes, ends(r, t), ahead(r, t) == NONE)
_looks = seen(r, t + 1) == seen(r, t) + 1
_settles = every(
    decides(r, t),
    _free,
    r == _mates.first,
    some(_mates.size == 1, _drops),
    is_in_column(r, t, down(*_here)),
    plays(r, t + 1, None),
    leaves_by(r, t) == 0,
)
_travels_on = every(
    on_trip(r, s, t + 1),
    implies(_drops, r != _mates.first),
    passed(r, t + 1) == passed(r, t) + choice(_advances, 1, 0),
    choice(_looks, is_in_column(r, t, seen(r, t + 1)), seen(r, t + 1) == seen(r, t)),
    counted(r, t + 1) == counted(r, t) + choice(every(_looks, ~FILLS, _free), 1, 0),
    implies(
        travels(r, t + 1),
        travels(r, t),
        delay(r, s, t + 1) <= delay(r, s, t) + choice(_fails, 80, 0),
    ),
    implies(in_probe(r, t + 1), choice(decides(r, t), begins(r, t), _probes)),
    implies(_fails, begins(r, t), some(_mates.size >= 2, ~_free)),
)
_one_round = every(
    ~faults(r, t),
    implies(_advances, is_in_column(r, t, passed(r, t) + 1)),
    choice(halted(r, t + 1), _settles, _travels_on),
)

SENT = lemma(
    "a robot sets out on its trip",
    (r, s),
    implies(
        every(ORDERS.holds(s), WIDE, is_sent(r, s)),
        on_trip(r, s, s + 1),
        ~faults(r, s),
        plays(r, s + 1, Walker),
        *(measure(r, s + 1) == 0 for measure in (passed, seen, counted)),
        delay(r, s, s + 1) == 0,
    ),
    [order(r, s), trip_terms(r, s + 1), WALK_BY(r, s, BASE_PORT)],
    [stride(node_of(r, s), ACROSS), WAYS(*BASE, ACROSS)],
)
ON_THE_WAY = lemma(
    "how far a trip has come",
    (r, s, t),
    implies(
        on_trip(r, s, t),
        ~halted(r, t),
        is_column(_column),
        some(travels(r, t), _reports),
        passed(r, t) >= 0,
        passed(r, t) <= seen(r, t),
        seen(r, t) <= DEPTH,
        implies(_probes, lies_at(_node, _column, _depth), _depth >= 1, _depth <= DEPTH),
        implies(
            _reports,
            is_home(r, t),
            passed(r, t) == DEPTH,
            _mission == make(Mission, _base, _column, FILLS, counted(r, t)),
        ),
    ),
    [trip_terms(r, t), SHAPE()],
)
ROLES: dict[str, tuple[type, type | None]] = {
    "going out": (Walker, Outbound),
    "going in": (Walker, InColumn),
    "going home": (Walker, Homebound),
    "after a straight hop": (InColumn, None),
    "exploring": (Explorer, InColumn),
    "anchoring": (Anchor, InColumn),
}


def is_due(role: type, errand: type | None) -> Term:
    """Robot r plays this role, and is not in the middle of a hop or a probe."""
    return every(
        plays(r, t, role, errand),
        implies(_walks, rounds_of(r, t) == 3),
        implies(_probes, ends(r, t)),
    )


@cache
def trip_goes_on(steps: Steps) -> Fact:
    probes, came_by = Probes(steps), entry(r, t)
    hop = [stride(_here, course(r, t + 1)), PORTS(*_here, came_by)]
    choosing = [in_code(r, t), members(_mates, r), probes.state(r, t + 1)]
    straight = [
        choosing,
        probes.state(r, t),
        probes.result(r, t),
        stride(_here, heading(r, t, leaves_by(r, t))),
    ]
    home = [WALK_BY(r, t, homeward(_column)), WAYS(*_here, HOMEWARD), STRIDE(*_here, HOMEWARD)]
    inward = [WALK_IN(r, t, came_by), STRIDE(*_here, HOMEWARD), SITE(*goal_of(r, t + 1))]
    geometry: list[Using] = [
        [hop, WALK_ON(r, t, came_by), inward],
        [choosing, SHAPE(), SITE(*_here)],
        [hop, WALK_ON(r, t, came_by)],
        [choosing, stride(_here, UP), home],
        straight,
        straight,
    ]
    cases = {
        name: (is_due(*role), [steps(r, t, *role), using])
        for (name, role), using in zip(ROLES.items(), geometry, strict=True)
    }
    return by_cases(
        "a trip goes on",
        (r, s, t),
        implies(every(CALM.holds(t), acts(r, t), on_trip(r, s, t)), _one_round),
        {
            **cases,
            "within a hop": (every(_walks, rounds_of(r, t) < 3), keeps_walking(steps)(r, t)),
            "within a probe": (every(_probes, ~ends(r, t)), probes.goes_on(r, t)),
        },
        [trip_terms(r, t), trip_terms(r, t + 1), MOVE(r, t)],
        CALM.use("all wait", t, r),
    )


@cache
def travelling(steps: Steps) -> Fact:
    goal = implies(every(leg(s, t), is_sent(r, s), is_active(r, t)), on_trip(r, s, t))
    using = LEG(s, t, t - 1), SENT(r, s), trip_goes_on(steps)(r, s, t - 1), MOVES(r, t - 1)
    return lemma(
        "all who are sent are on their trip",
        (r, s, t),
        goal,
        using,
        measure=t,
        smaller=[(r, s, t - 1)],
    )
