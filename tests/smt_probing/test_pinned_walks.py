"""The models of the walks, pinned to random runs."""

import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from gridproof import strategies
from invariants.bounds import bounds_of
from reference.parts.ladder import Rambler
from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker, walk_on
from reference.unoriented.corners import Crossing, Retracer
from reference.variants import UNORIENTED, UNORIENTED_FAULTY
from smt_models.lattice import Lattice, value_in
from smt_models.probing import boundary, catalog, ladder
from smt_models.probing.crossing import latest_round
from smt_models.probing.links import company_matters
from smt_models.probing.retrace import Line
from smt_models.symbolic import decide, number, paths
from tests.smt_probing import pinning
from tests.smt_probing.pinning import admitted, at, closures_of, queries_of, runs, turns, way_of

WIDE = strategies.sizes(4, 8)
STAGE_1 = runs(UNORIENTED_FAULTY, WIDE, crashes_until=120) | runs(UNORIENTED, WIDE)


def _life_of(robot, scenario, last_round):
    for turn in turns(scenario, last_round):
        party, order = pinning.party_and_order(robot, turn)
        if party is not None:
            yield turn, party, order


def _stage_1_of(robot, scenario):
    return _life_of(robot, scenario, bounds_of(scenario).end_of("corners"))


def _came(grid, node, entry):
    return {"back": entry, "came": way_of(grid, node, entry)} if entry else {"back": 0}


def test_the_model_of_a_hop_ends_where_the_run_does():
    hopper, retries = boundary.Hopper(), set()

    def hop():
        back = None if decide(hopper.back == 0) else number(hopper.back)
        return hopper.hop(walk_on(boundary.WALKERS, "errand", back))

    ends = paths(hop)

    @settings(max_examples=12)
    @given(STAGE_1)
    def check(scenario):
        grid, predicted, first = scenario.grid, None, None
        for turn, party, order in _stage_1_of(scenario.robots[-1][0], scenario):
            if isinstance(party.memory, Walker) and party.memory.hop.done:
                assert predicted == (turn.view.round, *turn.node, party.entry)
                assert turn.view.round - first <= boundary.side_rounds(grid.sides.long)
            if isinstance(order.memory, Walker) and order.memory.hop.rounds == 2:
                retries.add(order.port is not None)
            if isinstance(order.memory, Walker) and order.memory.hop.rounds == 1:
                values = at("here", turn.node) | _came(grid, turn.node, party.entry)
                model = admitted(queries_of(catalog.BOUNDARY_WALK)["hop-onward"], values, grid)
                ((_, node, entry),) = [end for path, end in ends if value_in(model, path)]
                predicted = (turn.view.round + 3, *(value_in(model, t) for t in (*node, entry)))
                first = first or turn.view.round

    check()
    assert retries == {True, False}


def _crossing_states(scenario, robot):
    """Each query that must admit a round of the robot's crossing, with the values to pin."""
    grid, origin = scenario.grid, dict(scenario.robots)[robot]
    line, failures, halves = {"heading": way_of(grid, origin, 1), **at("origin", origin)}, 0, None
    retraces = scenario.algorithm == UNORIENTED_FAULTY
    for turn, party, order in _stage_1_of(robot, scenario):
        now, outcome = turn.view.round, pinning.outcome_for(robot, turn.view)
        hops = abs(turn.node[0] - origin[0]) + abs(turn.node[1] - origin[1])
        here = {"heading": line["heading"], "degree": turn.view.degree, **at("here", turn.node)}
        course = {**line, **here, "hops": hops, "failures": failures, "now": now}
        if isinstance(party.memory, Crossing) and (party.ids[1:] or turn.view.degree != 4):
            values = course | {"size": len(party.ids), "back": party.entry}
            yield catalog.STRAIGHT_WALK, "after-a-hop", values, None
        if isinstance(party.memory, Retracer):
            yield catalog.RETRACE, "walks-back", line | {"hops": hops}, party.memory.trail
        if outcome is not None:
            left = {half: len(set(ids) & set(outcome.ids)) for half, ids in halves.items()}
            seen = {"size": len(outcome.ids), "back": outcome.team.back}
            seen |= closures_of(outcome.closures)
            values = course | seen | {"started": outcome.team.started, "intact": all(left.values())}
            yield catalog.STRAIGHT_WALK, "after-a-probe", values, None
            failures += order.note is None
            if retraces:
                values = here | seen | {half: len(ids) for half, ids in halves.items()}
                values |= {f"{half}_left": count for half, count in left.items()}
                yield catalog.PORT_INFERENCE_CRASHES, "right-or-knows", values, None
                values = line | here | seen | {"hops": hops}
                yield catalog.RETRACE, "trail-is-kept", values, outcome.team.errand.trail
        if pinning.begins_probe(order, turn.view):
            team = [o for o in turn.orders if getattr(o.memory, "team", None) == order.memory.team]
            names = {Anchor: "anchors", Explorer: "explorers"}
            halves = {names[type(o.memory)]: o.ids for o in team}
        if isinstance(party.memory, Crossing) and turn.view.degree != 4:
            assert now <= latest_round(hops, failures).as_long()
            values = {"long": grid.sides.long, "short": grid.sides.short, "hops": hops}
            values |= {"failures": failures, "log_nodes": grid.sides.log_nodes}
            yield catalog.STAGE_1, f"{scenario.algorithm}-from-the-interior", values, None
        if order.halts:
            assert turn.node == origin


def test_every_crossing_meets_the_premises_of_its_proofs():
    reached = set()

    @settings(max_examples=40)
    @given(STAGE_1, st.integers(1, 2))
    def check(scenario, robot):
        for contract, name, values, trail in _crossing_states(scenario, robot):
            grid = None if contract is catalog.STAGE_1 else scenario.grid
            model = admitted(queries_of(contract)[name], values, grid)
            if trail is not None:
                assert value_in(model, Line(Lattice()).leads_back(trail, z3.Int("hops")))
            reached.update([name, ("intact", values.get("intact"))])

    check()
    assert reached >= {"after-a-hop", "after-a-probe", "right-or-knows", "trail-is-kept"}
    assert reached >= {"walks-back", ("intact", True), ("intact", False)}
    assert reached >= {"unoriented-from-the-interior", "unoriented-faulty-from-the-interior"}


@settings(max_examples=6)
@given(STAGE_1)
def test_company_changes_no_order_in_stage_1(scenario):
    assert company_matters(scenario, 150) is None


def test_every_rambler_meets_the_premises_and_a_new_resident_in_time():
    reached = set()
    narrow = st.integers(3, 7).flatmap(lambda long: st.sampled_from([(2, long), (long, 2)]))

    @settings(max_examples=25)
    @given(runs(UNORIENTED_FAULTY, narrow, crashes_until=40))
    def check(scenario):
        grid, first = scenario.grid, scenario.robots[0][1]
        robot = max(robot for robot, node in scenario.robots if node == first)
        met, last, halted = [], 1, False
        for turn, party, order in _life_of(robot, scenario, 62 * grid.sides.long):
            halted = order.halts
            view, outcome = turn.view, pinning.outcome_for(robot, turn.view)
            values = at("here", turn.node) | {"resident": view.resident is not None}
            if outcome is not None:
                name, back = "rail-or-rung", outcome.team.back
                values |= closures_of(outcome.closures) | {"marked": outcome.marked}
            elif party.memory in (None, Rambler()):
                name, back = "on-arrival", party.entry
            else:
                continue
            admitted(queries_of(catalog.LADDER)[name], values | _came(grid, turn.node, back), grid)
            reached.add((name, values.get("marked")))
            if not values.get("marked"):
                resident = view.resident or next(o.ids[0] for o in turn.orders if o.halts)
                assert resident not in met and view.round <= last + ladder.LEG
                met, last = [*met, resident], view.round
        assert robot in dict(scenario.crashes) or halted

    check()
    assert reached == {("on-arrival", None), ("rail-or-rung", True), ("rail-or-rung", False)}
