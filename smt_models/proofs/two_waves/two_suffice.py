"""Arithmetic alone: the counts of two waves leave no crowd that is too large for its room."""

from smt_models.tactics.arithmetic import algebra
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.rewriting import free_in
from smt_models.trusted.counting import times
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import a, b, k
from smt_models.trusted.terms import FALSE, Term, every, implies, variable

depth, boundary = map(variable, ("depth", "boundary"))
cleared, left, kept, won = map(variable, ("cleared", "left", "kept", "won"))
"""Columns: cleared and left by the first wave; of those, still known and cleared by the second."""
first, second, good = map(variable, ("first", "second", "good"))
"""The sizes of each wave's teams, and the seats of the second whose tickets are known."""
before, between, after = map(variable, ("before", "between", "after"))
"""The crowd."""
lost, returned = map(variable, ("lost", "returned"))
"""Robots of the first wave that crashed, and robots of the second that came back."""

_SCALES = lemma("scaling", (k, a, b), implies(every(k >= 0, a <= b), k * a <= k * b))


def _step(name: str, premises: Term, goal: Term, *scaled: tuple[Term, Term, Term]) -> Fact:
    """It is linear once each of these inequalities is multiplied by its factor."""
    claim = implies(premises, goal)
    return algebra(name, free_in(claim), claim, [_SCALES(*one) for one in scaled])


_signs = every(kept >= 0, kept <= cleared, cleared >= 1, won >= 0, won <= left, left >= 1)
_few_good = cleared * good, second * kept
_too_many = cleared * depth, second * left
_evenly = every(_signs, _few_good[0] <= _few_good[1])
_dead, _forgotten = (second - good) * left, (cleared - kept) * depth
_PAID = _step(
    "a column is forgotten only if as many are lost as it holds",
    every(_evenly, _too_many[0] <= _too_many[1]),
    _forgotten <= _dead,
    (left, *_few_good),
    (cleared - kept, *_too_many),
    (cleared, _dead + 1, _forgotten),
)
_slack = boundary - between + second * left
_overflows = kept * depth + _slack + 1, good * won
_NO_HELP = _step(
    "if the known columns overflow, so would all that were cleared",
    every(_evenly, _slack >= 0, _overflows[0] <= _overflows[1]),
    cleared * depth + _slack < second * won,
    (kept, second * won, cleared * depth + _slack),
    (won, *_few_good),
    (cleared, *_overflows),
    (_slack, kept, cleared),
)
_still = left - won
_robots, _losses = (
    ((first - 1) * left, depth * _still),
    (second * _still + 1, (first - 1) * cleared),
)
_ABSURD = _step(
    "the second wave cannot lose both few robots and many columns",
    every(_signs, *(low <= high for low, high in (_robots, _losses, _too_many))),
    FALSE,
    (cleared, *_robots),
    (left, *_losses),
    (_still, *_too_many),
)

_columns, _spare = cleared + left, between - times(second, left)
_sent = times(first, _columns)
COUNTED = every(
    every(kept >= 0, kept <= cleared, won >= 0, won <= left, left >= 1, depth >= 1, first >= 1),
    every(boundary > 2 * _columns, before < _sent + _columns, _spare < left, good >= 0),
    between > boundary + times(cleared, depth),
    between <= before - _sent + times(first, cleared) + times(depth, cleared),
    _sent <= lost + times(first, cleared) + left,
    after <= _spare + returned + times(depth, won),
    after + lost + times(second, left) - returned <= boundary + times(_columns, depth),
    returned <= times(good, won),
    implies(cleared >= 1, times(cleared, good) <= times(second, kept)),
)
_goal = implies(COUNTED, after <= boundary + times(kept + won, depth))
_none = _SCALES(first + depth, cleared, 0)
SUFFICE = algebra(
    "two waves suffice",
    free_in(_goal),
    _goal,
    _PAID,
    _NO_HELP,
    _ABSURD,
    _none,
    _SCALES(good, won, left),
)
