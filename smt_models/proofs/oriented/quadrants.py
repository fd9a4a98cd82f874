"""With an even side, no corner keeps more robots than its quadrant holds, and each finds a corner.

A corner that turns a robot away has admitted its fill, counting those that crashed since. The
quadrants add up to the grid, so four such corners would have admitted every robot.
"""

from reference.oriented.algorithm import Spiller
from reference.oriented.approach import Cornered, Keeper
from smt_models.proofs.motion import MOVE, PLACED
from smt_models.tactics.arithmetic import COMMUTES, DISTRIBUTES, multiples
from smt_models.tactics.instances import Definition, after, before, of, on
from smt_models.tactics.rewriting import moved, put
from smt_models.tactics.script import Lemma, by, fewer, given, otherwise, ranked, shows
from smt_models.tactics.sets import members, rises
from smt_models.tactics.states import Node, either, me, you
from smt_models.trusted import run
from smt_models.trusted.counting import ID_LIMIT, times
from smt_models.trusted.run import HEIGHT, LONG, ROOM, WIDTH, a, b, is_robot, p, q, r, robots, t
from smt_models.trusted.terms import Term, choice, every, implies, some, term_of, total
from smt_models.trusted.theorems import ODD

from .approach import APPLICANTS, KEEPERS, STEPS, sound_as, turning
from .compass import AHEAD, CORNER_PORTS, GONE, HAS_SENSE, PARITY, is_level, runs_level, shifted
from .roles import CORNERS, GATHERED, SOUND, WIDE

_FOUR = [(term_of(across), term_of(down)) for across in (0, WIDTH - 1) for down in (0, HEIGHT - 1)]
_WIDER, _NARROWER, _TALLER, _FLATTER = (WIDTH + 1) // 2, WIDTH // 2, (HEIGHT + 1) // 2, HEIGHT // 2
_SPILLING = every(WIDE, ~ODD, t >= CORNERS, t < GATHERED)
_IS_CORNER = every(run.on_grid(a, b), run.degree(a, b) == 2)


def quadrant_of(corner: Node) -> Node:
    """Its width and its height."""
    return either(runs_level(corner), (_WIDER, _FLATTER), (_NARROWER, _TALLER))


def _at_corners(term: Term) -> list[Term]:
    return [put(term, a=across, b=down) for across, down in _FOUR]


# Of the corner (a, b) after round t.
_capacity, _keeps = times(*quadrant_of((a, b))), every(you.plays(Keeper), you.is_on((a, b)))
_ever_kept, STILL_KEPT = robots(every(is_robot(q), _keeps)), robots(every(you.live, _keeps))
_is_full = _ever_kept.size >= _capacity
_full = Definition("full", (a, b, t), _is_full)

with Lemma("the quadrants add up to the grid") as _ADD_UP:
    shows(implies(~ODD, total(_at_corners(_capacity)) == run.NODES))
    by(PARITY, COMMUTES(WIDTH, HEIGHT), DISTRIBUTES(HEIGHT, _WIDER, _NARROWER))
    by([DISTRIBUTES(w, _TALLER, _FLATTER), COMMUTES(w, HEIGHT)] for w in (_WIDER, _NARROWER))

with Lemma("no quadrant exceeds the largest") as LARGEST:
    shows(_capacity >= 0, _capacity <= times(_WIDER, _TALLER))
    by(multiples(_WIDER, _FLATTER, _TALLER), multiples(_TALLER, _NARROWER, _WIDER))
    by(COMMUTES(w, _TALLER) for w in (_WIDER, _NARROWER))

with Lemma("while a robot spills, some corner is not full") as _NOT_ALL_FULL:
    given(~ODD, is_robot(r), me.plays(Spiller))
    shows(~every(*_at_corners(_is_full)))
    by(fewer([*(put(_ever_kept, a=i, b=j) for i, j in _FOUR), robots(q == r)], [run.ALL_ROBOTS]))
    by(members(robots(q == r), r), _ADD_UP, ROOM)

_fits = every(me.degree == 2, APPLICANTS.below(r) + KEEPERS.size < times(*quadrant_of(me.node)))
_applying = of(APPLICANTS.first, sound_as(Cornered, Spiller), PLACED)
with Lemma("a corner admits those that fit") as _ADMISSION:
    given(_SPILLING, me.acts)
    shows(me.next.plays(Keeper) == some(me.plays(Keeper), _fits))
    shows(implies(me.next.plays(Keeper), me.next.is_on(me.node)))
    shows(APPLICANTS.has(r) != me.plays(Keeper))
    by(sound_as())
    for _role in (Cornered, Spiller):
        SOUND.case(STEPS, _role, _applying, HAS_SENSE, COMMUTES(*quadrant_of(me.node)))
    SOUND.case(STEPS, Keeper, of(KEEPERS.first, sound_as(Keeper)))
    otherwise(SOUND.opened(), PLACED)

_queue, _staying = (moved(group, {me.x: a, me.y: b}) for group in (APPLICANTS, KEEPERS))
_admitted = robots(every(_queue.at(q), _queue.below(q) < _capacity - _staying.size))
_ever_later, _still_later = put(_ever_kept, t=t + 1), put(STILL_KEPT, t=t + 1)
_refused = every(me.acts, me.is_on((a, b)), ~me.next.plays(Keeper))
_each = of(p, _ADMISSION, MOVE, sound_as())
with Lemma("a corner keeps to its capacity, stays full, and refuses only if full") as _ROUND:
    given(_SPILLING, _IS_CORNER)
    shows(implies(STILL_KEPT.size <= _capacity, _still_later.size <= _capacity))
    shows(implies(some(_is_full, _refused), _ever_later.size >= _capacity))
    by(fewer([_ever_kept], [_ever_later], _each))
    by(fewer([_staying, _admitted], [_ever_later], _each))
    by(fewer([_still_later], [_staying, _admitted], _each), fewer([_staying], [STILL_KEPT]))
    by(ranked(_admitted, _queue, 0, _capacity - _staying.size), _ADMISSION)
    by(rises(_queue, r, ID_LIMIT))

with Lemma("no quadrant overflows", induction=t) as WITHIN_CAPACITY:
    given(WIDE, ~ODD, _IS_CORNER, t >= CORNERS, t <= GATHERED)
    shows(STILL_KEPT.size <= _capacity)
    by(fewer([STILL_KEPT], [], of(p, sound_as(Keeper)), when=t == CORNERS), LARGEST, before(_ROUND))

# A spiller has had a side's time for each of the full corners in a row behind it.
_last = shifted(me.node, me.back, GONE)
_far = WIDTH - 1 - _last[0], HEIGHT - 1 - _last[1]
_second = either(is_level(me.back), (_last[0], _far[1]), (_far[0], _last[1]))
_allowed = choice(_full(_second, t), choice(_full(_far, t), 3 * LONG, 2 * LONG), LONG)
_in_time = Definition("in time", (r, t), _full(_last, t), t + AHEAD < CORNERS + _allowed)

with Lemma("corners fill up, but never all four") as _FILLING:
    given(_SPILLING, me.acts, me.next.plays(Spiller))
    shows(*_at_corners(implies(some(_full(a, b, t), me.is_on((a, b))), _full(a, b, t + 1))))
    shows(~every(*_at_corners(_full(a, b, t + 1))))
    by([on(corner, _full, after(_full), _ROUND) for corner in _FOUR], after(_NOT_ALL_FULL))

with Lemma("a spiller keeps its time") as _KEEPS_TIME:
    given(_FILLING.given, implies(me.plays(Spiller), _in_time(me)))
    shows(_in_time(me.next))
    by(sound_as())
    for _role, _ports in ((Cornered, CORNER_PORTS), (Spiller, turning(Spiller))):
        SOUND.case(STEPS, _role, _ports, _FILLING, _in_time, after(_in_time))
    otherwise(_ADMISSION)

with Lemma("spillers keep their time", induction=t) as _ALWAYS:
    given(WIDE, me.live, t >= 0, t <= GATHERED, me.plays(Spiller))
    shows(_in_time(me))
    by(sound_as(Spiller), before(_KEEPS_TIME, sound_as()))

with Lemma("every robot finds its corner in time, whatever the sides") as _ALL_KEPT:
    given(WIDE, me.live, t == GATHERED)
    shows(SOUND.holds(Keeper))
    by(_ALWAYS, _in_time, sound_as(*SOUND.roles), PLACED)

KEEPING = _ALL_KEPT, SOUND.opened(Keeper), PLACED
"""If t is the gathering's last round, r is a keeper, on a corner that it knows."""
