"""Names for the behaviour of our code, which outlast changes that keep that behaviour.

editions.json ties the digest of each part's present code to an edition, and a test fails while
the two disagree. Code with any other digest has been edited, and is known by that digest alone.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any

from gridproof.checkpoints.definitions import Place, reach_digest
from gridproof.our_code import our_sources
from gridproof.plugins.loading import Plugins

RULES = "the built-in algorithms and invariants"
EXHAUSTIVE = "the method of exhaustive search"
OWN = "the running and checking of your algorithm"
PARTS = {"rules": RULES, "exhaustive": EXHAUSTIVE, "own": OWN}
"""Checkpoints store the longer names."""
EDITIONS = Path(__file__).with_suffix(".json")
_COVERED: dict[str, tuple[list[Place], list[str]]] = {
    RULES: ([("invariants.monitor", "Monitor")], []),
    EXHAUSTIVE: (
        [("gridproof.exhaustive.plan", "Plan")],
        [
            "gridproof.exhaustive",
            "gridproof.plugins.memories",
            "gridproof.scenarios.placement_classes",
        ],
    ),
    OWN: (
        [
            ("gridproof.plugins.loading", "Plugins"),
            ("gridproof.plugins.audit", "auditing"),
            ("gridproof.programs.program", "Program"),
            ("gridproof.parts", "*"),
        ],
        ["gridproof.plugins", "gridproof.programs", "gridproof.parts", "gridproof.our_code"],
    ),
}
"""Where each part begins, and what it is followed through besides `reference` and `invariants`."""


def parts_of(question: dict[str, Any], plugins: Plugins) -> list[str]:
    """The way that random search picks its runs is no part: a run that was made stays made."""
    exhaustive, own = question["search"] == "exhaustive", plugins.algorithm is not None
    return [RULES, *[EXHAUSTIVE] * exhaustive, *[OWN] * own]


def edition(part: str) -> str:
    known = json.loads(EDITIONS.read_bytes())[part]
    return f"edition {known['edition']}" if known["digest"] == digest(part) else digest(part)


@cache
def digest(part: str) -> str:
    roots, followed = _COVERED[part]
    prefixes = tuple(f"{name}." for name in ("reference", "invariants", *followed))
    assert all(any(f"{n}.".startswith(prefix) for n in our_sources()) for prefix in prefixes)
    sources = {n: text for n, text in our_sources().items() if f"{n}.".startswith(prefixes)}
    return reach_digest(roots, sources)
