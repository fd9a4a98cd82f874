"""Which shards and legs a search is made of, given the work that its checkpoint has."""

from collections.abc import Iterator

from gridproof.checkpoints.file import Checkpoint
from gridproof.exhaustive.legs import Leg, ShardInLegs
from gridproof.exhaustive.scope import Scope
from gridproof.exhaustive.shard import Result, Shard, count_shards, shards_with


class Plan:
    def __init__(self, scope: Scope, checkpoint: Checkpoint) -> None:
        self._scope, self._checkpoint = scope, checkpoint
        self._parts: list[Shard | ShardInLegs] = []
        self._in_legs = scope.robots is None or scope.reductions().independence
        self._counts = {
            robots: 1 if self._in_legs else count_shards(scope, robots)
            for robots in scope.robot_counts
        }

    @property
    def total(self) -> int | None:
        """The number of tasks, if that is known beforehand."""
        return None if self._in_legs else sum(self._counts.values())

    @property
    def parts(self) -> int:
        """As `results` counts them, with all the legs of a shard as one."""
        return sum(self._counts.values())

    def tasks(self) -> Iterator[Shard | Leg | None]:
        """Fewest robots first. Placements that were begun in shards go on in shards."""
        kept = self._checkpoint.results
        for robots in self._scope.robot_counts:
            earlier = [r for r in kept.values() if "prefix" in r and r["robots"] == robots]
            whole = Shard(self._scope, robots, ())
            if self._in_legs and not earlier:
                self._parts.append(part := ShardInLegs(whole, self._checkpoint))
                yield from part.legs()
                if not part.gave_up:
                    continue
                self._parts.pop()
            is_done = whole.name in kept
            self._counts[robots] = 1 if is_done else count_shards(self._scope, robots)
            for shard in [whole] if is_done else shards_with(self._scope, robots, earlier):
                self._parts.append(shard)
                yield shard

    def results(self) -> dict[int, Result]:
        kept = self._checkpoint.results
        return {
            index: part.result() if isinstance(part, ShardInLegs) else kept[part.name]
            for index, part in enumerate(self._parts)
            if isinstance(part, ShardInLegs) or part.name in kept
        }
