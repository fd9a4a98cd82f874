"""Those who are sent to one column stay together, and at most one of them settles on a node."""

from functools import cache

from reference.parts.team import Anchor, Explorer
from reference.unoriented.column import InColumn, Reporter
from smt_models.proofs.dispersal.filling import boundary_apart
from smt_models.proofs.dispersal.frame import HOME_PORTS, SITE, c, node_of
from smt_models.proofs.dispersal.legs import (
    CALM,
    LEG,
    OBEYS_ORDERS,
    ORDERS,
    STAYS,
    are_apart,
    column_of,
    errands,
    is_sent,
    leg,
    mission_of,
    order,
)
from smt_models.proofs.dispersal.measuring import MEASURES, measuring
from smt_models.proofs.dispersal.roles import travels
from smt_models.proofs.dispersal.trips import (
    FILLS,
    ON_THE_WAY,
    ROLES,
    SENT,
    decides,
    leaves,
    passed,
    residents,
    travelling,
    trip_goes_on,
    trip_terms,
)
from smt_models.proofs.motion import same_state
from smt_models.proofs.probing.contract import Probes
from smt_models.proofs.probing.teams import in_code, mates
from smt_models.proofs.probing.terms import ends, in_probe, is_member, is_on, team_of
from smt_models.proofs.walking import WIDE
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.rewriting import moved
from smt_models.tactics.sets import includes, same_set
from smt_models.tactics.steps import Steps, plays
from smt_models.tactics.subsets import subset
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import (
    GRID,
    MOVES,
    acts,
    degree_at,
    faults,
    halted,
    p,
    q,
    r,
    robots,
    s,
    t,
    together,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import is_active


def crew(column: Term, time: Operand) -> Series:
    """Those sent to this column in round s + 1 that play round `time + 1`."""
    return moved(
        robots(every(is_sent(q, s), column_of(q, s) == c, acts(q, t))), {c: column, t: time}
    )


def _in_step(time: Term) -> Term:
    teamed = is_member(q, time, team_of(r, time))
    return choice(in_probe(r, time), teamed, same_state(r, time, q, time))


_crewmates = every(is_sent(r, s), is_sent(q, s), column_of(r, s) == column_of(q, s))
_crew, _mates = crew(column_of(r, s), t), mates(r, t)
UNDER_WAY = every(leg(s, t + 1), s < t, is_sent(r, s), acts(r, t))


SHRINKS = subset(
    "a crew never grows", (c, s, t), t >= 0, p, crew(c, t + 1), crew(c, t), MOVES(p, t)
)


def trip_at(steps: Steps, robot: Term, time: Term) -> Using:
    return [travelling(steps)(robot, s, time), ON_THE_WAY(robot, s, time)]


@cache
def _keep_step(steps: Steps) -> Fact:
    probes = Probes(steps)
    choosing = [
        [probes.beginning(one, t, other), probes.state(one, t + 1)]
        for one, other in ((r, q), (q, r))
    ]
    ending = [
        [in_code(one, t), steps(one, t, Explorer, InColumn), steps(one, t, Anchor, InColumn)]
        for one in (r, q)
    ]

    def played(role: type, errand: type | None = None) -> tuple[Term, Using]:
        return plays(r, t, role, errand), [steps(one, t, role, errand) for one in (r, q)]

    cases = {
        name: played(*role) for name, role in ROLES.items() if role[0] not in (Explorer, Anchor)
    }
    cases["after a probe"] = every(in_probe(r, t), ends(r, t)), [ending, probes.as_one(r, q, t)]
    both = every(
        WIDE,
        CALM.holds(t),
        acts(r, t),
        acts(q, t),
        ~faults(r, t),
        ~halted(r, t + 1),
        ~halted(q, t + 1),
    )
    step = by_cases(
        "robots in step stay in step",
        (r, q, t),
        implies(
            every(both, some(travels(r, t), plays(r, t, Reporter)), _in_step(t)), _in_step(t + 1)
        ),
        cases,
        [MOVES(r, t), MOVES(q, t), GRID(), choosing],
        [
            probes.as_one(r, q, t),
            [[probes.goes_on(one, t), CALM.use("all wait", t, one)] for one in (r, q)],
        ],
    )
    return lemma(
        "a crew keeps in step",
        (r, q, s, t),
        implies(every(leg(s, t), _crewmates, is_active(r, t), is_active(q, t)), _in_step(t)),
        [LEG(s, t, t - 1), ORDERS.use("the orders agree", s, r, q), step(r, q, t - 1)],
        [HOME_PORTS(0), trip_at(steps, r, t - 1), trip_goes_on(steps)(r, s, t - 1)],
        [
            [
                ORDERS.use("each robot has an order", s, one),
                OBEYS_ORDERS(one, s),
                MOVES(one, s),
                MOVES(one, t - 1),
            ]
            for one in (r, q)
        ],
        measure=t,
        smaller=[(r, q, s, t - 1)],
    )


@cache
def abreast(steps: Steps) -> Fact:
    goal = implies(
        every(leg(s, t), _crewmates, acts(r, t), acts(q, t)),
        *(facet(r, t) == facet(q, t) for facet in (travels, passed, decides, leaves)),
        mission_of(r, s) == mission_of(q, s),
        implies(decides(r, t), together(r, q, t), _mates.has(q)),
    )
    using = [[travelling(steps)(one, s, t), trip_terms(one, t)] for one in (r, q)]
    return lemma(
        "a crew is as far as any of its robots",
        (r, q, s, t),
        goal,
        using,
        [_keep_step(steps)(r, q, s, t), Probes(steps).as_one(r, q, t), LEG(s, t, t)],
        ORDERS.use("the orders agree", s, r, q),
    )


@cache
def crew_are_mates(steps: Steps) -> Fact:
    return same_set(
        "a robot's mates are its crew",
        (r, s, t),
        every(leg(s, t), is_sent(r, s), acts(r, t), decides(r, t)),
        p,
        _mates,
        _crew,
        [abreast(steps)(r, p, s, t), errands(steps)(p, s, t), Probes(steps).state(p, t)],
        [LEG(s, t, t), [[travelling(steps)(one, s, t), trip_terms(one, t)] for one in (r, p)]],
    )


def one_round(steps: Steps, robot: Term, time: Term) -> Using:
    """What a robot that was sent does in round `time + 1`, with its crew for its mates."""
    played = trip_goes_on(steps)(robot, s, time), crew_are_mates(steps)(robot, s, time, robot)
    return [LEG(s, time + 1, time), trip_at(steps, robot, time), played]


@cache
def settles_inside(steps: Steps) -> Fact:
    goal = implies(
        every(leg(s, t + 1), s < t, acts(r, t), halted(r, t + 1), degree_at(r, t + 1) == 4),
        is_sent(r, s),
    )
    return lemma(
        "only those who were sent settle in the interior",
        (r, s, t),
        goal,
        [LEG(s, t + 1, t), errands(steps)(r, s, t), order(r, s), STAYS(r, s, t + 1)],
        [boundary_apart(steps)(r, r, s, t + 1), measuring(steps)(r, s, t + 1)],
        MEASURES(r, s, t + 1),
    )


@cache
def interior_apart(steps: Steps) -> Fact:
    def moves(robot: Term) -> Using:
        return [one_round(steps, robot, t), settles_inside(steps)(robot, s, t), MOVES(robot, t)]

    inside = degree_at(r, t + 1) == 4
    newcomer = lemma(
        "a robot settles alone in its column",
        (r, q, s, t),
        implies(every(leg(s, t + 1), s < t, inside, ~halted(r, t)), are_apart(t + 1)),
        [moves(r), moves(q), includes(residents(r, t), q)],
    )
    return lemma(
        "robots settle apart in the interior",
        (r, q, s, t),
        implies(every(leg(s, t), degree_at(r, t) == 4), are_apart(t)),
        [LEG(s, t, t - 1), ORDERS.use("the boundary is free", s, r, q), order(r, s), order(q, s)],
        [newcomer(r, q, s, t - 1), newcomer(q, r, s, t - 1), MOVES(r, t - 1), MOVES(q, t - 1)],
        measure=t,
        smaller=[(r, q, s, t - 1)],
    )


@cache
def settles_in_column(steps: Steps) -> Fact:
    return lemma(
        "those who are sent settle in the interior",
        (r, s, t),
        implies(every(leg(s, t), is_sent(r, s), halted(r, t)), degree_at(r, t) == 4),
        [LEG(s, t, t - 1), SENT(r, s), ON_THE_WAY(r, s, t), one_round(steps, r, t - 1)],
        [MOVES(r, t - 1), SITE(*node_of(r, t))],
        measure=t,
        smaller=[(r, s, t - 1)],
    )


@cache
def leaves_one(steps: Steps) -> Fact:
    first = _crew.first
    goal = implies(
        every(UNDER_WAY, leaves(r, t), FILLS, ~residents(r, t).anyone),
        _crew.has(first),
        halted(first, t + 1),
        is_on(first, t + 1, node_of(r, t)),
    )
    using = includes(_crew, r), abreast(steps)(r, first, s, t), one_round(steps, first, t)
    return lemma(
        "a crew that fills leaves a robot on each free node",
        (r, s, t),
        goal,
        using,
        MOVES(first, t),
    )
