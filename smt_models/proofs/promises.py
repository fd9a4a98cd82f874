"""A robot that waits `until` a round would wait in each round before it, were nothing to change."""

from reference.unoriented.timetable import Beat, timetable
from smt_models.proofs.motion import SIZES
from smt_models.proofs.stages import Stage
from smt_models.proofs.survey.learning import Stored, learned
from smt_models.tactics import told
from smt_models.tactics.arithmetic import DIVIDES, QUOTIENT_IS, multiples
from smt_models.tactics.lemmas import Using
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.steps import Steps, code
from smt_models.trusted.counting import quotient
from smt_models.trusted.run import s, t
from smt_models.trusted.symbolic import Record
from smt_models.trusted.terms import implies, variable

_first, _apart, _count = _fields = tuple(map(variable, ("first", "apart", "count")))
_beat = Record(Beat, {field.symbol.name: field for field in _fields})
_last, _over = code.term(vars(Beat)["last"].fget, _beat), quotient(t - _first, _apart)

with Lemma("no round of a beat comes before the next one") as _QUIET:
    given(_apart > 0, _count > 0, t < s, s < code.term(Beat.next_after, _beat, t))
    shows(~code.term(Beat.includes, _beat, s), implies(t < _last, s < _last))
    by(DIVIDES(t - _first, _apart), QUOTIENT_IS(s - _first, _apart, _over))
    by(multiples(_apart, _over, _count - 1))


def promises(steps: Steps) -> Stage:
    stage = Stage("by the timetable", steps)
    using: list[Using] = [SIZES]
    if steps.by_role:
        table = code.call(timetable, *told.setting(steps.algorithm))
        beats = [table.fields[name] for name in ("tours", "marches", "waves")]
        using.append([_QUIET(t=t + 1, **beat.fields) for beat in beats])
        using.append(learned(Stored(steps.algorithm, steps.variant)))
    stage.meets("until", using)
    return stage
