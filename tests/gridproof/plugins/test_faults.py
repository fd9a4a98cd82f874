"""Whatever goes wrong in the user's code is a violation, with a round and a scenario."""

import json
import os
import shlex

import pytest

from gridproof import InputError, run, search
from gridproof.cli.main import main
from gridproof.parts import Breach, Invariant, go, halt, stay
from gridproof.plugins import watchdog

ALONE = {"algorithm": "oriented", "width": 2, "height": 2, "robots": [{"id": 1, "at": [0, 0]}]}
FRAGILE = """
class Fragile:
    def step(self, view):
        print("thinking")
        if view.round == 3 and view.degree == 4:
            raise KeyError("lost")
        return [stay(party.ids, None) for party in view.active]
"""


def stepping(step):
    return type("Own", (), {"step": staticmethod(step)})


def test_an_exception_comes_with_its_round_its_line_and_a_scenario(write, capfd, monkeypatch):
    # The least scenario is reached early, and the rest of the work would look for one in vain.
    monkeypatch.setattr("gridproof.searching.shrinking.one_find._TOTAL_WORK", 10_000)
    write("own.py", FRAGILE + "    round_limit = 5")
    options = "--algorithm own.py:Fragile --size 4x4 --invariant dispersion --workers 1 --json"
    assert main(["search", *options.split()]) == 1
    result = json.loads(capfd.readouterr().out)
    [violation] = result["violations"]
    assert (violation["invariant"], violation["round"]) == ("algorithm-error", 3)
    assert "KeyError: 'lost' (own.py, line 7)" in violation["message"]
    assert result["scenario"]["robots"] == [{"id": 1, "at": [1, 1]}]
    assert main([*shlex.split(result["replay"])[1:], "--json"]) == 1
    assert json.loads(capfd.readouterr().out)["violations"] == [violation]


def test_exhaustive_search_reports_an_exception_too(write):
    write("own.py", FRAGILE.replace("== 4", "== 2") + "    round_limit = 5")
    result = search(algorithm="own.py:Fragile", size=(2, 2), robots=1, exhaustive=True, workers=1)
    assert (result.violation.invariant, result.violation.round) == ("algorithm-error", 3)


@pytest.mark.parametrize(
    ("step", "invariant", "message"),
    [
        (lambda view: None, "algorithm-error", "not a list of orders"),
        (lambda view: ["north"], "algorithm-error", "not an order"),
        (lambda view: [stay([1], [])], "algorithm-error", "cannot hold a list"),
        (lambda view: [stay([1], None, "soon")], "algorithm-error", "not a round"),
        (lambda view: [halt("a")], "algorithm-error", "not for robot IDs"),
        (lambda view: exit(0), "algorithm-error", "SystemExit"),
        (lambda view: [], "conservation", "got no order"),
        (lambda view: [go([1], None, 0)], "legal-moves", "port 0"),
    ],
)
def test_a_malformed_answer_is_a_violation(step, invariant, message):
    [violation] = run(ALONE, stepping(step)).violations
    assert (violation.invariant, violation.round) == (invariant, 1)
    assert message in violation.message


def test_an_endless_loop_is_a_violation(monkeypatch):
    def step(view):
        while view.round == 2:
            pass
        return [stay(party.ids, None) for party in view.active]

    monkeypatch.setattr(watchdog, "CPU_SECONDS", 0.2)
    violation = search(algorithm=stepping(step), size=(3, 3), workers=1).violation
    assert (violation.invariant, violation.round) == ("algorithm-error", 2)
    assert "no answer after" in violation.message


def test_a_fault_that_does_not_repeat_is_not_called_a_counterexample():
    parent = os.getpid()

    def step(view):
        return [halt(party.ids) for party in view.active if os.getpid() == parent]

    with pytest.raises(InputError, match="played again"):
        search(algorithm=stepping(step), size=(2, 2), robots=1, shrink=False, workers=1)


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda: False, "returned False"),
        (lambda: "too late", "too late"),
        (lambda: Breach("here", (1,), (0, 0)), "here"),
        (lambda: 1 / 0, "raised ZeroDivisionError"),
        (lambda: 0, "not None, a bool"),
    ],
)
def test_an_invariant_fails_however_it_says_so(answer, message):
    def my_check(grid, state):
        return state.round == 0 or answer()

    [violation] = run(ALONE, stepping(lambda view: [halt([1])]), [my_check]).violations
    assert (violation.invariant, violation.round) == ("my-check", 1)
    assert message in violation.message


def test_a_users_invariant_is_searched_on_a_built_in_algorithm():
    def small_orders(setting, turn):
        return all(len(order.ids) < 3 for order in turn.orders)

    check = Invariant("small-orders", "", "no order is for three robots", on_turn=small_orders)
    result = search(algorithm="oriented", size=(4, 4), invariants=[check], workers=1)
    assert result.violation.invariant == "small-orders" and len(result.scenario.robots) == 3
