"""The seats whose tickets are all known are no larger a part of a team than the known columns."""

from smt_models.tactics.arithmetic import COMMUTES, DIVIDES, GROWS, ONE_MORE, UNITS, multiples
from smt_models.tactics.instances import Definition, at
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.sets import counted_to, rises
from smt_models.tactics.states import c
from smt_models.trusted.counting import series, times
from smt_models.trusted.run import a, k, s
from smt_models.trusted.terms import choice, every, implies, some

from .base import CLEARED, COLUMNS, is_cleared
from .dealing import PLACED_AT, SIZE, column_at, place_of
from .frame import WIDE
from .sweeps import END

_listed = CLEARED.size
KEPT = series(c, COLUMNS + 1, every(CLEARED.at(c), is_cleared(c, END)))
"""The columns that were cleared before a wave, and are still known after it."""
_places = series(k, _listed, is_cleared(column_at(k, s), END))
_place = place_of(a)
_both_known = _places.at(_place), some(_place + 1 >= _listed, _places.at(_place + 1))
is_good = Definition("good seat", (a, s), implies(_listed > 0, *_both_known))
GOOD = series(a, SIZE, is_good(a, s))

with Lemma("a known place is a known column", induction=c) as _SAME_COUNT:
    given(WIDE, c >= 0, c <= COLUMNS + 1)
    _before = CLEARED.below(c - 1)
    shows(_places.below(CLEARED.below(c)) == KEPT.below(c))
    by(counted_to(c, CLEARED, KEPT), counted_to(_before + 1, _places), PLACED_AT(k=_before))
    by(
        rises(CLEARED, *pair)
        for pair in ((c - 1, column_at(_before, s)), (column_at(_before, s), c - 1))
    )
    by(rises(CLEARED, c - 1, COLUMNS + 1), rises(CLEARED, 0, c - 1))

_spans, _covered = times(_listed, a), times(SIZE, _place)
with Lemma("a seat's part of the list begins in one place") as SPANS:
    given(_listed >= 1, _listed <= SIZE, a >= 0, a <= SIZE)
    shows(_covered <= _spans, _spans < _covered + SIZE, _place >= 0, _place <= _listed)
    shows(implies(_place == _listed, _spans == _covered), implies(a == SIZE, _place == _listed))
    by(DIVIDES(times(a, _listed), SIZE), COMMUTES(a, _listed), COMMUTES(SIZE, _listed))
    by(multiples(_listed, a, SIZE), multiples(SIZE, _place, _listed))

with Lemma("good seats lie in known places", induction=a) as _COVERED:
    given(SPANS.given)
    _part = choice(_places.at(_place), _spans - _covered, 0)
    shows(times(_listed, GOOD.below(a)) <= times(SIZE, _places.below(_place)) + _part)
    _last = put(_place, a=a - 1)
    by(SPANS, SPANS(a=a - 1), at(is_good, a=a - 1), counted_to(a, GOOD))
    by(counted_to(_last + 1, _places))
    by(ONE_MORE(_listed, n) for n in (a - 1, GOOD.below(a - 1)))
    by([ONE_MORE(SIZE, n) for n in (_last, _places.below(_last))], UNITS(_listed))
    by(multiples(SIZE, _place, _last), GROWS(SIZE, _last + 1, _place))

with Lemma("the good seats are no larger a part than the known columns") as FEW_GOOD:
    given(WIDE, _listed >= 1, _listed <= SIZE)
    shows(times(_listed, GOOD.size) <= times(SIZE, KEPT.size))
    by(_COVERED(a=SIZE), SPANS(a=SIZE), _SAME_COUNT(c=COLUMNS + 1))
