"""The memories of Stage 3 are short. The longest is an explorer's, with the round of its probe."""

from functools import cache

from reference.parts.walker import Walker
from reference.unoriented.column import Base, Homebound, Outbound
from reference.unoriented.dispersal import Measuring
from reference.variants import UNORIENTED_FAULTY
from smt_models.proofs.dispersal.filling import GOES_ROUND, filling
from smt_models.proofs.dispersal.frame import COLUMNS, HOME_PORTS, SHAPE
from smt_models.proofs.dispersal.legs import (
    LEG,
    STAYS,
    column_of,
    errands,
    is_sent,
    leg,
    mission_of,
    order,
)
from smt_models.proofs.dispersal.measuring import MEASURES, measuring
from smt_models.proofs.dispersal.roles import base_of, knows_base
from smt_models.proofs.dispersal.trips import FILLS, counted, travelling, trip_terms
from smt_models.proofs.motion import SIZES, settled_forget
from smt_models.proofs.probing.contract import Probes
from smt_models.proofs.probing.terms import in_probe, started
from smt_models.proofs.walking import HOPPING, WIDE
from smt_models.tactics.arithmetic import (
    COMMUTES,
    DISTRIBUTES,
    GROWS,
    LOG_DOUBLES,
    LOG_GROWS,
    LOG_RANGE,
    UNITS,
    log_of_multiple,
)
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.counting import BIT_LENGTH_DEFINED, bit_length, times
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import LOG, LONG, NODES, a, acts, b, halted, live, memory, r, s, t
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.theorems import WAVE, deadlines, held_bits, most_bits
from smt_models.trusted.values import part

_LOG_PRODUCT = lemma(
    "the logarithm of a product",
    (a, b),
    implies(
        every(a >= 0, b >= 0), bit_length(times(a, b + 1) - 1) <= bit_length(a - 1) + bit_length(b)
    ),
    [UNITS(a), BIT_LENGTH_DEFINED(b), GROWS(a, b + 1, 2 * (b // 2 + 1))],
    DISTRIBUTES(a, b // 2 + 1, b // 2 + 1),
    LOG_DOUBLES(times(a, b + 1) - 1, times(a, b // 2 + 1) - 1),
    measure=b,
    smaller=[(a, b // 2)],
)
_BYTE_MORE = log_of_multiple(8)


def _short_rounds(steps: Steps) -> Fact:
    last, epoch = deadlines(steps.algorithm)[2], 18 * LONG
    using: list[Using] = [SIZES(), _BYTE_MORE(t, NODES - 1)]
    most = LOG + 8
    if steps.algorithm == UNORIENTED_FAULTY:
        most = 2 * most  # The last round is below the square of a wave's length.
        using = [
            [SIZES(), LOG_RANGE(NODES - 1), _BYTE_MORE(WAVE - 1, NODES - 1)],
            [
                GROWS(epoch, 4 * LOG + 2, WAVE),
                COMMUTES(epoch, WAVE),
                DISTRIBUTES(WAVE, epoch, 2 * LOG),
            ],
            [
                GROWS(WAVE, epoch + 2 * LOG, WAVE),
                _LOG_PRODUCT(WAVE, WAVE - 1),
                LOG_GROWS(t, times(WAVE, WAVE) - 1),
            ],
        ]
    return lemma(
        "the number of a round is short",
        (t,),
        implies(every(WIDE, t < last), bit_length(t) <= most),
        using,
    )


def is_frugal(steps: Steps) -> Term:
    """Of r and s: only Algorithm 3 notes closed columns, and only Algorithm 2 counts or hosts."""
    closed = part(choice(is_sent(r, s), mission_of(r, s, "base"), base_of(r, s + 1)), "closed")
    short = every(
        closed >= 0, bit_length(closed) <= LONG, choice(is_sent(r, s), FILLS, plays(r, s + 1, Base))
    )
    given = every(acts(r, s), some(is_sent(r, s), knows_base(r, s + 1)))
    return implies(given, short if steps.algorithm == UNORIENTED_FAULTY else closed == 0)


@cache
def short_memory(steps: Steps) -> Fact:
    probes, held = Probes(steps), memory(r, t)
    errand = part(held, Walker, "errand")
    numbers = [
        COLUMNS,
        column_of(r, s),
        counted(r, t),
        part(errand, Measuring, "columns"),
        *(part(errand, kind, "hops_left") for kind in (Outbound, Homebound)),
    ]
    trip = [travelling(steps)(r, s, t), trip_terms(r, t), HOME_PORTS(column_of(r, s))]
    probe = [probes.state(r, t), probes.bits(r, t), _short_rounds(steps)(started(r, t))]
    others: list[Using] = [
        [
            order(r, s),
            STAYS(r, s, t),
            settled_forget(steps)(r, t),
            errands(steps)(r, s, t),
            HOPPING(r, t),
        ],
        [
            measuring(steps)(r, s, t),
            MEASURES(r, s, t),
            filling(steps)(r, s, t),
            GOES_ROUND(r, s, t),
            HOME_PORTS(0),
        ],
    ]
    sent = every(is_sent(r, s), ~halted(r, t))
    return by_cases(
        "a memory of Stage 3 is short",
        (r, s, t),
        implies(
            every(
                leg(s, t),
                live(r, t),
                is_frugal(steps),
                some(halted(r, t), t < deadlines(steps.algorithm)[2]),
            ),
            held_bits(steps.algorithm, held) <= most_bits(steps.algorithm),
        ),
        {
            "in a probe": (every(sent, in_probe(r, t)), [trip, probe]),
            "on a trip": (every(sent, ~in_probe(r, t)), trip),
        },
        [LEG(s, t, t), SIZES(), SHAPE(), [LOG_GROWS(number, LONG) for number in numbers]],
        others,
    )
