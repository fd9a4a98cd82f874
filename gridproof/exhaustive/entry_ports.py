"""Forgetting the entry ports of robots that sleep, and noticing if one is needed after all."""

from collections.abc import Iterable
from typing import Any, NoReturn

from attrs import evolve, frozen

from reference.engine import regroup
from reference.model import Algorithm, Ids, Memory, Order, Party, View

FORGOTTEN = 0
"""As an entry port: it may be any, or none, and another for each robot of the party."""


class ReadsEntry(BaseException):
    """A rule looked at what was forgotten. It is no fault of the rule's."""


def without_entries(parties: Iterable[Party]) -> tuple[Party, ...]:
    return regroup([evolve(party, entry=FORGOTTEN) for party in parties])


def as_shown(party: Party) -> Any:
    """What a rule may be given for a party."""
    return _Sleepers(party.ids, party.memory, party.halted) if party.entry == FORGOTTEN else party


@frozen
class Watched:
    """A built-in algorithm that either answers without the forgotten ports, or raises."""

    algorithm: Algorithm

    def step(self, view: View) -> Iterable[Order]:
        if all(party.entry != FORGOTTEN for party in view.parties):
            return self.algorithm.step(view)
        parties: Any = _Company(map(as_shown, view.parties))
        return self.algorithm.step(View(view.round, view.degree, parties))


def _refuse(_: object) -> NoReturn:
    raise ReadsEntry


@frozen
class _Sleepers:
    ids: Ids
    memory: Memory
    halted: bool

    entry = back = property(_refuse)


class _Company(tuple[object, ...]):
    # `Here.one_of` takes the last party, and which that is depends on the ports that part them.
    __reversed__ = _refuse
