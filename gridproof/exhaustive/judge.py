"""Applies the invariants to states that stand for many runs."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn, TypeVar, cast

from attrs import evolve

from gridproof.exhaustive.labelings import LabelingSet
from gridproof.exhaustive.open_grid import Chooser
from gridproof.exhaustive.states import Past, Robots, Spot, State, States, configuration_of
from invariants.invariant import Invariant, Setting, StateCheck
from invariants.model import CENSUS
from invariants.stages import boundary_starters_on_corners
from reference.engine import Turn
from reference.grid import SIDE

Seen = TypeVar("Seen")


class Broken(Exception):
    """Ends a search: in `state`, under each of `labelings`, an invariant fails."""

    def __init__(
        self, name: str, state: State, labelings: LabelingSet, in_turn: bool, crashed: bool = False
    ) -> None:
        super().__init__(name)
        self.name, self.state, self.labelings = name, state, labelings
        self.in_turn = in_turn
        """Whether the state is one after a round's crashes, and not after its moves."""
        self.crashed = crashed
        """Whether the failure needs a crash in this very round."""


class ReadsStart(BaseException):
    """A check looked at robots or crashes that were not kept. It is no fault of the check's."""


class _Forgotten:
    def _refuse(self, *arguments: object) -> NoReturn:
        raise ReadsStart

    __iter__ = __len__ = __getitem__ = __getattr__ = __eq__ = __hash__ = __repr__ = _refuse


_FORGOTTEN = cast(Any, _Forgotten())


def needs_whole_past(invariant: Invariant) -> bool:
    return invariant.reads_start and invariant is not CENSUS and not _reads_summary(invariant)


def _reads_summary(invariant: Invariant) -> bool:
    """This check asks only which of the live robots began on a side."""
    return invariant.on_state is boundary_starters_on_corners


class Judge:
    """Its checks raise Broken. With `whole_past`, every state carries its start and crashes."""

    def __init__(
        self, setting: Setting, invariants: Sequence[Invariant], chooser: Chooser, whole_past: bool
    ) -> None:
        self.whole_past = whole_past
        self._chooser = chooser
        unknown = evolve(setting.scenario, grid=chooser.grid, robots=_FORGOTTEN, crashes=_FORGOTTEN)
        self._setting = evolve(setting, scenario=unknown)
        grid = setting.scenario.grid
        self._sides = [node for node in grid.nodes() if grid.degree(node) == SIDE]
        self._on_turn = [(i.name, i.on_turn) for i in invariants if i.on_turn]
        self.on_change = [
            (i.name, i.on_state) for i in invariants if i.on_state and i.rounds is None
        ]
        self.on_end = [
            (i.name, i.on_end) for i in invariants if i.on_end and (whole_past or i is not CENSUS)
        ]
        self.deadlines = sorted(
            [(r, i.name, i.on_state) for i in invariants if i.on_state for r in i.rounds or ()],
            key=lambda deadline: deadline[0],
        )
        summarised = [r for i in invariants if _reads_summary(i) for r in i.rounds or ()]
        self._summary_until = max(summarised, default=0)

    def past_of(self, robots: Robots) -> Past | None:
        if self.whole_past:
            return Past(robots, ())
        if not self._summary_until:
            return None
        return Past(tuple((r, self._sides[0]) for r, node in robots if node in self._sides), None)

    def reads_past_in(self, number: int) -> bool:
        return self.whole_past or number <= self._summary_until

    def check_turns(self, turns: dict[Spot, Turn], states: States) -> None:
        if self.whole_past:
            for state, labelings in states.items():
                for turn in filter(None, map(turns.get, state[0])):
                    breaches = self._breaches(self._on_turn, state[2], turn)
                    self._raise_any(breaches, state, labelings, in_turn=True)
            return
        distinct = {id(turn): turn for turn in turns.values()}
        verdicts = {key: self._breaches(self._on_turn, None, t) for key, t in distinct.items()}
        for spot, turn in turns.items():
            if breaches := verdicts[id(turn)]:
                for state, labelings in states.items():
                    if spot in state[0]:
                        self._raise_any(breaches, state, labelings, in_turn=True)

    def check_states(
        self, checks: Sequence[tuple[str, StateCheck]], states: States, number: int
    ) -> None:
        summary_will_do = all(check is boundary_starters_on_corners for _, check in checks)
        shows_past = self.whole_past or summary_will_do
        for state, labelings in states.items() if checks else ():
            past = state[2] if shows_past else None
            breaches = self._breaches(checks, past, configuration_of(state, number))
            self._raise_any(breaches, state, labelings, in_turn=False)

    def _breaches(
        self,
        checks: Sequence[tuple[str, Callable[[Setting, Seen], object]]],
        past: Past | None,
        seen: Seen,
    ) -> list[tuple[LabelingSet, str]]:
        setting = self._setting
        if past is not None:
            crashes = _FORGOTTEN if past.crashes is None else past.crashes
            scenario = evolve(setting.scenario, robots=past.robots, crashes=crashes)
            setting = evolve(setting, scenario=scenario)

        def first_broken() -> str | None:
            for name, check in checks:
                if check(setting, seen):
                    return name
            return None

        return [
            (case, name) for case, name in self._chooser.cases(first_broken) if name is not None
        ]

    def _raise_any(
        self,
        breaches: Iterable[tuple[LabelingSet, str]],
        state: State,
        labelings: LabelingSet,
        in_turn: bool,
    ) -> None:
        for case, name in breaches:
            if both := self._chooser.labelings.meet(labelings, case):
                raise Broken(name, state, both, in_turn)
