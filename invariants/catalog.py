"""Which invariants bind which run."""

from attrs import evolve

from invariants import probing, stages
from invariants.invariant import Invariant, Setting, StateCheck
from invariants.model import GENERAL, all_halted
from reference.variants import (
    ORIENTED,
    OURS,
    PAPER,
    SURVEYORS,
    TWO_WAVES,
    UNORIENTED,
    UNORIENTED_FAULTY,
)


def invariants_for(setting: Setting) -> list[Invariant]:
    found = [*GENERAL, probing.PORT_INFERENCE]
    if setting.stated is None:
        return found
    algorithm = setting.scenario.algorithm
    two_wide = setting.bounds.end_of("perimeter") is not None
    if algorithm == TWO_WAVES and not two_wide:
        # Imported on demand, as the algorithm is. Its trials are not the paper's probe.
        from invariants.two_waves import lemmas

        inference = evolve(probing.PORT_INFERENCE, cites=OURS)
        return [*GENERAL, inference, *lemmas(setting), *_bounds(setting, two_wide)]
    if algorithm != ORIENTED or two_wide:
        found += [probing.PROBE_COST, probing.PROBE_SUCCEEDS, probing.PROBE_HEADING]
    if not two_wide:
        found += _oriented(setting) if algorithm == ORIENTED else _unoriented(setting)
    return found + _bounds(setting, two_wide)


def _after(name: str, cites: str, promise: str, check: StateCheck, end: int | None) -> Invariant:
    assert end is not None
    return Invariant(name, cites, promise, on_state=check, rounds=(end,))


def _oriented(setting: Setting) -> list[Invariant]:
    outcomes = {
        "corners": ("reach-corner", "every robot is on a corner", stages.on_corners),
        "quadrants": ("quadrants", "each robot is on a corner with room", stages.quadrants_fit),
        "centre": ("centre", "every robot is on the centre", stages.on_centre),
        "gathering": ("one-corner", "all robots are on one corner", stages.on_one_corner),
    }
    return [
        _after(name, "Theorem 1", f"by round {end}, {promise}", check, end)
        for stage, (name, promise, check) in outcomes.items()
        if (end := setting.bounds.end_of(stage)) is not None
    ]


def _unoriented(setting: Setting) -> list[Invariant]:
    scenario, bounds = setting.scenario, setting.bounds
    faulty = scenario.algorithm == UNORIENTED_FAULTY
    first, second, third = (
        ("Lemma 7", "Lemmas 8 and 9", "Lemma 10") if faulty else ("Lemma 2", "Lemma 3", "Lemma 4")
    )
    corners, gathering = bounds.end_of("corners"), bounds.end_of("gathering")
    gathered: StateCheck = stages.on_one_corner
    promise = "Stage 2 ends with all robots that have not settled on one corner"
    if scenario.variant != PAPER:
        gathered = stages.on_one_corner_or_all_alone
        promise += ", or each alone on its own"
    walk = "3l + 3(w + h)" if bounds.detour else "3l"
    found = [
        Invariant(
            "boundary-walk",
            "Lemma 2",
            f"a robot that begins on the boundary is on a corner within {walk} rounds",
            on_state=stages.boundary_starters_on_corners,
            rounds=(3 * scenario.grid.sides.long + bounds.detour,),
            reads_start=True,
        ),
        _after(
            "reach-corner",
            first,
            "Stage 1 ends with every robot settled or on a corner",
            stages.on_corners,
            corners,
        ),
        _after(
            "singletons",
            first,
            "a robot that settles in Stage 1 is alone on an interior node",
            stages.singletons_alone,
            corners,
        ),
        _after("one-corner", second, promise, gathered, gathering),
        _after(
            "one-crowd",
            second,
            "Stage 2 ends with at most one corner holding two robots or more",
            stages.one_crowd,
            gathering,
        ),
        Invariant(
            "boundary-fits",
            third,
            "no more robots are sent along the boundary than it has nodes",
            stages.boundary_fits,
        ),
    ]
    if faulty:
        wave = Invariant(
            "wave-returns",
            third,
            "every survivor of a wave is back on the corner before the next",
            on_state=stages.wave_is_back,
            rounds=bounds.wave_ends,
        )
        found += [wave, probing.PROBE_HALVING]
    return found


def _bounds(setting: Setting, two_wide: bool) -> list[Invariant]:
    scenario, bounds = setting.scenario, setting.bounds
    time, memory = {
        ORIENTED: ("Theorem 1", "Theorem 1"),
        UNORIENTED: ("Remark 2",) * 2 if two_wide else ("Lemmas 4 and 5", "Lemma 5"),
        UNORIENTED_FAULTY: ("Remark 3",) * 2 if two_wide else ("Lemma 10", "Lemma 11"),
        TWO_WAVES: (OURS, OURS),
    }[scenario.algorithm]
    if scenario.algorithm in SURVEYORS and not scenario.knows_size:
        time = memory = OURS
    # The paper counts moves, so it is given one more round in which to halt.
    deadline = bounds.rounds + (scenario.variant == PAPER)
    return [
        _after(
            "round-bound", time, f"the run ends within {bounds.rounds} rounds", all_halted, deadline
        ),
        Invariant(
            "memory-bound",
            memory,
            f"no robot holds more than {bounds.memory_formula} bits",
            stages.within_memory,
        ),
    ]
