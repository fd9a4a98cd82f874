"""A single run holds a user's algorithm to its `until` and `rest`."""

import pytest

from gridproof import Scenario, run, search
from gridproof.parts import FOREVER, go, halt, rest, stay
from gridproof.plugins import promises
from gridproof.plugins.loading import Plugins
from invariants.monitor import check_run
from reference.grid import standard_grid
from tests.gridproof.plugins.test_rest import APART, Arbitrary, each


def sleeper(promise, slip, number, end=15):
    """Robot 1 keeps its promise but in one round. Robot 2 waits honestly for the end."""

    def order(view, me, memory):
        if view.round >= end:
            return halt(me)
        if me != [1]:
            return stay(me, None, until=end)
        return slip(me) if view.round == number else promise(me, end)

    algorithm = each(order)
    algorithm.round_limit = end
    return algorithm


def waits(me, end):
    return stay(me, None, until=end)


@pytest.mark.parametrize("number", [2, 7, 14])
@pytest.mark.parametrize(
    ("promise", "slip"),
    [
        (waits, halt),
        (waits, lambda me: go(me, None, 1)),
        (waits, lambda me: stay(me, "new")),
        (waits, lambda me: rest(me, None)),
        (lambda me, end: stay(me, None, FOREVER), halt),
        (lambda me, end: rest(me, None), halt),
        (lambda me, end: rest(me, None), lambda me: stay(me, None)),
    ],
)
def test_a_broken_promise_is_reported_in_its_round(promise, slip, number):
    [violation] = run(APART, sleeper(promise, slip, number)).violations
    assert (violation.invariant, violation.round) == ("algorithm-error", number)
    assert "told robots in round 1 to" in violation.message


def test_a_promise_may_be_worded_anew_and_ends_with_a_crash():
    assert run(APART, sleeper(waits, lambda me: stay(me, None), 7)).ok
    crashing = {**APART, "crashes": [{"id": 1, "round": 7}]}
    assert run(crashing, sleeper(waits, halt, 7)).ok


def test_an_illegal_order_in_a_sleep_is_found_and_replays():
    own = sleeper(waits, lambda me: go(me, None, 9), 7)
    found = search(APART, algorithm=own, crashes=0, exhaustive=True, workers=1)
    replayed = run(found.scenario, own).violations
    assert found.violation in replayed
    assert {(v.invariant, v.round) for v in replayed} == {
        ("legal-moves", 7),
        ("algorithm-error", 7),
    }


def test_random_search_finds_a_broken_promise_and_it_replays():
    own = sleeper(waits, halt, 7)
    found = search(algorithm=own, size=(2, 2), robots=1, crashes=0, runs=20, workers=1)
    assert found.violation.invariant == "algorithm-error"
    assert run(found.scenario, own).violations == (found.violation,)


def test_a_long_sleep_is_sampled_and_the_report_says_so(monkeypatch):
    monkeypatch.setattr(Plugins.monitor, "__defaults__", (20, None))
    end = 10**8
    for number in (1 + 4**9, end - 1):
        assert run(APART, sleeper(waits, halt, number, end)).violations[0].round == number
    [note] = run(APART, sleeper(waits, halt, 0, end)).to_json()["notes"]
    assert note.startswith("After round 11,") and "sample" in note


@pytest.mark.parametrize("allowance", [0, promises.ONE_RUN])
def test_checking_changes_no_honest_run(allowance):
    robots = ((1, (0, 0)), (2, (0, 0)), (3, (1, 0)))
    for seed in range(40):
        scenario = Scenario("own", standard_grid(2, 2), robots, ((1 + seed % 3, 1 + seed % 5),))
        monitor = Plugins(Arbitrary(seed)).monitor(scenario, allowance)
        while monitor.play_round():
            pass
        assert monitor.report() == check_run(scenario, Arbitrary(seed))
