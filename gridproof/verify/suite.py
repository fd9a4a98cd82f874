"""Computes the evidence for a list of claims, on all cores, and gives verdicts as they come."""

import math
import time
from collections.abc import Callable, Hashable, Sequence
from typing import Any, cast

from gridproof.errors import InputError
from gridproof.verify.claim import Claim, Verdict, judge
from gridproof.verify.evidence import Evidence
from gridproof.verify.finding import Finding
from gridproof.verify.solving import SolverOptions
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import DONE, REFUSED, Outcome
from gridproof.workers.progress import progress_bar


class Suite:
    """`announce` is called with each verdict as soon as its evidence is in."""

    def __init__(self, claims: Sequence[Claim], announce: Callable[[Verdict], None]) -> None:
        self._claims = claims
        self._announce = announce
        self._evidence = list(dict.fromkeys(piece for claim in claims for piece in claim.cited))
        self._task_count: dict[Evidence, int] = {}
        self._results: dict[Evidence, dict[int, Any]] = {piece: {} for piece in self._evidence}
        self._findings: dict[Evidence, Finding] = {}
        self._seconds = dict.fromkeys(self._evidence, 0.0)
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
        for piece in self._evidence:
            self._findings.setdefault(piece, Finding(doubt=reason, unfinished=True))
        self._give_verdicts()
        return [self._verdicts[index] for index in range(len(self._claims))]

    def _compute(self, options: SolverOptions, deadline: float, workers: int | None) -> None:
        with LocalPool(workers) as pool:
            for piece in self._evidence:
                tasks = piece.tasks(options)
                self._task_count[piece] = len(tasks)
                for index, task in enumerate(tasks):
                    pool.submit(cast(Hashable, (piece, index)), task)
            total = pool.pending
            with progress_bar("verifying", total, 0) as show:
                while pool.pending and (left := deadline - time.monotonic()) > 0:
                    if (outcome := pool.next_outcome(left)) is not None:
                        self._take(outcome)
                        show(total - pool.pending)

    def _take(self, outcome: Outcome) -> None:
        if outcome.status == REFUSED:
            raise InputError(outcome.error)
        piece, index = cast(tuple[Evidence, int], outcome.key)
        self._seconds[piece] += outcome.seconds
        results = self._results[piece]
        if outcome.status == DONE:
            results[index] = outcome.value
        else:
            self._findings[piece] = Finding(doubt=outcome.error)
        if len(results) == self._task_count[piece]:
            self._findings[piece] = piece.conclude([results[i] for i in sorted(results)])
        if piece in self._findings:
            self._give_verdicts()

    def _give_verdicts(self) -> None:
        for index, claim in enumerate(self._claims):
            if index not in self._verdicts and all(p in self._findings for p in claim.cited):
                seconds = sum(self._seconds[piece] for piece in claim.cited)
                self._verdicts[index] = judge(claim, self._findings, seconds)
                self._announce(self._verdicts[index])
