"""Joins the stages of `unoriented-two-waves` on a grid more than two wide."""

from smt_models.proofs.motion import FROZEN, MOVE, PLACED, SIZES
from smt_models.proofs.stages import Stage
from smt_models.proofs.walking import HOPPING
from smt_models.tactics.instances import after, at, both, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, in_case, shows
from smt_models.tactics.sets import nth
from smt_models.tactics.states import me, you
from smt_models.trusted import run
from smt_models.trusted.counting import ID_LIMIT, series
from smt_models.trusted.run import p, q, r, t
from smt_models.trusted.terms import choice, every, implies
from smt_models.trusted.two_waves import BASE, CENTRE, FILLING, FIRST_WAVE, GATHERING
from smt_models.trusted.values import NONE

from . import approach, epochs, filling, sweeps
from .approach import AT_CENTRE, TO_CENTRE, on_way
from .base import ALONG, FRAME, READY, WAITS, head_of
from .counting import FILLS, LAST_DEAL
from .dealing import BERTHED, LANE, TRUE_TICKET
from .dealing import sweeps as is_wave
from .frame import CAST, STEPS, WIDE
from .gathering import GATHERED, IS_QUIET, ONE_CROWD, PLAYS
from .leaving import ON_BASE, TO_BASE
from .memory import FEW_BITS, modest
from .setbacks import FEW_SETBACKS
from .teams import ALONE, ALWAYS_APART, RESIDENTS
from .transit import CARRIES_ON, CENTRALS, GUIDE, ON_TIME, STANDS, follows
from .trials import PROBERS

_last = {"s": LAST_DEAL}
_filled = FILLS, at(filling.TIMELY, **_last)

with Lemma("all halt in the last round") as _OVER:
    given(WIDE, t >= FILLING, me.live)
    _final = me.at(FILLING - 1)
    shows(me.halted, me.is_on(_final.node), me.plays(None))
    by(_filled, filling.HALTS(t=FILLING - 1, **_last), MOVE(t=FILLING - 1), FROZEN(s=FILLING), CAST)


def _by_stage(
    after_deal: int, approaching: Using, gathering: Using, sweeping: Using, filling_up: Using
) -> None:
    """A case for each stage. With `after_deal` 1, a deal's own state counts to the stage before."""
    now = t - after_deal
    wave = choice(now < FIRST_WAVE, BASE, FIRST_WAVE)
    by(SIZES, IS_QUIET, _OVER)
    in_case("to the centre", now < CENTRE, approaching)
    in_case("at the centre", every(now >= CENTRE, now < GATHERING), gathering)
    in_case("to the base", every(now >= GATHERING, now < BASE), approaching)
    in_case("in a wave", every(now >= BASE, now < LAST_DEAL), at(sweeping, s=wave))
    in_case("in the fill", every(now >= LAST_DEAL, t < FILLING), _filled, at(filling_up, **_last))


with Lemma("every move is legal") as _LAWFUL:
    given(WIDE, me.acts)
    shows(~me.faults, implies(~follows(me), me.note == NONE))
    _by_stage(
        0,
        [approach.GOES_ON, of([r, GUIDE.robot, CENTRALS.first], TO_CENTRE, TO_BASE)],
        [PLAYS, epochs.OPENS, epochs.SEEKS, epochs.SETS_OFF, epochs.RESTS, epochs.CLOCK],
        [sweeps.SETS_OUT, sweeps.GOES_ON, sweeps.ON_LEG],
        [
            filling.SETS_OUT,
            filling.GOES_ON,
            filling.HALTS,
            of([r, GUIDE.robot, PROBERS.first], filling.TO_PLACES),
        ],
    )

with Lemma("memories are modest, and nobody halts before the fill") as _MODEST:
    given(WIDE, t >= 0, me.live)
    shows(modest(me), implies(t <= LAST_DEAL, ~me.halted))
    by(modest, STANDS, PLACED, CAST)
    _homeward = run.WAYS(*head_of(LANE), run.opposite(ALONG))
    _by_stage(
        1,
        [TO_CENTRE, TO_BASE, on_way],
        [PLAYS, epochs.ON_TOUR, epochs.leading, epochs.CLOCK],
        [
            sweeps.ON_LEG,
            sweeps.LEG[sweeps.EACH],
            sweeps.on_leg,
            TRUE_TICKET,
            READY[WAITS],
            FRAME,
            _homeward,
            is_wave,
        ],
        [filling.TO_PLACES, filling.to_place, BERTHED],
    )

with Lemma("the settled are apart") as _APART:
    given(WIDE, t >= 0, me.resident, you.resident, me.is_on(you.node))
    shows(r == q)
    _ending = both(filling.HALTS(**_last), filling.APART(**_last)), ALWAYS_APART, RESIDENTS[ALONE]
    by(_filled, _MODEST, filling.APART(**_last), both(_OVER), at(_ending, t=FILLING - 1))


def wide_stage() -> Stage:
    stage = Stage("on a wide grid", STEPS, WIDE)
    stage.meets("legal-moves", _LAWFUL)
    stage.meets("dispersion", after(_APART))
    stage.meets("round-bound", _OVER)
    stage.meets("memory-bound", after(_MODEST, FEW_BITS))
    stage.meets("port-inference", _LAWFUL, CARRIES_ON)
    stage.meets("probe-succeeds", after(CAST))
    stage.meets("few-setbacks", IS_QUIET, FEW_SETBACKS)
    stage.meets("reach-corner", TO_CENTRE, on_way, ON_TIME, STANDS, HOPPING, SIZES)
    stage.meets("centre", AT_CENTRE)
    company = series(p, ID_LIMIT, every(run.live(p, t), run.together(p, r, t)))
    (one, first), (other, second) = nth(company, 0), nth(company, 1)
    crowds = at(GATHERED["one crowd"], r=one, q=other, p=put(one, r=q), o=put(other, r=q))
    stage.meets("one-crowd", ONE_CROWD, both(first, second), crowds)
    stage.meets("one-corner", ON_BASE)
    returned = [at(sweeps.ENDS, s=start) for start in (BASE, FIRST_WAVE)]
    filled = at(filling.TO_PLACES, filling.to_place, BERTHED, **_last), ON_TIME, STANDS, HOPPING
    stage.meets("wave-returns", _filled, returned, filled)
    return stage
