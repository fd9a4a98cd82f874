"""Stage 1 keeps its invariant, and ends with every robot on a corner or settled alone."""

from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.unoriented.corners import Crossing, Retracer, Surveying, ToCorner, Waiting
from reference.unoriented.survey import Scout
from smt_models.proofs.motion import MOVE, PLACED, SIZES, port_of
from smt_models.proofs.probing import contract
from smt_models.proofs.probing.closures import PROBE_BITS
from smt_models.proofs.probing.contract import how_it_begins, mates_join, off_ladder, probing
from smt_models.proofs.probing.search import CONTINUES, GOES_ON, ends
from smt_models.proofs.probing.teams import AS_ONE, ENDING, IN_CODE, MATES
from smt_models.proofs.stages import AT_REST, Stage
from smt_models.proofs.survey.looking import FIRST_SIDE, LOOKING, NODES_SO_FAR
from smt_models.proofs.walking import HOPPING, WALK_ANY_WAY, WALK_ON, keeps_walking
from smt_models.tactics import script
from smt_models.tactics.arithmetic import LOG_GROWS, LOG_RANGE, log_of_multiple, logs, multiples
from smt_models.tactics.instances import after, at, before, both, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, given, in_case, in_role, proves, shows
from smt_models.tactics.sets import members
from smt_models.tactics.states import me
from smt_models.tactics.steps import Steps
from smt_models.trusted import run
from smt_models.trusted.bits import TUPLE_BITS_DEFINED
from smt_models.trusted.run import ALL_ROBOTS, LOG, LONG, MOVES, NODES, ROOM, START, p, q, r, t
from smt_models.trusted.terms import TRUE, Term, every, implies, some
from smt_models.trusted.theorems import deadlines
from smt_models.trusted.values import EMPTY

from . import invariant
from .invariant import BEGAN, CREW, EACH, LEADS_BACK, OWN_TRAIL, PAIR, TEAMED, TRAIL_BITS, stage_one

_later, _first = put(CREW, t=t + 1), put(CREW, t=me.started)
with Lemma("a crew only shrinks, so fewer of its probes can fail") as _THINS:
    given(t >= 0)
    shows(_later.size <= NODES, _later.size <= CREW.size)
    shows(implies(me.started <= t, _later.size <= _first.size))
    by(fewer([_later], [CREW]), fewer([_later], [_first], when=me.started <= t))
    by(fewer([_later], [ALL_ROBOTS]), ROOM)
_timing = _THINS, [logs(_later.size - 1, size - 1) for size in (CREW.size, _first.size, NODES)]


def _during(steps: Steps) -> Term:
    return every(off_ladder(steps), t >= 0, t < deadlines(steps.algorithm)[0])


def _known(steps: Steps) -> Using:
    return [stage_one(steps)[EACH], MOVE, PLACED(t=0), port_of(1, BEGAN), START]


@proves("a robot's mates are its crew; without crashes they are all of it, at least")
def _company(steps: Steps) -> None:
    given(_during(steps), stage_one(steps).holds(t), me.acts)
    given(some(every(TEAMED, ~CONTINUES), t == 0))
    pair = at(stage_one(steps)[PAIR], AS_ONE, invariant.SAME_TRAIL(**OWN_TRAIL), q=p)
    each = of([r, p], _known(steps), probing(steps)), pair
    if steps.faulty:
        shows(_later.size == MATES.size)
        by(script.same(_later, MATES, each))
    else:
        shows(put(CREW.size, t=1) <= MATES.size, implies(t == 0, MATES.size <= _later.size))
        by(fewer([put(CREW, t=1)], [MATES], each, run.NO_CRASHES(p)))
        by(fewer([MATES], [_later], when=t == 0))


def _waiting(steps: Steps) -> Using:
    """No tour begins, and no seeker comes by."""
    seeker = steps.asked("anyone", "is_touring").first
    return [of(seeker, _known(steps)), multiples(18 * LONG, 4 * LOG + 1), SIZES]


@proves("a robot stays on its way")
def _stays_on_way(steps: Steps) -> None:
    kept, trails = stage_one(steps), at(LEADS_BACK, **OWN_TRAIL)
    given(_during(steps), kept.holds(t))
    shows(kept.clause(EACH, t + 1), implies(me.acts, ~me.faults))
    by(_known(steps))
    crossing: list[Using] = [IN_CODE, _company(steps), members(MATES, r), at(kept[PAIR], q=r)]
    crossing += [trails, after(trails), _timing] if steps.faulty else []
    walking = WALK_ON(k=me.entry), HOPPING
    in_role(steps(None), crossing, WALK_ANY_WAY)
    in_role(steps(Crossing), crossing, walking)
    in_role(steps(Retracer), trails)
    in_role(steps(Walker, ToCorner), walking, keeps_walking(steps))
    in_role(steps(Scout), LOOKING, WALK_ANY_WAY)
    in_role(steps(Walker, Surveying), LOOKING)
    in_role(steps(Waiting), _waiting(steps))
    in_case("within a probe", CONTINUES, probing(steps), GOES_ON)
    ending = probing(steps), contract.result(steps)
    for role in (Explorer, Anchor):
        in_role(steps(role, Crossing), crossing, ending, when=ends(me))


@proves("a crew stays together")
def _stays_together(steps: Steps) -> None:
    kept = stage_one(steps)
    given(_during(steps), kept.holds(t))
    shows(kept.clause(PAIR, t + 1))
    by(both(_known(steps), kept[PAIR]), _stays_on_way(steps))
    splitting: list[Using] = [both(IN_CODE, MOVES), how_it_begins(steps), mates_join(steps)]
    splitting += [members(MATES, r, q), _company(steps)]
    teamed = both(probing(steps), GOES_ON), AS_ONE
    for role in (None, Crossing):
        in_role(steps(role), of(q, steps(role)), splitting)
    in_case("within a probe", CONTINUES, teamed)
    in_case("after a probe", ENDING, teamed, splitting, both(contract.after_probe(steps)))
    in_role(steps(Retracer))
    in_role(steps(Walker, ToCorner))
    in_role(steps(Scout))
    in_role(steps(Walker, Surveying))
    in_role(steps(Waiting))


def corners_stage(steps: Steps) -> Stage:
    kept, wide, deadline = stage_one(steps), off_ladder(steps), deadlines(steps.algorithm)[0]
    with Lemma("Stage 1 begins and goes on") as step:
        given(wide, t >= 0, t <= deadline, implies(t > 0, kept.holds(t - 1)))
        script.establishes(kept, t)
        script.clause(EACH, START, before(_stays_on_way(steps)))
        script.clause(PAIR, START, before(_stays_together(steps)))
    with Lemma("Stage 1 keeps its invariant", induction=t) as holds:
        shows(implies(every(wide, t >= 0, t <= deadline), kept.holds(t)))
        by(step)
    state: list[Using] = [holds, _known(steps), of(q, kept[EACH]), kept[PAIR], probing(steps)]
    state += [LOOKING, HOPPING, SIZES, LOG_RANGE(CREW.size - 1), LOG_RANGE(_first.size - 1)]
    sizes = TRAIL_BITS(**OWN_TRAIL), TUPLE_BITS_DEFINED(EMPTY), PROBE_BITS, LOG_RANGE(NODES - 1)
    started = log_of_multiple(8)(me.started, NODES - 1)
    counts = [LOG_GROWS(count, LONG) for count in (NODES_SO_FAR, FIRST_SIDE)]
    stage = Stage("in Stage 1", steps, _during(steps))
    stage.meets("legal-moves", holds, _stays_on_way(steps))
    stage.meets("dispersion", after(state))
    stage.meets("memory-bound", after(state, sizes, counts, started))
    for name in ("boundary-walk", "reach-corner", "singletons"):
        stage.meets(name, state, window=TRUE)
    with Lemma("Stage 1 ends at rest") as stage.rests:
        shows(implies(wide, put(AT_REST, t=deadline)))
        by(at(state, t=deadline))
    return stage
