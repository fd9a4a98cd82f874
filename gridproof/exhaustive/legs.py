"""A search that cannot be cut by placements is cut by rounds and states, into legs.

A leg plays some of the states through some rounds, and hands on those that it reaches. These are
put together, so runs merge as in one search, and are cut anew for the next legs.
"""

from collections.abc import Iterator
from functools import partial
from hashlib import sha256
from math import isqrt
from typing import Any

from attrs import field, frozen

from gridproof.checkpoints.file import Checkpoint
from gridproof.exhaustive.explorer import Explorer
from gridproof.exhaustive.independence import Independent, TooSoon
from gridproof.exhaustive.saved_states import SavedStates, packed, unpacked
from gridproof.exhaustive.scope import Scope
from gridproof.exhaustive.shard import Result, Shard, Unreducible, examine
from gridproof.exhaustive.witness import Origin, Placed
from reference.model import FOREVER

LEG_STEPS = 50_000
"""About two seconds. The cuts depend on counts alone, so that any pool makes the same ones."""
FEWEST_STATES = 16
"""In a leg that has a neighbour."""
STATES_OVER_LABELINGS = 128
"""In a leg. Each may become a thousand once its robots move."""


@frozen
class Leg:
    """Calling it gives a JSON object. The first has no saved states."""

    scope: Scope
    robots: int
    unreduced: tuple[str, ...]
    most_steps: int
    saved: str | None = field(default=None, repr=False)
    first: int = 1
    horizon: int = FOREVER
    """It stops before this round, so that the legs beside it stop in the same one."""

    @property
    def name(self) -> str:
        work = repr((self.unreduced, self.most_steps, self.horizon, self.saved))
        return f"{self.robots} from round {self.first}, {sha256(work.encode()).hexdigest()[:32]}"

    def __call__(self) -> Result:
        reductions = self.scope.reductions().without(self.unreduced)
        try:
            return examine(self.scope, self.robots, reductions, self._origin(), self._play)
        except Unreducible as error:
            return {"broken": None, "unreduced": error.reduction}
        except TooSoon:
            return {"broken": None, "unreduced": "independence"}

    def _origin(self) -> Origin:
        if self.scope.robots is None:
            return Placed([self.scope.scenario.robots])
        return Independent(self.scope, self.robots)

    def _play(self, explorer: Explorer) -> Result:
        own = self.scope.plugins.code
        if self.saved is None:
            first, frontier = self._origin().begin(explorer)
        else:
            states = unpacked(explorer, self.saved, own)
            first, frontier = self.first, explorer.take_over(self.first, states, self.first)
        last, visited, can_hand_over = 0, -1, True
        for number, before in explorer.rounds(first, frontier):
            # While rounds repeat they cost little here, but a new leg would work them out again.
            repeats = explorer.visited == visited
            due = (number >= self.horizon and not repeats) or explorer.steps >= self.most_steps
            due = due and number > first
            if self.scope.all_labelings:
                # Over labelings, states are few only while robots wait, or as a stage ends.
                due = due and (number > last + 1 or number - 1 in explorer.stage_ends)
                if number == first and self.saved is None:
                    due = len(before.reached) > STATES_OVER_LABELINGS
            if due and can_hand_over:
                if saved := packed(explorer, explorer.to_hand_over(before), own):
                    explorer.finish()
                    return {"round": number, "saved": saved}
                can_hand_over = False
            last, visited = number, explorer.visited
        return {}


class ShardInLegs:
    """Works out the result of one shard by legs. The checkpoint keeps only those still needed."""

    def __init__(self, whole: Shard, checkpoint: Checkpoint) -> None:
        self._whole, self._checkpoint, self._results = whole, checkpoint, checkpoint.results
        self._name = f"{whole.name}, so far"
        self._progress: dict[str, Any] = self._results.get(self._name) or _no_progress([])
        self._legs: list[Leg] = []

    @property
    def gave_up(self) -> bool:
        return "independence" in self._progress["unreduced"]

    def legs(self) -> Iterator[Leg | None]:
        """None stands for: wait for a result. It is not asked for more after a find."""
        while self._progress["waiting"] != {} and not self.gave_up:
            self._legs = self._next_legs()
            names = [leg.name for leg in self._legs]
            yield from self._legs
            while not all(name in self._results for name in names):
                yield None
            self._advance(names)
        if not self.gave_up:
            self._checkpoint.replace([self._name], self._whole.name, self.result())

    def result(self) -> Result:
        """As of one shard. It clears nothing until the last leg has ended."""
        progress = dict(self._progress)
        find: Result = {}
        for leg in self._legs:
            if (result := self._results.get(leg.name)) is not None and not find:
                _add(progress, result)
                find = result if result["broken"] else {}
        waiting = progress["waiting"]
        return {
            **{name: progress[name] for name in ("states", "shards", "unended_at")},
            "robots": self._whole.robots,
            "prefix": [],
            "placements": self._whole.scope.placement_count(self._whole.robots) * (waiting == {}),
            "read_start": "merging" in progress["unreduced"],
            "broken": find.get("broken"),
            "scenario": find.get("scenario"),
            "followed_through": min((waiting or {}).values(), default=1) - 1,
        }

    def _next_legs(self) -> list[Leg]:
        """The states of the earliest round go on, to catch up with any that are ahead."""
        scope, waiting = self._whole.scope, self._progress["waiting"]
        # Over labelings, a leg must be long enough to meet an epoch again and reuse it.
        steps = LEG_STEPS * (4 if scope.all_labelings else 1)
        leg = partial(Leg, scope, self._whole.robots, tuple(self._progress["unreduced"]))
        if waiting is None:
            return [leg(steps // 2)]
        first, *later = sorted(set(waiting.values()))
        saved = SavedStates()
        for name in waiting:
            if waiting[name] == first:
                saved.add(self._results[name]["saved"])
        pieces = _pieces(len(saved.rows), scope.all_labelings)
        # A state costs about two steps a round: its own, and the turn of a spot.
        horizon = min([first + 1 + steps * pieces // (2 * len(saved.rows)), *later])
        return [leg(2 * steps, piece, first, horizon) for piece in saved.cut(pieces)]

    def _advance(self, names: list[str]) -> None:
        before, results = self._progress, [self._results[name] for name in names]
        if failed := {result["unreduced"] for result in results if "unreduced" in result}:
            progress = _no_progress(sorted(failed.union(before["unreduced"])))
        else:
            first = self._legs[0].first
            waiting = {name: r for name, r in (before["waiting"] or {}).items() if r > first}
            progress = {**before, "waiting": waiting}
            for name, result in zip(names, results, strict=True):
                _add(progress, result)
                if "saved" in result:
                    waiting[name] = result["round"]
        spent = {
            name: self._results[name]
            for name in [*(before["waiting"] or ()), *names]
            if name not in (progress["waiting"] or ())
        }
        self._checkpoint.replace(spent, self._name, progress)
        self._progress, self._legs = progress, []
        for result in spent.values():
            # The pool holds on to every result.
            result.pop("saved", None)


def _no_progress(unreduced: list[str]) -> dict[str, Any]:
    """`waiting` gives the round of each leg's saved states that are yet to be played on."""
    return {"unreduced": unreduced, "waiting": None, "states": 0, "shards": 0, "unended_at": None}


def _add(progress: dict[str, Any], result: Result) -> None:
    progress["states"] += result.get("states", 0)
    progress["shards"] += 1
    progress["unended_at"] = progress["unended_at"] or result.get("unended_at")


def _pieces(states: int, all_labelings: bool) -> int:
    """States merge only within a leg, so more legs are more work in all."""
    if all_labelings:
        return -(-states // STATES_OVER_LABELINGS)
    return 1 if states < 2 * FEWEST_STATES else 2 * max(1, isqrt(states) // 16)
