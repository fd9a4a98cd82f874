"""The claims that `gridproof verify` judges."""

from collections.abc import Sequence

from gridproof.errors import InputError
from gridproof.exhaustive import targets
from gridproof.inputs.values import describe, folded, suggestion
from gridproof.verification.claim import Claim, Topic
from gridproof.verification.claims import (
    algorithm_1,
    algorithm_2,
    algorithm_3,
    optimality,
    samples,
    two_waves,
    unknown_size,
    walking,
)
from gridproof.verification.evidence.enumeration import Enumeration
from gridproof.verification.statements import STATEMENTS
from gridproof.verification.subject import Subject
from reference.variants import ORIENTED, REPAIRED, TWO_WAVES, UNORIENTED, UNORIENTED_FAULTY

THEOREM_OF = {
    ORIENTED: "Theorem 1",
    UNORIENTED: "Theorem 6",
    UNORIENTED_FAULTY: "Theorem 12",
    TWO_WAVES: "Two waves",
}
_RUNS_OF = {
    ORIENTED: samples.SQUARES_1,
    UNORIENTED: samples.SQUARES_2,
    UNORIENTED_FAULTY: samples.SQUARES_3,
    TWO_WAVES: samples.SQUARES_4,
}


def all_claims(deep: bool = False) -> list[Claim]:
    claims = [*walking.CLAIMS, *algorithm_1.CLAIMS, *algorithm_2.CLAIMS, *algorithm_3.CLAIMS]
    claims += [*optimality.CLAIMS, *two_waves.CLAIMS, *unknown_size.CLAIMS]
    claims += map(_searched, targets.QUICK)
    return [claim.deepened() for claim in (*claims, *_deep_only())] if deep else claims


def every_claim() -> set[tuple[str, str]]:
    """As ID and variant."""
    return {(claim.id, claim.variant) for claim in (*all_claims(), *_deep_only())}


def choose_claims(names: Sequence[str], deep: bool, variant: str | None = None) -> list[Claim]:
    """The claims so named, or all. Those of the deep suite alone can always be named."""
    claims = all_claims(deep)
    if names:
        claims += [] if deep else _deep_only()
        wanted = {claim_id for name in names for claim_id in _ids_for(name, claims)}
        claims = [claim for claim in claims if claim.id in wanted]
    if not (chosen := [claim for claim in claims if variant in (None, claim.variant)]):
        raise InputError(f"--variant: none of these claims is about {variant}")
    return chosen


def _ids_for(given: str, claims: Sequence[Claim]) -> Sequence[str]:
    """An ID means itself. A name from the paper means the claims that decide what it names."""
    if not isinstance(given, str):
        raise InputError(f"expected the name of a claim, found {describe(given)}")
    known: dict[str, Sequence[str]] = {}
    for cited in dict.fromkeys(cited for claim in claims for cited in claim.topic.cites):
        known[folded(cited)] = [claim.id for claim in claims if cited in claim.topic.cites]
    known |= {folded(statement.name): statement.claim_ids for statement in STATEMENTS}
    known |= {claim.id: [claim.id] for claim in claims}
    words = folded(given).split()
    for name in (" ".join(words), "-".join(words)):
        if name in known:
            return known[name]
    hint = suggestion(" ".join(words), known)
    hint = hint if hint.endswith("?") else "--list shows them"
    raise InputError(f"there is no claim {describe(given)}; {hint}")


def _deep_only() -> list[Claim]:
    return [*walking.DEEP, *algorithm_1.DEEP, *algorithm_3.DEEP, *map(_searched, targets.DEEP)]


def _searched(target: targets.Target) -> Claim:
    """The search does not use the driver of `run`, so sampled runs check that too."""
    algorithm = target.scope.scenario.algorithm
    statement = f"The runs of {algorithm} keep every invariant."
    cites = two_waves.CITES if algorithm == TWO_WAVES else THEOREM_OF[algorithm]
    topic = Topic(target.name, (cites,), statement, Subject(None, (algorithm,)))
    return topic.holds(REPAIRED, Enumeration(target), checks=(_RUNS_OF[algorithm],))
