"""Every invariant is seen to fail: here, or on a stored counterexample."""

import pytest
from attrs import evolve

from gridproof.formats.scenario_file import load_scenario
from gridproof.verification.evidence.stored_runs import COUNTEREXAMPLES
from invariants import monitor
from invariants.catalog import invariants_for
from invariants.monitor import check_run, setting_of
from reference.driver import Driver
from reference.grid import standard_grid
from reference.model import FOREVER, Order, RobotId, go, halt, ids_of, stay
from reference.oriented import algorithm as oriented
from reference.parts import team
from reference.rule import wait
from reference.scenario import Scenario
from reference.two_waves import algorithm as two_waves
from reference.two_waves import centre, crossing, rim, waves
from reference.unoriented import algorithm as unoriented
from reference.unoriented import corners
from reference.variants import ALGORITHMS, TWO_WAVES


def heap(algorithm, side, robots, at):
    return Scenario(algorithm, standard_grid(side, side), tuple((r + 1, at) for r in range(robots)))


class Rule:
    round_limit = 50

    def __init__(self, rule):
        self.step = lambda view: rule(view, ids_of(view.active))


def wake_the_halted(view, ids):
    if view.round == 1:
        return [halt(ids[:1]), stay(ids[1:], None)]
    return [go(ids_of(view.parties), None, 1)]


BAD_RULES = [
    ("legal-moves", 1, lambda view, ids: [go(ids, None, 3)]),
    ("legal-moves", 1, lambda view, ids: [go(ids, None, 0)]),
    ("legal-moves", 1, lambda view, ids: [Order(ids, None, port=1, halts=True)]),
    ("halted-stay", 2, wake_the_halted),
    ("conservation", 1, lambda view, ids: [halt(ids[:1])]),
    ("conservation", 1, lambda view, ids: [halt(ids), go(ids[:1], None, 1)]),
    ("conservation", 1, lambda view, ids: [halt([*ids, RobotId(9)])]),
    ("dispersion", 1, lambda view, ids: [halt(ids)]),
    ("termination", 50, lambda view, ids: [go(ids, None, 1)]),
    ("termination", 50, lambda view, ids: [stay(ids, None, until=FOREVER)]),
]


@pytest.mark.parametrize(("name", "number", "rule"), BAD_RULES)
def test_an_algorithm_that_breaks_the_model_or_the_problem(name, number, rule):
    report = check_run(heap("mine", 2, 2, (0, 0)), Rule(rule))
    assert (report.violations[0].invariant, report.violations[0].round) == (name, number)
    assert not report.dispersed


@pytest.mark.parametrize("rule", [row[2] for row in BAD_RULES])
def test_a_rehearsal_plays_the_same_rounds_and_gives_no_report(rule):
    rehearsal, run = (monitor.Monitor(heap("mine", 2, 2, (0, 0)), Rule(rule)) for _ in range(2))
    rehearsal.rehearse()
    assert list(iter(rehearsal.play_round, None)) == list(iter(run.play_round, None))
    with pytest.raises(AssertionError, match="rehearsal"):
        rehearsal.report()


def test_census_notices_an_engine_that_forgets_a_crash():
    class Forgetful(Driver):
        def __init__(self, scenario, algorithm):
            super().__init__(evolve(scenario, crashes=()), algorithm)

    scenario = evolve(heap("oriented", 3, 2, (0, 0)), crashes=((2, 1),))
    assert [v.invariant for v in check_run(scenario, driver=Forgetful).violations] == ["census"]


def loiter(errand, back):
    return wait(None, until=FOREVER)


def probe_from_port_1(here, mates, explorers, back, errand):
    return team.probe_as_team(here, mates, explorers, 1, errand)


def tight_memory(scenario, bounds_of=monitor.bounds_of):
    return evolve(bounds_of(scenario), memory_bits=10)


def never_sure(here, prober, both_halves_live, reunite=crossing._reunite):
    return reunite(here, prober, False)


def always_sure(bearing, met):
    return evolve(bearing, guess=2)


def stay_out(me, trip):
    return wait(me.memory, until=FOREVER)


CROWD = heap(TWO_WAVES, 5, 17, (3, 2))
PAIRS = Scenario(TWO_WAVES, standard_grid(4, 4), tuple(enumerate([(0, 0), (3, 0)] * 2, start=1)))
TEAM = heap("unoriented-faulty", 5, 4, (3, 2))
BREAKAGES = [
    ("port-inference", TEAM, unoriented, "straight_port", lambda back, closures: closures[0]),
    ("probe-succeeds", TEAM, unoriented, "straight_port", lambda back, closures: None),
    ("probe-heading", TEAM, corners, "probe_as_team", probe_from_port_1),
    ("probe-heading", TEAM, corners, "Inference", lambda back, port: None),
    ("probe-halving", TEAM, unoriented, "smaller_half", team.one_robot),
    ("boundary-walk", heap("unoriented", 5, 1, (3, 0)), corners, "walk_on", loiter),
    ("centre", heap("oriented", 5, 1, (0, 0)), oriented, "rotate", lambda port, *_: port),
    ("memory-bound", TEAM, monitor, "bounds_of", tight_memory),
    ("port-inference", CROWD, crossing, "after_trial", always_sure),
    ("few-setbacks", heap(TWO_WAVES, 4, 2, (2, 1)), crossing, "_reunite", never_sure),
    ("reach-corner", CROWD, rim, "walk_on", loiter),
    ("centre", CROWD, waves, "ToCentre", lambda depth: rim.ToCentre(depth - 1)),
    ("one-crowd", PAIRS, centre, "_set_off", lambda here: wait(centre.Marching(0))),
    ("one-corner", CROWD, centre, "set_out", lambda here, crowd: wait(centre.Central())),
    ("wave-returns", CROWD, two_waves, "walk_home", stay_out),
]


@pytest.mark.parametrize(("name", "scenario", "module", "function", "broken"), BREAKAGES)
def test_a_broken_built_in_algorithm(monkeypatch, name, scenario, module, function, broken):
    assert check_run(scenario).violations == ()
    monkeypatch.setattr(module, function, broken)
    assert name in {violation.invariant for violation in check_run(scenario).violations}


def test_no_invariant_is_left_without_a_failure():
    shown = {"census", *(row[0] for row in BAD_RULES + BREAKAGES)}
    for path in COUNTEREXAMPLES.glob("*.json"):
        shown |= {violation.invariant for violation in check_run(load_scenario(path)).violations}
    settings = [setting_of(heap(name, side, 1, (0, 0))) for name in ALGORITHMS for side in (3, 4)]
    assert {i.name for setting in settings for i in invariants_for(setting)} == shown
