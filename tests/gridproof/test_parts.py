import pytest
from attrs import evolve
from hypothesis import given, settings

from gridproof import Scenario, run, search, strategies
from gridproof.parts import (
    CORNER,
    HOP_ROUNDS,
    INTERIOR,
    PROBE_ROUNDS,
    Group,
    View,
    carry_on,
    go,
    go_straight,
    halt,
    hop,
    probe,
)
from reference.grid import OFFSET, standard_grid


class Straight:
    """Leaves by port 1 and goes straight on to the boundary, as long as it can probe."""

    def step(self, view):
        orders, groups = carry_on(view)
        for group in groups:
            can_probe = len(group.ids) > 1 or view.resident is not None
            if group.ahead is not None:
                orders.append(go_straight(group, "crossing"))
            elif group.memory is None and group.ids == (9,):
                orders.append(halt(group.ids))
            elif group.memory is None:
                orders.append(go(group.ids, "crossing", 1))
            elif view.degree == INTERIOR and can_probe:
                orders += probe(view, group, "probing")
            else:
                orders.append(halt(group.ids))
        return orders


class AlongTheBoundary:
    """Walks to a corner; with `inward`, one node along and then one into the interior instead."""

    inward = False

    def step(self, view):
        orders, groups = carry_on(view)
        for group in groups:
            done = view.degree in (CORNER, INTERIOR)
            inward = self.inward and group.memory == "walking"
            orders.append(halt(group.ids) if done else hop(view, group, "walking", inward))
        return orders


def own(grid, *robots, crashes=()):
    return Scenario("unoriented", grid, robots, crashes)


@settings(max_examples=15)
@given(strategies.labelings(7, 7))
def test_a_team_crosses_in_a_straight_line_even_after_a_crash(grid):
    dx, dy = OFFSET[grid.directions((3, 3))[0]]
    team = own(grid, *((robot, (3, 3)) for robot in (1, 2, 3, 4)))
    for crashes in ((), ((3, 9), (4, 9)), ((1, 9), (2, 9))):
        result = run(evolve(team, crashes=crashes), Straight)
        assert set(result.positions.values()) == {(3 + 3 * dx, 3 + 3 * dy)}
        assert result.rounds <= 4 + 3 * PROBE_ROUNDS


def test_a_single_robot_probes_with_a_resident():
    result = run(own(standard_grid(5, 5), (1, (2, 2)), (9, (1, 2))), Straight)
    assert result.positions == {1: (0, 2), 9: (1, 2)}


def test_no_crashes_make_the_probe_infer_a_wrong_port():
    limits = {"size": (4, 4), "robots": 6, "runs": 60, "workers": 1}
    assert search(algorithm=Straight, invariants=["port-inference"], **limits).verdict == "tested"


def test_a_wrong_way_straight_is_noticed():
    class Crooked:
        def step(self, view):
            return [go_straight(Group(view.active[0].ids, None, 1, 2), None)]

    result = run(own(standard_grid(3, 3), (1, (1, 1))), Crooked)
    assert result.violations[0].invariant == "port-inference"


@settings(max_examples=15)
@given(strategies.labelings(5, 3))
def test_hops_follow_the_boundary_or_leave_it(grid):
    walker = own(grid, (1, (2, 0)))
    result = run(walker, AlongTheBoundary)
    assert result.positions[1] in ((0, 0), (4, 0)) and result.rounds == 2 * HOP_ROUNDS + 1
    inward = type("Inward", (AlongTheBoundary,), {"inward": True})
    assert run(walker, inward).positions[1] in ((1, 1), (3, 1))


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: probe(View(1, 3, ()), Group((1, 2), None, 1), None), "interior node"),
        (lambda: probe(View(1, 4, ()), Group((1,), None, 1), None), "single robot"),
        (lambda: go_straight(Group((1,), None, 1), None), "just succeeded"),
        (lambda: hop(View(1, 4, ()), Group((1,), None, 1), None), "on the boundary"),
        (lambda: hop(View(1, 3, ()), Group((1,), None, None), None, True), "came along"),
    ],
)
def test_a_part_says_when_it_cannot_work(misuse, message):
    with pytest.raises(ValueError, match=message):
        misuse()


def test_every_party_of_anchors_gets_an_order():
    class JoinAndProbe:
        """Groups that came by different ports probe as one team, and lose their explorer."""

        def step(self, view):
            orders, groups = carry_on(view)
            everyone = tuple(sorted(robot for party in view.active for robot in party.ids))
            if view.round == 1:
                return [go(everyone, None, 1)]
            if view.round == 2:
                return probe(view, Group(everyone, None, groups[0].back), "probing")
            return orders + [halt(group.ids) for group in groups]

    ports = (("SE", "SWE", "WS"), ("ESN", "WSEN", "WSN"), ("EN", "WEN", "WN"))
    grid = evolve(standard_grid(3, 3), ports=ports)
    result = run(own(grid, (1, (1, 0)), (2, (0, 1)), (3, (0, 1)), crashes=((3, 3),)), JoinAndProbe)
    assert [violation.invariant for violation in result.violations] == ["dispersion"]
    assert (result.positions, result.rounds) == ({1: (1, 1), 2: (1, 1)}, 2 + PROBE_ROUNDS)
