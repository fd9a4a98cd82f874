"""A memory is small if its columns and its counts of hops are."""

from reference.parts.walker import Walker
from reference.two_waves.centre import Marching, Seeker
from reference.two_waves.crossing import Prober
from reference.two_waves.rim import Homebound, Measuring, Outbound, Settling, ToCorner
from reference.two_waves.roles import Base, Central, Crossing, Fill, Sweep, ToBoundary, ToCentre
from smt_models.proofs.motion import SIZES
from smt_models.proofs.walking import HOPPING, hopping
from smt_models.tactics.arithmetic import LOG_HALVES, LOG_RANGE, log_of_multiple, logs
from smt_models.tactics.instances import Definition
from smt_models.tactics.lemmas import Using
from smt_models.tactics.script import Lemma, by, given, in_case, shows
from smt_models.tactics.states import me, name_of
from smt_models.trusted.bits import integer_bits
from smt_models.trusted.counting import BIT_LENGTH_DEFINED
from smt_models.trusted.run import LOG, LONG, NODES, a, r, t
from smt_models.trusted.terms import Operand, Term, every, implies, some, subterms
from smt_models.trusted.theorems import held_bits, most_bits
from smt_models.trusted.values import is_a, part

from .bearings import IN_RANGE
from .frame import (
    BACK,
    BEARING,
    CROSSES,
    ERRAND,
    POST,
    PROBES,
    ROLES,
    SETBACKS,
    STEPS,
    TICKET,
    WIDE,
)
from .gathering import IS_QUIET
from .teams import KNOWN
from .transit import ON_TIME
from .trials import TRIAL_PORTS, WAY_HOME

_lengths: list[Term] = []
"""The numbers in a memory that can be as large as a side."""


def _up_to(most: Operand, record: Term, *fields: str) -> Term:
    numbers = [part(record, name) for name in fields]
    if most is LONG:
        _lengths.extend(numbers)
    return every(*(every(number >= 0, number <= most) for number in numbers))


def _journey(errand: Term, ticket: Term) -> Term:
    sweep = part(errand, Sweep)
    return every(
        some(*(is_a(errand, kind) for kind in (ToBoundary, ToCentre, Sweep, Fill))),
        implies(is_a(errand, ToCentre), _up_to(LONG, part(errand, ToCentre), "hops_left")),
        implies(
            is_a(errand, Sweep), _up_to(LONG, sweep, "column"), _up_to(4, sweep, "port", "homeward")
        ),
        _up_to(LONG, ticket, "one", "other"),
    )


def _base(base: Term) -> Term:
    return every(
        _up_to(4, base, "port"), _up_to(LONG, base, "column", "ticket.one", "ticket.other")
    )


_in, _out, _home = (part(me.errand(), kind) for kind in (Crossing, Outbound, Homebound))
_errands = {
    ToCorner: every(),
    Central: every(),
    Measuring: _up_to(LONG, part(me.errand(), Measuring), "hops"),
    Crossing: _journey(part(_in, "course.errand"), part(_in, "ticket")),
    Outbound: every(
        _journey(part(_out, "errand"), part(_out, "ticket")),
        _up_to(LONG, _out, "hops_left"),
        ~is_a(part(_out, "errand"), ToBoundary),
    ),
    Homebound: every(_base(part(_home, "base")), _up_to(LONG, _home, "hops_left")),
    Settling: _up_to(4 * LONG, part(me.errand(), Settling), "hops_left"),
}
modest = Definition(
    "modest",
    (r, t),
    implies(some(PROBES, CROSSES), _journey(ERRAND, TICKET)),
    implies(
        me.plays(Walker),
        hopping(me),
        some(*(every(me.plays(Walker, kind), x) for kind, x in _errands.items())),
    ),
    implies(me.plays(Base), _base(me.part(Base))),
    implies(
        me.plays(Seeker), _up_to(4, me.part(Seeker), "lead.first", "lead.second", "home", "second")
    ),
    implies(me.plays(Marching), _up_to(4, me.part(Marching), "port")),
)

with Lemma("numbers up to a side, or up to L + 1, take L bits") as _SHORT:
    shows(implies(every(a >= 0, some(a <= LONG, a <= LOG + 1)), integer_bits(a) <= LOG))
    shows(implies(every(a >= 0, a <= 4 * LONG), integer_bits(a) <= LOG + 2))
    by(SIZES, logs(a, LONG), BIT_LENGTH_DEFINED(a), LOG_RANGE(a // 2))
    by(log_of_multiple(2)(a, NODES - 1))
    by(LOG_HALVES(2, LONG), LOG_HALVES(1, 2), LOG_RANGE(1), LOG_HALVES(LONG, NODES - 1))

_far = part(me.errand(), Settling, "hops_left")
_teamed: Using = (
    ON_TIME,
    IS_QUIET,
    TRIAL_PORTS,
    WAY_HOME,
    IN_RANGE(a=POST[0], b=POST[1], k=BACK, bearing=BEARING),
)
with Lemma("a modest memory is within the bound") as FEW_BITS:
    given(WIDE, t >= 0, me.live, modest(me))
    shows(held_bits(STEPS.algorithm, me.memory) <= most_bits(STEPS.algorithm))
    by(modest, KNOWN, SIZES)
    for _role in ROLES:
        _own = [n for n in (*_lengths, SETBACKS, _far) if me.part(_role) in set(subterms(n))]
        in_case(name_of(_role), me.plays(_role), [_SHORT(a=n) for n in _own])
    for _role in (Prober, Crossing):
        in_case(name_of(_role), me.plays(_role), _teamed)
    in_case(name_of(Walker), me.plays(Walker), HOPPING)
