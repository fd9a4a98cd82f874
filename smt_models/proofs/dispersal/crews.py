"""Those who are sent to one column stay together, settle one to a node, and are back in time."""

from reference.parts.walker import Walker
from reference.unoriented.column import Homebound, InColumn, Outbound, Reporter
from smt_models.proofs.probing import contract
from smt_models.proofs.probing.contract import how_it_begins, probing, result, sound, spare_time
from smt_models.proofs.probing.search import GOES_ON
from smt_models.proofs.probing.teams import AS_ONE, ENDING, FIRST_SIZE, MATES
from smt_models.proofs.walking import WIDE
from smt_models.tactics import script
from smt_models.tactics.arithmetic import LOG_GROWS, LOG_RANGE, logs
from smt_models.tactics.instances import after, before, both, of, on
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, given, in_case, in_role, proves, same, shows
from smt_models.tactics.sets import includes, members
from smt_models.tactics.states import APART, State, c, me, you
from smt_models.tactics.steps import Steps
from smt_models.trusted.run import ALL_ROBOTS, LOG, LONG, MOVES, NODES, ROOM, p, q, r, robots, s, t
from smt_models.trusted.terms import Term, choice, every, implies, some

from . import legs, trips
from .boundary import boundary_apart, measuring
from .frame import DEPTH, HOME_PORTS, SHAPE, SITE, TRAVELS
from .legs import AGREE, CALM, COLUMN, CREWMATES, FREE, IS_SENT, ORDER, ORDERS, SO_FAR, errands, leg
from .trips import DECIDES, ON_THE_WAY, RESIDENTS, TRIP_TERMS, delay, on_trip, passed, travelling

CREW_OF = robots(put(every(IS_SENT, c == COLUMN, me.acts), r=q))
CREW = put(CREW_OF, c=COLUMN)
"""Those sent to column c, or to that of r, that play round t + 1."""
UNDER_WAY = every(leg(s, t + 1), s < t, IS_SENT, me.acts)
_in_step = choice(me.in_probe, you.is_in(me.team()), me.same_as(you))

with Lemma("a crew never grows") as SHRINKS:
    given(t >= 0)
    _later = put(CREW, t=t + 1)
    shows(_later.size + choice(every(CREW.has(q), ~_later.has(q)), 1, 0) <= CREW.size)
    shows(CREW.size <= NODES)
    by(script.within(_later, CREW, q, MOVES(p, t)), fewer([CREW], [ALL_ROBOTS]), ROOM)


@proves("robots in step stay in step")
def _step_alike(steps: Steps) -> None:
    given(WIDE, CALM.holds(t), me.acts, you.acts, ~me.faults, ~me.next.halted, ~you.next.halted)
    given(some(TRAVELS, me.plays(Reporter)), _in_step)
    shows(put(_in_step, t=t + 1))
    by(both(MOVES, how_it_begins(steps), contract.mates_join(steps), after(probing(steps))))
    for role in ((Walker, Outbound), (Walker, InColumn), (Walker, Homebound), (InColumn, None)):
        in_role(steps(*role), of(q, steps(*role)))
    in_case("after a probe", ENDING, both(contract.after_probe(steps)), AS_ONE)
    script.otherwise(AS_ONE, both(GOES_ON, legs.WAITS))


@proves("a crew keeps in step", induction=t)
def _keeps_step(steps: Steps) -> None:
    shows(implies(every(leg(s, t), CREWMATES, me.active, you.active), _in_step))
    by(SO_FAR, ORDERS[AGREE], HOME_PORTS(c=0), both(ORDERS[legs.OBEY], legs.obeys, before(MOVES)))
    by(before(_step_alike(steps), on_trip(steps), trips.trip_goes_on(steps)))


@proves("a crew is as far as any of its robots")
def abreast(steps: Steps) -> None:
    given(leg(s, t), CREWMATES, me.acts, you.acts)
    for term in (TRAVELS, passed(me), DECIDES, trips.LEAVES, legs.MISSION):
        shows(put(term, r=q) == term)
    shows(implies(DECIDES, me.is_on(you.node), MATES.has(q)))
    by(both(travelling(steps), TRIP_TERMS), _keeps_step(steps), sound(steps), AS_ONE, SO_FAR)
    by(ORDERS[AGREE])


@proves("a robot's mates are its crew")
def _crew_are_mates(steps: Steps) -> None:
    given(leg(s, t), IS_SENT, me.acts, DECIDES)
    shows(MATES.size == CREW.size, MATES.anyone == CREW.anyone)
    shows(implies(CREW.anyone, MATES.first == CREW.first))
    each = of(p, errands(steps), probing(steps)), of([r, p], travelling(steps), TRIP_TERMS)
    by(same(MATES, CREW, abreast(steps)(q=p), each))


def one_round(steps: Steps) -> Using:
    """What r does in round t + 1 if it was sent, with its crew for its mates."""
    return [after(SO_FAR), on_trip(steps), trips.trip_goes_on(steps), _crew_are_mates(steps), MOVES]


def since_sent(steps: Steps) -> Using:
    """For an induction on t over a trip."""
    return [trips.SENT, before(one_round(steps))]


@proves("only those who were sent settle in the interior")
def settles_inside(steps: Steps) -> None:
    given(leg(s, t + 1), s < t, me.acts, me.next.halted, me.next.degree == 4)
    shows(IS_SENT)
    by(errands(steps), ORDER)
    by(after(SO_FAR, legs.STAYS, boundary_apart(steps)(q=r), measuring(steps)))


@proves("robots settle apart in the interior", induction=t)
def interior_apart(steps: Steps) -> None:
    with Lemma("a robot settles alone in its column") as newcomer:
        given(leg(s, t + 1), s < t, me.next.degree == 4, ~me.halted)
        shows(put(APART, t=t + 1))
        by(both(one_round(steps), settles_inside(steps)), includes(RESIDENTS, q))
    shows(implies(every(leg(s, t), me.degree == 4), APART))
    by(SO_FAR, ORDERS[FREE], both(ORDER, before(newcomer, MOVES)))


@proves("those who are sent settle in the interior", induction=t)
def settles_in_column(steps: Steps) -> None:
    shows(implies(every(leg(s, t), IS_SENT, me.halted), me.degree == 4))
    by(since_sent(steps), ON_THE_WAY, on(me.node, SITE))


@proves("a crew that fills leaves a robot on each free node")
def leaves_one(steps: Steps) -> None:
    first = State(CREW.first, t + 1)
    shows(implies(every(UNDER_WAY, trips.DROPS), CREW.anyone, first.halted, first.is_on(me.node)))
    by(includes(CREW, r), abreast(steps)(q=CREW.first), of(CREW.first, one_round(steps)))


_is_out = every(leg(s, t), IS_SENT, me.active, TRAVELS)


@proves("a lone robot's marker is the only resident", induction=t)
def _one_marker(steps: Steps) -> None:
    """So if it crashes the robot finds the node free, and does not probe again."""
    with Lemma("nobody settles where another probes") as joins:
        given(UNDER_WAY, me.next.in_probe, you.acts, you.next.halted, you.next.is_on(me.next.home))
        shows(DECIDES, MATES.size >= 2)
        by(both(one_round(steps)), of(q, settles_inside(steps)), abreast(steps)(r=q, q=r))
        by(after(ON_THE_WAY), on(me.next.home, SITE), members(CREW, r, q))
    given(_is_out, me.in_probe, FIRST_SIZE < 2, you.resident, you.is_on(me.home))
    shows(q == me.label)
    by(since_sent(steps), probing(steps), before(joins, how_it_begins(steps), GOES_ON, MOVES(q, t)))
    by(interior_apart(steps)(r=q, q=me.label, t=t - 1))


_size = choice(me.in_probe, FIRST_SIZE, CREW.size)
"""The crew's size as of the last beginning of a probe."""


def _paid_for(steps: Steps) -> Term:
    return every(not steps.faulty or CREW.size <= _size, delay(r, s, t) <= spare_time(steps, _size))


@proves("a failed probe is paid for by the robots that it loses")
def _pays(steps: Steps) -> None:
    given(UNDER_WAY, _paid_for(steps), put(TRAVELS, t=t + 1), ~me.next.halted)
    shows(put(_paid_for(steps), t=t + 1))
    by(one_round(steps), SHRINKS(q=r), probing(steps), GOES_ON, result(steps))
    by(_one_marker(steps)(q=RESIDENTS.first), logs(CREW.size - 1, FIRST_SIZE - 1))
    by(LOG_GROWS(_later.size - 1, CREW.size - 1))


@proves("no more probes fail than the crew can be halved", induction=t)
def _delayed(steps: Steps) -> None:
    shows(implies(_is_out, _paid_for(steps)))
    by(since_sent(steps))
    if steps.faulty:
        by(before(_pays(steps)), SHRINKS(q=r), LOG_GROWS(CREW.size - 1, NODES - 1))
    else:
        by(before(result(steps)))


@proves("a trip is over in time")
def in_time(steps: Steps) -> None:
    retries = 80 * LOG if steps.faulty else 0
    shows(implies(_is_out, t < s + choice(passed(me) < DEPTH, 84 * LONG, 168 * LONG) + retries))
    by(_delayed(steps), LOG_RANGE(_size - 1), travelling(steps), TRIP_TERMS, probing(steps), SHAPE)
    by(SO_FAR)
