"""Stage 4: the one crowd stays together on its way to a corner, which becomes the base."""

from reference.parts.walker import Walker
from reference.two_waves.crossing import Prober
from reference.two_waves.roles import Base, Central, Crossing, Resident
from smt_models.proofs.motion import MOVE, SIZES, port_of
from smt_models.proofs.walking import HOPPING
from smt_models.tactics.instances import Definition, after, at, before, both, of
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, hypothesis, in_case, in_role, shows
from smt_models.tactics.sets import includes, nth, sized
from smt_models.tactics.states import is_at, me, you
from smt_models.trusted.run import MOVES, q, r, t
from smt_models.trusted.terms import choice, every, implies, some
from smt_models.trusted.two_waves import BASE, GATHERING, is_roaming

from .approach import GOES_ON, ON_CORNER, on_way
from .epochs import CLOCK, CROWD
from .frame import CROSSES, IN_TRANSIT, INSIDE, PROBES, RESIDES, STEPS, WIDE
from .gathering import GATHERED, IS_QUIET, ONE_CROWD, PLAYS, RESIDES_ON
from .transit import (
    CARRIES_ON,
    CENTRALS,
    GUIDE,
    GUIDED,
    IN_STEP,
    ON_TIME,
    STANDS,
    as_for,
    follows,
    post_of,
)
from .trials import CROSSERS

_during = every(WIDE, t >= GATHERING, t <= BASE)
with Lemma("all are on their way to the base", induction=t) as TO_BASE:
    shows(implies(_during, on_way(me)))
    by(PLAYS, CLOCK, IS_QUIET, SIZES, on_way, before(GOES_ON, on_way))
    by(hypothesis(r=put(one, t=t - 1), t=t - 1) for one in (r, GUIDE.robot, CENTRALS.first))

ROAMS = is_roaming(r)
_as_team = every(
    as_for(you, IN_TRANSIT), is_at(post_of(me), post_of(you)), you.plays(Prober) == PROBES
)
_as_one = every(
    me.is_on(you.node),
    me.entry == you.entry,
    choice(CROSSES, you.plays(Crossing), me.memory == you.memory),
)
_abreast = Definition(
    "abreast",
    (r, q, t),
    implies(every(ROAMS, as_for(you, ROAMS)), choice(IN_TRANSIT, _as_team, _as_one)),
)
_known = TO_BASE, on_way, SIZES, STANDS, GUIDED

with Lemma("those that leave the centre leave together") as _SET_OUT:
    given(WIDE, t == GATHERING)
    shows(_abreast(r, q, t + 1))
    (_one, _first), (_two, _second) = nth(CROWD, 0), nth(CROWD, 1)
    _others = (
        of([r, CROSSERS.first], PLAYS),
        STEPS(Central),
        STEPS(Resident),
        MOVE,
        after(STANDS, port_of(me.entry)),
        sized(CROWD),
        includes(CROWD, r),
    )
    by(both(_others, _first, _second), CLOCK, SIZES, after(_abreast), ONE_CROWD)
    by(at(GATHERED["one crowd"], r=_one, q=_two, p=put(_one, r=q), o=put(_two, r=q)))

_guides = GUIDE.robot, put(GUIDE.robot, r=q)
_pairs = [(one, other) for one in (r, _guides[0]) for other in (q, _guides[1])]
_pairs += [(other, one) for one, other in _pairs]
with Lemma("the crowd stays together") as _KEEPS_TOGETHER:
    given(_during, t > GATHERING, t < BASE, *(_abreast(*pair, t) for pair in _pairs))
    shows(_abreast(r, q, t + 1))
    by(both(_known, RESIDES_ON, MOVES), after(_abreast))
    by([at(_abreast, r=x, q=y) for x, y in _pairs])
    _teamed = some(follows(me), follows(you))
    in_case(
        "in transit", _teamed, IN_STEP, both(CARRIES_ON, after(STANDS), of(GUIDE.robot, _known))
    )
    for _role in (Crossing, Walker, Base):
        in_role(STEPS(_role), of(q, STEPS(_role)), after(both(STANDS)), when=~_teamed)

with Lemma("the crowd is always together", induction=t) as _TOGETHER:
    shows(implies(every(_during, t > GATHERING), _abreast(r, q, t)))
    by(before(_SET_OUT, _KEEPS_TOGETHER), SIZES)
    by(hypothesis(r=put(x, t=t - 1), q=put(y, t=t - 1), t=t - 1) for x, y in _pairs)

with Lemma("Stage 4 ends on one corner") as ON_BASE:
    given(WIDE, t == BASE, me.live)
    shows(~me.halted, choice(RESIDES, INSIDE, ON_CORNER))
    shows(implies(every(ROAMS, as_for(you, ROAMS)), me.is_on(you.node), me.memory == you.memory))
    by(TO_BASE, on_way, IS_QUIET, ON_TIME, STANDS, HOPPING, SIZES, _TOGETHER, _abreast)
