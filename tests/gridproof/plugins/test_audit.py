"""`proved` needs runs that end, and steps that depend on the view alone."""

import random
from pathlib import Path

import pytest

from gridproof import InputError, search
from gridproof.parts import FOREVER, halt, stay
from tests.gridproof.plugins.hidden import Ring

HIDDEN = Path(__file__).with_name("hidden.py")


def every_run(algorithm, **more):
    limits = {"size": (2, 2), "robots": 2, "crashes": 0, "workers": 1}
    return search(algorithm=algorithm, exhaustive=True, **limits, **more)


@pytest.mark.parametrize(
    ("name", "evidence"),
    [
        ("RareCoin", r"step draws a random number \(hidden.py, line \d+\)"),
        ("SeededOnce", "step draws a random number"),
        ("Entropy", "step draws a random number"),
        ("BornLucky", "building the algorithm draws"),
        ("Clock", "reads a clock"),
        ("Counter", "reads self.calls"),
        ("GlobalCounter", "reads CALLS"),
        ("Diary", "changes from call to call"),
        ("Tickets", "reads TICKETS"),
        ("FirstImpression", "when asked again"),
        ("FearsOneId", "compares an ID with the number 123456"),
        ("FearsMultiples", "computes with an ID"),
        ("FearsGaps", "has compares_ids_only, but .* in their place"),
        ("KeepsPlainId", "must stay a RobotId"),
    ],
)
def test_a_hidden_fault_is_refused(name, evidence):
    with pytest.raises(InputError, match=evidence):
        every_run(f"{HIDDEN}:{name}")


def test_a_counter_in_a_closure_is_refused():
    calls = 0

    class Own(Ring):
        def slips(self, view, ids):
            nonlocal calls
            calls += 1
            return calls == 10**9

    with pytest.raises(InputError, match="reads calls"):
        every_run(Own())


def test_a_number_drawn_on_loading_is_refused(write):
    write("own.py", HIDDEN.read_text() + "LUCK = random.random()")
    with pytest.raises(InputError, match="loading the file draws"):
        every_run("own.py:Ring")


@pytest.mark.parametrize("name", ["Ring", "Busy"])
def test_an_honest_algorithm_is_proved_and_told_what_was_not_seen(name):
    result = every_run(f"{HIDDEN}:{name}")
    assert result.verdict == "proved"
    assert "takes on trust that nothing else" in result.summary
    assert ("other sets of IDs" in result.summary) == (name == "Busy")


class DoNothing:
    def step(self, view):
        return [stay(party.ids, None, until=FOREVER) for party in view.active]


@pytest.mark.parametrize("limit", [30, 10**9])
def test_runs_that_do_not_end_are_not_proved(limit):
    result = every_run(DoNothing, invariants=["dispersion"], max_rounds=limit)
    assert result.verdict == "unknown" and f"had not ended by round {limit:,}" in result.summary


def test_a_sampled_wait_that_ends_after_all_is_not_proved():
    class Late(DoNothing):
        def step(self, view):
            return [halt(view.active[0].ids)] if view.round > 99 else super().step(view)

    with pytest.raises(InputError, match="gives them another order"):
        every_run(Late, invariants=["dispersion"])


def test_a_sample_in_which_no_run_ends_shows_nothing_of_dispersion():
    result = search(algorithm=DoNothing, size=(2, 2), runs=5, workers=1, invariants=["dispersion"])
    assert result.verdict == "unknown" and "Undecided: no run ended" in str(result)


def test_a_find_that_rests_on_chance_is_not_saved():
    dice = random.Random(0)

    class Careless:
        def step(self, view):
            return [halt(party.ids) for party in view.active if dice.random() < 0.01]

    with pytest.raises(InputError, match="draws a random number"):
        search(algorithm=Careless, size=(2, 2), runs=5, shrink=False, workers=1)


def test_a_built_in_run_that_does_not_end_shows_nothing_of_dispersion():
    heap = {"width": 3, "height": 3, "robots": [{"id": i, "at": [0, 0]} for i in range(1, 10)]}
    limits = {"crashes": 1, "invariants": ["dispersion"], "workers": 1}
    result = search(heap, algorithm="unoriented", exhaustive=True, **limits)
    assert result.verdict == "unknown" and "had not ended" in result.summary
