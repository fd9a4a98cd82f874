"""The program's answers: asked for ahead, kept for reuse, and asked for again as a check."""

from collections.abc import Mapping

from gridproof.errors import InputError
from gridproof.plugins.asking_again import Inconstant
from gridproof.programs.messages import Orders, read_answer
from gridproof.programs.process import Misbehaviour, Process
from gridproof.programs.recheck import (
    Start,
    recheck_afresh,
    recheck_shuffled,
    recheck_some,
    with_another_past,
)
from gridproof.scenarios.extras import Uses
from reference.model import View

KEPT_BYTES = 2**24
"""Of requests and answers. Beyond this, all are checked and forgotten."""
_SECOND_PATIENCE = 0.25
"""The share of the timeout for finding out which request made the program hang."""


class Answers:
    def __init__(self, start: Start, uses: Uses) -> None:
        self._start, self._uses = start, uses
        self._process: Process | None = None
        self._second: Process | None = None
        """It is asked only as a check."""
        self._known: dict[bytes, Orders] = {}
        self._faults: dict[bytes, str] = {}
        self._unchecked: dict[bytes, bytes] = {}
        self._kept_bytes = 0
        self._thorough = False

    def stop(self) -> None:
        """End the processes. The next new request starts another."""
        for process in filter(None, (self._process, self._second)):
            process.stop()

    def be_thorough(self) -> None:
        """From now on, `check` covers every answer that has been given out."""
        if not self._thorough:
            self._thorough, self._known, self._unchecked = True, {}, {}

    def to(self, requests: Mapping[bytes, View]) -> list[Orders | str]:
        """Orders, or a fault's message. That also stands for those not asked after the fault."""
        if self._kept_bytes > KEPT_BYTES:
            self.check()
            self._known, self._unchecked, self._kept_bytes = {}, {}, 0
        known, new, fault = self._known, {}, ""
        for request, view in requests.items():
            if request not in known:
                if fault := self._faults.get(request, ""):
                    break
                new[request] = view
        if new:
            fault = self._ask(new) or fault
        return [known.get(request, fault) for request in requests]

    def check(self) -> None:
        """Ask again for some of the new answers, or for all. Raises Inconstant if one differs."""
        if not self._unchecked:
            return
        if self._thorough:
            recheck_afresh(self._start, self._unchecked)
            if self._second is None or self._second.stopped:
                self._second = with_another_past(self._start, self._uses)
            recheck_shuffled(self._second, self._unchecked)
        else:
            recheck_some(self._running(), self._unchecked)
        self._unchecked = {}

    def _running(self) -> Process:
        if self._process is None or self._process.stopped:
            self._process = self._start()
        return self._process

    def _ask(self, requests: Mapping[bytes, View]) -> str | None:
        try:
            self._keep(_exchange(self._running(), requests))
        except Misbehaviour as fault:
            return self._blame(requests, fault)
        return None

    def _blame(self, requests: Mapping[bytes, View], fault: Misbehaviour) -> str:
        """A fault is the algorithm's only if one request brings it about in a fresh copy."""
        patience = _SECOND_PATIENCE if fault.awaited else 1
        culprit = next(iter(requests))
        if len(requests) > 1:
            with self._start() as process:
                for request, view in requests.items():
                    try:
                        self._keep(_exchange(process, {request: view}, patience))
                    except Misbehaviour:
                        culprit = request
                        break
        patience = patience if culprit == fault.awaited else 1
        try:
            with self._start() as process:
                _exchange(process, {culprit: requests[culprit]}, patience)
                process.finish(culprit)
        except Misbehaviour as again:
            self._known.pop(culprit, None)
            self._unchecked.pop(culprit, None)
            return self._faults.setdefault(culprit, str(again))
        raise Inconstant(f"a fresh copy answers this request, but among others {fault}")

    def _keep(self, answered: list[tuple[bytes, bytes, Orders]]) -> None:
        for request, line, orders in answered:
            self._known[request], self._unchecked[request] = orders, line
            self._kept_bytes += len(request) + len(line)


def _exchange(
    process: Process, requests: Mapping[bytes, View], patience: float = 1
) -> list[tuple[bytes, bytes, Orders]]:
    answered = []
    lines = process.answers(list(requests), patience)
    for line, (request, view) in zip(lines, requests.items(), strict=True):
        try:
            answered.append((request, line, read_answer(line, view)))
        except InputError as error:
            raise process.misbehaviour(str(error), request, answer=line) from None
    return answered
