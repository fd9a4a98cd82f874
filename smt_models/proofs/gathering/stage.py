"""Epoch follows epoch. One gathers the robots of Algorithm 2, and 4 log n + 2 those of 3."""

from reference.parts.team import one_robot
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Stayer, larger_half
from smt_models.proofs.motion import SIZES
from smt_models.proofs.stages import AT_REST, Stage
from smt_models.proofs.walking import HOPPING
from smt_models.tactics import script
from smt_models.tactics.arithmetic import DIVIDES, ONE_MORE, UNITS, multiples
from smt_models.tactics.instances import after, at, of
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, hypothesis, proves, ranked, shows
from smt_models.tactics.sets import includes, sized
from smt_models.tactics.states import c, me
from smt_models.tactics.steps import Steps, code
from smt_models.trusted.counting import quotient
from smt_models.trusted.run import LOG, NO_CRASHES, p, r, t
from smt_models.trusted.terms import FALSE, TRUE, Term, every, implies, some
from smt_models.trusted.theorems import deadlines, two_wide

from . import epoch
from .epoch import COMPANY, END, EPOCH, IN_EPOCH, LENGTH, RESTED, end_of, epochs, number, scheduled
from .leads import GATHERED, KEEPS_BOTH, SUCCEEDS, half, intact
from .routes import CORNER, ON_ROUTE, start
from .shapes import HALFWAY, MARCHING, ON_MARCH, ON_TOUR, RESTS, SPLITS, TOURING, crowded, group
from .weights import BOUNDED, FALLS, LIGHT, POTENTIAL, on_each

_previous = {"start": start - LENGTH, "number": number - 1}


@proves("epoch follows epoch", induction=number)
def _follow_on(steps: Steps, cornered: Stage) -> None:
    with Lemma("an epoch begins at rest") as rested:
        given(scheduled(steps), implies(number > 0, EPOCH.holds(start - LENGTH)))
        script.establishes(RESTED, start)
        by(cornered.rests, RESTS(start=start - LENGTH, t=start), UNITS(LENGTH))
    shows(implies(scheduled(steps), IN_EPOCH))
    by(rested, epoch.plays_epoch(steps), ONE_MORE(LENGTH, number - 1), hypothesis(**_previous))


@proves("the lowest IDs of a crowd stay, and the others seek")
def _shares(steps: Steps) -> None:
    def staying(size: Term) -> Term:
        return size - code.term(larger_half if steps.faulty else one_robot, size)

    with Lemma("the lowest IDs stay") as lowest:
        given(scheduled(steps), me.acts, epoch.SPLITTING, COMPANY.size > 1)
        shows(me.next.plays(Stayer) == (COMPANY.below(r) < staying(COMPANY.size)))
        by(steps(Waiting), epoch.setting(steps))
    whole, each = group(c), at(lowest, SPLITS, r=p, t=start)
    stay = staying(whole.size)
    given(scheduled(steps), IN_EPOCH, crowded(c))
    shows(half(True).size == stay, half(False).size == whole.size - stay)
    by(ranked(half(True), whole, 0, stay, each), ranked(half(False), whole, stay, whole.size, each))


@proves("with no crash a crowd keeps both its parts")
def _keeps_both(steps: Steps) -> None:
    shows(implies(every(scheduled(steps), IN_EPOCH), KEEPS_BOTH))
    by(_shares(steps))
    for stays in (True, False):
        by(sized(half(stays)), NO_CRASHES(half(stays).first))
        by(includes(half(stays, END), half(stays).first))


@proves("each epoch gathers, or with crashes lowers the weight", induction=number)
def _gathers(steps: Steps, cornered: Stage) -> None:
    lighter = put(POTENTIAL, t=END) < 4 * LOG + 4 - number if steps.faulty else FALSE
    shows(implies(scheduled(steps), some(GATHERED.holds(END), lighter)))
    by(_follow_on(steps, cornered), SUCCEEDS, ONE_MORE(LENGTH, number - 1), hypothesis(**_previous))
    by(on_each(_shares(steps) if steps.faulty else _keeps_both(steps)))
    by([FALLS, BOUNDED(t=start)] if steps.faulty else intact)


def gathering_stage(steps: Steps, cornered: Stage) -> Stage:
    """From rest at the end of Stage 1, to rest on one corner."""
    (first, end, _), last = deadlines(steps.algorithm), epochs(steps) - 1
    wide, each_epoch = ~two_wide(steps.algorithm), _follow_on(steps, cornered)
    over = quotient(t - first, LENGTH)
    stage = Stage("while gathering", steps, every(wide, t >= first, t < end))
    final = SIZES, multiples(LENGTH, last), ONE_MORE(LENGTH, last)
    with Lemma("the gathering ends at rest") as stage.rests:
        shows(implies(wide, put(AT_REST, t=end)))
        by(final, at(each_epoch, RESTS, start=end - LENGTH, number=last, t=end))
    gathered = _gathers(steps, cornered)(start=end - LENGTH, number=last), GATHERED["one crowd"]
    corners = at(of([r, p], stage.rests), q=r), at(of([r, p], CORNER), q=p)
    stage.meets("one-corner", final, gathered, LIGHT, corners, window=TRUE)

    shape = after(TOURING, MARCHING)
    walk = after(ON_ROUTE(**ON_TOUR), ON_ROUTE(**ON_MARCH), HOPPING), HALFWAY, SIZES
    timing = DIVIDES(t - first, LENGTH), multiples(LENGTH, over, epochs(steps))
    rounds = {"legal-moves": shape, "dispersion": after(RESTS), "memory-bound": (shape, walk)}
    for name, using in rounds.items():
        with Lemma(f"{name} in an epoch") as in_one:
            given(wide, IN_EPOCH, start <= t, t < END)
            shows(stage.stated[name])
            by(using)
        stage.meets(name, at(in_one, each_epoch, start=end_of(steps, over), number=over), timing)
    return stage
