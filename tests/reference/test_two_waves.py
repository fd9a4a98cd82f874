"""The parts of `unoriented-two-waves`, and its second wave."""

from itertools import combinations, permutations, product

import pytest
from attrs import astuple, evolve

import gridproof
from gridproof.cli.main import main
from gridproof.searching.generating.second_wave import MILESTONES, WaveWatch
from gridproof.verification.evidence.stored_runs import COUNTEREXAMPLES
from invariants.bounds import bounds_of
from invariants.monitor import check_run
from reference.grid import Grid, Sides, standard_grid
from reference.model import Party, RobotId, View
from reference.obeying import RobotByRobot
from reference.rule import share_at
from reference.scenario import Scenario, built_in_rule
from reference.two_waves.bearing import NO_FLANK, Bearing, after_hop, after_trial
from reference.two_waves.peeking import other_index, other_port
from reference.two_waves.roles import Base, Course, Crossing, Fill, Ticket
from reference.two_waves.timetable import timetable
from reference.variants import TWO_WAVES
from tests.reference.test_obeying import by_robot


def second_wave():
    """A run with a second wave, of which the three lowest IDs crash."""
    stored = gridproof.load_scenario(COUNTEREXAMPLES / "needs-tickets.json")
    spared = sorted(dict(stored.robots).keys() - dict(stored.crashes).keys())
    late = tuple((robot, bounds_of(stored).end_of("wave-1") + 40) for robot in spared[:3])
    return evolve(stored, without=frozenset(), crashes=stored.crashes + late)


def trials(previous, current, knows_behind):
    """For a team that came east, given both nodes' ports: where it heads, and after how many."""
    taken, count = previous.index("E") + 1, 0
    behind = other_index(previous.index("W") + 1, taken) if knows_behind else NO_FLANK
    bearing = Bearing(behind, back=current.index("W") + 1)
    while not bearing.is_sure:
        met = previous[other_port(bearing.flank, taken) - 1] == current[bearing.port - 1]
        bearing, count = after_trial(bearing, met), count + 1
    assert other_port(after_hop(bearing).behind, bearing.port) == bearing.back
    return current[bearing.port - 1], count


@pytest.mark.parametrize(("knows_behind", "most"), [(True, 3), (False, 5)])
def test_the_trials_find_the_way_ahead_under_every_labeling(knows_behind, most):
    found = [trials(*pair, knows_behind) for pair in product(permutations("WSEN"), repeat=2)]
    assert {heading for heading, _ in found} == {"E"}
    assert max(count for _, count in found) == most


def test_shares_lie_end_to_end():
    covering = [share_at(place, range(1, 4), [9, 2, 0, 1].__getitem__) for place in range(4)]
    assert covering == [1, 1, 3, None]


@pytest.mark.parametrize("size", [(3, 3), (9, 4), (5, 33), (128, 128)])
def test_the_timetable_is_the_stated_one(size):
    scenario = Scenario(TWO_WAVES, Grid(*size, ()), ())
    sides, bounds = scenario.grid.sides, bounds_of(scenario)
    assert astuple(timetable(sides)) == tuple(stage.last for stage in bounds.stages)
    assert bounds.rounds == 281 * sides.long + 208 * sides.log_nodes + 68


@pytest.mark.parametrize(
    ("cleared", "robots"), [((2,), 47), ((1, 4, 7), 67), ((1, 2, 3, 5, 8), 79)]
)
def test_any_part_of_a_team_knows_that_part_of_the_cleared_columns(cleared, robots):
    scenario = Scenario(TWO_WAVES, standard_grid(10, 10), ())
    columns = [*cleared, *[0] * (robots - len(cleared))]
    crowd = [Party((RobotId(r),), Base(1, c, Ticket()), 1) for r, c in enumerate(columns, start=1)]
    view = View(timetable(Sides(10, 10)).first_wave + 1, 2, tuple(crowd))
    orders = RobotByRobot(built_in_rule(scenario)).step(view)
    trips = [order.memory.errand for order in orders if order.port]
    assert {trip.errand.column for trip in trips} == set(range(1, 9)) - set(cleared)
    for column in set(range(1, 9)) - set(cleared):
        seats = [{*astuple(trip.ticket)} - {0} for trip in trips if trip.errand.column == column]
        for count in range(len(cleared) + 1):
            for known in map(set, combinations(cleared, count)):
                assert sum(seat <= known for seat in seats) * len(cleared) <= count * len(seats)


def test_a_second_wave_with_crashes_disperses_also_robot_by_robot():
    scenario = second_wave()
    bounds, plain = bounds_of(scenario), RobotByRobot(built_in_rule(scenario))
    watch = WaveWatch(bounds)

    def compare(played, driver):
        watch.observe(played)
        if any(0 < played.number - end <= 60 for end in bounds.wave_ends):
            for turn in played.turns:
                assert by_robot(turn.orders) == by_robot(plain.step(turn.view))

    report = check_run(scenario, observers=[compare])
    assert (report.dispersed, report.violations, watch.reached) == (True, (), set(MILESTONES))


def test_a_team_that_overfills_its_column_halts():
    """That takes two crowds, and so a run without `central-gathering`."""
    rule = built_in_rule(Scenario(TWO_WAVES, standard_grid(8, 8), ()))
    spilled = Party((RobotId(1),), Crossing(Course(Fill(), Bearing()), Ticket()), 1)
    assert [order.halts for order in RobotByRobot(rule).step(View(1, 3, (spilled,)))] == [True]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("run --size 3x3 --robots 2 --variant paper", "has no paper variant"),
        ("run --size 3x3 --robots 2 --unknown-size", "size"),
        ("search --size 3x3 --variant paper", "has no paper variant"),
        ("search --size 3x3 --unknown-size", "size"),
        ("sweep --sides 3 --variant paper", "has no paper variant"),
    ],
)
def test_what_it_lacks_is_refused(command, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main([*command.split(), "--algorithm", TWO_WAVES]) == 2
    message = capsys.readouterr().err
    assert cause in message and TWO_WAVES in message


def test_a_report_marks_it_as_ours(capsys):
    assert main(["run", "--algorithm", TWO_WAVES, "--size", "3x3", "--robots", "1"]) == 0
    assert f"{TWO_WAVES} (ours, not the paper's) on 3x3" in capsys.readouterr().out
