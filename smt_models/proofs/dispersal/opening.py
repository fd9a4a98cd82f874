"""Up to the first deal: a few robots fill the boundary at once, and many find the base."""

from reference.unoriented.corners import Waiting
from reference.variants import UNORIENTED
from smt_models.proofs.motion import MOVE, PLACED, SIZES, port_of, settled_forget
from smt_models.proofs.stages import AT_REST, Stage
from smt_models.proofs.walking import WIDE
from smt_models.tactics.arithmetic import multiples
from smt_models.tactics.instances import after, at, both, invariant, of, on
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import boxed, put
from smt_models.tactics.script import Lemma, by, clause, establishes, fewer, given, same, shows
from smt_models.tactics.sets import includes, members, nth, rises, sized
from smt_models.tactics.steps import Steps
from smt_models.trusted.run import LOG, LONG, NO_CRASHES, acts, k, p, q, r, s, t, together
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER, SQUARE, WAVE, deadlines

from . import frame, legs
from .boundary import FRESH_BASE, measuring
from .dealing import IDLE, MUSTERED, in_loop, musters
from .frame import BASE, BEGUN_SOONER, COLUMNS, CROWD, SHAPE, SITE, TIMETABLE, begin, gathering_end
from .legs import AGREE, AT_FAR_END, FREE, OBEY, ORDERS, TO_MEASURE, lasts, obeys, then
from .safety import is_safe, leg_is_safe, whereabouts
from .vacancies import THE_REST_FIT

_is_fresh = some(then.plays(Waiting), then.memory == boxed(FRESH_BASE))
FRESH = invariant("nobody has been sent", (s,), {"all are new": implies(then.acts, _is_fresh)})
_company, _chief = put(IDLE, t=s), CROWD.first
_many = put(_company.size, r=_chief) > PERIMETER
"""More robots have gathered than the boundary holds."""


def first_deal(steps: Steps) -> Term:
    return gathering_end(steps) + choice(SQUARE, 0, 3 * LONG if steps.faulty else 3 * COLUMNS + 4)


def opening(steps: Steps, gathered: Stage, *patience: Using) -> Using:
    """All is safe up to the first deal, and then many robots are `MUSTERED` and `FRESH`.

    `patience` shows that r waits in round t + 1 if that comes before the first wave.
    """
    start, deal = gathering_end(steps), first_deal(steps)
    begins = every(WIDE, s == start)
    opens = every(begins, ~every(_many, SQUARE))  # With a leg of filling, or of measuring.

    with Lemma("Stage 3 begins at rest") as rests:
        given(begins)
        shows(put(AT_REST, t=s), s >= 0, implies(then.resident, then.plays(None)))
        by(gathered.rests, TIMETABLE, settled_forget(steps)(t=s))

    (one, has_one), (other, has_other) = (nth(_company, rank) for rank in (0, 1))
    with Lemma("a corner with two robots has them all") as crowded:
        given(begins, then.acts, _company.size >= 2)
        shows(_company.has(p) == acts(p, s))
        by(has_one, has_other, of([one, other, p], rests(q=r)))
        by(at(gathered.facts["one-corner"], r=one, q=other, t=s))

    with Lemma("a robot is alone on its corner, or with all others") as gathering:
        given(begins, then.acts)
        shows(then.plays(Waiting), then.degree == 2, (_company.size > PERIMETER) == _many)
        with_all = _company.size == CROWD.size, _company.below(r) == CROWD.below(r)
        shows(implies(_company.size >= 2, implies(acts(q, s), together(r, q, s)), *with_all))
        by(rests(q=r), includes(CROWD, r), same(_company, CROWD, crowded, when=_company.size >= 2))
        by(crowded(p=q), crowded(r=_chief, p=r))

    # The rule for a waiting robot, which finds nobody that knows a base.
    asked = [steps.asked("least_id", "knows_base")]
    using: list[Using] = [steps(Waiting), MOVE]
    if not steps.faulty:
        asked.append(in_loop(steps, 1, "anyone", "reports"))
        asked.append(steps.asked("_count_then_fill", "anyone", "lambda"))
        using.append(includes(steps.asked("which"), 1))
    nobody = of([group.first for group in asked], rests(q=r))
    rule = at(using, nobody, t=s), gathering(q=r), members(_company, r), TIMETABLE

    someone = put(_company.first, r=_chief)
    with Lemma("the coordinates are read off at the gathering") as begun:
        shows(implies(every(begins, _many), s == begin(), acts(_chief, s), CROWD.size > PERIMETER))
        by(of(_chief, sized(_company), gathering(q=r)), rests(r=someone), includes(CROWD, someone))
        by(THE_REST_FIT, SHAPE, begin, TIMETABLE)
        if steps.faulty:
            by(frame.not_yet(steps)(r=BEGUN_SOONER.first, t=deadlines(UNORIENTED)[1] + 1))
        else:
            by(of(_chief, rule), includes(BEGUN_SOONER, _chief))

    with Lemma("many robots gather on the base, or one side away") as placed:
        given(begins, _many)
        shows(CROWD.size > PERIMETER)
        at_base = every(then.is_on(BASE), frame.BASE_PORT == 1)
        shows(implies(then.acts, choice(SQUARE, at_base, AT_FAR_END)))
        by(begun, gathering(r=_chief, q=r), frame.ORIGIN, on(then.node, SITE), port_of(1, then))
        by(PLACED(t=s))

    with Lemma("a few robots fill the boundary, and many measure") as told:
        given(opens, then.acts)
        shows(obeys(then), choice(_many, TO_MEASURE, legs.TAKES_BOUNDARY))
        shows(implies(then.next.halted, _company.below(r) == 0, then.next.plays(None)))
        shows(implies(~then.next.halted, _company.size >= 2))
        by(rule, placed, obeys)

    with Lemma("all obey the first orders") as orders:
        given(opens)
        establishes(ORDERS, s)
        clause(FREE, rests)
        clause(OBEY, told)
        clause(AGREE, both(told, gathering, rises(_company, r, q)))

    where = whereabouts(steps), told, SHAPE
    lasting = orders, lasts("until the deal", opens, implies(_many, t <= deal), where, patience)
    with Lemma("all is safe up to the first deal") as safe:
        shows(implies(every(begins, t >= s, implies(_many, t < deal)), is_safe(steps)))
        by(after(lasting, where), leg_is_safe(steps), multiples(WAVE, k, 2 * LOG), SIZES)

    dealing, at_once = every(begins, _many, t == deal), [gathering(q=r), placed]
    with Lemma("a square needs no measuring") as on_square:
        given(dealing, SQUARE)
        establishes(MUSTERED, t)
        by(rests, at_once)
    with Lemma("the first deal finds all new") as fresh:
        given(dealing)
        establishes(FRESH, t)
        by(lasting, where, at_once)
    with Lemma("many robots muster for the first deal") as ready:
        given(dealing)
        shows(MUSTERED.holds(t), FRESH.holds(t))
        by(musters(steps, every(dealing, ~SQUARE), lasting, where), on_square, fresh)
        if not steps.faulty:
            shows(put(CROWD.size, s=t) > PERIMETER)
            kept = lasting, of(p, where, NO_CRASHES, measuring(steps))
            by(fewer([CROWD], [put(CROWD, s=t)], kept), placed)
    return at(safe, ready(t=deal), s=start)
