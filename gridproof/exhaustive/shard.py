"""The unit of work: the placements of some number of robots that begin alike."""

import gc
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import Any

from attrs import evolve, frozen

from gridproof.exhaustive.bitsets import MAX_LABELINGS, Bitsets
from gridproof.exhaustive.diagram import Diagram
from gridproof.exhaustive.entry_ports import ReadsEntry
from gridproof.exhaustive.explorer import Explorer
from gridproof.exhaustive.judge import Broken, ReadsStart
from gridproof.exhaustive.labelings import AS_GIVEN
from gridproof.exhaustive.scope import Reductions, Scope, Start
from gridproof.exhaustive.states import Robots
from gridproof.exhaustive.witness import Origin, Placed, trace_back
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.garbage_collection import rare_collections
from gridproof.plugins.audit import auditing
from gridproof.scenarios.placement_classes import Placement, Placements, name_of
from reference.grid import Grid

# States merge only within a shard, so smaller shards are more work in all.
_PLACEMENTS_OVER_LABELINGS = 1000
_PLACEMENTS_ON_ONE_LABELING = 5000

Result = dict[str, Any]


class Unreducible(Exception):
    """A rule or a check has looked at what this reduction leaves out."""

    def __init__(self, reduction: str) -> None:
        self.reduction = reduction


@frozen
class Shard:
    """Calling it gives a JSON object."""

    scope: Scope
    robots: int
    prefix: Placement
    cleared: frozenset[Placement] = frozenset()
    """Beginnings whose placements need no search, since shards of another size cleared them."""

    @property
    def name(self) -> str:
        return name_of(self.robots, self.prefix, self.scope.reductions().symmetry)

    def __call__(self) -> Result:
        reductions = self.scope.reductions()
        starts, covered = self._starts(reductions.symmetry)
        while True:
            try:
                found = examine(
                    self.scope, self.robots, reductions, Placed(starts), lambda e: e.explore(starts)
                )
            except Unreducible as error:
                reductions = reductions.without([error.reduction])
            else:
                return {
                    "robots": self.robots,
                    "prefix": self.prefix,
                    "placements": covered,
                    **found,
                }

    def _starts(self, symmetry: bool) -> tuple[list[Robots], int]:
        if self.scope.robots is None:
            return [self.scope.scenario.robots], 1
        placements = self.scope.placements(symmetry)
        chosen = list(placements.classes(self.robots, self.prefix))
        starts = [
            tuple(enumerate(placement, start=1)) for placement in chosen if self._is_open(placement)
        ]
        return starts, sum(len(placements.images(placement)) for placement in chosen)

    def _is_open(self, placement: Placement) -> bool:
        return all(placement[:length] not in self.cleared for length in range(self.robots + 1))


def examine(
    scope: Scope,
    robots: int,
    reductions: Reductions,
    origin: Origin,
    play: Callable[[Explorer], Result | None],
) -> Result:
    """Have `play` use an explorer, on runs that come from `origin`, and tell what it found."""
    # Collections are rare here, so what this worker's last shard left would never be freed.
    if sys.getallocatedblocks() > 1_000_000:
        gc.collect()
    found: Result = {"read_start": not reductions.merging, "broken": None}
    kind = Bitsets if scope.labeling_count <= MAX_LABELINGS else Diagram
    labelings = kind(scope.scenario.grid, scope.labelings())
    # Nearly all that a shard makes stays alive.
    with scope.plugins.task(thorough=True), rare_collections(1_000_000), _reductions_named():
        try:
            with auditing(scope.plugins, scope.scenario, reductions.id_order) as audit:
                algorithm = audit.algorithm if audit else None
                explorer = Explorer(scope, robots, labelings, reductions, algorithm)
                found |= play(explorer) or {}
                # Runs that do not end prove nothing anyway, and are the dearest to repeat.
                if audit and not explorer.unended_at:
                    audit.check()
        except Broken as broken:
            found |= {"broken": broken.name, "scenario": None}
            grid = labelings.example(broken.labelings)
            found |= _witness(scope, robots, reductions, origin, grid)
    if explorer.unended_at and (scope.needs_ends or scope.plugins.algorithm is not None):
        found["unended_at"] = explorer.unended_at
    return {**found, "states": explorer.visited, "seen": sorted(explorer.seen)}


def _witness(
    scope: Scope, robots: int, reductions: Reductions, origin: Origin, grid: Grid
) -> Result:
    """Search again on the one labeling, which is cheap enough to keep every round."""
    explorer = Explorer(scope, robots, Bitsets(grid, AS_GIVEN), reductions)
    explorer.log = []
    try:
        explorer.play_out(*origin.begin(explorer))
    except Broken as broken:
        placed, crashes = trace_back(explorer, broken, origin)
        scenario = evolve(scope.scenario, grid=grid, robots=placed, crashes=tuple(sorted(crashes)))
        return {"broken": broken.name, "scenario": scenario_to_json(scenario)}
    return {}


@contextmanager
def _reductions_named() -> Iterator[None]:
    try:
        yield
    except ReadsStart:
        raise Unreducible("merging") from None
    except ReadsEntry:
        raise Unreducible("entry_ports") from None


def shards_of(scope: Scope) -> Iterator[Shard]:
    """Fewest robots first."""
    for robots in scope.robot_counts:
        yield from shards_with(scope, robots)


def shards_with(scope: Scope, robots: int, earlier: Collection[Result] = ()) -> Iterator[Shard]:
    """`earlier` are results for this scope and so many robots, from shards of any size."""
    cleared = frozenset(
        tuple((x, y) for x, y in result["prefix"])
        for result in earlier
        if not (result["broken"] or result["read_start"] or result.get("unended_at"))
    )
    for prefix in _placements(scope).classes(_prefix_length(scope, robots)):
        yield Shard(scope, robots, prefix, cleared)


def count_shards(scope: Scope, robots: int) -> int:
    return _placements(scope).count_classes(_prefix_length(scope, robots))


def _placements(scope: Scope) -> Placements:
    return scope.placements(scope.reductions().symmetry)


def _prefix_length(scope: Scope, robots: int) -> int:
    if scope.robots is None:
        return 0
    if scope.start == Start.HEAP:
        return 1
    size = _PLACEMENTS_OVER_LABELINGS if scope.all_labelings else _PLACEMENTS_ON_ONE_LABELING
    free = max(free for free in range(robots + 1) if scope.placement_count(free) <= size)
    return robots - free
