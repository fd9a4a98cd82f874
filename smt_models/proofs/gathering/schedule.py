"""The code plays each epoch of its timetable as `EPOCH` says."""

from functools import cache

from reference.parts.team import one_robot
from reference.parts.walker import Walker
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Marching, Seeking, Stayer, larger_half
from reference.variants import UNORIENTED_FAULTY
from smt_models.proofs.gathering.epoch import (
    END,
    EPOCH,
    LENGTH,
    MIDDLE,
    SITUATIONS,
    aim,
    asking,
    company,
    guide,
    way_to,
)
from smt_models.proofs.gathering.routes import CORNER, FOLLOWS, GOES_ON, LEAVES, start
from smt_models.proofs.motion import MOVE, SIZES, settled_forget
from smt_models.proofs.walking import keeps_walking
from smt_models.tactics.arithmetic import GROWS, ONE_MORE, QUOTIENT_IS, UNITS
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.sets import includes
from smt_models.tactics.steps import Asking, Steps, plays
from smt_models.trusted.counting import quotient, times
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import LOG, LONG, acts, r, t
from smt_models.trusted.terms import Term, choice, every, implies, term_of, variable
from smt_models.trusted.theorems import deadlines, two_wide

number = variable("number")
"""How many epochs are over."""


def epochs(steps: Steps) -> Term:
    return 4 * LOG + 2 if steps.algorithm == UNORIENTED_FAULTY else term_of(1)


def after(steps: Steps, over: Term) -> Term:
    """The last round of so many epochs."""
    return deadlines(steps.algorithm)[0] + times(LENGTH, over)


def scheduled(steps: Steps) -> Term:
    """Epoch `number` follows round `start`."""
    in_range = every(number >= 0, number < epochs(steps))
    return every(~two_wide(steps.algorithm), in_range, start == after(steps, number))


def sent(steps: Steps, size: Term) -> Term:
    """How many of a crowd seek."""
    seekers = larger_half if steps.algorithm == UNORIENTED_FAULTY else one_robot
    return Asking(r, t).term(seekers, size)


@cache
def _clock(steps: Steps) -> Fact:
    """The products and quotients that the timetable's beats are made of."""
    first, last = deadlines(steps.algorithm)[0], epochs(steps) - 1
    toured, marched = t - first, t - first - 12 * LONG
    beats = (
        (start, quotient(toured, LENGTH)),
        (choice(t < MIDDLE, start - LENGTH, start), quotient(marched, LENGTH)),
    )
    goal = implies(
        every(scheduled(steps), t >= start, t < END),
        every(LOG >= 2, LONG >= 2, start >= first, start <= after(steps, last)),
        *(after(steps, over) == then for then, over in beats),
    )
    return lemma(
        "the beats of an epoch",
        (start, number, t),
        goal,
        [SIZES(), UNITS(LENGTH), ONE_MORE(LENGTH, number - 1)],
        [GROWS(LENGTH, 0, number), GROWS(LENGTH, number, last)],
        QUOTIENT_IS(toured, LENGTH, number),
        [QUOTIENT_IS(marched, LENGTH, over) for over in (number - 1, number)],
    )


def _setting(steps: Steps) -> Using:
    stayers, agreed = (
        steps.asked(r, t, "_send_seekers", "anyone", who) for who in ("is_stayer", "has_agreed")
    )
    node = [MOVE(r, t), CORNER(r, r, t), asking(r, t), includes(stayers, agreed.first)]
    return [_clock(steps)(start, number, t), node]


@cache
def plays_epochs(steps: Steps) -> dict[str, Fact]:
    """Each clause of `EPOCH` but "rests", for `start`, `number` and the clause's variables."""
    variables, setting = (start, number, r, t), _setting(steps)
    goals = {name: implies(scheduled(steps), EPOCH.clause(name, start)) for name in EPOCH.clauses}

    def by_role(name: str, walk: Using, *roles: tuple[type, type | None]) -> Fact:
        cases = {
            role[0].__name__: (plays(r, t, *role), [steps(r, t, *role), setting, walk])
            for role in roles
        }
        return by_cases(f"a robot {name}", variables, goals[name], cases)

    waiting, stayer = (Waiting, None), (Stayer, None)
    follows = [FOLLOWS(r, other, t) for other in (r, guide(r, t))]
    clock, forget = _clock(steps)(start, number, start), settled_forget(steps)(r, t)
    hop = [SIZES(), keeps_walking(steps)(r, t), GOES_ON(r, t)]
    return {
        "fits": lemma("an epoch fits", (start, number), goals["fits"], SIZES(), clock),
        "forgets": lemma("the settled take no part", variables, goals["forgets"], forget),
        "splits": by_role("splits", LEAVES(r, t, 1), waiting),
        "meets": by_role("meets", follows, waiting, stayer, (Walker, Seeking)),
        "waits": by_role("waits", LEAVES(r, t, way_to(aim)[1]), waiting, stayer),
        "marches": by_role("marches", FOLLOWS(r, r, t), (Walker, Marching)),
        "hops": lemma("a robot hops", variables, goals["hops"], hop),
    }


@cache
def lowest_stay(steps: Steps) -> Fact:
    """For `start`, `number`, r and t: who stays when a crowd splits."""
    crowd = company(r, t)
    goal = implies(
        every(scheduled(steps), acts(r, t), SITUATIONS["splits"][0], crowd.size > 1),
        plays(r, t + 1, Stayer) == (crowd.below(r) < crowd.size - sent(steps, crowd.size)),
    )
    using = [steps(r, t, Waiting), _setting(steps)]
    return lemma("the lowest IDs stay", (start, number, r, t), goal, using)
