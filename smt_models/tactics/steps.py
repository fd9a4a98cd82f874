"""One algorithm's rule, cut down to one role at a time so that queries stay small."""

from collections.abc import Callable
from functools import cache

from attrs import frozen

from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import moved, substitute
from smt_models.tactics.sets import includes
from smt_models.trusted.counting import ID_LIMIT, Series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.primitives import Interpreter, Question
from smt_models.trusted.run import decision, here_of, memory, obeying, r, shown, t
from smt_models.trusted.symbolic import Value
from smt_models.trusted.terms import Operand, Term, every, implies, subterms, term_of
from smt_models.trusted.values import CONSTRUCTOR_OF, NOTHING, box, is_a, part, sort_of

Role = type | None
_ERRAND_IN: dict[Role, str] = {Walker: "errand", Explorer: "team.errand", Anchor: "team.errand"}


def errand_of(held: Term, role: type) -> Term:
    return part(held, role, _ERRAND_IN[role])


def plays(robot: Operand, time: Operand, role: Role, errand: type | None = None) -> Term:
    held = memory(robot, time)
    if role is None:
        return NOTHING.made(held)
    return every(is_a(held, role), *([is_a(errand_of(held, role), errand)] if errand else []))


@frozen
class Steps:
    algorithm: str
    variant: str

    def __call__(
        self, robot: Operand, time: Operand, role: Role, errand: type | None = None
    ) -> Using:
        """What the robot does in round `time + 1` if it plays this role. It counts itself."""
        fact, asked = _cut_down(self, role, errand)
        there = {r: robot, t: time}
        groups = [moved(question.answer, there) for question in asked]
        keyed = [
            includes(g, plain.first)
            for g in groups
            if g.family.keys
            for plain in groups
            if _unkeyed(g, plain)
        ]
        return [fact(robot, time), keyed, [includes(group, robot) for group in groups]]

    def sees(
        self, robot: Operand, time: Operand, role: Role, errand: type | None, *others: Operand
    ) -> Using:
        """No question of this role overlooks these robots."""
        asked = _cut_down(self, role, errand)[1]
        groups = [moved(question.answer, {r: robot, t: time}) for question in asked]
        return [includes(group, other) for group in groups for other in others]

    def whole(self, robot: Operand, time: Operand) -> Using:
        return obeying(self.algorithm, self.variant)(robot, time)

    def questions(self, *path: str) -> list[Question]:
        """Those of robot r after round t whose path has these names, in this order."""
        found = {}
        for question in decision(self.algorithm, self.variant, t + 1).questions:
            steps = iter(question.path)
            if all(name in steps for name in path):
                found[_key(question.answer)] = question
        return list(found.values())

    def asked(self, robot: Operand, time: Operand, *path: str) -> Series:
        """The one question with this path. A path names functions, a kind and a predicate."""
        (question,) = self.questions(*path)
        return moved(question.answer, {r: robot, t: time})


def _key(group: Series) -> tuple[object, ...]:
    return (group.family, group.bound, *group.arguments)


def _unkeyed(keyed: Series, plain: Series) -> bool:
    return not plain.family.keys and plain.family.at.body is keyed.family.at.body


@cache
def _cut_down(steps: Steps, role: Role, errand: type | None) -> tuple[Fact, list[Question]]:
    whole = obeying(steps.algorithm, steps.variant)
    assert whole.statement.body is not None
    known = {memory(r, t): NOTHING if role is None else box(sort_of(role))}
    if role and errand:
        known[errand_of(memory(r, t), role)] = box(sort_of(errand))
    verdicts: dict[Term, Operand] = {}
    for term in subterms(whole.statement.body):
        constructor = CONSTRUCTOR_OF.get(term.symbol)
        if constructor and term.symbol is constructor.made and term.arguments[0] in known:
            verdicts[term] = constructor is known[term.arguments[0]]
    formula = substitute(whole.statement.body, verdicts)
    name = " ".join(kind.__name__ for kind in (role, errand) if kind) or "beginner"
    fact = lemma(
        f"the rule of a {name}", (r, t), implies(plays(r, t, role, errand), formula), whole(r, t)
    )
    present = {(term.symbol, *term.arguments[:-1]) for term in subterms(formula)}
    asked = []
    for question in steps.questions():
        group = moved(question.answer, verdicts)
        if (
            group.bound is ID_LIMIT
            and question.path[-1] != "fault"
            and any(
                (symbol, *group.arguments) in present
                for symbol in (group.family.first, group.family.below)
            )
        ):
            asked.append(question)
    return fact, asked


class Asking:
    """Calls functions of `reference` as a robot would in round `time + 1`, giving terms."""

    def __init__(self, robot: Operand, time: Operand) -> None:
        self._reader, robot, time = Interpreter(), term_of(robot), term_of(time)
        self.me, self.here = shown(robot, time), here_of(self._reader, robot, time, time + 1)

    def call(self, function: Callable[..., object], *arguments: Value) -> Value:
        adopt = self._reader.adopt
        given = [adopt(a) if a is None or isinstance(a, int) else a for a in arguments]
        return self._reader.call(adopt(function), *given)

    def term(self, function: Callable[..., object], *arguments: Value) -> Term:
        return self._reader.term(self.call(function, *arguments))

    def those(self, who: Value) -> Series:
        """The robots here that a predicate picks: a function, or one that `call` gave."""
        self.here.fields["count"].call(self._reader.adopt(who) if callable(who) else who)
        return self._reader.questions[-1].answer
