"""Whatever the orders, all that the theorems ask holds for as long as a leg lasts."""

from functools import cache

from reference.unoriented.column import Reporter
from reference.variants import UNORIENTED_FAULTY
from smt_models.proofs.dispersal.crews import interior_apart, settles_in_column, trip_at
from smt_models.proofs.dispersal.filling import GOES_ROUND, boundary_apart, filling, takes_boundary
from smt_models.proofs.dispersal.frame import COLUMNS, SHAPE, SITE, is_column, is_home, node_of
from smt_models.proofs.dispersal.legs import (
    CALM,
    LEG,
    ORDERS,
    STAYS,
    column_of,
    errands,
    is_sent,
    is_true_base,
    leg,
    mission_of,
    order,
)
from smt_models.proofs.dispersal.measuring import FRESH_BASE, MEASURES, measuring
from smt_models.proofs.dispersal.memory import is_frugal, short_memory
from smt_models.proofs.dispersal.roles import (
    base_of,
    fillers,
    fills,
    is_measuring,
    is_resident,
    knows_base,
    travels,
)
from smt_models.proofs.dispersal.timing import in_time
from smt_models.proofs.dispersal.trips import travelling, trip_goes_on
from smt_models.proofs.motion import FROZEN, PLACED, settled_forget
from smt_models.proofs.walking import HOPPING
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import substitute
from smt_models.tactics.sets import includes, sized
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.kernel import Fact, define
from smt_models.trusted.run import GRID, LOG, LONG, acts, degree_at, k, memory, q, r, s, t
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.theorems import is_active, statements
from smt_models.trusted.values import part


def punctual(steps: Steps) -> Term:
    """`round-bound` and `wave-returns` after round t + 1, with k for the wave."""
    stated = statements(steps.algorithm)
    timed = (stated[name] for name in ("round-bound", "wave-returns") if name in stated)
    return substitute(every(*timed), {t: t + 1, s: k})


@cache
def safety(steps: Steps) -> tuple[Term, Fact]:
    """An opaque formula of r, q, k and t: round t + 1 meets all statements. And its definition."""
    stated = statements(steps.algorithm)
    names = "legal-moves", "dispersion", "memory-bound", "boundary-fits"
    safe, defined = define(
        "safe", (r, q, k, t), every(punctual(steps), *map(stated.__getitem__, names))
    )
    return safe(r, q, k, t), defined


@cache
def whereabouts(steps: Steps) -> Fact:
    on_time = t < s + 168 * LONG + (80 * LOG if steps.algorithm == UNORIENTED_FAULTY else 0)
    reports = every(
        plays(r, t, Reporter),
        base_of(r, t) == mission_of(r, s, "base"),
        is_column(column_of(r, s)),
        part(memory(r, t), Reporter, "mission.column") == column_of(r, s),
    )
    has_measured = choice(t > s + 3 * COLUMNS + 3, memory(r, t) == FRESH_BASE, is_measuring(r, t))
    goal = implies(
        every(leg(s, t), is_active(r, t)),
        acts(r, s),
        implies(knows_base(r, t), is_home(r, t), degree_at(r, t) == 2, is_true_base(base_of(r, t))),
        some(
            every(is_sent(r, s), choice(travels(r, t), on_time, reports)),
            every(fills(r, s + 1), fills(r, t), t < s + 12 * LONG),
            every(is_measuring(r, s + 1), has_measured),
            every(knows_base(r, s + 1), memory(r, t) == memory(r, s + 1)),
        ),
    )
    return lemma(
        "where the robots of a leg are",
        (r, s, t),
        goal,
        [LEG(s, t, t), errands(steps)(r, s, t), order(r, s), STAYS(r, s, t), SHAPE()],
        [SITE(*node_of(r, t)), PLACED(r, t), trip_at(steps, r, t), in_time(steps)(r, s, t)],
        [measuring(steps)(r, s, t), MEASURES(r, s, t), filling(steps)(r, s, t)],
        [GOES_ROUND(r, s, t), HOPPING(r, t), sized(fillers(t)), includes(fillers(t), r)],
    )


@cache
def who_settles(steps: Steps) -> Fact:
    return lemma(
        "only those who are told to settle on the boundary",
        (r, s, t),
        implies(
            every(leg(s, t), is_resident(r, t)), some(degree_at(r, t) == 4, takes_boundary(r, s))
        ),
        [LEG(s, t, t), ORDERS.use("the boundary is free", s, r, r), FROZEN(r, s, t), order(r, s)],
        [STAYS(r, s, t), settles_in_column(steps)(r, s, t), measuring(steps)(r, s, t)],
        MEASURES(r, s, t),
    )


@cache
def leg_is_safe(steps: Steps) -> Fact:
    stated, after, first = statements(steps.algorithm), t + 1, fillers(t + 1).first
    proofs: dict[str, Using] = {
        "legal-moves": [
            [errands(steps)(r, s, t), order(r, s), STAYS(r, s, t), CALM.use("all wait", t, r)],
            [
                measuring(steps)(r, s, after),
                filling(steps)(r, s, after),
                travelling(steps)(r, s, t),
                trip_goes_on(steps)(r, s, t),
            ],
        ],
        "dispersion": [
            [who_settles(steps)(one, s, after) for one in (r, q)],
            [apart(steps)(r, q, s, after) for apart in (interior_apart, boundary_apart)],
        ],
        "boundary-fits": [
            [
                sized(fillers(after)),
                errands(steps)(first, s, after),
                settled_forget(steps)(first, after),
            ],
            [filling(steps)(first, s, after), GOES_ROUND(first, s, after), GRID()],
        ],
    }
    parts = [
        lemma(
            f"a leg meets {name}",
            (r, q, s, t),
            implies(leg(s, after), stated[name]),
            LEG(s, after, t),
            using,
        )(r, q, s, t)
        for name, using in proofs.items()
    ]
    safe, defined = safety(steps)
    return lemma(
        "a leg is safe",
        (r, q, k, s, t),
        implies(every(leg(s, after), is_frugal(steps), punctual(steps)), safe),
        [parts, defined(r, q, k, t), short_memory(steps)(r, s, after), LEG(s, after, t), GRID()],
    )
