"""Each algorithm's rule plays probes as this package supposes, and what stages may then use."""

from reference.parts.ladder import Rambler
from reference.parts.team import Anchor, Explorer, one_robot, smaller_half
from reference.parts.walker import Walker
from reference.unoriented.column import InColumn
from reference.unoriented.corners import Crossing, Retracer
from reference.unoriented.survey import Scout, TwoWide
from reference.variants import ORIENTED
from smt_models.proofs.motion import FROZEN, MOVE, all_along, settled_forget
from smt_models.proofs.stages import Stage
from smt_models.proofs.survey.looking import LOOKING
from smt_models.tactics import script
from smt_models.tactics.instances import after, at, before, both, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, clause, given, in_role, proves, ranked, shows
from smt_models.tactics.sets import includes, members, sized
from smt_models.tactics.states import State, me, you
from smt_models.tactics.steps import Steps, code
from smt_models.trusted.counting import bit_length
from smt_models.trusted.run import KNOWS_SIZE, LOG, MOVES, NO_CRASHES, START, p, q, r, robots, t
from smt_models.trusted.terms import FALSE, Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import probes_as, two_wide
from smt_models.trusted.values import is_a, part

from . import teams
from .closures import LABELS
from .search import AT_HOME, BEGINS, CONTINUES, GOES_ON, OBEYS, PROBING, ends, marked
from .teams import AS_ONE, ENDING, FAILS, FIRST_SIZE, IN_CODE, INFERS, IS_INSIDE, MATES, ahead

_BEGINNERS = [(Walker, InColumn), *((x, None) for x in (Crossing, InColumn, Explorer, Anchor))]
"""The roles from which a robot can begin a probe, unless it is on the ladder."""
_new_label = State(me.next.label, t)


def off_ladder(steps: Steps) -> Term:
    return FALSE if steps.algorithm == ORIENTED else ~two_wide(steps.algorithm)


def _staying(steps: Steps) -> Term:
    """How many of the mates become anchors."""
    return MATES.size - code.term(smaller_half if steps.faulty else one_robot, MATES.size)


@proves("the ladder has no anchors", induction=t)
def ladder_roles(steps: Steps) -> None:
    given(t >= 0, ~off_ladder(steps))
    scouts = every(steps.by_role, ~KNOWS_SIZE, me.plays_any(Scout, TwoWide))
    climbs = some(me.plays_any(None, Rambler, Explorer), scouts)
    shows(~me.plays(Anchor), steps.algorithm == ORIENTED or climbs)
    by(START, before(MOVE, steps.narrow, LOOKING if steps.by_role else []))


@proves("a team probes for one of two errands", induction=t)
def _errands(steps: Steps) -> None:
    given(t >= 0, off_ladder(steps), me.in_probe)
    errands = (Crossing, InColumn) if steps.has_anchors else ()
    shows(some(*(is_a(me.team("errand"), errand) for errand in errands)))
    by(all_along(steps))


def _asked(steps: Steps, *path: str) -> Using:
    return [[sized(group), includes(group, q)] for group in steps.questions(*path)]


@proves("the rule probes as it should")
def _obeys(steps: Steps) -> None:
    script.establishes(OBEYS)
    by(MOVE, ends, [] if steps.has_anchors else _errands(steps))
    clause("explorers search", steps(Explorer), marked)
    clause("anchors wait", steps(Anchor), ladder_roles(steps))
    clause("probes begin at home", steps.whole, ladder_roles(steps), _errands(steps))
    clause("probes begin at home", at(_asked(steps, "least_id"), q=r))
    clause("the settled stay", steps.whole, after(settled_forget(steps)))


@proves("a robot in the interior that remembers anything has moved", induction=t)
def _has_moved(steps: Steps) -> None:
    shows(implies(every(t >= 0, off_ladder(steps), me.entry == 0, me.degree == 4), me.plays(None)))
    by(START, before(MOVE, steps(None)))


@proves("only some roles begin a probe")
def _beginners(steps: Steps) -> None:
    given(off_ladder(steps), me.acts, me.next.in_probe)
    shows(some(*(me.plays(*role) for role in _BEGINNERS)))
    by(steps.whole)


@proves("teams probe on interior nodes that they came to by a port", induction=t)
def _inside(steps: Steps) -> None:
    with Lemma("a probe begins inside") as begins:
        given(off_ladder(steps), me.acts, me.next.in_probe, ~CONTINUES)
        given(implies(me.in_probe, IS_INSIDE, me.is_on(me.home)))
        shows(put(IS_INSIDE, t=t + 1))
        by(_obeys(steps), AT_HOME, MOVE, _has_moved(steps), _beginners(steps))
        for role in _BEGINNERS:
            in_role(steps(*role))
    given(t >= 0, off_ladder(steps), me.live, me.in_probe)
    shows(IS_INSIDE, *_errands(steps).conclusions)
    by(_obeys(steps), _errands(steps), START, before(begins, MOVES, PROBING, GOES_ON))


def _newly(steps: Steps) -> None:
    """Opens a lemma about a robot that begins a probe off the ladder."""
    given(off_ladder(steps), BEGINS)
    by(_obeys(steps), PROBING, GOES_ON, MOVE, _inside(steps), _beginners(steps))


@proves("mates split in two for a probe, or one robot uses a resident")
def how_it_begins(steps: Steps) -> None:
    _newly(steps)
    anchors = me.next.plays(Anchor) == (MATES.below(r) < _staying(steps))
    hosted = me.next.explores, every(_new_label.next.live, _new_label.halted)
    shows(MATES.has(r), implies(MATES.size >= 2, me.next.label == MATES.first, anchors))
    shows(implies(MATES.size < 2, *hosted, is_a(me.next.team("errand"), InColumn)))
    by(IN_CODE, members(MATES, r), AT_HOME)
    for role in _BEGINNERS:
        in_role(steps(*role))


@proves("mates begin a probe together")
def mates_join(steps: Steps) -> None:
    _newly(steps)
    shows(implies(MATES.has(q), you.acts, you.next.is_in(me.next.team())))
    by(both(IN_CODE), AS_ONE, PROBING(r=q), teams.SAME_MATES)
    for role in _BEGINNERS:
        teamed = role[0] in (Explorer, Anchor)
        in_role(steps(*role), of(q, [steps(Explorer), steps(Anchor)] if teamed else steps(*role)))


@proves("a resident marks each probe of the ladder")
def _ladder_label(steps: Steps) -> None:
    given(~off_ladder(steps), BEGINS)
    shows(_new_label.next.resident)
    by(_obeys(steps), PROBING, ladder_roles(steps))
    by(at(of([r, _new_label.robot], steps.narrow, MOVE, _asked(steps, "_move_on")), q=r))


@proves("no label settles during its probe")
def _labels(steps: Steps) -> None:
    script.establishes(LABELS)
    by(_obeys(steps), PROBING, at(_ladder_label(steps), t=me.started - 1))
    by(MOVES(me.label, me.started - 1))
    if not steps.has_anchors:
        by(_errands(steps))
    else:
        by(at(how_it_begins(steps), mates_join(steps), sized(MATES), q=me.label, t=me.started - 1))
        by(teams.NOBODY_LEAVES(q=me.label), PROBING(r=me.label))


def sound(steps: Steps) -> Using:
    """`SOUND` holds, so the lemmas of this package apply."""
    return [_obeys(steps), _labels(steps)]


def probing(steps: Steps) -> Using:
    """That, and all that is known of a robot in a probe."""
    return [sound(steps), PROBING, _inside(steps) if steps.has_anchors else []]


_HALVES = {
    role: robots(every(you.next.live, probes_as(role, you.next.memory, me.next.team())))
    for role in (Anchor, Explorer)
}
"""Those that play each role in the probe that r begins in round t + 1."""


@proves("the lowest mates are the anchors, and the others explore")
def _halves(steps: Steps) -> None:
    given(off_ladder(steps), BEGINS, MATES.size >= 2)
    anchors, explorers, staying = *_HALVES.values(), _staying(steps)
    shows(anchors.size == staying, explorers.size == MATES.size - staying)
    each = [
        of([r, p], how_it_begins(steps), sized(MATES)),
        at(mates_join(steps), teams.SAME_MATES, q=p),
        [at(probing(steps), r=p, t=t + 1), of(me.next.label, probing(steps))],
    ]
    by(ranked(anchors, MATES, 0, staying, each))
    by(ranked(explorers, MATES, staying, MATES.size, each))


@proves("a probe gives the port straight ahead, unless crashes have halved its team")
def result(steps: Steps) -> None:
    """Or a lone robot's resident has crashed. Use this with `IN_CODE` and the role's rule."""
    given(off_ladder(steps), me.acts, ENDING)
    blame = choice(FIRST_SIZE >= 2, 2 * MATES.size <= FIRST_SIZE + 1, ~State(me.label, t + 1).live)
    shows(choice(FAILS, blame, teams.IS_STRAIGHT) if steps.faulty else teams.IS_STRAIGHT)
    by(of([r, me.label], probing(steps)), INFERS(q=r), FROZEN(r=me.label, s=me.started - 1))
    by(at(how_it_begins(steps), _halves(steps), t=me.started - 1))
    for role, later in _HALVES.items():
        half = put(later, t=me.started - 1)
        if steps.faulty:
            spared = of([r, p], probing(steps)), INFERS(q=p)
            by(script.fewer([MATES], [half], spared, when=every(FAILS, me.plays(role))))
        else:
            by(sized(half), at(teams.NOBODY_LEAVES, INFERS, q=half.first))
            by(of([half.first, me.label], NO_CRASHES))


@proves("a team takes the port that its probe gives, or else probes again if it can")
def after_probe(steps: Steps) -> None:
    errand, halts = me.team("errand"), me.next.halted
    goes = every(me.next.memory == errand, me.port == part(ahead(me), int), me.has_port(me.port))
    gives_up = some(halts, every(is_a(errand, Crossing), me.next.plays(Retracer)))
    given(off_ladder(steps), me.acts, ENDING)
    shows(implies(~FAILS, choice(halts, is_a(errand, InColumn), goes)))
    shows(implies(every(FAILS, ~BEGINS), MATES.size == 1, gives_up))
    by(probing(steps), result(steps), IN_CODE, members(MATES, r))
    for role in (Explorer, Anchor):
        in_role(steps(role))


def spare_time(steps: Steps, size: Term) -> Operand:
    """The most rounds lost to failed probes by a crew of this size, since each has halved it."""
    return 80 * (LOG - bit_length(size - 1)) if steps.faulty else 0


def probe_stage(steps: Steps) -> Stage:
    stage, wide = Stage("of probes", steps), off_ladder(steps)
    stage.meets("probe-cost", after(probing(steps)))
    if steps.has_anchors:
        ending = probing(steps), GOES_ON, MOVE, steps.whole, IN_CODE
        stage.meets("port-inference", ending, result(steps), window=wide)
        others = both(INFERS), INFERS(q=p), AS_ONE, of(q, probing(steps))
        stage.meets("probe-succeeds", ending, others, window=wide)
    if steps.faulty:
        begun = how_it_begins(steps), _halves(steps), after(ladder_roles(steps))
        stage.meets("probe-halving", begun)
    return stage
