"""The roles in a real run meet all that the stages suppose, so the proof is replayed for them."""

from collections.abc import Iterator, Mapping

from reference.parts.informed import Informed, role_in
from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Stayer
from smt_models.proofs.motion import SIZES
from smt_models.proofs.walking import HOPPING
from smt_models.tactics import told
from smt_models.tactics.arithmetic import LOG_DOUBLES, LOG_SUM, logs
from smt_models.tactics.instances import after
from smt_models.tactics.lemmas import Using
from smt_models.tactics.renaming import Renaming, body_of
from smt_models.tactics.replay import Replay
from smt_models.tactics.script import Lemma, by, given, in_case, same, shows
from smt_models.tactics.states import me, name_of
from smt_models.tactics.steps import Steps, code
from smt_models.trusted import run, theorems
from smt_models.trusted.bits import integer_bits
from smt_models.trusted.counting import FAMILY_OF, Series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import KNOWS_SIZE, LOG, LONG, NODES, SHORT, memory, p, r, t
from smt_models.trusted.terms import Term, every, subterms, variable
from smt_models.trusted.values import VALUE, is_a

from .learning import INFORMED, Stored, learned
from .looking import LOOKING

_AS_ASKED = Renaming(memory, lambda *when: code.term(role_in, memory(*when)))
"""Gives the questions that a robot asks if it was not told the size."""
_BUSIEST = (Walker, Explorer, Anchor, Waiting, Stayer)

with Lemma("the sides take as many bits as n") as _SIDE_BITS:
    shows(integer_bits(SHORT) + integer_bits(LONG) <= LOG + 2, LOG >= 2)
    by(SIZES, LOG_SUM(SHORT, LONG), LOG_DOUBLES(NODES, NODES - 1))
    by([logs(n, side) for side in (SHORT, LONG) for n in (1, 2)], logs(1, 2))


def _follows(replay: Replay, steps: Steps, stored: Stored) -> Fact:
    for question in told.decision(steps.algorithm).questions:
        family = question.answer.family
        replay.merge(family, KNOWS_SIZE, _AS_ASKED.family(family))
    goal, played = replay.term(body_of(steps.whole.statement)), me.part(Informed, "role")
    with Lemma(steps.whole.name) as follows:
        shows(goal)
        using = stored.whole, replay.unfolded(goal), learned(stored), SIZES
        informed = every(~KNOWS_SIZE, INFORMED)
        in_case("if told", KNOWS_SIZE, using)
        in_case("if not yet informed", every(~KNOWS_SIZE, ~INFORMED), using)
        for kind in _BUSIEST:
            in_case(f"informed {name_of(kind)}", every(informed, is_a(played, kind)), using)
        others = (~is_a(played, kind) for kind in _BUSIEST)
        in_case("any other informed role", every(informed, *others), using)
    return follows.fact


def _same_sizes(replay: Replay, stated: Term) -> Iterator[Using]:
    """A statement's sets of robots in some role are those of the replayed statement."""
    for size in (term for term in subterms(stated) if term.symbol in FAMILY_OF):
        group = Series(FAMILY_OF[size.symbol], size.arguments[:-1], size.arguments[-1])
        twin = replay.series(told.AS_MEMORY.series(group))
        yield same(group, twin, replay.unfolded(twin.at(p)))


def _with_sides(replay: Replay, stored: Stored) -> Using:
    """A short role and the true sides are a short memory."""
    played = variable("played", VALUE)
    with Lemma("the sides add little to a role") as short:
        given(told.is_short(stored.algorithm, played), played == theorems.role(r, t + 1))
        shows(stored.statements["memory-bound"])
        by(after(learned(stored)), _SIDE_BITS)
        in_case("if told", KNOWS_SIZE)
        in_case("if informed", every(~KNOWS_SIZE, me.next.plays(Informed)))
    return short(played=replay.term(me.next.memory))


def of_real_runs(steps: Steps, supposed: Mapping[str, Fact]) -> dict[str, Fact]:
    """The statements of `trusted.theorems`, from those of `told`. Both have the same `until`."""
    stored, found = Stored(steps.algorithm, steps.variant), dict(supposed)
    # One for each algorithm, so that its queries do not depend on what was proved before.
    replay = Replay(memory, theorems.role)
    bases = {axiom: replay.restated(axiom, axiom) for axiom in (run.START, run.MOVES)}
    bases[LOOKING] = replay.restated(LOOKING, run.GRID, learned(stored), HOPPING)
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
