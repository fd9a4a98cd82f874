"""Algorithms 2 and 3 as their stages see them: a memory is a role, and the sides are the true ones.

The stages suppose this rule. `proofs.survey` shows that the roles in a real run follow it, whether
or not the robots know the size, and so turns the proof into one that supposes nothing.
"""

from functools import cache

from attrs import evolve

from reference.grid import Grid, Sides
from reference.parts.informed import Informed
from reference.rule import Action, Here, Robot, Rule
from reference.scenario import Scenario
from reference.unoriented.algorithm import unoriented
from reference.unoriented.survey import is_looking, look
from reference.variants import REPAIRED, UNORIENTED_FAULTY, Rules
from smt_models.tactics.renaming import Renaming
from smt_models.tactics.rewriting import substitute
from smt_models.trusted import run, theorems
from smt_models.trusted.kernel import Fact, assume
from smt_models.trusted.primitives import Interpreter
from smt_models.trusted.run import KNOWS_SIZE, LONG, SHORT, Decision, acts, decided_by, memory, r, t
from smt_models.trusted.symbolic import Record, Value
from smt_models.trusted.terms import TRUE, Term, implies, subterms
from smt_models.trusted.values import VALUE, is_a, part

AS_MEMORY = Renaming(theorems.role, memory)


def _rule(sides: Sides, rules: Rules, faulty: bool, told: bool) -> Rule:
    def rule(me: Robot, here: Here) -> Action:
        if not told and is_looking(me, here):
            return look(me, here)
        return unoriented(sides, rules, faulty, told)(me, here)

    return rule


def setting(algorithm: str) -> list[Value]:
    """The arguments of `unoriented` and of `timetable`."""
    rules = Scenario(algorithm, Grid(0, 0, ()), (), variant=REPAIRED).rules
    given = map(Interpreter().adopt, (rules, algorithm == UNORIENTED_FAULTY))
    return [Record(Sides, {"short": SHORT, "long": LONG}), *given, KNOWS_SIZE]


@cache
def decision(algorithm: str) -> Decision:
    reader = Interpreter()
    decided = decided_by(reader, reader.call(reader.adopt(_rule), *setting(algorithm)), t + 1)
    kept = [x for x in subterms(decided.memory) if x.sort is VALUE and is_a(x, Informed) is TRUE]
    roles = {x: part(x, Informed, "role") for x in kept}
    return evolve(decided, memory=substitute(decided.memory, roles))


@cache
def obeying(algorithm: str) -> Fact:
    does = decision(algorithm)
    state = memory(r, t + 1) == does.memory, run.halted(r, t + 1) == does.halts
    deeds = run.leaves_by(r, t) == does.port, run.note(r, t) == does.note
    follows = implies(acts(r, t), *state, *deeds, run.faults(r, t) == does.faults)
    return assume(f"every role follows {algorithm}", (r, t), follows)


def is_short(algorithm: str, held: Term) -> Term:
    """A role is within the bound on the memory of a robot that knows the size."""
    fits = theorems.held_bits(algorithm, held) <= theorems.most_bits(algorithm)
    return substitute(fits, {KNOWS_SIZE: True})


@cache
def statements(algorithm: str) -> dict[str, Term]:
    stated = theorems.statements(algorithm)
    of_roles = {name: AS_MEMORY.term(claim) for name, claim in stated.items() if name != "until"}
    short = implies(acts(r, t), is_short(algorithm, memory(r, t + 1)))
    return stated | of_roles | {"memory-bound": short}
