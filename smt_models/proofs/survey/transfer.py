"""The roles in a real run meet all that the stages suppose, so the proof is replayed for them."""

from collections.abc import Iterator, Mapping

from reference.parts.informed import Informed, role_in
from smt_models.proofs.motion import SIZES
from smt_models.tactics import told
from smt_models.tactics.arithmetic import LOG_DOUBLES, LOG_SUM, logs
from smt_models.tactics.instances import after
from smt_models.tactics.lemmas import Using, equals_for_equals
from smt_models.tactics.renaming import Renaming, body_of
from smt_models.tactics.replay import Replay
from smt_models.tactics.script import Lemma, by, given, in_case, same, shows
from smt_models.tactics.states import me
from smt_models.tactics.steps import Steps, code
from smt_models.trusted import run, theorems
from smt_models.trusted.bits import integer_bits
from smt_models.trusted.counting import FAMILY_OF, Series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import KNOWS_SIZE, LOG, LONG, NODES, SHORT, memory, p
from smt_models.trusted.terms import Term, every, subterms

from .learning import AS_INFORMED, INFORMED, Stored, learned, looks
from .looking import LOOKING

_AS_ASKED = Renaming(memory, lambda *when: code.term(role_in, memory(*when)))
"""Gives the questions that a robot asks if it was not told the size."""

with Lemma("the sides take as many bits as n") as _SIDE_BITS:
    shows(integer_bits(SHORT) + integer_bits(LONG) <= LOG + 2, LOG >= 2)
    by(SIZES, LOG_SUM(SHORT, LONG), LOG_DOUBLES(NODES, NODES - 1))
    by([logs(n, side) for side in (SHORT, LONG) for n in (1, 2)], logs(1, 2))


def _follows(replay: Replay, steps: Steps, stored: Stored) -> Fact:
    for question in told.decision(steps.algorithm).questions:
        family = question.answer.family
        replay.merge(family, KNOWS_SIZE, _AS_ASKED.family(family))
    supposed, real = (body_of(rule.whole.statement) for rule in (steps, stored))
    goal, seen = replay.term(supposed), _seen_in(supposed, replay)

    def as_stored(knows: bool) -> Using:
        equals = {replay.term(x): x if knows else _AS_ASKED.term(x) for x in seen}
        with Lemma("roles get the answers that memories get", on_grid=False) as alike:
            given(knows == KNOWS_SIZE)
            shows(*(role == held for role, held in equals.items()))
            by(replay.unfolded(*equals))
        same = equals_for_equals("like answers, like deeds", goal, {**equals, KNOWS_SIZE: knows})
        return [alike, same, equals_for_equals("told or not", real, {KNOWS_SIZE: knows})]

    untold = as_stored(False), learned(stored), SIZES
    with Lemma(steps.whole.name) as follows:
        shows(goal)
        in_case("if told", KNOWS_SIZE, stored.whole, as_stored(True))
        in_case("if not yet informed", every(~KNOWS_SIZE, ~INFORMED), stored.whole, untold)
        true_sides = equals_for_equals("like sides, like deeds", real, AS_INFORMED)
        in_case("if informed", every(~KNOWS_SIZE, INFORMED), stored.whole, untold, true_sides)
    return follows.fact


def _seen_in(formula: Term, replay: Replay) -> list[Term]:
    """The memories and the answers that it reads."""
    return [x for x in subterms(formula) if replay.symbol(x.symbol) is not x.symbol]


def _same_sizes(replay: Replay, stated: Term) -> Iterator[Using]:
    """A statement's sets of robots in some role are those of the replayed statement."""
    for size in (term for term in subterms(stated) if term.symbol in FAMILY_OF):
        group = Series(FAMILY_OF[size.symbol], size.arguments[:-1], size.arguments[-1])
        twin = replay.series(told.AS_MEMORY.series(group))
        yield same(group, twin, replay.unfolded(twin.at(p)))


def _with_sides(replay: Replay, stored: Stored) -> Using:
    """A short role and the true sides are a short memory."""
    role, held, informed = replay.term(me.next.memory), me.next.memory, me.next.plays(Informed)
    short, whole = told.is_short(stored.algorithm, role), stored.statements["memory-bound"]
    with Lemma("the sides add little to a role") as adds:
        given(short)
        shows(whole)
        by(replay.unfolded(role), after(learned(stored)), _SIDE_BITS)
        wrapped = every(~KNOWS_SIZE, informed)
        for label, case, inner in (
            ("bare", ~wrapped, held),
            ("informed", wrapped, me.next.part(Informed, "role")),
        ):
            in_case(label, case, equals_for_equals("like roles, like sizes", short, {role: inner}))
    return adds


def of_real_runs(steps: Steps, supposed: Mapping[str, Fact]) -> dict[str, Fact]:
    """The statements of `trusted.theorems`, from those of `told`. Both have the same `until`."""
    stored, found = Stored(steps.algorithm, steps.variant), dict(supposed)
    # One for each algorithm, so that its queries do not depend on what was proved before.
    replay = Replay(memory, theorems.role)
    bases = {axiom: replay.restated(axiom, axiom) for axiom in (run.START, run.MOVES)}
    bases[LOOKING] = replay.restated(LOOKING, run.GRID, looks(stored))
    bases[steps.whole] = _follows(replay, steps, stored)
    for name, stated in stored.statements.items():
        if name != "until":
            replayed = replay.fact(supposed[name], bases)
            with Lemma(f"{name} of real runs") as real:
                shows(stated)
                by(replayed, replay.unfolded(body_of(replayed.statement)))
                is_memory = name == "memory-bound"
                by(_with_sides(replay, stored) if is_memory else _same_sizes(replay, stated))
            found[name] = real.fact
    return found
