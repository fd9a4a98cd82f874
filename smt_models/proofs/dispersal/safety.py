"""Whatever the orders, all that the theorems ask holds for as long as a leg lasts."""

from functools import cache

from reference.unoriented.column import Base, Reporter
from smt_models.proofs.motion import FROZEN, PLACED, SIZES, settled_forget
from smt_models.proofs.probing.closures import PROBE_BITS
from smt_models.proofs.probing.contract import probing
from smt_models.proofs.stages import Stage
from smt_models.proofs.walking import HOPPING, WIDE
from smt_models.tactics import arithmetic, script
from smt_models.tactics.arithmetic import COMMUTES, DISTRIBUTES, GROWS, LOG_GROWS, UNITS, multiples
from smt_models.tactics.instances import Definition, after, at, before, both, of, on
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import boxed, put
from smt_models.tactics.script import Lemma, by, given, in_case, otherwise, proves, shows
from smt_models.tactics.sets import includes, sized
from smt_models.tactics.states import me
from smt_models.tactics.steps import Steps
from smt_models.tactics.told import is_short
from smt_models.trusted.counting import BIT_LENGTH_DEFINED, bit_length, times
from smt_models.trusted.run import LOG, LONG, NODES, a, b, k, q, r, s, t
from smt_models.trusted.terms import TRUE, Term, choice, every, implies, some
from smt_models.trusted.theorems import WAVE, deadlines, two_wide
from smt_models.trusted.values import part

from . import frame, legs
from .boundary import COUNT, FRESH_BASE, MEASURED, boundary_apart, filling, measuring
from .crews import in_time, interior_apart, settles_in_column
from .frame import BASE, COLUMNS, FILLERS, FILLING, HOME_PORTS, OWN_BASE, SHAPE, SITE, TRAVELS
from .legs import COLUMN, FILLS, FREE, IS_SENT, ORDER, SO_FAR, STAYS, TO_STAY, errands, leg, then
from .trips import TO_BASE, TO_HEAD, TRIP_TERMS, counted, on_trip, travelling, trip_goes_on

_half = b // 2 + 1
with Lemma("the logarithm of a product", induction=b) as _LOG_PRODUCT:
    given(a >= 0, b >= 0)
    shows(bit_length(times(a, b + 1) - 1) <= bit_length(a - 1) + bit_length(b))
    by(UNITS(a), BIT_LENGTH_DEFINED(b), GROWS(a, b + 1, 2 * _half), DISTRIBUTES(a, _half, _half))
    by(arithmetic.LOG_DOUBLES(times(a, b + 1) - 1, times(a, _half) - 1))
    by(script.hypothesis(b=b // 2))


@proves("the number of a round is short")
def _short_rounds(steps: Steps) -> None:
    given(WIDE, t < deadlines(steps.algorithm)[2])
    shows(bit_length(t) <= (2 if steps.faulty else 1) * (LOG + 8))
    by(SIZES, arithmetic.log_of_multiple(8)(WAVE - 1 if steps.faulty else t, NODES - 1))
    if steps.faulty:  # The last round is below the square of a wave's length.
        epoch = 18 * LONG
        by(GROWS(epoch, 4 * LOG + 2, WAVE), COMMUTES(epoch, WAVE))
        by(DISTRIBUTES(WAVE, epoch, 2 * LOG), GROWS(WAVE, epoch + 2 * LOG, WAVE))
        by(_LOG_PRODUCT(a=WAVE, b=WAVE - 1), arithmetic.LOG_RANGE(NODES - 1))
        by(LOG_GROWS(t, times(WAVE, WAVE) - 1))


def _is_frugal(steps: Steps) -> Term:
    """Of r and s: only Algorithm 3 notes closed columns, and only Algorithm 2 counts or hosts."""
    closed = part(choice(IS_SENT, legs.MISSION_BASE, legs.NEW_BASE), "closed")
    short = closed >= 0, bit_length(closed) <= LONG, choice(IS_SENT, FILLS, then.next.plays(Base))
    has_base = every(then.acts, some(IS_SENT, TO_STAY))
    return implies(has_base, every(*short) if steps.faulty else closed == 0)


@proves("a memory of Stage 3 is short")
def _short_memory(steps: Steps) -> None:
    """The longest is an explorer's, with the round of its probe."""
    given(leg(s, t), me.live, _is_frugal(steps), some(me.halted, t < deadlines(steps.algorithm)[2]))
    shows(is_short(steps.algorithm, me.memory))
    by(SO_FAR, SIZES, SHAPE)
    by(LOG_GROWS(n, LONG) for n in (COLUMNS, COLUMN, counted(me), COUNT, TO_HEAD, TO_BASE))
    sent, trip = every(IS_SENT, ~me.halted), (travelling(steps), TRIP_TERMS, HOME_PORTS(c=COLUMN))
    probe = probing(steps), PROBE_BITS, _short_rounds(steps)(t=me.started)
    in_case("in a probe", every(sent, me.in_probe), trip, probe)
    in_case("on a trip", every(sent, ~me.in_probe), trip)
    otherwise(ORDER, STAYS, settled_forget(steps), errands(steps), HOPPING, HOME_PORTS(c=0))
    otherwise(measuring(steps), filling(steps))


@proves("where the robots of a leg are")
def whereabouts(steps: Steps) -> None:
    on_time = t < s + 168 * LONG + (80 * LOG if steps.faulty else 0)
    column = every(frame.is_column(COLUMN), me.part(Reporter, "mission.column") == COLUMN)
    reports = every(me.plays(Reporter), OWN_BASE == legs.MISSION_BASE, column)
    sent = every(IS_SENT, choice(TRAVELS, on_time, reports))
    measures = legs.TO_MEASURE, choice(MEASURED, me.memory == boxed(FRESH_BASE), frame.MEASURING)
    fills = every(legs.TO_FILL, FILLING, t < s + 12 * LONG)
    stays = every(TO_STAY, me.memory == then.next.memory)
    given(leg(s, t), me.active)
    shows(then.acts, some(sent, fills, every(*measures), stays))
    shows(implies(frame.KNOWS_BASE, me.is_on(BASE), me.degree == 2, frame.is_true_base(OWN_BASE)))
    by(SO_FAR, errands(steps), ORDER, STAYS, SHAPE, on(me.node, SITE), PLACED, HOPPING)
    by(on_trip(steps), in_time(steps), measuring(steps), filling(steps), sized(FILLERS))
    by(includes(FILLERS, r))


@proves("only those who are told to settle on the boundary")
def who_settles(steps: Steps) -> None:
    shows(implies(every(leg(s, t), me.resident), some(me.degree == 4, legs.TAKES_BOUNDARY)))
    by(SO_FAR, legs.ORDERS[FREE], FROZEN, ORDER, STAYS, settles_in_column(steps), measuring(steps))


def _punctual(steps: Steps) -> Term:
    """`round-bound` and `wave-returns` after round t + 1, with k for the wave."""
    stated = steps.statements
    return put(every(stated["round-bound"], stated.get("wave-returns", TRUE)), t=t + 1, s=k)


@cache
def safety(steps: Steps) -> Definition:
    """Round t + 1 meets all statements."""
    stated = steps.statements
    names = ("legal-moves", "dispersion", "memory-bound", "boundary-fits")
    return Definition("safe", (r, q, k, t), _punctual(steps), *(stated[name] for name in names))


def is_safe(steps: Steps) -> Term:
    return safety(steps)(r, q, k, t)


@proves("a leg is safe")
def leg_is_safe(steps: Steps) -> None:
    stage, lasted = Stage("in a leg", steps, leg(s, t + 1)), after(SO_FAR)
    errand = after(measuring(steps), filling(steps)), travelling(steps), trip_goes_on(steps)
    apart = both(who_settles(steps)), interior_apart(steps), boundary_apart(steps)
    filler = of(FILLERS.first, errands(steps), settled_forget(steps), filling(steps))
    stage.meets("legal-moves", lasted, errands(steps), ORDER, STAYS, legs.WAITS, errand)
    stage.meets("dispersion", after(apart))
    stage.meets("boundary-fits", after(sized(FILLERS), filler))
    shows(implies(every(leg(s, t + 1), _is_frugal(steps), _punctual(steps)), is_safe(steps)))
    by(stage.facts.values(), safety(steps), after(_short_memory(steps)), lasted)


def dispersal_stage(steps: Steps, rounds: Using) -> Stage:
    """`rounds` shows that each round after the gathering is safe."""
    wide, start = ~two_wide(steps.algorithm), frame.gathering_end(steps)
    with Lemma("Stage 3 is safe") as always:
        shows(implies(every(WIDE, t >= start), is_safe(steps)))
        by(rounds)
    stage = Stage("in Stage 3", steps, every(wide, t >= start))
    safe = at(always, safety(steps), frame.TIMETABLE, k=s)
    for name in ("legal-moves", "dispersion", "memory-bound"):
        stage.meets(name, safe)
    none_before = after(frame.not_yet(steps)(r=FILLERS.first), sized(FILLERS))
    stage.meets("boundary-fits", safe, none_before, window=wide)
    stage.meets("round-bound", before(safe), multiples(WAVE, 2 * LOG), window=wide)
    if steps.faulty:
        stage.meets("wave-returns", before(safe), multiples(WAVE, s), window=TRUE)
    return stage
