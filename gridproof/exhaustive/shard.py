"""The unit of work: the placements of some number of robots that begin alike."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from typing import Any

from attrs import evolve, frozen

from gridproof.errors import InputError
from gridproof.exhaustive.boxes import Boxes
from gridproof.exhaustive.diagram import Diagram
from gridproof.exhaustive.explorer import Explorer
from gridproof.exhaustive.judge import Broken, ReadsStart
from gridproof.exhaustive.labelings import AS_GIVEN
from gridproof.exhaustive.placements import Placement, Placements
from gridproof.exhaustive.scope import NO_REDUCTIONS, Reductions, Scope
from gridproof.exhaustive.states import Robots
from gridproof.exhaustive.witness import trace_back
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.workers.fingerprint import fingerprint
from reference.grid import Grid
from reference.scenario import Scenario

# States merge only within a shard, so smaller shards are more work in all.
_PLACEMENTS_OVER_LABELINGS = 1000
_PLACEMENTS_ON_ONE_LABELING = 5000


@frozen
class Shard:
    """Calling it gives a JSON object."""

    scope: Scope
    robots: int
    prefix: Placement
    code: str

    def __call__(self) -> dict[str, Any]:
        if fingerprint() != self.code:
            raise InputError(
                "a worker has another version of gridproof than this search began with"
            )
        reductions = self.scope.reductions()
        starts, covered = self._starts(reductions.symmetry)
        try:
            found = self._search(starts, reductions)
        except ReadsStart:
            found = self._search(starts, NO_REDUCTIONS)
        return {"robots": self.robots, "placements": covered, **found}

    def _starts(self, symmetry: bool) -> tuple[list[Robots], int]:
        if self.scope.robots is None:
            return [self.scope.scenario.robots], 1
        placements = Placements(self.scope.scenario.grid, symmetry)
        chosen = list(placements.classes(self.robots, self.prefix))
        starts = [tuple(enumerate(placement, start=1)) for placement in chosen]
        return starts, sum(len(placements.images(placement)) for placement in chosen)

    def _search(self, starts: Sequence[Robots], reductions: Reductions) -> dict[str, Any]:
        found: dict[str, Any] = {"read_start": not reductions.merging, "broken": None}
        if (states := self._holds_over_boxes(starts, reductions)) is not None:
            return {**found, "states": states}
        labelings = Diagram(self.scope.scenario.grid, self.scope.labelings())
        explorer = Explorer(self.scope, self.robots, labelings, reductions)
        try:
            explorer.explore(starts)
        except Broken as broken:
            grid = labelings.example(broken.labelings)
            scenario = self._witness(grid, starts, reductions)
            found |= {"broken": broken.name, "scenario": scenario and scenario_to_json(scenario)}
        return {**found, "states": explorer.visited}

    def _holds_over_boxes(self, starts: Sequence[Robots], reductions: Reductions) -> int | None:
        """The number of states visited, if the quick search over too many runs finds nothing."""
        scope = self.scope
        if not scope.all_labelings or scope.plugins.extra:
            return None
        boxes = Boxes(scope.scenario.grid, scope.labelings())
        explorer = Explorer(scope, self.robots, boxes, reductions)
        # In a run that no labeling gives, the algorithm may fail in any way at all.
        with suppress(Exception):
            explorer.explore(starts)
            return explorer.visited
        return None

    def _witness(
        self, grid: Grid, starts: Sequence[Robots], reductions: Reductions
    ) -> Scenario | None:
        """Search again on the one labeling, which is cheap enough to keep every round."""
        explorer = Explorer(self.scope, self.robots, Diagram(grid, AS_GIVEN), reductions)
        explorer.log = []
        try:
            explorer.explore(starts)
        except Broken as broken:
            robots, crashes = trace_back(explorer, broken, starts)
            return evolve(self.scope.scenario, grid=grid, robots=robots, crashes=crashes)
        return None


def shards_of(scope: Scope) -> Iterator[Shard]:
    """Fewest robots first."""
    code, placements = fingerprint(), _placements(scope)
    for robots in scope.robot_counts:
        for prefix in placements.classes(_prefix_length(scope, robots)):
            yield Shard(scope, robots, prefix, code)


def count_shards(scope: Scope) -> int:
    placements = _placements(scope)
    return sum(placements.count_classes(_prefix_length(scope, k)) for k in scope.robot_counts)


def _placements(scope: Scope) -> Placements:
    return Placements(scope.scenario.grid, scope.reductions().symmetry)


def _prefix_length(scope: Scope, robots: int) -> int:
    if scope.robots is None:
        return 0
    size = _PLACEMENTS_OVER_LABELINGS if scope.all_labelings else _PLACEMENTS_ON_ONE_LABELING
    free = next(free for free in count() if scope.placement_count(free + 1) > size)
    return max(0, robots - free)
