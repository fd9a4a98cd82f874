"""The probers of one node are one team: they end a trial alike, and leave no resident behind."""

from reference.two_waves.crossing import Prober
from reference.two_waves.roles import Central, Crossing, Resident
from smt_models.proofs.motion import MOVE
from smt_models.tactics import script
from smt_models.tactics.instances import after, at, before, both, invariant, of
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, in_case, in_role, shows
from smt_models.tactics.sets import includes, members, rises
from smt_models.tactics.states import me, you
from smt_models.trusted.run import MOVES, START, q, r, t
from smt_models.trusted.terms import every, implies, some
from smt_models.trusted.two_waves import CENTRE

from .frame import BEGAN, CAST, CROSSES, INSIDE, OUTSIDE_TRIALS, PROBES, RESIDES, STEP, STEPS, WIDE
from .trials import (
    ALWAYS,
    COINCIDE,
    CROSSERS,
    EACH,
    ENDS,
    HOME,
    MATES,
    OTHERS,
    PEEKS_ON,
    PROBERS,
    REUNITES,
    SEES,
    SLOT,
    hops,
    joins,
)

KNOWN = ALWAYS, SLOT[EACH], CAST
"""All that holds of r after round t, whatever the stage."""
_your_home = you.at(BEGAN.time).node

with Lemma("a team ends its trial as one") as AS_ONE:
    given(WIDE, REUNITES, you.acts, you.plays(Prober), BEGAN.is_on(_your_home))
    shows(hops(me) == hops(you), OTHERS.anyone == put(OTHERS.anyone, r=q))
    by(both(KNOWN, hops, SEES, COINCIDE, ENDS))

# Only a lone central robot becomes a resident without looking for a team.
_idle = implies(
    every(t >= CENTRE, me.acts, me.plays(Central), you.live), ~you.plays_any(Prober, Crossing)
)
QUIET = invariant("no team is under way in the epochs", (), {"none is": _idle})
CALM = every(WIDE, t >= 0, some(t <= CENTRE, QUIET.holds()))
"""What the lemmas about teams need of the timetable."""

_resident = every(you.live, you.plays(Resident))
ALONE, TAKEN = "residents are apart", "a team has taken its resident"
RESIDENTS = invariant(
    "residents",
    (t,),
    {
        ALONE: implies(every(me.live, RESIDES, _resident, me.is_on(you.node)), r == q),
        TAKEN: implies(every(me.live, PROBES, _resident), ~you.is_on(HOME)),
    },
)
_beginners, _crowd = STEPS.asked("count", "lambda"), STEPS.asked("count", "_is_in_crowd")
_mustering = every(STEP == 0, CROSSERS.anyone)

with Lemma("how a robot comes to be a resident") as RETIRES:
    given(WIDE, me.acts, me.next.plays(Resident))
    shows(me.next.is_on(me.node), INSIDE)
    shows(
        some(
            every(RESIDES, ~_mustering),
            every(CROSSES, STEP == 0, MATES.size == 1),
            every(REUNITES, me.is_on(HOME), PROBERS.below(r) < 1),
            every(t == 0, _beginners.size == 1),
            every(me.plays(Central), t >= CENTRE, _crowd.size == 1),
        )
    )
    by(KNOWN, MOVE)
    in_case("in a trial", PROBES, ENDS, PEEKS_ON, at(joins, t=BEGAN.time))
    for _role in OUTSIDE_TRIALS:
        in_role(STEPS(_role), members(MATES, r, CROSSERS.first) if _role is Resident else [])

with Lemma("residents stay apart") as _APART:
    given(CALM, put(CALM, t=t + 1), RESIDENTS.holds(t))
    shows(RESIDENTS.clause(ALONE, t + 1))
    by(both(RETIRES, KNOWN, MOVES, RESIDENTS[TAKEN], QUIET["none is"], START), RESIDENTS[ALONE])
    by(both(includes(CROSSERS, q), rises(PROBERS, r, q), rises(PROBERS, 0, r)))
    by(both([members(group, r, q) for group in (MATES, _beginners, _crowd)]))

with Lemma("a team leaves no resident behind") as _TAKES:
    given(CALM, put(CALM, t=t + 1), RESIDENTS.holds(t))
    shows(RESIDENTS.clause(TAKEN, t + 1))
    by(of(q, RETIRES), both(KNOWN, MOVES, QUIET["none is"], START), RESIDENTS[TAKEN])
    by(after(KNOWN), joins, includes(CROSSERS, r), at(QUIET["none is"], r=q, q=CROSSERS.first))

with Lemma("residents begin and stay apart") as _step:
    given(CALM, implies(t > 0, RESIDENTS.holds(t - 1)))
    script.establishes(RESIDENTS, t)
    script.clause(ALONE, START, before(_APART))
    script.clause(TAKEN, START, before(_TAKES))

with Lemma("residents are always apart", induction=t) as ALWAYS_APART:
    shows(implies(CALM, RESIDENTS.holds(t)))
    by(_step)
