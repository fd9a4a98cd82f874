"""After the gathering each keeper walks to the cell of its rank, which is no other robot's."""

from reference.oriented.algorithm import Settler
from reference.oriented.approach import Keeper, Surveyor
from reference.oriented.geometry import cell_of
from reference.variants import ORIENTED
from smt_models.proofs.ladder.stage import ladder_stage
from smt_models.proofs.motion import MOVE, PLACED, SIZES
from smt_models.proofs.stages import Stage
from smt_models.tactics import arithmetic
from smt_models.tactics.arithmetic import COMMUTES, DIVIDES, LOG_HALVES, logs, multiples
from smt_models.tactics.instances import Definition, after, before, both, of, on
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, given, in_case, shows
from smt_models.tactics.sets import at_most, rises
from smt_models.tactics.states import either, is_at, me, name_of, you
from smt_models.tactics.steps import code
from smt_models.trusted import run
from smt_models.trusted.bits import integer_bits
from smt_models.trusted.counting import ID_LIMIT, bit_length, quotient, times
from smt_models.trusted.run import HEIGHT, LOG, MOVES, NODES, WIDTH, a, p, q, r, robots, t
from smt_models.trusted.terms import choice, every, implies, variable
from smt_models.trusted.theorems import ODD, SQUARE, held_bits, most_bits
from smt_models.trusted.values import NONE

from . import roles
from .approach import CENTRED, COMES_TO_LADDER, IN_STEP, KEEPERS, SETTLER_WALKS, STEPS, sound_as
from .compass import CORNER_PORTS, is_level
from .quadrants import KEEPING, LARGEST, STILL_KEPT, WITHIN_CAPACITY, quadrant_of
from .roles import CENTRE_OF, GATHERED, HOPS_LEFT, ITS_WAY, LAST, LEAD, SOUND, TARGET, WIDE

_rank, _count, _columns, _rows = map(variable, ("rank", "count", "columns", "rows"))
_column, _depth = code.call(cell_of, _rank, _count, _columns)
_quota = quotient(_count + _columns - 1, _columns)
with Lemma("a cell lies within the columns and the rows") as _CELLS_FIT:
    given(_rank >= 0, _rank < _count, _columns > 0, _count <= times(_columns, _rows))
    shows(_quota > 0, _column >= 0, _column < _columns, _depth >= 0, _depth < _rows)
    by(DIVIDES(_count + _columns - 1, _columns), DIVIDES(_rank, _quota), COMMUTES(_quota, _columns))
    by(multiples(_columns, _rows, _quota), multiples(_quota, _columns, _column))

# The block of nodes that the corner of r fills. Its columns stand on the longer side.
_block = either(ODD, (WIDTH, HEIGHT), quadrant_of(me.node))
_level = choice(SQUARE, is_level(me.heading(1)), WIDTH > HEIGHT)
_COLUMNS, _ROWS = either(_level, _block, (_block[1], _block[0]))
_mine = {"rank": KEEPERS.below(r), "count": KEEPERS.size, "columns": _COLUMNS, "rows": _ROWS}
_across, _down = (put(n, **_mine) for n in either(_level, (_column, _depth), (_depth, _column)))
_cell_x = Definition("cell x", (r, t), choice(me.x == 0, _across, WIDTH - 1 - _across))
_cell_y = Definition("cell y", (r, t), choice(me.y == 0, _down, HEIGHT - 1 - _down))
_kept_here, _gathered = put(STILL_KEPT, a=me.x, b=me.y), every(WIDE, t == GATHERED, me.next.live)

with Lemma("the keepers of a corner fit its block") as _ROOMY:
    given(_gathered)
    shows(KEEPERS.has(r), KEEPERS.size <= times(_COLUMNS, _ROWS))
    by(fewer([KEEPERS], [run.ALL_ROBOTS]), fewer([KEEPERS], [_kept_here]))
    by(on(me.node, WITHIN_CAPACITY), COMMUTES(*_block), SIZES, KEEPING)

with Lemma("a keeper's cell lies in its block") as _INSIDE:
    given(_gathered)
    shows(put(_quota, **_mine) > 0, _across >= 0, _across < _block[0], _down >= 0)
    shows(_down < _block[1])
    by(_ROOMY, rises(KEEPERS, r, ID_LIMIT), rises(KEEPERS, 0, r), _CELLS_FIT(**_mine))

_cell, _keeper = (_cell_x(r, GATHERED), _cell_y(r, GATHERED)), (KEEPING, _INSIDE, _cell_x, _cell_y)
_settler = me.plays(Settler), CENTRE_OF == NONE, roles.on_its_way(me), is_at(TARGET, _cell)
_walking = every(*_settler, HOPS_LEFT >= 0, t + HOPS_LEFT < LAST)
_arrived = every(me.is_on(_cell), me.memory == NONE)
_was_lawful = implies(me.last.acts, me.last.lawful)
_heads_for_cell = every(_was_lawful, choice(me.halted, _arrived, _walking))

with Lemma("a keeper sets out for its cell") as _SETS_OUT:
    shows(implies(_gathered, put(_heads_for_cell, t=t + 1)))
    by(STEPS(Keeper), MOVE, CORNER_PORTS, after(ITS_WAY), _keeper, of(KEEPERS.first, KEEPING))

with Lemma("settlers head for their cells, and have time", induction=t) as _WALKS:
    shows(implies(every(WIDE, me.live, t > GATHERED), _heads_for_cell))
    by(before(_SETS_OUT, SETTLER_WALKS, MOVES))

with Lemma("no two keepers have one cell") as _DISTINCT:
    given(_gathered, you.next.live, _cell_x(me) == _cell_x(you), _cell_y(me) == _cell_y(you))
    shows(r == q)
    by(both(_keeper, rises(KEEPERS, r, q)), IN_STEP)

# A robot holds its ID and at most two pairs of lengths.
with Lemma("the two sides take as many bits as n, and shorter numbers no more") as _SHORT:
    shows(bit_length(WIDTH) + bit_length(HEIGHT) <= LOG + 2)
    for _side in (WIDTH, HEIGHT):
        shows(bit_length(_side) >= 1)
        shows(implies(every(a >= 0, a <= _side), integer_bits(a) <= bit_length(_side)))
        by(arithmetic.LOG_GROWS(a, _side), logs(1, _side), LOG_HALVES(2, _side), LOG_HALVES(1, 2))
    by(SIZES, arithmetic.LOG_SUM(WIDTH, HEIGHT), arithmetic.LOG_DOUBLES(NODES, NODES - 1))

_counts = me.part(Surveyor, "counted"), me.part(Settler, "along"), me.part(Settler, "inward")
with Lemma("a robot remembers little") as _LITTLE:
    given(WIDE, t >= 0, me.live)
    shows(held_bits(ORIENTED, me.memory) <= most_bits(ORIENTED))
    by(sound_as(), _WALKS, SIZES, PLACED, [_SHORT(a=n) for n in (WIDTH, HEIGHT, *_counts)])
    for _role in SOUND.roles:
        in_case(name_of(_role), me.plays(_role), SOUND.opened(_role))
        in_case(name_of(_role), me.plays(_role), ITS_WAY if _role is Settler else [])

_company = robots(every(you.active, run.together(q, r, t)))
_name, _ended = "all on a corner are its keepers", every(WIDE, t == GATHERED)
_COMPANY = at_most(_name, (r, t), _ended, p, [_company], [_kept_here], of(p, KEEPING))


def oriented_stages() -> list[Stage]:
    stage, next_round = Stage("on a wide grid", STEPS, WIDE), after(sound_as(), _WALKS)
    for name in ("legal-moves", "port-inference", "probe-succeeds"):
        stage.meets(name, next_round)
    stage.meets("dispersion", next_round, _WALKS(r=q, t=t + 1), _DISTINCT(t=GATHERED))
    stage.meets("round-bound", _WALKS)
    stage.meets("memory-bound", after(_LITTLE))
    stage.meets("reach-corner", sound_as(*SOUND.roles), PLACED)
    stage.meets("quadrants", KEEPING, _COMPANY, on(me.node, WITHIN_CAPACITY, LARGEST))
    stage.meets("centre", CENTRED)
    stage.meets("one-corner", KEEPING, IN_STEP)
    return [stage, ladder_stage(STEPS, LEAD, COMES_TO_LADDER)]
