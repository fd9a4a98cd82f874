"""On a grid 3 or more wide a robot holds its ID and at most two pairs of lengths."""

from functools import cache

from reference.oriented.algorithm import Settler
from reference.oriented.approach import Surveyor
from reference.variants import ORIENTED
from smt_models.proofs.motion import PLACED, SIZES
from smt_models.proofs.oriented.approach import sound
from smt_models.proofs.oriented.cells import settling
from smt_models.proofs.oriented.roles import SOUND, WIDE, my, name_of, way_of
from smt_models.tactics.arithmetic import (
    DISTRIBUTES,
    GROWS,
    LOG_DOUBLES,
    LOG_GROWS,
    LOG_HALVES,
    LOG_RANGE,
    UNITS,
)
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.bits import integer_bits
from smt_models.trusted.counting import BIT_LENGTH_DEFINED, bit_length, times
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import GRID, HEIGHT, LOG, NODES, WIDTH, a, b, live, memory, r, t
from smt_models.trusted.terms import Term, every, implies
from smt_models.trusted.theorems import held_bits, most_bits

_half = b // 2
_LOG_OF_PRODUCT = lemma(
    "the logarithms of two factors add up to the product's, plus one at most",
    (a, b),
    implies(every(a >= 1, b >= 1), bit_length(a) + bit_length(b) <= bit_length(times(a, b)) + 1),
    [BIT_LENGTH_DEFINED(b), LOG_RANGE(_half), UNITS(a), DISTRIBUTES(a, _half, _half)],
    [GROWS(a, _half + _half, b), GROWS(a, 1, b), LOG_HALVES(times(a, _half), times(a, b))],
    measure=b,
    smaller=[(a, _half)],
)
_BOTH_SIDES = lemma(
    "the two sides take as many bits as n",
    (),
    bit_length(WIDTH) + bit_length(HEIGHT) <= LOG + 2,
    [SIZES(), _LOG_OF_PRODUCT(WIDTH, HEIGHT), LOG_DOUBLES(NODES, NODES - 1)],
)
_fit = [implies(a <= side, integer_bits(a) <= bit_length(side)) for side in (WIDTH, HEIGHT)]
_NO_LONGER = lemma(
    "a number takes no more bits than a side that is as long",
    (a,),
    implies(a >= 0, *_fit),
    [[LOG_GROWS(a, side), LOG_HALVES(1, side), LOG_HALVES(2, side)] for side in (WIDTH, HEIGHT)],
    [GRID(), LOG_RANGE(1), LOG_HALVES(1, 2)],
)


@cache
def remembers_little(steps: Steps) -> Fact:
    """For r and t: the memory bound, on a grid 3 or more wide."""
    lengths = [WIDTH, HEIGHT, my(Surveyor, "counted"), my(Settler, "along"), my(Settler, "inward")]
    sizes = [SIZES(), _BOTH_SIDES(), PLACED(r, t), LOG_RANGE(WIDTH), LOG_RANGE(HEIGHT)]
    sizes += map(_NO_LONGER, lengths)
    cases: dict[str, tuple[Term, Using]] = {
        name_of(role): (plays(r, t, role), [sizes, SOUND.opened(r, t, role), way_of(r, t)])
        for role in SOUND.roles
    }
    fits = held_bits(ORIENTED, memory(r, t)) <= most_bits(ORIENTED)
    goal = implies(every(WIDE, t >= 0, live(r, t)), fits)
    known = sound(steps, r, t), settling(steps).walks(r, t)
    return by_cases("a robot remembers little", (r, t), goal, cases, known)
