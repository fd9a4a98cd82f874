"""`rest`: when it ends a run, and that every way of playing a run agrees on that."""

import json
from random import Random

import pytest

from gridproof import InputError, check, run, search, view
from gridproof.exhaustive.bitsets import Bitsets
from gridproof.exhaustive.explorer import Explorer
from gridproof.exhaustive.labelings import AS_GIVEN
from gridproof.exhaustive.scope import Scope
from gridproof.parts import FOREVER, go, halt, rest, stay
from gridproof.plugins.loading import Plugins
from invariants.monitor import check_run
from reference.driver import PlainDriver
from reference.grid import standard_grid
from reference.scenario import Scenario
from tests.gridproof.exhaustive import brute

APART = {
    "algorithm": "oriented",
    "width": 2,
    "height": 2,
    "robots": [{"id": 1, "at": [0, 0]}, {"id": 2, "at": [0, 1]}],
}


def each(order):
    """An algorithm from a function of the view, the robot and its memory."""

    class Own:
        round_limit = 20

        def step(self, view):
            return [order(view, [robot], p.memory) for p in view.active for robot in p.ids]

    return Own


def waits_then(act):
    def order(view, me, memory):
        if me == [1]:
            return rest(me, memory)
        return stay(me, None, until=5) if view.round < 5 else act(view, me)

    return each(order)


@pytest.mark.parametrize(
    ("algorithm", "crashes", "lines"),
    [
        (each(lambda view, me, _: rest(me, None)), {}, [{"round": 1, "halted": [1, 2]}]),
        (each(lambda view, me, _: rest(me, "new")), {}, [{"round": 2, "halted": [1, 2]}]),
        (waits_then(lambda view, me: rest(me, None)), {1: 6}, [{"round": 5, "halted": [1, 2]}]),
        (
            waits_then(lambda view, me: halt(me)),
            {},
            [{"round": 5, "halted": [2]}, {"round": 6, "halted": [1]}],
        ),
        (waits_then(None), {2: 3}, [{"round": 3, "crashed": [2], "halted": [1]}]),
    ],
)
def test_the_run_ends_with_the_first_round_that_changes_nothing(
    algorithm, crashes, lines, tmp_path
):
    scenario = {**APART, "crashes": [{"id": r, "round": n} for r, n in crashes.items()]}
    result = run(scenario, algorithm, trace=tmp_path / "t")
    assert list(map(json.loads, (tmp_path / "t").read_text().splitlines()))[1:-1] == lines
    checked = check(tmp_path / "t")
    assert (result.ok, result.dispersed, checked.ok) == (True, True, True)
    assert result.rounds == checked.rounds == lines[-1]["round"]


def test_the_viewer_shows_who_rests():
    [shown] = view(APART, algorithm=waits_then(lambda view, me: halt(me)))._scene.runs
    roles = [[here[0][1] for here in shown.parties_after(number).values()] for number in (0, 1, 6)]
    assert roles == [["starting"] * 2, ["resting", "starting"], ["settled"] * 2]
    assert (shown.dispersed, shown.end) == (True, 6)


def test_staying_for_ever_is_not_resting():
    own = each(lambda view, me, _: rest(me, None) if me == [1] else stay(me, None, FOREVER))
    assert [violation.invariant for violation in run(APART, own).violations] == ["termination"]


@pytest.mark.parametrize("how", [{"exhaustive": True}, {"runs": 50}])
def test_robots_that_rest_together_have_not_dispersed(how):
    own = each(lambda view, me, _: rest(me, 1))
    result = search(algorithm=own, size=(2, 2), robots=3, workers=1, **how)
    assert (result.violation.invariant, len(result.scenario.robots)) == ("dispersion", 2)


def test_a_visitor_wakes_a_resting_robot():
    def order(view, me, memory):
        if me == [2] and view.round == 4:
            return go(me, None, 2)
        if me == [2] and view.round < 4:
            return stay(me, None, until=4)
        return go(me, None, 2) if me == [1] and len(view.parties) > 1 else rest(me, None)

    assert run(APART, each(order)).positions == {1: (1, 0), 2: (0, 0)}


@pytest.mark.parametrize(
    "order",
    [
        lambda view, me, _: stay(me, None, until=9) if view.round < 3 else rest(me, None),
        lambda view, me, _: rest(me, None) if me == [1] and view.round < 3 else stay(me, None),
    ],
)
def test_resting_and_staying_are_different_orders_to_a_promise(order):
    with pytest.raises(InputError, match="another order in round 3"):
        search(APART, algorithm=each(order), exhaustive=True, workers=1)


class Arbitrary:
    """Any function of the view that keeps its promises. Whether a node rests ignores the round."""

    round_limit = 5

    def __init__(self, seed):
        self.seed = seed

    def step(self, view):
        seen = f"{self.seed} {view.parties}"
        if Random(seen).random() < 0.45:
            return [rest(party.ids, party.memory) for party in view.active]
        rng = Random(f"{seen} {view.round}")
        return [
            rng.choice([stay(me, None), stay(me, None), go(me, None, 1), halt(me), stay(me, 1)])
            for party in view.active
            for me in zip(party.ids)
        ]


@pytest.mark.parametrize("seed", range(10))
def test_exhaustive_search_and_both_drivers_end_alike(seed):
    grid = standard_grid(2, 2)
    scenario = Scenario("own", grid, ((1, (0, 0)), (2, (0, 0)), (3, (seed % 2, 0))))
    scope = Scope(scenario, crashes=2, plugins=Plugins(Arbitrary(seed)), only=["legal-moves"])
    explorer = Explorer(scope, 3, Bitsets(grid, AS_GIVEN), scope.reductions())
    explorer.explore([scenario.robots])
    finals = set()
    for one in brute.scenarios(scope, Arbitrary.round_limit):
        report = check_run(one, Arbitrary(seed))
        assert report == check_run(one, Arbitrary(seed), driver=PlainDriver)
        if report.final.finished:
            finals.add(frozenset(report.final.nodes.items()))
    assert finals == {frozenset((s.node, s.parties) for s in state[0]) for state in explorer.ended}
