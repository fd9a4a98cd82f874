"""Names for the behaviour of our code, which outlast changes that keep that behaviour.

editions.json ties the digest of each part's present code to an edition, and a test fails while
the two disagree. Code with any other digest has been edited, and is known by that digest alone.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any

from gridproof.checkpoints.definitions import Place, reach_digest
from gridproof.plugins.loading import Plugins
from gridproof.workers.fingerprint import our_sources

RULES = "the built-in algorithms and invariants"
EXHAUSTIVE = "the method of exhaustive search"
OWN = "the running and checking of your algorithm"
PARTS = {"rules": RULES, "exhaustive": EXHAUSTIVE, "own": OWN}
"""Checkpoints store the longer names."""
LEDGER = Path(__file__).with_suffix(".json")


def parts_of(question: dict[str, Any], plugins: Plugins) -> list[str]:
    """The way that random search picks its runs is no part: a run that was made stays made."""
    exhaustive, own = question["search"] == "exhaustive", plugins.algorithm is not None
    return [RULES, *[EXHAUSTIVE] * exhaustive, *[OWN] * own]


def edition(part: str) -> str:
    known = json.loads(LEDGER.read_bytes())[part]
    return f"edition {known['edition']}" if known["digest"] == digest(part) else digest(part)


@cache
def digest(part: str) -> str:
    roots = _roots(part)
    homes = {home if home.count(".") < 2 else home.rpartition(".")[0] for home, _ in roots}
    followed = tuple(f"{name}." for name in ("reference", "invariants", *homes))
    sources = {n: text for n, text in our_sources().items() if f"{n}.".startswith(followed)}
    return reach_digest(roots, sources)


def _roots(part: str) -> list[Place]:
    """Each is followed through its own subpackage, `reference` and `invariants`."""
    if part == RULES:
        from invariants.monitor import Monitor

        return _places(Monitor)
    if part == EXHAUSTIVE:
        from gridproof.exhaustive.plan import Plan

        return _places(Plan)
    from gridproof import parts
    from gridproof.plugins.audit import auditing
    from gridproof.programs.program import Program

    return _places(Plugins, auditing, Program) + [(parts.__name__, n) for n in parts.__all__]


def _places(*definitions: Any) -> list[Place]:
    return [(each.__module__, each.__name__) for each in definitions]
