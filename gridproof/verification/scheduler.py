"""Computes the evidence for a list of claims, on all cores, and gives verdicts as they come."""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import count
from typing import Any

from attrs import evolve

from gridproof.errors import InputError
from gridproof.files.in_use import files_in_use, with_unsaved
from gridproof.verification.claim import Claim
from gridproof.verification.evidence.base import Evidence
from gridproof.verification.evidence.finding import Finding
from gridproof.verification.evidence.solving import SolverOptions
from gridproof.verification.judging import Verdict, follow_up, judge
from gridproof.wording.verdicts import REFUTED
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import DONE, REFUSED, TIMEOUT, Outcome
from gridproof.workers.progress import progress_bar

LEAST_PATIENCE, PATIENCE_PER_COST = 180, 20
"""In seconds. Counts bound all work but an endless loop inside one call of broken code. For that
alone, a task is ended once it has taken far longer than any machine needs."""

_NOT_YET = Finding(doubt="not finished", unfinished=True)


class Scheduler:
    """`announce` is called with each verdict as soon as its evidence is in."""

    def __init__(self, claims: Sequence[Claim], announce: Callable[[Verdict], None]) -> None:
        self._claims = list(claims)
        self._cited = [claim.cited for claim in claims]
        self._announce = announce
        self._waiting = list(cheapest_first(claims))
        self._keys = count()
        self._tasks: dict[object, tuple[Evidence, int]] = {}
        self._task_count: dict[Evidence, int] = {}
        self._results: defaultdict[Evidence, dict[int, Any]] = defaultdict(dict)
        self._findings: dict[Evidence, Finding] = {}
        self._seconds: defaultdict[Evidence, float] = defaultdict(float)
        self._verdicts: dict[int, Verdict] = {}

    def run(
        self, options: SolverOptions, timeout: float | None = None, workers: int | None = None
    ) -> list[Verdict]:
        """A verdict for every claim, in order. After a timeout or Ctrl-C the rest are unknown."""
        reason = f"not finished within {timeout or 0:g} seconds"
        try:
            self._compute(options, time.monotonic() + (timeout or math.inf), workers)
        except KeyboardInterrupt:
            reason = "interrupted"
        for claim in self._claims:
            for piece in claim.cited:
                self._findings.setdefault(piece, Finding(doubt=reason, unfinished=True))
        for index in self._undecided():
            self._give(index, self._judged(index))
        return [self._verdicts[index] for index in range(len(self._claims))]

    def _compute(self, options: SolverOptions, deadline: float, workers: int | None) -> None:
        total = len(self._waiting)
        with LocalPool(workers) as pool, progress_bar("verifying", total, 0) as show:
            while self._undecided() and (self._waiting or pool.pending):
                if (left := deadline - time.monotonic()) <= 0:
                    break
                # Listing the tasks of a large search takes time, so it is put off until needed.
                if self._waiting and pool.pending <= pool.workers:
                    self._submit(pool, self._waiting.pop(0), options)
                elif (outcome := pool.next_outcome(left)) is not None:
                    self._take(outcome)
                    show(min(total, len(self._findings)))

    def _undecided(self) -> list[int]:
        return [index for index in range(len(self._claims)) if index not in self._verdicts]

    def _submit(self, pool: LocalPool, piece: Evidence, options: SolverOptions) -> None:
        tasks = piece.tasks(options)
        self._task_count[piece] = len(tasks)
        for index, task in enumerate(tasks):
            self._tasks[key := next(self._keys)] = piece, index
            pool.submit(
                key, partial(with_unsaved, task), LEAST_PATIENCE + PATIENCE_PER_COST * piece.cost
            )

    def _take(self, outcome: Outcome) -> None:
        if outcome.status == REFUSED:
            raise InputError(outcome.error)
        piece, index = self._tasks.pop(outcome.key)
        self._seconds[piece] += outcome.seconds
        results = self._results[piece]
        if outcome.status == DONE:
            results[index], unsaved = outcome.value
            files_in_use().unsaved.update(unsaved)
        else:
            stopped = outcome.status == TIMEOUT
            self._findings[piece] = Finding(doubt=outcome.error, unfinished=stopped)
        if len(results) == self._task_count[piece]:
            self._findings[piece] = _concluded(piece, [results[i] for i in sorted(results)])
        if piece in self._findings:
            for index in self._undecided():
                if piece in self._cited[index]:
                    self._try_to_decide(index)

    def _try_to_decide(self, index: int) -> None:
        claim = self._claims[index]
        if not all(piece in self._findings for piece in self._cited[index]):
            # Nothing can undo a refutation, and on broken code the rest may be slow to fail.
            if not claim.meant_to_fail and (verdict := self._judged(index)).verdict == REFUTED:
                self._give(index, verdict)
        elif more := follow_up(claim, self._findings):
            self._claims[index] = evolve(claim, checks=(*claim.checks, more))
            self._cited[index].append(more)
            if more in self._findings:
                self._try_to_decide(index)
            elif more not in self._task_count and more not in self._waiting:
                self._waiting.insert(0, more)
        else:
            self._give(index, self._judged(index))

    def _judged(self, index: int) -> Verdict:
        cited = self._cited[index]
        findings = {piece: self._findings.get(piece, _NOT_YET) for piece in cited}
        return judge(self._claims[index], findings, sum(self._seconds[piece] for piece in cited))

    def _give(self, index: int, verdict: Verdict) -> None:
        self._verdicts[index] = verdict
        self._announce(verdict)


def cheapest_first(claims: Iterable[Claim]) -> Iterator[Evidence]:
    """Always the evidence of the claim that needs the least further work."""
    left = [claim.cited for claim in claims]
    cost = {piece: piece.cost for pieces in left for piece in pieces}
    while left := [pieces for pieces in left if pieces]:
        cheapest = min(left, key=lambda pieces: sum(map(cost.__getitem__, pieces)))
        yield from sorted(cheapest, key=cost.__getitem__)
        left = [[piece for piece in pieces if piece not in cheapest] for pieces in left]


def _concluded(piece: Evidence, results: Sequence[Any]) -> Finding:
    try:
        return piece.conclude(results)
    except Exception as error:
        # It may replay a run, and the code under test may be broken.
        return Finding(doubt=f"{type(error).__name__}: {error}")
