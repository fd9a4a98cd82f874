"""Up to the first deal: a few robots fill the boundary at once, and many find the base."""

from functools import cache

from reference.unoriented.corners import Waiting
from reference.unoriented.dispersal import is_idle
from reference.variants import UNORIENTED, UNORIENTED_FAULTY
from smt_models.proofs.dispersal.dealing import MUSTERED, asked_of, musters
from smt_models.proofs.dispersal.filling import takes_boundary
from smt_models.proofs.dispersal.frame import (
    BASE_PORT,
    BEGIN,
    BEGIN_DEFINED,
    BEGUN_SOONER,
    COLUMNS,
    HOMEWARD,
    ORIGIN,
    SHAPE,
    SITE,
    is_home,
    lies_at,
    node_of,
)
from smt_models.proofs.dispersal.legs import LEG, OBEYS_ORDERS, ORDERS, lasts, leg, obeys_orders
from smt_models.proofs.dispersal.measuring import FRESH_BASE, MEASURES, measuring
from smt_models.proofs.dispersal.roles import (
    TIMETABLE,
    crowd,
    gathering_end,
    is_measuring,
    is_resident,
    not_yet,
)
from smt_models.proofs.dispersal.safety import leg_is_safe, safety, whereabouts
from smt_models.proofs.dispersal.vacancies import THE_REST_FIT
from smt_models.proofs.handover import Stage, at_rest
from smt_models.proofs.motion import MOVE, PLACED, SIZES, settled_forget
from smt_models.proofs.walking import WIDE
from smt_models.tactics.arithmetic import GROWS, UNITS
from smt_models.tactics.clauses import establish
from smt_models.tactics.lemmas import Invariant, Using, lemma
from smt_models.tactics.rewriting import moved
from smt_models.tactics.sets import includes, members, nth, rises, same_set, sized
from smt_models.tactics.steps import Asking, Steps, plays
from smt_models.tactics.subsets import subset
from smt_models.trusted.counting import ID_LIMIT, Series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import (
    GRID,
    LOG,
    LONG,
    NO_CRASHES,
    PORTS,
    acts,
    degree_at,
    halted,
    heading,
    k,
    memory,
    p,
    q,
    r,
    s,
    t,
    together,
)
from smt_models.trusted.terms import TRUE, Term, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER, SQUARE, WAVE, deadlines

_is_fresh = some(plays(r, s, Waiting), memory(r, s) == FRESH_BASE)
FRESH = Invariant(
    "nobody has been sent", (s,), {"all are new": ((r,), implies(acts(r, s), _is_fresh))}
)


def first_deal(steps: Steps) -> Term:
    measuring = 3 * LONG if steps.algorithm == UNORIENTED_FAULTY else 3 * COLUMNS + 4
    return gathering_end(steps) + choice(SQUARE, 0, measuring)


def _company(steps: Steps, robot: Term) -> Series:
    return Asking(robot, gathering_end(steps)).those(is_idle)


def are_many(steps: Steps) -> Term:
    """More robots have gathered than the boundary holds."""
    return every(WIDE, _company(steps, crowd(gathering_end(steps)).first).size > PERIMETER)


@cache
def _at_rest(steps: Steps, gathered: Stage) -> Fact:
    start = gathering_end(steps)
    forgets = implies(is_resident(r, start), plays(r, start, None))
    using = gathered.rests(r, q), TIMETABLE(), settled_forget(steps)(r, start)
    return lemma(
        "Stage 3 begins at rest", (r, q), implies(WIDE, at_rest(start), start >= 0, forgets), using
    )


@cache
def _gathered(steps: Steps, gathered: Stage) -> Fact:
    start, rests, company = gathering_end(steps), _at_rest(steps, gathered), _company(steps, r)
    (one, has_one), (other, has_other) = (nth(company, rank) for rank in (0, 1))
    shared, chief = every(WIDE, acts(r, start), company.size >= 2), crowd(start).first
    crowded = lemma(
        "a corner with two robots has them all",
        (r, p),
        implies(shared, company.has(p) == acts(p, start)),
        [has_one, has_other, [rests(robot, robot) for robot in (one, other, p)]],
        gathered.facts["one-corner"](one, other, p, start, 0),
    )
    counts = same_set(
        "the corner counts them all", (r,), shared, p, company, crowd(start), crowded(r, p)
    )
    with_all = every(company.size == crowd(start).size, company.below(r) == crowd(start).below(r))
    return lemma(
        "a robot is alone on its corner, or with all others",
        (r, q),
        implies(
            every(WIDE, acts(r, start), acts(q, start)),
            plays(r, start, Waiting),
            degree_at(r, start) == 2,
            (company.size > PERIMETER) == are_many(steps),
            implies(company.size >= 2, together(r, q, start), with_all),
        ),
        [rests(r, r), includes(crowd(start), r), counts(r, r), GRID()],
        [crowded(r, q), crowded(r, chief), crowded(chief, r)],
    )


def _rule(steps: Steps, gathered: Stage, robot: Term) -> Using:
    start = gathering_end(steps)
    asked = [steps.asked(r, t, "least_id", "knows_base")]
    using: list[Using] = [steps(robot, start, Waiting), _gathered(steps, gathered)(robot, robot)]
    there = {r: robot, t: start}
    if steps.algorithm == UNORIENTED:
        asked += [
            asked_of(steps, 1, "anyone", "reports"),
            steps.asked(r, t, "_count_then_fill", "anyone", "lambda"),
        ]
        using.append(includes(moved(steps.asked(r, t, "which"), there), 1))
    nobody = [_at_rest(steps, gathered)(moved(group, there).first, robot) for group in asked]
    return [using, nobody, members(_company(steps, robot), robot), TIMETABLE(), MOVE(robot, start)]


@cache
def _origin(steps: Steps, gathered: Stage) -> Fact:
    start, sooner = gathering_end(steps), deadlines(UNORIENTED)[1] + 1
    chief, node = crowd(start).first, node_of(r, start)
    someone = _company(steps, chief).first
    witness: list[Using] = [
        sized(_company(steps, chief)),
        _at_rest(steps, gathered)(someone, r),
        includes(crowd(start), someone),
    ]
    known: list[Using] = [
        witness,
        _gathered(steps, gathered)(chief, chief),
        THE_REST_FIT(start),
        SHAPE(),
    ]
    early: Using = [not_yet(steps)(BEGUN_SOONER.first, sooner), TIMETABLE()]
    if steps.algorithm == UNORIENTED:
        early = [_rule(steps, gathered, chief), includes(BEGUN_SOONER, chief)]
    begun = lemma(
        "the coordinates are read off at the gathering",
        (r,),
        implies(are_many(steps), start == BEGIN, acts(chief, start), crowd(start).size > PERIMETER),
        known,
        early,
        BEGIN_DEFINED(),
    )
    return lemma(
        "many robots gather on the base, or one side away",
        (r,),
        implies(
            are_many(steps),
            crowd(start).size > PERIMETER,
            implies(
                acts(r, start),
                choice(
                    SQUARE,
                    every(is_home(r, start), BASE_PORT == 1),
                    every(lies_at(node, COLUMNS + 1, 0), heading(r, start, 1) == HOMEWARD),
                ),
            ),
        ),
        [begun(r), _gathered(steps, gathered)(chief, r), ORIGIN(), SITE(*node), PORTS(*node, 1)],
        PLACED(r, start),
    )


def _opens(steps: Steps) -> Term:
    """The first leg is one of filling the boundary, or of measuring."""
    return every(WIDE, ~every(are_many(steps), SQUARE))


@cache
def _first_order(steps: Steps, gathered: Stage) -> Fact:
    start, company = gathering_end(steps), _company(steps, r)
    goal = implies(
        every(_opens(steps), acts(r, start)),
        obeys_orders(r, start),
        choice(are_many(steps), is_measuring(r, start + 1), takes_boundary(r, start)),
        choice(
            halted(r, start + 1),
            every(company.below(r) == 0, plays(r, start + 1, None)),
            company.size >= 2,
        ),
    )
    using = _rule(steps, gathered, r), _origin(steps, gathered)(r), OBEYS_ORDERS(r, start)
    return lemma("a few robots fill the boundary, and many measure", (r,), goal, using)


def _first_leg(steps: Steps, gathered: Stage, patience: Using) -> Fact:
    start, company, told = gathering_end(steps), _company(steps, r), _first_order(steps, gathered)
    clauses: dict[str, Using] = {
        "the boundary is free": _at_rest(steps, gathered)(r, q),
        "each robot has an order": told(r),
        "the orders agree": [
            told(r),
            told(q),
            _gathered(steps, gathered)(r, q),
            rises(company, r, q),
            rises(company, q, r),
            _gathered(steps, gathered)(q, q),
        ],
    }
    orders = establish("all obey the first orders", (), _opens(steps), ORDERS, (start,), clauses)
    within = implies(are_many(steps), t <= first_deal(steps))
    using = (whereabouts(steps)(r, start, t), told(r), LEG(start, t, t), patience)
    lasting = lasts("until the first deal", (), _opens(steps), start, within, using)
    goal = implies(every(WIDE, start < t, within), leg(start, t))
    return lemma("the first leg", (t,), goal, orders(), lasting(t))


def opening(steps: Steps, gathered: Stage, patience: Using = ()) -> tuple[Fact, Fact]:
    """All is safe up to the first deal, for r, q, k and t. And many robots are mustered for it.

    `patience` shows that r waits in round t + 1 if that comes before the first wave.
    """
    start, deal, many = gathering_end(steps), first_deal(steps), are_many(steps)
    lasting, told = _first_leg(steps, gathered, patience), _first_order(steps, gathered)
    safe = lemma(
        "all is safe up to the first deal",
        (r, q, k, t),
        implies(every(WIDE, t >= start, implies(many, t < deal)), safety(steps)[0]),
        [lasting(t + 1), told(r), leg_is_safe(steps)(r, q, k, start, t)],
        [whereabouts(steps)(r, start, t + 1), [GROWS(WAVE, 0, wave) for wave in (k, 2 * LOG)]],
        [UNITS(WAVE), SIZES(), SHAPE()],
    )
    arrived = [lasting(deal), told(r), whereabouts(steps)(r, start, deal), SHAPE()]
    measured = musters(steps, (), every(many, ~SQUARE), start, deal, arrived)
    at_once = (
        _at_rest(steps, gathered)(r, q),
        _gathered(steps, gathered)(r, r),
        _origin(steps, gathered)(r),
    )
    on_square = establish(
        "a square needs no measuring",
        (),
        every(many, SQUARE),
        MUSTERED,
        (deal,),
        {"the boundary is free": at_once[0], "all know the base": at_once[1:]},
    )
    fresh = establish(
        "the first deal finds all new", (), many, FRESH, (deal,), {}, arrived, at_once[1:]
    )
    enough, counts = TRUE, []
    if steps.algorithm == UNORIENTED:
        kept = subset(
            "all who gathered are dealt",
            (),
            many,
            r,
            crowd(start),
            crowd(deal),
            [arrived, NO_CRASHES(r), measuring(steps)(r, start, deal), MEASURES(r, start, deal)],
        )
        enough, counts = (
            crowd(deal).size > PERIMETER,
            [kept(ID_LIMIT), _origin(steps, gathered)(ID_LIMIT)],
        )
    goal = implies(many, MUSTERED.holds(deal), FRESH.holds(deal), enough)
    return safe, lemma(
        "many robots muster for the first deal", (), goal, measured(), on_square(), fresh(), counts
    )
