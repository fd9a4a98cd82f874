"""The claims that `gridproof verify` judges."""

from collections.abc import Sequence

from attrs import evolve

from gridproof.errors import InputError
from gridproof.exhaustive import targets
from gridproof.formats.values import describe, folded, suggestion
from gridproof.verify.claim import PROVED, Claim, Subject
from gridproof.verify.claims import algorithm_1, algorithm_2, algorithm_3, walking
from gridproof.verify.claims.kinds import statement_of
from gridproof.verify.enumeration import Enumeration
from gridproof.verify.evidence import Evidence, Proof
from gridproof.verify.sampling import Sample
from reference.variants import ORIENTED, REPAIRED, UNORIENTED, UNORIENTED_FAULTY
from smt_models.catalog import ALL_CONTRACTS

_THEOREM_OF = {ORIENTED: "Theorem 1", UNORIENTED: "Theorem 6", UNORIENTED_FAULTY: "Theorem 12"}


def all_claims(deep: bool = False) -> list[Claim]:
    claims = [*walking.CLAIMS, *algorithm_1.CLAIMS, *algorithm_2.CLAIMS, *algorithm_3.CLAIMS]
    claims += map(_searched, targets.QUICK)
    return [*map(_deepened, claims), *_deep_only()] if deep else claims


def choose_claims(names: Sequence[str], deep: bool, variant: str | None = None) -> list[Claim]:
    """The claims with these IDs, or all. Those of the deep suite alone can always be named."""
    claims = all_claims(deep)
    if names:
        claims += [] if deep else _deep_only()
        known = dict.fromkeys(claim.id for claim in claims)
        wanted = {"-".join(folded(name).split()): name for name in names}
        for name, given in wanted.items():
            if name not in known:
                hint = suggestion(name, known)
                hint = hint if hint.endswith("?") else "--list shows them"
                raise InputError(f"there is no claim {describe(given)}; {hint}")
        claims = [claim for claim in claims if claim.id in wanted]
    if not (chosen := [claim for claim in claims if variant in (None, claim.variant)]):
        raise InputError(f"--variant: none of these claims is about {variant}")
    return chosen


def _deep_only() -> list[Claim]:
    return [*walking.DEEP, *algorithm_1.DEEP, *map(_searched, targets.DEEP)]


def _searched(target: targets.Target) -> Claim:
    algorithm = target.scope.scenario.algorithm
    return Claim(
        target.name,
        REPAIRED,
        (_THEOREM_OF[algorithm],),
        f"Every run of {algorithm} within the scope keeps every invariant.",
        PROVED,
        Subject(None, (algorithm,)),
        (Enumeration(target.name, target.scope),),
    )


def _deepened(claim: Claim) -> Claim:
    evidence = tuple(map(_deeper, claim.evidence))
    proofs = [piece for piece in evidence if isinstance(piece, Proof)]
    statement = statement_of(proofs) if proofs and claim.expected == PROVED else claim.statement
    support = tuple(map(_deeper, claim.support))
    return evolve(claim, statement=statement, evidence=evidence, support=support)


def _deeper(piece: Evidence) -> Evidence:
    if isinstance(piece, Proof) and f"{piece.name}-deep" in ALL_CONTRACTS:
        return Proof(f"{piece.name}-deep")
    return piece.deepened() if isinstance(piece, Sample) else piece
