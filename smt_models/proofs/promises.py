"""A robot that waits `until` a round would wait in each round before it, were nothing to change."""

from reference.unoriented.timetable import Beat, timetable
from smt_models.proofs.motion import SIZES
from smt_models.proofs.stages import Stage
from smt_models.proofs.survey.learning import AS_INFORMED, INFORMED, Stored, learned
from smt_models.tactics import told
from smt_models.tactics.arithmetic import DIVIDES, QUOTIENT_IS, multiples
from smt_models.tactics.lemmas import equals_for_equals
from smt_models.tactics.script import Lemma, by, given, in_case, shows
from smt_models.tactics.steps import Steps, code
from smt_models.trusted.counting import quotient
from smt_models.trusted.run import KNOWS_SIZE, s, t
from smt_models.trusted.symbolic import Record
from smt_models.trusted.terms import every, implies, variable

_first, _apart, _count = _fields = tuple(map(variable, ("first", "apart", "count")))
_beat = Record(Beat, {field.symbol.name: field for field in _fields})
_last, _over = code.term(vars(Beat)["last"].fget, _beat), quotient(t - _first, _apart)

with Lemma("no round of a beat comes before the next one") as _QUIET:
    given(_apart > 0, _count > 0, t < s, s < code.term(Beat.next_after, _beat, t))
    shows(~code.term(Beat.includes, _beat, s), implies(t < _last, s < _last))
    by(DIVIDES(t - _first, _apart), QUOTIENT_IS(s - _first, _apart, _over))
    by(multiples(_apart, _over, _count - 1))


def _by_the_beat(steps: Steps) -> Lemma:
    """Of Algorithms 2 and 3, as they are stored: only a robot that has the sides keeps time."""
    table, stated = code.call(timetable, *told.setting(steps.algorithm)), steps.statements["until"]
    quiet = [_QUIET(t=t + 1, **table.fields[name].fields) for name in ("tours", "marches", "waves")]
    with Lemma("a robot waits for the beat") as waits:
        shows(stated)
        by(SIZES, learned(Stored(steps.algorithm, steps.variant)))
        in_case("if told", KNOWS_SIZE, quiet, equals_for_equals("told", stated, {KNOWS_SIZE: True}))
        true_sides = equals_for_equals("informed", stated, AS_INFORMED)
        in_case("if informed", every(~KNOWS_SIZE, INFORMED), quiet, true_sides)
        in_case("if not yet informed", every(~KNOWS_SIZE, ~INFORMED))
    return waits


def promises(steps: Steps) -> Stage:
    stage = Stage("by the timetable", steps)
    stage.meets("until", _by_the_beat(steps) if steps.by_role else SIZES)
    return stage
