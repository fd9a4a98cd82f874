"""Each model, its inputs pinned to a random scenario, against the interpreter."""

import z3
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from reference.grid import Grid
from reference.parts.boundary import HOP_ROUNDS
from reference.unoriented.gathering import Marching, Stayer
from reference.variants import PAPER, REPAIRED, UNORIENTED, UNORIENTED_FAULTY
from smt_models.gathering.bits import holds, same, term
from smt_models.gathering.bounded import Unknowns, inputs_of, play
from smt_models.gathering.comparison import bounded_difference, epoch_difference
from smt_models.gathering.links import has_lone_robot
from smt_models.gathering.ring import CORNERS, Ring, corner_after
from smt_models.gathering.routes import March, Tour
from smt_models.gathering.runs import Run, sample, stage_of
from smt_models.gathering.stage import Stage
from smt_models.solve import model_of

REPAIRED_3, PAPER_3 = (UNORIENTED_FAULTY, REPAIRED), (UNORIENTED_FAULTY, PAPER)
REPAIRED_2, PAPER_2 = (UNORIENTED, REPAIRED), (UNORIENTED, PAPER)
KINDS = (REPAIRED_3, PAPER_3, REPAIRED_2, PAPER_2)


@st.composite
def scenarios(draw, kinds=KINDS, most=10, longest=6):
    sides = st.integers(3, longest)
    stage = Stage(*draw(st.sampled_from(kinds)), Ring(draw(sides), draw(sides)))
    return sample(draw(st.randoms(use_true_random=True)), stage, most)


def final_corners(scenario):
    after = Run(scenario).after(stage_of(scenario).times.gathering_end)
    return {robot: node for robot, (node, _) in after.items()}


@settings(max_examples=200)
@given(scenarios())
def test_the_bounded_model_agrees_at_every_meeting(scenario):
    assert bounded_difference(scenario, epochs=4) is None


@settings(max_examples=10)
@given(scenarios([REPAIRED_3], longest=4))
def test_the_bounded_model_agrees_through_all_epochs(scenario):
    assert bounded_difference(scenario, epochs=99) is None


@settings(max_examples=40)
@given(scenarios([REPAIRED_3, REPAIRED_2], most=40, longest=8))
def test_the_model_in_counts_allows_every_real_epoch(scenario):
    assert epoch_difference(scenario, epochs=4) is None


def mirrored(scenario, move, swaps):
    grid, table = scenario.grid, str.maketrans(swaps, swaps[::-1])
    ports = {move(*node): grid.directions(node).translate(table) for node in grid.nodes()}
    width, height = (size + 1 for size in max(ports))
    rows = tuple(tuple(ports[x, y] for x in range(width)) for y in range(height))
    robots = tuple((robot, move(*node)) for robot, node in scenario.robots)
    return evolve(scenario, grid=Grid(width, height, rows), robots=robots)


def mirrors(grid):
    return (
        (lambda x, y: (grid.width - 1 - x, y), "EW"),
        (lambda x, y: (x, grid.height - 1 - y), "NS"),
        (lambda x, y: (y, x), "EWNS"),
    )


def normal_form(scenario):
    """The mirror image that `Unknowns` keeps."""
    east_west, north_south, diagonal = mirrors(scenario.grid)
    x, y = scenario.robots[0][1]
    scenario = mirrored(scenario, *east_west) if x else scenario
    scenario = mirrored(scenario, *north_south) if y else scenario
    if scenario.grid.sides.is_square and not inputs_of(scenario).clockwise[0]:
        return mirrored(scenario, *diagonal)
    return scenario


@settings(max_examples=25)
@given(scenarios(longest=4))
def test_a_mirrored_run_ends_mirrored(scenario):
    ends = final_corners(scenario)
    for move, swaps in mirrors(scenario.grid):
        expected = {robot: move(*node) for robot, node in ends.items()}
        assert final_corners(mirrored(scenario, move, swaps)) == expected


@settings(max_examples=60)
@given(scenarios([PAPER_3], longest=4))
def test_the_papers_run_survives_renaming_into_blocks(scenario):
    first = stage_of(scenario).times.tours[0]
    crashes = [(robot, max(number, first + 1)) for robot, number in scenario.crashes]
    least = {node: robot for robot, node in reversed(scenario.robots)}
    order = sorted(scenario.robots, key=lambda placed: least[placed[1]])
    name = {robot: rank for rank, (robot, _) in enumerate(order, start=1)}
    renamed = evolve(
        scenario,
        robots=tuple((name[robot], node) for robot, node in order),
        crashes=tuple((name[robot], number) for robot, number in crashes),
    )
    ends = final_corners(evolve(scenario, crashes=tuple(crashes)))
    assert final_corners(renamed) == {name[robot]: node for robot, node in ends.items()}


@settings(max_examples=20)
@given(scenarios(most=6, longest=4))
def test_the_formula_with_its_unknowns_pinned_is_the_run(scenario):
    stage, count = stage_of(scenario), len(scenario.robots)
    late = tuple(crash for crash in scenario.crashes if crash[1] > stage.times.tours[0])
    scenario = normal_form(evolve(scenario, crashes=late))
    known, unknowns = inputs_of(scenario), Unknowns(stage, count, crashes=True, fewer=True)
    both = []
    for step in zip(play(stage, unknowns.inputs, count), play(stage, known, count), strict=True):
        both.append(step)
        if step[0].round == stage.end_of_epoch(2):
            break
    pins = [same(alive, known.alive(number)) for number, alive in unknowns.rounds.items()]
    pins += map(same, unknowns.inputs.placed, known.placed)
    pins += [same(unknowns.inputs.clockwise, known.clockwise), unknowns.crashes_are_final()]
    model = model_of(*map(term, pins))
    for formula, values in both:
        for bits, expected in zip(formula.groups, values.groups, strict=True):
            assert tuple(holds(model, bit) for bit in bits) == expected
    last = both[-1][0].round
    decoded, real = (Run(each).after(last) for each in (unknowns.decode(model), scenario))
    assert {r: node for r, (node, _) in decoded.items()} == {r: n for r, (n, _) in real.items()}


def walked(ring, home, clockwise, hops):
    """The whole sides behind a walker, and its hops along the next."""
    sides = max(j for j in CORNERS if ring.hops(home, clockwise, j) <= hops)
    return sides, hops - ring.hops(home, clockwise, sides)


def pinned_place(boundary, ring, home, clockwise, hops):
    sides, offset = walked(ring, home, clockwise, hops)
    first, both = (ring.hops(home, clockwise, j) for j in (1, 2))
    here = boundary.here
    pairs = (boundary.first, first), (boundary.second, both - first), (here.sides, sides)
    return [
        unknown == value for unknown, value in (*pairs, (here.offset, offset), (here.hops, hops))
    ]


@settings(max_examples=25)
@given(scenarios([REPAIRED_3, REPAIRED_2, PAPER_2], most=12))
def test_real_seekers_satisfy_the_tour_invariant_after_every_hop(scenario):
    if scenario.variant == PAPER and has_lone_robot(scenario):
        scenario = evolve(scenario, variant=REPAIRED)
    stage, run = stage_of(scenario), Run(scenario)
    ring, start, tour = stage.ring, stage.times.tours[0], Tour(stage)
    solver = z3.Solver()
    solver.add(z3.Not(tour.holds(tour.corners, tour.boundary.here, tour.errand)))
    sent = run.after(start)
    groups = [[r for r, at in scenario.robots if at == node and r in sent] for node in ring.corners]
    for hops in range(ring.length):
        now = run.after(start + HOP_ROUNDS * hops)
        idle = {node: party.memory for node, party in now.values() if party.entry is None}
        for home, way in enumerate(ring.clockwise(scenario.grid)):
            seekers = [r for r in groups[home] if r in now and sent[r][1].entry is not None]
            if not seekers:
                continue
            errand = now[seekers[0]][1].memory.errand
            pins = pinned_place(tour.boundary, ring, home, way, hops)
            pins += [tour.robot == int(errand.lead.robot), tour.corner == errand.lead.corner]
            assert errand.sides == walked(ring, home, way, hops)[0]
            for j, corner in enumerate(tour.corners):
                c = corner_after(home, way, j)
                host = idle.get(ring.corners[c])
                guarded = isinstance(host, Stayer)
                pins += [corner.crowded == (len(groups[c]) > 1), corner.guarded == guarded]
                pins += [corner.label == min(groups[c], default=0)]
                pins += [corner.lone == (host is not None and not guarded)]
            assert solver.check(*pins) == z3.unsat


@settings(max_examples=25)
@given(scenarios([REPAIRED_3, REPAIRED_2], most=12))
def test_real_marchers_satisfy_the_march_invariant_after_every_hop(scenario):
    stage, run = stage_of(scenario), Run(scenario)
    ring, start, march = stage.ring, stage.times.marches[0], March(stage)
    before, begun = run.after(start - 1), run.after(start)
    for hops in range(ring.length // 2 + 1):
        for robot, (_, party) in run.after(start + HOP_ROUNDS * hops).items():
            if not isinstance(errand := getattr(party.memory, "errand", None), Marching):
                continue
            node, stayers = before[robot]
            home, goal = ring.corners.index(node), begun[robot][1].memory.errand.sides_left
            way = ring.clockwise(scenario.grid)[home] == (stayers.memory.lead.corner != 3)
            here = march.boundary.here
            claim = z3.And(march.holds(here), march.goal - here.sides == errand.sides_left)
            pins = pinned_place(march.boundary, ring, home, way, hops)
            assert model_of(*pins, march.goal == goal, z3.Not(claim)) is None
