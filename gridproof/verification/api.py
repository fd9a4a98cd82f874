"""`verify`, as a Python function."""

from collections.abc import Callable, Iterable, Sequence

from gridproof.errors import import_extra
from gridproof.files.in_use import guarded
from gridproof.files.reading import PathLike
from gridproof.inputs.values import LARGEST, duration, file_name, integer, listed, one_of
from gridproof.verification.claim import Claim
from gridproof.verification.claims import choose_claims
from gridproof.verification.evidence.query_files import query_folder
from gridproof.verification.evidence.solving import SolverOptions
from gridproof.verification.result import ClaimResult, VerifyResult
from gridproof.verification.scheduler import Scheduler
from gridproof.workers.local import MAX_WORKERS
from reference.variants import VARIANTS


@guarded
def verify(
    claims: str | Iterable[str] = (),
    *,
    variant: str | None = None,
    deep: bool = False,
    timeout: float | None = None,
    smtlib: PathLike | None = None,
    cvc5: bool = False,
    seed: int = 0,
    workers: int | None = None,
) -> VerifyResult:
    """Decide the claims with these IDs or names, such as "Lemma 9"; by default, all.

    The other arguments are the options of `gridproof verify`. After `timeout` seconds or Ctrl-C,
    the claims that are left are unknown. Bad input raises InputError.
    """
    variant = None if variant is None else one_of(variant, "verify: variant", VARIANTS)
    return decide(
        choose_claims(listed(claims), deep, variant),
        duration(timeout, "verify: timeout"),
        file_name(smtlib, "verify: smtlib", optional=True),
        cvc5,
        integer(seed, "verify: seed", 0, LARGEST),
        None if workers is None else integer(workers, "verify: workers", 1, MAX_WORKERS),
    )


def decide(
    claims: Sequence[Claim],
    timeout: float | None,
    smtlib: PathLike | None,
    cvc5: bool,
    seed: int,
    workers: int | None,
    announce: Callable[[ClaimResult], None] = lambda _: None,
    begin: Callable[[], None] = lambda: None,
) -> VerifyResult:
    """`begin` is called once the input is accepted, and `announce` with each verdict."""
    if cvc5:
        import_extra("cvc5", "cvc5", "--cvc5")
    folder = None if smtlib is None else query_folder(smtlib)
    begin()
    if folder:
        folder.clear()
    scheduler = Scheduler(claims, lambda verdict: announce(ClaimResult.of(verdict)))
    try:
        verdicts = scheduler.run(
            SolverOptions(folder.path if folder else None, cvc5, seed), timeout, workers
        )
    finally:
        if folder:
            folder.remove_drafts()
    return VerifyResult(tuple(map(ClaimResult.of, verdicts)))
