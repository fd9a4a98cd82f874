"""A search from one scenario: what its legs hand on, and what a stop keeps."""

import dataclasses
import enum
import json
from typing import NamedTuple

import pytest
from attrs import evolve, field, frozen

from gridproof.errors import InputError
from gridproof.exhaustive.bitsets import Bitsets
from gridproof.exhaustive.diagram import Diagram
from gridproof.exhaustive.explorer import Explorer
from gridproof.exhaustive.labelings import every_labeling
from gridproof.exhaustive.saved_states import packed, unpacked
from gridproof.exhaustive.scope import NO_REDUCTIONS
from gridproof.exhaustive.search import search_exhaustively
from gridproof.plugins.loading import Plugins
from gridproof.programs.memories import memory_of
from gridproof.workers.local import LocalPool
from gridproof.workers.shards import RunOptions
from reference.grid import standard_grid
from reference.model import FOREVER, Party, RobotId, halt, stay
from reference.oriented.approach import Skirter
from tests.gridproof.exhaustive.legs import HEAP, in_short_legs


def test_the_answer_does_not_depend_on_the_workers(short_legs):
    outcome = search_exhaustively(HEAP, RunOptions(workers=2))
    assert outcome.complete and outcome.shards > 5
    assert outcome == in_short_legs(HEAP)


def test_a_search_that_is_stopped_again_and_again_plays_no_leg_twice(
    short_legs, monkeypatch, tmp_path
):
    take, taken = LocalPool.next_outcome, []

    def two_legs(pool, timeout):
        if len(taken) == 2 * len(outcomes) + 2:
            raise KeyboardInterrupt
        if outcome := take(pool, timeout):
            taken.append(outcome)
        return outcome

    monkeypatch.setattr(LocalPool, "next_outcome", two_legs)
    options, outcomes = RunOptions(1, checkpoint=tmp_path / "kept"), []
    while not (outcome := search_exhaustively(HEAP, options)).complete:
        outcomes.append(outcome)
        assert outcome.cut_short == "interrupted" and not outcome.covered[5]
        assert outcome.to_json()["shards"]["total"] > outcome.shards == len(taken)
        assert len((tmp_path / "kept").read_text().splitlines()) < 10
    assert len(outcomes) > 1
    assert "Runs of 5 robots hold through round" in outcomes[-1].describe()
    assert outcome == in_short_legs(HEAP) == search_exhaustively(HEAP, options)
    assert outcome.shards == len(taken)
    assert len((tmp_path / "kept").read_text().splitlines()) == 2


class Sentry:
    """A pair does the same in every round, but a robot that is alone in round 5 takes note."""

    round_limit = 12

    def step(self, view):
        (party,) = view.active
        if len(party.ids) > 1:
            return [stay(party.ids, None, until=FOREVER)]
        if view.round < 5:
            return [stay(party.ids, None, until=5)]
        return [stay(party.ids, party.memory or view.round == 5, until=FOREVER)]


@pytest.mark.parametrize("idle_rounds", [False, True])
def test_a_leg_sees_what_a_crash_changes_although_another_leg_has_that_state(idle_rounds):
    scenario = evolve(HEAP.scenario, algorithm="Sentry", robots=HEAP.scenario.robots[:2])
    scope = evolve(HEAP, scenario=scenario, crashes=1, plugins=Plugins.load(Sentry))
    reductions = evolve(scope.reductions(), idle_rounds=idle_rounds)
    explorer = Explorer(scope, 2, Bitsets(scenario.grid, scope.labelings()), reductions)
    frontier = explorer.take_over(2, {explorer.start_of(scenario.robots): 1}, 2)
    for number, before in explorer.rounds(2, frontier):
        if number == 6:
            break
        assert len(before.thinned) == 1
    assert (number, len(before.thinned)) == (6, 3)


class Colour(enum.Enum):
    RED = (1, "r")


class Pair(NamedTuple):
    left: object
    right: object


@dataclasses.dataclass(frozen=True)
class Box:
    content: object


@frozen
class Growing:
    size: int = field(converter=lambda size: size + 1)


def explorer_for_tests():
    scope = evolve(HEAP, takes_on_trust=False)
    return Explorer(scope, 5, Bitsets(scope.scenario.grid, scope.labelings()), NO_REDUCTIONS)


def holding(explorer, memory):
    return {((explorer.space.spot((0, 0), (Party((RobotId(1),), memory, 2),)),), 0, None): 1}


@pytest.mark.parametrize(
    "memory",
    [
        (1, True, 1.0, RobotId(1), "id", b"\xff", None, ()),
        Box(Pair(Colour.RED, frozenset({RobotId(1), ("a",)}))),
        memory_of({"role": "scout", "seen": [1, True]}, "here"),
    ],
)
def test_a_memory_is_handed_on_as_it_is(memory):
    giver, taker = explorer_for_tests(), explorer_for_tests()
    text = packed(giver, holding(giver, memory), None)
    assert unpacked(taker, text, None) == holding(taker, memory)


def test_a_memory_that_would_change_is_not_handed_on():
    explorer = explorer_for_tests()
    assert packed(explorer, holding(explorer, Growing(1)), None) is None


def test_a_leg_that_cannot_hand_on_plays_to_the_end():
    @frozen
    class Nameless:
        pass

    class Loiterer:
        def step(self, view):
            return [(stay if view.round < 5 else halt)(p.ids, Nameless()) for p in view.active]

    scenario = evolve(HEAP.scenario, algorithm="Loiterer")
    outcome = in_short_legs(evolve(HEAP, scenario=scenario, plugins=Plugins.load(Loiterer)))
    assert outcome.shards == 1
    assert [violation.invariant for violation in outcome.violations] == ["dispersion"]


def test_stored_states_keep_their_meaning():
    """Checkpoints hold such texts, so a renamed role or field needs a migration."""
    explorer, text = explorer_for_tests(), STORED
    assert unpacked(explorer, text, None) == holding(explorer, Skirter(-1, True))
    diagram = Diagram(grid := standard_grid(2, 2), every_labeling(grid, False))
    assert diagram.read("[[[3, 0, 1]], 2]") == diagram.where({(1, 1): ["NW"]})
    bits = Bitsets(grid, every_labeling(grid, False))
    assert bits.read("aaaa") == bits.where({(1, 1): ["NW"]})


def test_stored_states_can_name_nothing_but_records(monkeypatch):
    explorer = explorer_for_tests()
    monkeypatch.setattr("reference.oriented.approach.Skirter", json.JSONDecoder)
    with pytest.raises(InputError, match="no kind of memory"):
        unpacked(explorer, STORED, None)


STORED = (
    "eJwdzDEOgzAUg+G7vNlFCSPX6GgyRNSoqFFAr+H+BLz8i/WRRgaEBJIxYcSay1/gbK5Vrrpo2H1TbfoM+Th8z8t3"
    "ev82b/LZ8Ipofir1GayepfRE695DdjggguN9uAC0OyL1"
)
