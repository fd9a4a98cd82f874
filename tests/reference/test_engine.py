from attrs import frozen

from invariants.monitor import check_run
from reference.engine import initial_configuration, step
from reference.grid import standard_grid
from reference.model import Party, View, go, halt, ids_of, stay
from reference.scenario import Scenario

GRID = standard_grid(2, 2)


@frozen
class Script:
    """Gives each robot the next of its listed ports, 0 to stay, and halts it after the last."""

    ports: dict
    seen: list

    def step(self, view):
        self.seen.append(view)
        for robot in ids_of(view.active):
            script = self.ports[robot][view.round - 1 :]
            if not script:
                yield halt([robot])
            else:
                yield go([robot], None, script[0]) if script[0] else stay([robot], None)


def play(robots, ports, crashes=()):
    script = Script(ports, [])
    return check_run(Scenario("script", GRID, robots, crashes), script), script.seen


def test_a_view_holds_no_coordinates():
    assert [field.name for field in View.__attrs_attrs__] == ["round", "degree", "parties"]


def test_robots_that_cross_on_an_edge_do_not_meet():
    report, seen = play(((1, (0, 0)), (2, (1, 0))), {1: [2], 2: [1]})
    assert all(len(ids_of(view.parties)) == 1 for view in seen)
    assert report.final.nodes == {
        (1, 0): (Party((1,), None, 1, True),),
        (0, 0): (Party((2,), None, 2, True),),
    }


def test_a_robot_vanishes_before_anyone_looks():
    report, seen = play(((1, (0, 0)), (2, (0, 0))), {1: [], 2: [1]}, ((2, 1),))
    assert [ids_of(view.parties) for view in seen] == [(1,)]
    assert (report.dispersed, report.rounds, report.moves) == (True, 1, 0)


def test_a_halted_robot_stays_visible_until_it_crashes():
    report, seen = play(((1, (0, 0)), (2, (0, 0))), {1: [], 2: [0, 0]}, ((1, 3),))
    assert [view.resident for view in seen] == [None, 1, None]
    assert report.dispersed


def test_a_crash_after_the_end_has_no_effect():
    report, _ = play(((1, (0, 0)), (2, (0, 0))), {1: [], 2: []}, ((1, 2),))
    assert (report.dispersed, report.rounds) == (False, 1)


def test_the_crash_of_the_last_active_robot_ends_the_run():
    report, _ = play(((1, (0, 0)),), {1: [0] * 9}, ((1, 4),))
    assert (report.dispersed, report.rounds, report.violations) == (True, 4, ())


def test_robots_keep_their_entry_ports_while_they_stay_together():
    class Meet:
        def step(self, view):
            ids = ids_of(view.active)
            if view.round > 1:
                return [stay(ids, "met")]
            return [go(ids, None, 1 if ids == (1,) else 2)]

    state = initial_configuration([(1, (1, 0)), (2, (0, 1))])
    for _ in range(2):
        state, _ = step(GRID, Meet(), state)
    assert state.nodes == {(0, 0): (Party((1,), "met", 2), Party((2,), "met", 1))}
