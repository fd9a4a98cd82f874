"""How many mutants of the algorithms the vectors catch.

A mutant is caught if its trace of some vector differs, or it raises. Most that are not caught wake
a waiting robot early, or wrap a small number at 256. Some are known to differ on runs too costly
for a vector: three that wrap the count of columns, on 258x3 with 519 robots on a corner, and one
that after round 3,000 does not take the last column for a side, on a full oriented 3x431. One that
forgets a closed column past the 255th should differ too, but no run has shown it.
"""

from collections.abc import Callable, Iterable, Mapping
from zlib import crc32

from attrs import evolve, frozen

from gridproof.mutation.against_scenarios import Hunt, Run
from gridproof.mutation.generate import generated_mutants
from gridproof.mutation.misreadings import MISREADING, misreadings
from gridproof.mutation.mutant import Mutant
from gridproof.mutation.other_variants import only_in_other_variants
from gridproof.mutation.private_copy import edited_function
from gridproof.oracle.rules import SECTIONS, UNKNOWN_SIZE
from gridproof.oracle.suite import catches
from reference.scenario import Scenario
from reference.variants import OF_THE_PAPER, ORIENTED, TWO_WAVES

CAUGHT, OTHER_VARIANTS, NOT_CAUGHT = OUTCOMES = ("caught", "other-variants", "not-caught")
PATIENCE = 10_000
"""The work, as a `Run` counts it, that a generated mutant may waste."""
SMALL_RUN = 1500


@frozen
class Mark:
    mutant: Mutant
    outcome: str
    missed_in: tuple[str, ...]
    """Empty if it is caught. One algorithm's vectors are enough for a generated mutant."""

    @property
    def is_wrong(self) -> bool:
        """A misreading can show in each algorithm that it names, so each must catch it."""
        return self.mutant.kind == MISREADING and bool(self.missed_in)


def key_of(mutant: Mutant) -> str:
    """A name that outlives changes elsewhere in the file, which a line number would not."""
    if mutant.kind == MISREADING:
        return mutant.name
    edit = edited_function(mutant)
    return f"{crc32((edit[1] if edit else mutant.file + mutant.new).encode()):08x}"


def all_mutants() -> list[Mutant]:
    return [*misreadings(), *generated_mutants()]


def hunt_for(algorithm: str, mutants: Iterable[Mutant]) -> Hunt:
    return Hunt(
        (m for m in mutants if algorithm in m.algorithms and not only_in_other_variants(m)),
        _patience,
    )


def _patience(mutant: Mutant) -> int:
    if mutant.kind == MISREADING:
        return 80 * PATIENCE
    # An edit outside a function must be played on every scenario, so it runs out on few.
    return PATIENCE if edited_function(mutant) else PATIENCE // 2


def score(
    vectors: Mapping[str, Scenario],
    mutants: Iterable[Mutant],
    progress: Callable[[str], None] | None = None,
) -> list[Mark]:
    """Every catch is played afresh. The stored ones only say which vector to try first.

    A generated mutant that outlives that is tried on the small vectors alone, to save minutes.
    So the score can be too low, but not too high.
    """
    # An older suite is not blamed for an algorithm that came after it.
    had = {scenario.algorithm for scenario in vectors.values()}
    narrowed = (evolve(m, algorithms=tuple(a for a in m.algorithms if a in had)) for m in mutants)
    mutants = [mutant for mutant in narrowed if mutant.algorithms]
    if all(s.knows_size or s.algorithm == ORIENTED for s in vectors.values()):
        # Nor for the rules of the unknown size.
        mutants = [m for m in mutants if m.name.partition("/")[0] not in SECTIONS[UNKNOWN_SIZE]]
    hunts: dict[str, Hunt] = {}
    tell = progress or (lambda text: None)
    # Algorithm 3 runs most of the shared code, so it leaves the others least to do.
    for algorithm in (*reversed(OF_THE_PAPER), TWO_WAVES):
        wanted = [m for m in mutants if m.kind == MISREADING or not _is_caught(m, hunts)]
        hunt = hunts[algorithm] = hunt_for(algorithm, wanted)
        runs = {name: Run(s) for name, s in vectors.items() if s.algorithm == algorithm}
        keys = {name: key_of(mutant) for name, mutant in hunt.at_large.items()}
        for name, run in runs.items():
            tell(f"{name}: {len(hunt.at_large)} mutants left")
            likely = set(catches().get(name, ()))
            hunt.try_these(run, [mutant for mutant, key in keys.items() if key in likely])
        for name, run in runs.items():
            tell(f"{name}: {len(hunt.at_large)} mutants left")
            small = run.work <= SMALL_RUN
            left = hunt.at_large.items()
            hunt.try_all(run, [name for name, m in left if small or m.kind == MISREADING])
    return [_mark(mutant, hunts) for mutant in mutants]


def _is_caught(mutant: Mutant, hunts: Mapping[str, Hunt]) -> bool:
    return any(mutant.name in hunt.caught for hunt in hunts.values())


def _mark(mutant: Mutant, hunts: Mapping[str, Hunt]) -> Mark:
    if only_in_other_variants(mutant):
        return Mark(mutant, OTHER_VARIANTS, mutant.algorithms)
    missed = tuple(name for name in mutant.algorithms if mutant.name not in hunts[name].caught)
    if not missed or (mutant.kind != MISREADING and _is_caught(mutant, hunts)):
        return Mark(mutant, CAUGHT, ())
    return Mark(mutant, NOT_CAUGHT, missed)
