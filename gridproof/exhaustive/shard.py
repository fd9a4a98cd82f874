"""The unit of work: the placements of some number of robots that begin alike."""

import gc
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from attrs import evolve, frozen

from gridproof.exhaustive.bitsets import MAX_LABELINGS, Bitsets
from gridproof.exhaustive.diagram import Diagram
from gridproof.exhaustive.explorer import Explorer
from gridproof.exhaustive.judge import Broken, ReadsStart
from gridproof.exhaustive.labelings import AS_GIVEN
from gridproof.exhaustive.placements import Placement, Placements, name_of
from gridproof.exhaustive.scope import NO_REDUCTIONS, Reductions, Scope, Start
from gridproof.exhaustive.states import Robots
from gridproof.exhaustive.witness import trace_back
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.plugins.audit import auditing
from reference.grid import Grid

# States merge only within a shard, so smaller shards are more work in all.
_PLACEMENTS_OVER_LABELINGS = 1000
_PLACEMENTS_ON_ONE_LABELING = 5000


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

    def __call__(self) -> dict[str, Any]:
        reductions = self.scope.reductions()
        starts, covered = self._starts(reductions.symmetry)
        with self.scope.plugins.task(thorough=True), _rare_collections():
            try:
                found = self._search(starts, reductions)
            except ReadsStart:
                found = self._search(starts, NO_REDUCTIONS)
        return {"robots": self.robots, "prefix": self.prefix, "placements": covered, **found}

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

    def _search(self, starts: Sequence[Robots], reductions: Reductions) -> dict[str, Any]:
        found: dict[str, Any] = {"read_start": not reductions.merging, "broken": None}
        scope = self.scope
        kind = Bitsets if scope.labeling_count <= MAX_LABELINGS else Diagram
        labelings = kind(scope.scenario.grid, scope.labelings())
        try:
            with auditing(scope.plugins, scope.scenario, reductions.id_order) as audit:
                algorithm = audit.algorithm if audit else None
                explorer = Explorer(scope, self.robots, labelings, reductions, algorithm)
                explorer.explore(starts)
                # Runs that do not end prove nothing anyway, and are the dearest to repeat.
                if audit and not explorer.unended_at:
                    audit.check()
        except Broken as broken:
            found |= {"broken": broken.name, "scenario": None}
            found |= self._witness(labelings.example(broken.labelings), starts, reductions)
        if scope.plugins.algorithm is not None and explorer.unended_at:
            found["unended_at"] = explorer.unended_at
        return {**found, "states": explorer.visited, "seen": sorted(explorer.seen)}

    def _witness(
        self, grid: Grid, starts: Sequence[Robots], reductions: Reductions
    ) -> dict[str, Any]:
        """Search again on the one labeling, which is cheap enough to keep every round."""
        explorer = Explorer(self.scope, self.robots, Bitsets(grid, AS_GIVEN), reductions)
        explorer.log = []
        try:
            explorer.explore(starts)
        except Broken as broken:
            robots, crashes = trace_back(explorer, broken, starts)
            scenario = evolve(self.scope.scenario, grid=grid, robots=robots, crashes=crashes)
            return {"broken": broken.name, "scenario": scenario_to_json(scenario)}
        return {}


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Nearly all that a shard makes stays alive, so looking for garbage often is a waste."""
    before = gc.get_threshold()
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def shards_of(scope: Scope, earlier: Collection[Any] = ()) -> Iterator[Shard]:
    """Fewest robots first. `earlier` are results for this scope, from shards of any size."""
    placements = _placements(scope)
    for robots in scope.robot_counts:
        cleared = frozenset(
            tuple((x, y) for x, y in result["prefix"])
            for result in earlier
            if result["robots"] == robots
            and not (result["broken"] or result["read_start"] or result.get("unended_at"))
        )
        for prefix in placements.classes(_prefix_length(scope, robots)):
            yield Shard(scope, robots, prefix, cleared)


def count_shards(scope: Scope) -> int:
    placements = _placements(scope)
    return sum(placements.count_classes(_prefix_length(scope, k)) for k in scope.robot_counts)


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
