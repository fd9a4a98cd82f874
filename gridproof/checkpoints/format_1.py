"""Reads the checkpoints of releases 815ad8d and 4aed28c.

What stands here describes those releases, so it must not follow later changes to the searches.
"""

import re
from collections.abc import Iterator
from itertools import product
from typing import Any

from gridproof.checkpoints.editions import EXHAUSTIVE, OWN, RULES
from gridproof.checkpoints.file import ADVICE, Checkpoint
from gridproof.errors import InputError
from gridproof.plugins.loading import Plugins
from gridproof.plugins.source_file import Source
from gridproof.scenarios.placement_classes import Placement, Placements, name_of
from reference.grid import standard_grid

PROMISES = "the promises of `until` and `rest`"

_FIRST, _SECOND = "815ad8d", "4aed28c"
_RELEASES = {
    "b4daf56a8b987377f15fb58f829110894f1ef39f71c2173f29661075efdb354b": _FIRST,
    "51f45dca573378f2dd897ac127e4de2729713d5233ecb1bb4e76724524bb876b": _FIRST,
    "20284c4eddf4bd6b84f3f1de479a5bacd0e0b9fbac142970a43d15b8a8cffd01": _SECOND,
    "04d510a91a2c0e96302b77681179c820c85d3736193330fffbe9a339030fdd46": _SECOND,
}
"""By the digest of their source files that random and exhaustive search recorded."""
_FIRST_CHECKS = (
    *("legal-moves", "halted-stay", "conservation", "census", "dispersion", "termination"),
    *("port-inference", "probe-cost", "probe-succeeds", "probe-halving", "boundary-walk"),
    *("reach-corner", "singletons", "one-corner", "one-crowd", "boundary-fits", "wave-returns"),
    *("quadrants", "centre", "round-bound", "memory-bound"),
)
_SECOND_CHECKS = (*_FIRST_CHECKS, "probe-heading", PROMISES)
_LIMITS = re.compile(
    r"(?:(\d+)x(\d+) to )?(\d+)x(\d+)(, oriented labelings)?, up to ([\d,]+) robots?"
)
_CRASHES = re.compile(r"up to ([\d,]+) crash")


def upgraded(old: Checkpoint, wanted: dict[str, Any], plugins: Plugins) -> Checkpoint:
    """`wanted` and `plugins` supply what was not recorded; the caller then compares the two."""
    search, results = dict(old.search), old.results
    try:
        release = _RELEASES.get(search["code"])
        checks = _FIRST_CHECKS if release == _FIRST else _SECOND_CHECKS
        exhaustive = search["search"] == "exhaustive"
        if exhaustive:
            search["only"] = _only(search.pop("invariants"), checks, wanted, plugins)
            results = dict(_named(search, results, symmetric=not plugins.invariants))
        else:
            search |= _limits(search.pop("limits"))
            search["wanted"] = search.pop("invariants") or None
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{old.path}: the checkpoint is of no known search; {ADVICE}") from None
    code = {RULES: "edition 1" if release else "unknown"}
    if exhaustive:
        code[EXHAUSTIVE] = code[RULES]
    if plugins.algorithm is not None:
        # The first release audited nothing, and its `carry_on` could overlook robots.
        probes = isinstance(plugins.algorithm, Source) and "carry_on" in plugins.algorithm.text
        code[OWN] = "unknown" if release == _FIRST and (exhaustive or probes) else code[RULES]
    return Checkpoint(old.path, {**search, "code": code, "checked": checks}, results)


def _limits(words: str) -> dict[str, Any]:
    crashes = _CRASHES.search(words)
    found = {"crashes": int(crashes[1].replace(",", "")) if crashes else 0}
    if (limits := _LIMITS.match(words)) is None:
        return {**found, "fixed": True, "placement": None}
    return {
        **found,
        "min_size": [int(limits[1] or limits[3]), int(limits[2] or limits[4])],
        "oriented": bool(limits[5]) or None,
        "robots": int(limits[6].replace(",", "")),
    }


def _only(
    made: list[str], known: tuple[str, ...], wanted: dict[str, Any], plugins: Plugins
) -> list[str]:
    """The invariants that were checked are recorded, but not those that were asked for."""
    only: list[str] = wanted.get("only", [])
    due = {name for name in wanted["checked"] if name in known and name != PROMISES}
    allowed = {*wanted["checked"], *(invariant.name for invariant in plugins.extra)}
    return only if due.union(only) <= set(made) and (not only or set(made) <= allowed) else made


def _named(
    search: dict[str, Any], results: dict[str, Any], symmetric: bool
) -> Iterator[tuple[str, Any]]:
    """Shards were known by their numbers alone."""
    symmetric = symmetric and search["ports"] == "all"
    last = max(map(int, results), default=-1)
    for number, (robots, prefix) in zip(range(last + 1), _shards(search, symmetric), strict=False):
        if (result := results.get(str(number))) is not None:
            yield name_of(robots, prefix, symmetric), {**result, "prefix": prefix}


def _shards(search: dict[str, Any], symmetric: bool) -> Iterator[tuple[int, Placement]]:
    if isinstance(search["robots"], list):
        yield len(search["robots"]), ()
        return
    grid = standard_grid(search["width"], search["height"])
    nodes, placements = grid.nodes(), Placements(grid, symmetric)
    most = 1000 if search["ports"] == "all" else 5000
    for robots in range(1, search["robots"] + 1):
        free = max(free for free in range(robots + 1) if len(nodes) ** free <= most)
        for prefix in product(nodes, repeat=robots - free):
            if prefix == min(placements.images(prefix)):
                yield robots, prefix
