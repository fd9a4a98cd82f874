"""A robot that waits `until` a round would wait in each round before it, were nothing to change."""

from functools import cache

from reference.grid import Grid, Sides
from reference.scenario import Scenario
from reference.unoriented.timetable import Beat, timetable
from reference.variants import ORIENTED, UNORIENTED_FAULTY
from smt_models.proofs.motion import SIZES
from smt_models.tactics.arithmetic import DIVIDES, GROWS, QUOTIENT_IS, UNITS
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.steps import Asking, Steps
from smt_models.trusted.counting import quotient
from smt_models.trusted.kernel import Fact
from smt_models.trusted.primitives import Interpreter
from smt_models.trusted.run import LONG, SHORT, r, s, t
from smt_models.trusted.symbolic import Record
from smt_models.trusted.terms import every, implies, variable
from smt_models.trusted.theorems import VARIABLES, statements

_first, _apart, _count = _fields = tuple(map(variable, ("first", "apart", "count")))
_beat = Record(Beat, {field.symbol.name: field for field in _fields})
_term = Asking(r, t).term
_next, _last = _term(Beat.next_after, _beat, t), _term(vars(Beat)["last"].fget, _beat)
_over = quotient(t - _first, _apart)

_QUIET = lemma(
    "no round of a beat comes before the next one",
    (*_fields, t, s),
    implies(
        every(_apart > 0, _count > 0, t < s, s < _next),
        ~_term(Beat.includes, _beat, s),
        implies(t < _last, s < _last),
    ),
    DIVIDES(t - _first, _apart),
    QUOTIENT_IS(s - _first, _apart, _over),
    [GROWS(_apart, *pair) for pair in ((_over, _count - 1), (_count - 1, _over), (0, _count - 1))],
    UNITS(_apart),
)


def _beats(steps: Steps) -> list[Record]:
    if steps.algorithm == ORIENTED:
        return []
    reader, sides = Interpreter(), Record(Sides, {"short": SHORT, "long": LONG})
    rules = Scenario(steps.algorithm, Grid(0, 0, ()), (), variant=steps.variant).rules
    given = map(reader.adopt, (rules, steps.algorithm == UNORIENTED_FAULTY))
    times = reader.call(reader.adopt(timetable), sides, *given)
    return [times.fields[name] for name in ("tours", "marches", "waves")]


@cache
def keeps_promises(steps: Steps) -> Fact:
    """The statement `until`, for VARIABLES."""
    quiet = [_QUIET(*beat.fields.values(), t + 1, s) for beat in _beats(steps)]
    return lemma(
        "promises are kept", VARIABLES, statements(steps.algorithm)["until"], SIZES(), quiet
    )
