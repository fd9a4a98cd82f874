"""Guidance: keeps a run for each behaviour seen, and plans the next batches from them.

Batch i is planned from the results of exactly the batches before `learnt_before(i)`. So the
runs are the same whatever the number of workers, and no worker waits for the latest results.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import count
from random import Random

from gridproof.searching.objective import Objective
from gridproof.searching.running.batch import FOCUS, Packed, Parent, Tally, pack, run_batch, unpack
from gridproof.searching.running.records import DEADLINES, GOAL, MAXIMUM, RECORDS
from reference.scenario import Scenario

_BATCH_WORK = 6000
"""Turns in a batch: a fraction of a second."""
_FIRST_RUNS, _MOST_RUNS = 2, 400
_FRESH = 0.35
"""The share of runs that start from nothing."""


def learnt_before(index: int) -> int:
    """The lag grows, so that guidance starts at once and a long search can feed a cluster."""
    return max(0, index + 1 - min(6 + index // 16, 1024))


class Planner:
    def __init__(
        self, objective: Objective, runs: int | None = None, starts: tuple[Scenario, ...] = ()
    ) -> None:
        """`starts` are played first, as they are."""
        self._objective = objective
        self._limit = runs
        self._starts = [Parent(pack(scenario), verbatim=True) for scenario in starts]
        self._waiting: dict[int, Tally] = {}
        self._learnt = 0
        self._prices: dict[int, int] = {}
        self._parents: dict[int, Parent] = {}
        self._groups: dict[str, list[int]] = {}
        self._tries: dict[int, int] = {}
        """How often each record has been attacked since it was set."""
        self.runs = self.work = 0
        self.broken: Counter[str] = Counter()
        self.reached: Counter[str] = Counter()
        self.found: tuple[Scenario, str] | None = None

    @property
    def behaviours(self) -> int:
        return len(self._prices)

    @property
    def record_holder(self) -> Scenario | None:
        parent = self._parents.get(MAXIMUM)
        return None if parent is None else self._scenario(parent.scenario)

    def corpus(self) -> dict[str, list[Scenario]]:
        """The runs kept for each group, the cheapest first."""
        corpus = {}
        for group, cells in self._groups.items():
            parents = (self._parents[key] for key in sorted(cells, key=self._prices.__getitem__))
            corpus[group] = list(dict.fromkeys(self._scenario(p.scenario) for p in parents))
        return corpus

    def batches(self, kept: Mapping[int, Tally] | None = None) -> Iterator[partial[Tally] | None]:
        """Gives None while the next batch needs a result that `receive` has not been given.

        `kept` are batches that were run already, perhaps by a release that planned them otherwise.
        """
        kept = kept or {}
        planned = sum(tally["runs"] for tally in kept.values())
        for index in count():
            while self._learnt < learnt_before(index):
                if self._learnt in self._waiting:
                    self._learn(self._waiting.pop(self._learnt))
                    self._learnt += 1
                else:
                    yield None
            parents = self._plan(index)
            if index not in kept:
                if self._limit is not None:
                    del parents[max(0, self._limit - planned) :]
                planned += len(parents)
            if not parents or self.found:
                return
            yield partial(run_batch, self._objective, index, parents, dict(self._prices))

    def receive(self, index: int, tally: Tally) -> None:
        self._waiting[index] = tally

    def close(self, results: Mapping[int, Tally]) -> None:
        """Count those of `results` that no plan has needed, up to the first find."""
        for index in sorted(results):
            if index >= self._learnt:
                self._learn(results[index])

    def run_here(self, work: int) -> None:
        """Run in this process, until a find or about `work` turns."""
        for index, batch in enumerate(self.batches()):
            assert batch is not None
            tally = batch()
            self.receive(index, tally)
            work -= tally["work"] + tally["runs"]
            if tally["found"] or work <= 0:
                break
        self.close(self._waiting)

    def _scenario(self, packed: Packed) -> Scenario:
        return unpack(packed, self._objective.space.pattern)

    def _learn(self, tally: Tally) -> None:
        if self.found:
            return
        self.runs += tally["runs"]
        self.work += tally["work"]
        self.broken.update(tally["broken"])
        self.reached.update(tally.get("reached", {}))
        if found := tally["found"]:
            self.found = self._scenario(found[0]), found[1]
        for packed, cells in tally["news"]:
            for key, group, price, first, last in cells:
                if key not in self._prices:
                    self._groups.setdefault(group, []).append(key)
                elif price >= self._prices[key]:
                    continue
                self._prices[key] = price
                self._parents[key] = Parent(packed, first, last)
                self._tries[key] = 0

    def _plan(self, index: int) -> list[Parent | None]:
        rng = Random(f"{self._objective.seed} plan {index}")
        runs = _BATCH_WORK * self.runs // (self.work + 1) if self.runs else _FIRST_RUNS
        chosen = [self._choose(rng) for _ in range(max(1, min(runs, _MOST_RUNS)))]
        return [*self._starts, *chosen] if index == 0 else chosen

    def _choose(self, rng: Random) -> Parent | None:
        if not self._groups or rng.random() < _FRESH:
            return None
        for group, share in ((GOAL, 0.5), (DEADLINES, 0.2)):
            if group in self._groups and rng.random() < share:
                cells = self._groups[group]
                [key] = rng.choices(cells, [1 / (1 + self._tries[key]) for key in cells])
                self._tries[key] += 1
                return self._parents[key]
        cells = rng.choice(list(self._groups.values()))
        if FOCUS in self._groups and rng.random() < 0.5:
            cells = self._groups[FOCUS]
        # What took longest to be seen is the rarest, and the most likely to lead further.
        rivals = [cells[-1 - int(len(cells) * rng.random() ** 2)] for _ in range(2)]
        cheap = cells is not self._groups.get(RECORDS)
        return self._parents[min(rivals, key=self._prices.__getitem__) if cheap else rivals[0]]
