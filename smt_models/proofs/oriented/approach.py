"""Every live robot is sound until the gathering ends, and with both sides odd all keep together."""

from reference.oriented import approach
from reference.oriented.algorithm import Centred, Settler, Spiller
from reference.oriented.approach import Cornered, Crosser, Groper, Keeper, Scout, Skirter, Surveyor
from reference.parts.ladder import Rambler
from reference.parts.team import Explorer
from reference.variants import ORIENTED, REPAIRED
from smt_models.proofs.ladder.perimeter import STAYS_FRESH
from smt_models.proofs.motion import MOVE, PLACED, SIZES, port_of
from smt_models.tactics.instances import after, before, both, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import boxed, make, put
from smt_models.tactics.script import Lemma, by, given, hypothesis, in_case, otherwise, shows
from smt_models.tactics.states import Role, State, me, name_of, you
from smt_models.tactics.steps import Steps
from smt_models.trusted.run import MOVES, SHORT, START, q, r, t
from smt_models.trusted.terms import choice, every, implies, some
from smt_models.trusted.theorems import ODD, held_bits, most_bits
from smt_models.trusted.values import NONE

from . import roles
from .compass import CORNER_PORTS, HAS_SENSE, PARITY, TURNS
from .roles import CENTRE, CENTRE_OF, EARLY, GATHERED, HOPS_LEFT, ITS_WAY, SIDES, SOUND, WIDE

STEPS = Steps(ORIENTED, REPAIRED)
APPLICANTS, KEEPERS = STEPS.asked("rank", "applies"), STEPS.asked("count", "is_keeper")
_turn, _stops = me.part(Settler, "turn"), HOPS_LEFT == 0
_centred = choice(CENTRE_OF == NONE, NONE, boxed(make(Centred, SIDES)))

with Lemma("a settler comes a hop nearer to its target, or is there and stops") as SETTLER_WALKS:
    given(WIDE, me.acts, roles.on_its_way(me), some(CENTRE_OF == NONE, boxed(SIDES) == CENTRE_OF))
    shows(me.lawful, HOPS_LEFT >= 0, me.next.entry != 0)
    shows(me.next.halted == every(_stops, CENTRE_OF == NONE))
    shows(implies(_stops, me.next.is_on(roles.TARGET), me.next.memory == _centred))
    shows(implies(~_stops, roles.on_its_way(me.next), me.next.plays(Settler)))
    shows(implies(~_stops, *(put(kept, t=t + 1) == kept for kept in (*roles.TARGET, CENTRE_OF))))
    shows(implies(~_stops, put(HOPS_LEFT, t=t + 1) == HOPS_LEFT - 1))
    by(STEPS(Settler), MOVE, ITS_WAY, after(ITS_WAY))
    by(TURNS(k=_turn), TURNS(k=choice(me.degree == 4, 2, 0 - _turn)))


def turning(role: type) -> Using:
    """Where r goes by the turn that it remembers, or from a corner."""
    return [TURNS(k=me.part(role, "turn")), CORNER_PORTS]


_leader, _applicant = State(KEEPERS.first, t), State(APPLICANTS.first, t)
# What each role can become, and what shows it.
_TABLE: dict[Role, tuple[list[Role], Using]] = {
    None: ([Crosser, Groper, Scout], port_of(1)),
    Crosser: ([Crosser, Skirter], [TURNS(k=turn) for turn in (1, -1, 2)]),
    Groper: ([Groper, approach.Strayer, Scout], turning(Groper)),
    approach.Strayer: ([Skirter], TURNS(k=0 - me.part(approach.Strayer, "turn"))),
    Skirter: ([Skirter, Surveyor, Cornered, Keeper], turning(Skirter)),
    Scout: ([Scout, approach.Homer], TURNS(k=1)),
    approach.Homer: ([Surveyor, Cornered], CORNER_PORTS),
    Surveyor: ([Surveyor, Cornered, Keeper], [TURNS(k=1), CORNER_PORTS]),
    Cornered: ([Cornered, Settler, Spiller, Keeper], [CORNER_PORTS, PARITY, after(ITS_WAY)]),
    Settler: ([Settler, Centred], SETTLER_WALKS),
    Centred: ([Centred, Crosser], PARITY),
    Spiller: ([Spiller, Keeper], turning(Spiller)),
    Keeper: ([Keeper], of(KEEPERS.first, SOUND.opened(Keeper))),
}

with Lemma("a robot stays sound") as _ONE_ROUND:
    given(WIDE, me.acts, t < GATHERED, SOUND.holds())
    given(implies(KEEPERS.anyone, SOUND.holds(Keeper, state=_leader)))
    given(implies(APPLICANTS.anyone, _applicant.entry != 0))
    shows(me.lawful, SOUND.holds(state=me.next))
    for _role, (_becomes, _using) in _TABLE.items():
        _rule = () if _role is Settler else (STEPS(_role), MOVE, HAS_SENSE)
        _opened = SOUND.opened(_role), after(SOUND.opened(*_becomes))
        in_case(name_of(_role), SOUND.holds(_role), _rule, _opened, _using)

_asked = r, KEEPERS.first, APPLICANTS.first
with Lemma("live robots are sound, and have been lawful", induction=t) as _ALWAYS:
    given(WIDE, me.live, t >= 0, t <= GATHERED)
    shows(SOUND.holds(), implies(t > 0, me.last.lawful))
    by(START, SOUND.opened(None), before(_ONE_ROUND, of(_asked, SOUND.sorts)))
    by(hypothesis(r=put(robot, t=t - 1), t=t - 1) for robot in _asked)


def sound_as(*kinds: Role) -> Using:
    """Robot r is sound, and this is what it means if it plays one of these roles."""
    return [_ALWAYS, SOUND.sorts, SOUND.opened(*kinds) if kinds else []]


with Lemma("all reach the centre in time") as CENTRED:
    given(WIDE, ODD, me.live, t == CENTRE)
    shows(roles.is_centre(me.node), me.plays(Centred))
    by(sound_as(*SOUND.roles), PLACED)

with Lemma("like robots move alike") as _MOVE_ALIKE:
    given(WIDE, ODD, me.next.live, you.next.live, t < GATHERED)
    given(choice(t == CENTRE, me.plays(Centred), every(t > CENTRE, me.same_as(you))))
    shows(me.next.same_as(you.next))
    by(sound_as(), both(MOVES))
    for _role in (Centred, Crosser, Skirter, Surveyor, Keeper):
        SOUND.case(STEPS, _role, of(q, STEPS(_role)))
    SOUND.case(STEPS, Centred, both(CENTRED, sound_as(Centred)))
    SOUND.case(STEPS, Keeper, of(KEEPERS.first, sound_as(Keeper)))
    otherwise(SOUND.opened())

with Lemma("from the centre on, all are in the same state", induction=t) as IN_STEP:
    given(WIDE, ODD, me.live, you.live, t > CENTRE, t <= GATHERED)
    shows(me.same_as(you))
    by(before(_MOVE_ALIKE, CENTRED))

# On a grid two wide a robot gropes to a corner, finds no interior, and takes the ladder.
_climbing = approach.Narrow, Rambler, Explorer
_frugal = held_bits(ORIENTED, me.next.memory) <= most_bits(ORIENTED)
with Lemma("a robot makes for the ladder in time, and remembers little") as _NARROW_ROUND:
    given(SHORT == 2, me.acts, EARLY.holds())
    shows(put(STAYS_FRESH, lead=roles.LEAD), _frugal)
    shows(some(EARLY.holds(state=me.next), me.next.plays(approach.Narrow)))
    by(EARLY.sorts)
    for _role in EARLY.roles:
        EARLY.case(STEPS, _role, after(EARLY.opened()), SIZES, TURNS(k=me.part(Groper, "turn")))

with Lemma("a robot is early or on the ladder", induction=t) as _EARLY_OR_CLIMBING:
    given(SHORT == 2, t >= 0, me.live)
    shows(some(EARLY.holds(), me.halted, me.plays_any(*_climbing)))
    by(START, EARLY.opened(None), before(_NARROW_ROUND, MOVES, map(STEPS, _climbing)))

COMES_TO_LADDER = _EARLY_OR_CLIMBING, _NARROW_ROUND, STEPS(approach.Narrow)
