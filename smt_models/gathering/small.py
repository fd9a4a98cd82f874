"""Queries about Stage 2 on one small grid, for a bounded number of robots."""

from collections.abc import Callable, Iterator

import z3

from smt_models.gathering import outcomes
from smt_models.gathering.bits import Bit, all_of, any_of, at_least, implies, negate, term
from smt_models.gathering.bounded import Groups, Unknowns, state_after
from smt_models.gathering.stage import Stage
from smt_models.query import Query

Outcome = Callable[[Groups], Bit]
LEAST_NOT_GATHERED = 3
"""A crowd and one more robot."""


def _query(name: str, unknowns: Unknowns, goal: Bit, *premises: Bit) -> Query:
    """The witness has all the robots, and a crash if there may be any."""
    crash = implies(unknowns.crashes, any_of(*unknowns.crashed()))
    return Query(
        f"{name}-{unknowns.stage.ring}-{unknowns.count}-robots",
        (term(all_of(unknowns.crashes_are_final(), *premises)),),
        term(goal),
        (term(all_of(*unknowns.everyone, crash)),),
        unknowns.decode,
    )


def _ends(unknowns: Unknowns, outcome: Outcome, epochs: int | None = None) -> Bit:
    """The outcome holds after so many epochs, or after the whole stage, and nobody was late."""
    stage = unknowns.stage
    last = stage.times.gathering_end if epochs is None else stage.end_of_epoch(epochs)
    end = state_after(stage, unknowns.inputs, unknowns.count, last)
    return all_of(end.punctual, outcome(end.groups))


def whole_stage(stage: Stage, most: int, outcome: Outcome, given: Outcome | None = None) -> Query:
    """For a Stage 2 of one march: Algorithm 2's, and the paper's for Algorithm 3."""
    unknowns = Unknowns(stage, most, crashes=stage.faulty, fewer=True)
    start = given(unknowns.inputs.placed) if given else True
    return _query("stage", unknowns, _ends(unknowns, outcome), start)


def first_epochs(stage: Stage, most: int) -> Query:
    """Unrolled over all the epochs that so few robots can need, so that a model is a whole run."""
    unknowns = Unknowns(stage, most, crashes=True, fewer=True)
    epochs = most - LEAST_NOT_GATHERED + 1
    return _query("first-epochs", unknowns, _ends(unknowns, outcomes.gathered, epochs))


def by_epochs(stage: Stage, most: int) -> Iterator[Query]:
    """Induction on the number of live robots: an epoch that fails costs at least one."""
    unknowns = Unknowns(stage, most, crashes=False, fewer=True)
    yield _query("clean-epoch-gathers", unknowns, _ends(unknowns, outcomes.gathered, 1))
    unknowns = Unknowns(stage, most, crashes=True, fewer=True)
    already = outcomes.gathered(unknowns.inputs.placed)
    yield _query("gathered-stays-so", unknowns, _ends(unknowns, outcomes.gathered, 1), already)
    live, failed = z3.Ints("live_robots failed_epochs")
    invariant = (live >= LEAST_NOT_GATHERED, live + failed <= most)
    name = f"enough-epochs-{stage.ring}-{most}-robots"
    yield Query(name, invariant, failed < len(stage.times.marches))


def among_crowds(
    stage: Stage, count: int, collision: bool = False, crashes: int | None = None
) -> Query:
    """With no lone robot at the start, one crowd is left; or at least no two crowds collide."""
    unknowns = Unknowns(stage, count, crashes=True, fewer=False)
    inputs = unknowns.inputs
    if collision:
        name = "no-collision"
        goal = _ends(unknowns, lambda groups: negate(outcomes.collide(stage.ring, inputs, groups)))
    else:
        name, goal = "one-crowd", _ends(unknowns, outcomes.one_crowd)
    premises = [outcomes.nobody_alone(inputs.placed), outcomes.in_blocks(inputs.placed)]
    if crashes is not None:
        name += f"-crashes-{crashes}"
        premises.append(negate(at_least(crashes + 1, unknowns.crashed())))
    return _query(name, unknowns, goal, *premises)
