"""A rambler follows the perimeter and never turns back: its probe tells the rail from the rung."""

from reference.parts.ladder import Rambler
from reference.parts.team import Explorer, Inference
from smt_models.proofs.ladder.rule import (
    CLIMBS,
    ON_LADDER,
    back_of,
    begins_probe,
    hosts,
    is_fresh,
    is_guided,
    is_searching,
    lead,
    stays_fresh,
)
from smt_models.proofs.motion import MOVE, PLACED, SIZES, ports_at
from smt_models.proofs.probing.closures import CLOSURES, SEES_MARKER
from smt_models.proofs.probing.search import GOES_ON, PROBING
from smt_models.proofs.probing.terms import home_of, is_on, started, team_of
from smt_models.proofs.walking import along, anticlockwise, place
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.rewriting import boxed
from smt_models.tactics.steps import plays
from smt_models.trusted.kernel import define
from smt_models.trusted.run import (
    GRID,
    MOVES,
    NODES,
    PORTS,
    SHORT,
    START,
    acts,
    degree,
    degree_at,
    direction,
    faults,
    halted,
    heading,
    is_port,
    leaves_by,
    live,
    note,
    opposite,
    q,
    r,
    s,
    t,
    x,
    y,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.values import NONE, is_a, part

_here, _back, _port = (x(r, t), y(r, t)), back_of(r, t), part(back_of(r, t), int)
_probing = plays(r, t, Explorer)
_home = home_of(r, t)
_post = choice(_probing, _home[0], x(r, t)), choice(_probing, _home[1], y(r, t))

spot, _SPOT = define("spot", (r, t), place(*_here))
"""The robot's place on the perimeter, counted clockwise."""
_came_clockwise = direction(*_here, _port) == anticlockwise(*_here)
goes_clockwise, _CLOCKWISE = define("goes_clockwise", (r, t), _came_clockwise)
"""Of a robot that has hopped, and is not searching."""
_came_along = every(is_port(*_post, _port), along(*_post, direction(*_post, _port)))
_facing_on = every(
    some(_back == NONE, every(is_a(_back, int), _came_along)),
    implies(_probing, degree(*_post) == 3, is_a(team_of(r, t, "errand"), Rambler)),
)
_faces, _FACES = define("faces", (r, t), _facing_on)


def is_next(robot: Operand, time: Operand, later: Operand) -> Term:
    """Later the robot is one place further along the perimeter."""
    step = spot(robot, later) - spot(robot, time)
    forward = choice(goes_clockwise(robot, later), step, 0 - step)
    return some(forward == 1, forward == 1 - NODES)


ON_PERIMETER = lemma(
    "every node is on the perimeter",
    (r, t),
    implies(every(SHORT == 2, t >= 0), spot(r, t) >= 0, spot(r, t) < NODES),
    [_SPOT(r, t), PLACED(r, t), SIZES()],
)
SAME_SPOT = lemma(
    "a node has one place, and a port one sense",
    (r, t, q, s),
    implies(
        is_on(q, s, _here),
        spot(q, s) == spot(r, t),
        implies(back_of(q, s) == _back, goes_clockwise(q, s) == goes_clockwise(r, t)),
    ),
    [_SPOT(r, t), _SPOT(q, s), _CLOCKWISE(r, t), _CLOCKWISE(q, s)],
)

_ready = every(ON_LADDER, acts(r, t), ~is_searching(r, t))
_from, _to = (part(note(r, t), Inference, field) for field in ("back", "port"))
_straight = every(is_port(*_here, _from), heading(r, t, _to) == opposite(heading(r, t, _from)))
_lawful = every(~faults(r, t), some(note(r, t) == NONE, every(leaves_by(r, t) == _to, _straight)))
_onward = every(
    plays(r, t + 1, Rambler),
    is_port(*_here, leaves_by(r, t)),
    along(*_here, heading(r, t, leaves_by(r, t))),
    boxed(leaves_by(r, t)) != _back,
)


def _outcomes(hops: Term) -> Term:
    settles = every(halted(r, t + 1), plays(r, t + 1, None))
    probes = every(begins_probe, ~is_guided(r, t), degree_at(r, t) == 3)
    return some(stays_fresh, settles, probes, every(hops, hosts(r, t).anyone))


_chooses = lemma(
    "a rambler leaves along the perimeter, and probes only if it must",
    (lead, r, t),
    implies(every(_ready, _faces(r, t)), _lawful, _outcomes(_onward)),
    [CLIMBS.use("the ready move on", lead, r, t), _FACES(r, t), PLACED(r, t), ports_at(r, t)],
    [PROBING(r, t), CLOSURES(r, t), SEES_MARKER(r, t), GRID()],
)
_hops = every(
    plays(r, t + 1, Rambler),
    is_next(r, t, t + 1),
    implies(_back != NONE, goes_clockwise(r, t + 1) == goes_clockwise(r, t)),
)
_stands = every(SHORT == 2, acts(r, t), is_on(r, t, _post))
_arrives = lemma(
    "a hop along the perimeter leads to the next place",
    (r, t),
    implies(every(_stands, _faces(r, t), _onward), _hops, _faces(r, t + 1)),
    [[fact(r, time) for fact in (_SPOT, _CLOCKWISE, _FACES)] for time in (t, t + 1)],
    [MOVE(r, t), SIZES(), PORTS(*_here, _port), PORTS(*_here, leaves_by(r, t))],
)
_alive = every(ON_LADDER, t >= 0, live(r, t))
_early = implies(every(is_fresh(r, t), ~halted(r, t)), t <= lead)
_facing = lemma(
    "a robot remembers the port that it came by along the perimeter",
    (lead, r, t),
    implies(_alive, _faces(r, t), _early),
    [START(r), MOVES(r, t - 1), _FACES(r, t), _FACES(r, t - 1), GOES_ON(r, t - 1)],
    [_chooses(lead, r, t - 1), _arrives(r, t - 1), PROBING(r, t), PROBING(r, t - 1)],
    measure=t,
    smaller=[(lead, r, t - 1)],
)
_searches_on = every(plays(r, t + 1, Explorer), started(r, t + 1) <= t)
_next_round = choice(is_searching(r, t), _searches_on, _outcomes(_hops))
ROUND = lemma(
    "a round on the ladder",
    (lead, r, t),
    implies(every(ON_LADDER, acts(r, t)), _lawful, _next_round),
    [_facing(lead, r, t), _chooses(lead, r, t), _arrives(r, t), PROBING(r, t), GOES_ON(r, t)],
)
REMEMBERS = lemma(
    "the fresh are early, and an explorer remembers a port",
    (lead, r, t),
    implies(_alive, _early, _facing_on),
    [_facing(lead, r, t), _FACES(r, t)],
)
