"""A trip is over within the time of a wave: each probe that fails has halved its crew."""

from functools import cache

from reference.variants import UNORIENTED_FAULTY
from smt_models.proofs.dispersal.crews import (
    SHRINKS,
    UNDER_WAY,
    abreast,
    crew,
    interior_apart,
    one_round,
    settles_inside,
)
from smt_models.proofs.dispersal.frame import DEPTH, SHAPE, SITE, c
from smt_models.proofs.dispersal.legs import LEG, column_of, is_sent, leg
from smt_models.proofs.dispersal.roles import is_resident, travels
from smt_models.proofs.dispersal.trips import (
    ON_THE_WAY,
    SENT,
    decides,
    delay,
    passed,
    residents,
    travelling,
    trip_terms,
)
from smt_models.proofs.motion import SIZES
from smt_models.proofs.probing.contract import Probes, first_size
from smt_models.proofs.probing.teams import mates
from smt_models.proofs.probing.terms import home_of, in_probe, is_on, team_of
from smt_models.tactics.arithmetic import LOG_GROWS, LOG_HALVES, LOG_RANGE
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.sets import members
from smt_models.tactics.steps import Steps
from smt_models.tactics.subsets import subset
from smt_models.trusted.counting import bit_length
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import (
    ALL_ROBOTS,
    GRID,
    LOG,
    LONG,
    MOVES,
    NODES,
    acts,
    halted,
    p,
    q,
    r,
    s,
    t,
)
from smt_models.trusted.terms import TRUE, Term, choice, every, implies
from smt_models.trusted.theorems import is_active

_crew, _label = crew(column_of(r, s), t), team_of(r, t, "label")
_is_out = every(leg(s, t), is_sent(r, s), is_active(r, t), travels(r, t))


def _one_marker(steps: Steps) -> Fact:
    """So a lone robot whose marker crashes finds the node free, and does not probe again."""
    probes, before = Probes(steps), t - 1
    beside_it = every(is_resident(q, t), is_on(q, t, home_of(r, t)))
    alone = every(_is_out, in_probe(r, t), first_size(r, t) < 2)
    joins = lemma(
        "nobody settles where another probes",
        (r, q, s, t),
        implies(
            every(
                UNDER_WAY,
                in_probe(r, t + 1),
                acts(q, t),
                halted(q, t + 1),
                is_on(q, t + 1, home_of(r, t + 1)),
            ),
            decides(r, t),
            mates(r, t).size >= 2,
        ),
        [one_round(steps, r, t), one_round(steps, q, t), settles_inside(steps)(q, s, t)],
        [MOVES(q, t), abreast(steps)(q, r, s, t), ON_THE_WAY(r, s, t + 1)],
        [SITE(*home_of(r, t + 1)), members(_crew, r, q)],
    )
    return lemma(
        "a lone robot's marker is the only resident",
        (r, q, s, t),
        implies(every(alone, beside_it), q == _label),
        [LEG(s, t, before), SENT(r, s), one_round(steps, r, before), joins(r, q, s, before)],
        [probes.state(r, t), probes.beginning(r, before), probes.goes_on(r, before)],
        [interior_apart(steps)(q, _label, s, before), [MOVES(one, before) for one in (r, q)]],
        measure=t,
        smaller=[(r, q, s, before)],
    )


def _retries(time: Term) -> Term:
    """How many probes may have failed so far. The crew's size counts as of the last beginning."""
    size = choice(in_probe(r, time), first_size(r, time), crew(column_of(r, s), time).size)
    return every(
        crew(column_of(r, s), time).size <= size,
        delay(r, s, time) <= 80 * (LOG - bit_length(size - 1)),
    )


def _despite_crashes(steps: Steps) -> Fact:
    probes, column = Probes(steps), column_of(r, s)
    first, now, then = first_size(r, t), _crew.size, crew(column, t + 1).size
    step = lemma(
        "a failed probe is paid for by the robots that it loses",
        (r, s, t),
        implies(
            every(UNDER_WAY, _retries(t), travels(r, t + 1), ~halted(r, t + 1)), _retries(t + 1)
        ),
        [one_round(steps, r, t), SHRINKS(column, s, t, r), probes.goes_on(r, t)],
        [probes.result(r, t), _one_marker(steps)(r, residents(r, t).first, s, t)],
        [probes.state(r, t), LOG_HALVES(now - 1, first - 1)],
        [LOG_GROWS(*pair) for pair in ((then - 1, now - 1), (now - 1, first - 1))],
    )
    few = subset("a crew is of robots", (c, s, t), TRUE, p, crew(c, t), ALL_ROBOTS)
    kept = lemma(
        "no more probes fail than the crew can be halved",
        (r, s, t),
        implies(_is_out, _retries(t)),
        [LEG(s, t, t - 1), SENT(r, s), step(r, s, t - 1), one_round(steps, r, t - 1)],
        [MOVES(r, t - 1), few(column, s, t, r), SIZES(), LOG_GROWS(now - 1, NODES - 1)],
        measure=t,
        smaller=[(r, s, t - 1)],
    )
    goal = implies(_is_out, delay(r, s, t) <= 80 * LOG)
    return lemma(
        "a trip is delayed by L probes at most",
        (r, s, t),
        goal,
        kept(r, s, t),
        LOG_RANGE(first - 1),
        LOG_RANGE(now - 1),
    )


def _without_crashes(steps: Steps) -> Fact:
    return lemma(
        "without crashes no trip is delayed",
        (r, s, t),
        implies(_is_out, delay(r, s, t) <= 0),
        [LEG(s, t, t - 1), SENT(r, s), one_round(steps, r, t - 1), MOVES(r, t - 1)],
        [Probes(steps).result(r, t - 1), GRID()],
        measure=t,
        smaller=[(r, s, t - 1)],
    )


@cache
def in_time(steps: Steps) -> Fact:
    faulty = steps.algorithm == UNORIENTED_FAULTY
    delayed, most = (_despite_crashes(steps), 80 * LOG) if faulty else (_without_crashes(steps), 0)
    goal = implies(_is_out, t < s + choice(passed(r, t) < DEPTH, 84 * LONG, 168 * LONG) + most)
    using = (
        delayed(r, s, t),
        travelling(steps)(r, s, t),
        trip_terms(r, t),
        Probes(steps).state(r, t),
    )
    return lemma("a trip is over in time", (r, s, t), goal, using, SHAPE(), LEG(s, t, t))
