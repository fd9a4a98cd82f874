"""Making a failure of the program smaller, for as long as that is worth the wait."""

import time
from collections.abc import Callable

from attrs import evolve

from gridproof.oracle.conform.examiner import NONDETERMINISTIC, PEEKING, Examiner, Failure
from gridproof.oracle.conform.execution import FLOOD, HANG
from gridproof.scenarios.shrink import ATTEMPTS, shrink
from gridproof.wording.runs import headline
from reference.scenario import Scenario

SHRINK_SECONDS = 30.0
_COSTLY_FAILURES = 3
"""Each hang takes a whole timeout and each flood tens of megabytes, so shrinking stops early."""


class _Stop(Exception):
    """Holds the reason, worded to follow "stopped"."""


def shrink_failure(
    examiner: Examiner, found: list[Failure], seconds: float, tell: Callable[[str], None]
) -> str | None:
    """Gives why it stopped early, if it did.

    Each smaller failure of the same kind joins `found`, so an interrupt loses none.
    """
    kind = found[0].kind
    if kind == NONDETERMINISTIC:
        return None
    # The first failure has settled whether the program is deterministic.
    examiner = evolve(examiner, repeats=1)
    deadline, attempts = time.monotonic() + seconds, 0

    def still_fails(scenario: Scenario) -> bool:
        nonlocal attempts
        if (attempts := attempts + 1) > ATTEMPTS:
            raise _Stop(f"after {ATTEMPTS:,} tries")
        if not examiner.allows(scenario):
            return False
        if kind in (HANG, FLOOD) and len(found) >= _COSTLY_FAILURES:
            raise _Stop(f"after {_COSTLY_FAILURES} {kind}s, since each takes long")
        if time.monotonic() > deadline:
            raise _Stop(f"at its limit of {seconds:g} s")
        tell(f"shrinking a failure: {headline(found[-1].scenario)}")
        failure = examiner.examine(scenario, peeking=kind == PEEKING)
        if failure is None or failure.kind != kind:
            return False
        found.append(failure)
        return True

    try:
        if not found[0].scenario.knows_size:
            still_fails(evolve(found[0].scenario, knows_size=True))
        shrink(found[-1].scenario, still_fails, attempts=ATTEMPTS + 1)
    except _Stop as stop:
        return str(stop)
    return None
