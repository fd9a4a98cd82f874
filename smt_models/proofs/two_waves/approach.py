"""Stages 1, 2 and 4: where each robot is, by its role, and how much time it has left."""

from reference.parts.walker import Walker
from reference.two_waves.rim import Measuring, Outbound, ToCorner
from reference.two_waves.roles import Base, Central, Crossing, Resident, ToBoundary, ToCentre
from smt_models.proofs.motion import MOVE, NODE, SIZES, port_of
from smt_models.proofs.walking import (
    HOPPING,
    WALK_ANY_WAY,
    WALK_BY,
    WALK_IN,
    WALK_ON,
    along,
    course,
    goal_of,
    hopping,
    keeps_walking,
    reach,
)
from smt_models.tactics.instances import Definition, after, before, of, on
from smt_models.tactics.rewriting import boxed, make, put
from smt_models.tactics.script import Lemma, by, given, hypothesis, in_case, in_role, shows
from smt_models.tactics.states import Node, me
from smt_models.trusted import run
from smt_models.trusted.run import HEIGHT, LONG, SHORT, START, WIDTH, opposite, r, t
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.two_waves import BASE, CENTRE, CORNERS, GATHERING
from smt_models.trusted.values import NONE, is_a, part

from .frame import (
    CROSSES,
    ERRAND,
    IN_TRANSIT,
    INSIDE,
    NO_TICKET,
    RESIDES,
    STEPS,
    TICKET,
    WIDE,
    is_central,
)
from .teams import CALM, KNOWN
from .transit import (
    CARRIES_ON,
    CENTRALS,
    GUIDE,
    GUIDED,
    ON_TIME,
    STANDS,
    due,
    follows,
    post_of,
    way,
)

GOAL, HEADING = goal_of(me), course(me)
WALKS = every(hopping(me), run.on_grid(*GOAL), HEADING >= 0, HEADING < 4)
SKIRTS = every(WALKS, run.degree(*GOAL) < 4, along(*GOAL, opposite(HEADING)))
TURNS_IN = every(WALKS, run.degree(*GOAL) == 4, reach(*GOAL, opposite(HEADING)) == 1)
DONE_AT = t + 3 - me.rounds
"""The round in which a walker ends its hop."""


def length(node: Node, way: Term) -> Term:
    """Of the line through a node, in hops."""
    return reach(*node, way) + reach(*node, opposite(way))


def _leads_to_centre(node: Node, way: Term, hops: Term) -> Term:
    level = run.east_by(way) != 0
    aside = choice(level, 2 * node[1] + 1 - HEIGHT, 2 * node[0] + 1 - WIDTH)
    depth = reach(*node, opposite(way)) + hops == (LONG - 1) // 2
    return every(length(node, way) == LONG - 1, depth, aside >= -1, aside <= 1, hops >= 1)


_deadline, _post = choice(t <= CORNERS, CORNERS, BASE), post_of(me)
_port, _behind = me.part(Base, "port"), reach(*GOAL, opposite(HEADING))
_next_corner = DONE_AT + 3 * reach(*GOAL, HEADING)
_leaves = every(is_a(ERRAND, ToBoundary), TICKET == NO_TICKET)
ON_CORNER = every(
    every(me.degree == 2, _port >= 1, _port <= 2, reach(*me.node, me.heading(_port)) == SHORT - 1),
    me.memory == boxed(make(Base, _port, 0, NO_TICKET)),
)
_outward = some(
    every(me.plays(None), t == 0),
    every(IN_TRANSIT, _leaves, due(me) + 36 * reach(*_post, way(me)) <= _deadline - 6 * LONG + 36),
    every(CROSSES, ~INSIDE, _leaves, t <= _deadline - 6 * LONG),
    every(me.plays(Walker, ToCorner), SKIRTS, _next_corner <= _deadline - 3 * LONG),
    every(
        every(me.plays(Walker, Measuring), SKIRTS, _next_corner < _deadline),
        part(me.errand(), Measuring, "hops") == _behind,
    ),
    ON_CORNER,
)

_trip, _entering = part(me.errand(), Outbound), part(me.errand(), Crossing)
_to_go, _hops = part(_trip, "hops_left"), part(ERRAND, ToCentre, "hops_left")
_first_errand = part(_entering, "course.errand")
_at_head = CORNERS + 3 * ((SHORT - 1) // 2)
_inward = some(
    every(
        every(me.plays(Walker, Outbound), SKIRTS, length(GOAL, HEADING) == SHORT - 1),
        every(_to_go >= 0, _behind + _to_go == (SHORT - 1) // 2, DONE_AT + 3 * _to_go == _at_head),
        _trip == make(Outbound, make(ToCentre, (LONG - 1) // 2), NO_TICKET, _to_go),
    ),
    every(
        every(me.plays(Walker, Crossing), TURNS_IN, _at_head + 3 == DONE_AT),
        every(is_a(_first_errand, ToCentre), part(_entering, "ticket") == NO_TICKET),
        _leads_to_centre(GOAL, HEADING, part(_first_errand, ToCentre, "hops_left")),
    ),
    every(me.plays(Walker, Central), WALKS, is_central(GOAL), _at_head + 3 == DONE_AT),
    every(
        every(IN_TRANSIT, is_a(ERRAND, ToCentre), TICKET == NO_TICKET),
        every(_leads_to_centre(_post, way(me), _hops), due(me) + 36 * _hops <= CENTRE + 36),
    ),
)
CENTRED = every(me.plays(Central), is_central(me.node))
_to_centre = every(t > CORNERS, t <= CENTRE)
ON_ITS_WAY = every(
    ~me.halted,
    some(
        every(RESIDES, INSIDE),
        every(some(t <= CORNERS, t > GATHERING), _outward),
        every(_to_centre, _inward),
        every(some(_to_centre, t == GATHERING), CENTRED),
    ),
)
on_way = Definition("on its way", (r, t), implies(me.live, ON_ITS_WAY))

_during = every(put(CALM, t=t + 1), t >= 0, some(t < CENTRE, every(t >= GATHERING, t < BASE)))
_company = on_way(me), on_way(GUIDE), on_way(CENTRALS.first, t)
WALKING = HOPPING, keeps_walking(STEPS), after(HOPPING)
_sets_out = after(STANDS, ON_TIME), port_of(1)

with Lemma("a robot stays on its way") as GOES_ON:
    given(_during, me.acts, *_company)
    shows(on_way(me.next), ~me.faults, implies(~follows(me), me.note == NONE))
    by(on_way, after(on_way), MOVE, SIZES, GUIDED)
    in_case("in transit", follows(me), CARRIES_ON, of(GUIDE.robot, on_way, STANDS, ON_TIME))
    in_case("in transit", follows(me), after(STANDS, ON_TIME), STANDS)
    _rest = ~follows(me)
    in_role(STEPS(None), _sets_out, WALK_ANY_WAY)
    in_role(STEPS(Central), _sets_out)
    in_role(STEPS(Resident), _sets_out, follows, of(CENTRALS.first, on_way), when=_rest)
    in_role(STEPS(Crossing), KNOWN, WALK_ON(k=me.entry), when=_rest)
    in_role(STEPS(Base), WALK_BY(k=_port), port_of(_port))
    in_role(STEPS(Walker, ToCorner), WALKING, WALK_ON(k=me.entry))
    in_role(STEPS(Walker, Measuring), WALKING, WALK_ON(k=me.entry), on(me.node, NODE))
    in_role(STEPS(Walker, Outbound), WALKING, WALK_ON(k=me.entry), WALK_IN(k=me.entry))
    in_role(STEPS(Walker, Crossing), WALKING, KNOWN, _sets_out)
    in_role(STEPS(Walker, Central), WALKING)

_earlier = [put(robot, t=t - 1) for robot in (r, GUIDE.robot, CENTRALS.first)]
with Lemma("all are on their way to the centre", induction=t) as TO_CENTRE:
    shows(implies(every(WIDE, t >= 0, t <= CENTRE), on_way(me)))
    by(START, on_way, before(GOES_ON, on_way), [hypothesis(r=one, t=t - 1) for one in _earlier])

with Lemma("Stage 2 ends at the centre") as AT_CENTRE:
    given(WIDE, t == CENTRE, me.live)
    shows(~me.halted, some(every(RESIDES, INSIDE), CENTRED))
    by(TO_CENTRE, on_way, ON_TIME, HOPPING, SIZES)
