"""One algorithm's rule, cut down to one role at a time so that queries stay small."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import permutations

from attrs import frozen

from reference.variants import ORIENTED, SURVEYORS, UNORIENTED, UNORIENTED_FAULTY
from smt_models.tactics import told
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.renaming import body_of
from smt_models.tactics.rewriting import moved, substitute
from smt_models.tactics.sets import includes
from smt_models.tactics.states import Role, me, name_of
from smt_models.trusted import theorems
from smt_models.trusted.counting import ID_LIMIT, Series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.primitives import Interpreter
from smt_models.trusted.run import decision, here_of, obeying, r, shown, t
from smt_models.trusted.symbolic import Value
from smt_models.trusted.terms import Operand, Term, implies, subterms
from smt_models.trusted.theorems import two_wide
from smt_models.trusted.values import CONSTRUCTOR_OF, is_a


@frozen(eq=False)
class RoleRule:
    """Among facts: what r does in round t + 1 if it plays this role."""

    name: str
    applies: Term
    fact: Fact
    asked: list[Series]

    def __iter__(self) -> Iterator[Using]:
        yield self.fact
        for keyed, plain in permutations(self.asked, 2):
            one, other = keyed.family, plain.family
            if one.keys and not other.keys and one.at.body is other.at.body:
                yield includes(keyed, plain.first)  # It has a first member if the plain set has.
        yield [includes(group, r) for group in self.asked]


@frozen
class Steps:
    algorithm: str
    variant: str

    def __call__(self, role: Role, errand: type | None = None) -> RoleRule:
        return _cut_down(self, role, errand)

    @property
    def by_role(self) -> bool:
        """Whether the rule and the statements are those of `told`."""
        return self.algorithm in SURVEYORS

    @property
    def whole(self) -> Fact:
        algorithm = self.algorithm
        return told.obeying(algorithm) if self.by_role else obeying(algorithm, self.variant)

    @property
    def statements(self) -> dict[str, Term]:
        return (told.statements if self.by_role else theorems.statements)(self.algorithm)

    @property
    def narrow(self) -> Fact:
        """The rule on a grid two wide."""
        return self.whole if self.algorithm == ORIENTED else _on_ladder(self)

    @property
    def has_anchors(self) -> bool:
        """Whether teams probe on a wide grid. Otherwise only the ladder's ramblers do."""
        return self.algorithm in (UNORIENTED, UNORIENTED_FAULTY)

    @property
    def faulty(self) -> bool:
        return self.algorithm == UNORIENTED_FAULTY

    def questions(self, *path: str) -> list[Series]:
        """The sets and sums that r asks for after round t, on a path with these names in order."""
        found, name = {}, self.algorithm
        rule = told.decision(name) if self.by_role else decision(name, self.variant, t + 1)
        for question in rule.questions:
            names, group = iter(question.path), question.answer
            wanted = (question.path[-1] == "fault") == ("fault" in path)
            if wanted and all(name in names for name in path):
                found[group.family, group.bound, *group.arguments] = group
        return list(found.values())

    def asked(self, *path: str) -> Series:
        """The one question with this path. A path names functions, a kind and a predicate."""
        (group,) = self.questions(*path)
        return group


def _special(name: str, rule: Fact, case: Term, known: Mapping[Term, Operand]) -> Fact:
    goal = implies(case, substitute(body_of(rule.statement), known))
    return lemma(f"the rule of a {name}", (r, t), goal, rule)


@cache
def _on_ladder(steps: Steps) -> Fact:
    narrow = two_wide(steps.algorithm)
    return _special("grid two wide", steps.whole, narrow, {narrow: True})


@cache
def _tests(rule: Fact, held: Term) -> list[Term]:
    """Wherever the rule asks what kind of thing this is."""
    tests = {constructor.made for constructor in CONSTRUCTOR_OF.values()}
    parts = subterms(body_of(rule.statement))
    return [x for x in parts if x.symbol in tests and x.arguments[0] is held]


@cache
def _cut_down(steps: Steps, role: Role, errand: type | None) -> RoleRule:
    """The rule for an errand is cut from that for its role."""
    rule = steps(role).fact if errand else steps.whole
    sets = steps(role).asked if errand else [g for g in steps.questions() if g.bound is ID_LIMIT]
    held, kind = (me.errand(role), errand) if role and errand else (me.memory, role)
    verdicts = dict.fromkeys(_tests(rule, held), False)
    verdicts[is_a(held, kind) if kind else me.plays(None)] = True
    name, applies = name_of(role, errand), me.plays(role, errand)
    fact = _special(name, rule, applies, verdicts)
    present = {(term.symbol, *term.arguments[:-1]) for term in subterms(body_of(fact.statement))}
    groups = [moved(group, verdicts) for group in sets]
    uses = {g: {(x, *g.arguments) for x in (g.family.first, g.family.below)} for g in groups}
    asked = [group for group in groups if uses[group] & present]
    return RoleRule(name, applies, fact, asked)


class Asking:
    """Calls functions of `reference` as r would in round t + 1, giving terms."""

    def __init__(self) -> None:
        self._reader = Interpreter()
        self.me, self.here = shown(r, t), here_of(self._reader, r, t, t + 1)

    def call(self, function: Callable[..., object], *arguments: Value) -> Value:
        adopt = self._reader.adopt
        given = [adopt(a) if a is None or isinstance(a, int) else a for a in arguments]
        return self._reader.call(adopt(function), *given)

    def term(self, function: Callable[..., object], *arguments: Value) -> Term:
        return self._reader.term(self.call(function, *arguments))

    def last_asked(self, function: Callable[..., object], *arguments: Value) -> Series:
        """The last set of robots that the call asks for."""
        self.call(function, *arguments)
        return self._reader.questions[-1].answer

    def those(self, who: Value) -> Series:
        """The robots here that a predicate picks: a function, or one that `call` gave."""
        self.here.fields["count"].call(self._reader.adopt(who) if callable(who) else who)
        return self._reader.questions[-1].answer


code = Asking()
