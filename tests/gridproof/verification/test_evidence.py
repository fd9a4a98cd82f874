"""Each kind of evidence finds what is there, and notices code that is broken on purpose."""

from itertools import product

import pytest
from attrs import evolve

from gridproof.exhaustive import targets
from gridproof.exhaustive.scope import Start
from gridproof.exhaustive.search import merge
from gridproof.exhaustive.shard import shards_of
from gridproof.verification.claims import choose_claims, samples
from gridproof.verification.evidence import enumeration, lower_bounds
from gridproof.verification.evidence.enumeration import Enumeration
from gridproof.verification.evidence.finding import replay
from gridproof.verification.evidence.lower_bounds import FullHeaps
from gridproof.verification.evidence.readings import combinations_for, failures_under_every_reading
from gridproof.verification.evidence.sampling import Sample, Shape
from gridproof.verification.evidence.solving import SolverOptions
from gridproof.verification.evidence.stored_runs import Stored
from gridproof.verification.judging import judge
from invariants import sightings
from invariants.monitor import check_run
from reference.grid import standard_grid
from reference.oriented import algorithm as oriented
from reference.parts import probe, team
from reference.rule import wait
from reference.unoriented import algorithm as unoriented
from reference.unoriented import timetable
from reference.variants import ORIENTED, PAPER, REPAIRED, UNORIENTED, UNORIENTED_FAULTY

QUICK = {target.name: target for target in targets.QUICK}


def found_by(piece):
    return piece.conclude([task() for task in piece.tasks(SolverOptions())])


def by_its_first_search_alone(name):
    (claim,) = choose_claims([name], False, REPAIRED)
    claim = evolve(claim, evidence=claim.evidence[:1], checks=())
    return judge(claim, {piece: found_by(piece) for piece in claim.cited}, 0.0)


@pytest.mark.parametrize("name", ["lone-misled-faulty", "two-wide-oriented", "lone-in-column"])
def test_readings_chosen_late_give_each_combination_its_own_run(name):
    scenario = Stored(name).scenario()
    failures = list(failures_under_every_reading(scenario))
    combinations = combinations_for(scenario)
    assert 0 < len(failures) < len(combinations)
    for readings in combinations[:: 1 + len(combinations) // 100]:
        expected = check_run(evolve(scenario, readings=readings)).violations
        found = [failure.violations for failure in failures if failure.happens_under(readings)]
        assert found == [expected] * bool(expected)


def test_the_repaired_algorithms_leave_two_lone_robots_apart_too():
    for name in ("two-lone-robots", "two-lone-robots-faulty"):
        scenario = evolve(Stored(name).scenario(), variant=REPAIRED)
        report = check_run(scenario)
        assert (report.moves, len(report.final.nodes), report.violations) == (0, 2, ())


def any_closures_will_do(back, closures):
    return probe.straight_port(back, closures) or probe.first_port(back)


@pytest.mark.parametrize(
    ("name", "module", "function", "broken"),
    [
        ("port-inference-small", unoriented, "straight_port", lambda back, closures: closures[0]),
        ("port-inference-crashes-small", unoriented, "straight_port", any_closures_will_do),
        ("seeker-gathering-small", unoriented, "larger_half", lambda size: size),
    ],
)
def test_the_small_searches_refute_broken_code(monkeypatch, name, module, function, broken):
    monkeypatch.setattr(module, function, broken)
    found = by_its_first_search_alone(name)
    assert (found.verdict, found.method) == ("refuted", "exhaustive")
    assert replay(found.counterexamples[0].scenario)


def test_one_epoch_does_not_pass_for_a_proof(monkeypatch):
    monkeypatch.setattr(timetable, "epoch_count", lambda log: 1)
    assert by_its_first_search_alone("seeker-gathering-small").verdict != "proved"


def test_a_false_promise_to_wait_leaves_the_row_unknown(monkeypatch):
    monkeypatch.setattr(oriented, "wait", lambda memory, until=0: wait(memory, 2 * until))
    found = by_its_first_search_alone("oriented-3x3-2-robots")
    assert found.verdict == "unknown" and "to stay until round" in found.detail


def test_a_search_that_never_probes_shows_nothing_about_probes():
    target = QUICK["unoriented-3x3-2-robots"]
    scope = evolve(target.scope, sightings=(sightings.INFERENCE,), start=Start.INSIDE, stages=1)
    assert (
        "no run shows an inferred port" in found_by(Enumeration(evolve(target, scope=scope))).doubt
    )


def test_without_crashes_nothing_fails_and_no_epoch_is_spoiled():
    scope = evolve(targets.GATHERING[0].scope, crashes=0)
    assert seen_in(scope) == {sightings.COLLECTION.name, sightings.MARCH.name}
    pair = ((1, (2, 1)), (2, (2, 1)))
    scope = targets.crossing(UNORIENTED_FAULTY, REPAIRED).scope
    scope = evolve(
        scope,
        scenario=evolve(scope.scenario, robots=pair),
        robots=None,
        all_labelings=False,
        sightings=(*scope.sightings, sightings.RETRY),
    )
    assert seen_in(evolve(scope, crashes=0)) == {sightings.INFERENCE.name}
    assert seen_in(scope) == {sightings.INFERENCE.name, sightings.FAILED_PROBE.name}


def seen_in(scope):
    outcome = merge(scope, {index: shard() for index, shard in enumerate(shards_of(scope))})
    assert outcome.complete
    return outcome.seen


@pytest.mark.parametrize(("start", "nodes"), [(Start.CORNERS, 4), (Start.INSIDE, 2)])
def test_restricted_starts_are_all_cleared(start, nodes):
    scope = targets.crossing(UNORIENTED, REPAIRED).scope
    scope = evolve(scope, start=start, all_labelings=start == Start.CORNERS)
    outcome = merge(scope, {index: shard() for index, shard in enumerate(shards_of(scope))})
    assert outcome.covered == {1: nodes, 2: nodes**2}


def test_a_search_is_bounded_by_a_count(monkeypatch):
    monkeypatch.setattr(enumeration, "STEPS_PER_SECOND", 10)
    finding = found_by(Enumeration(QUICK["unoriented-3x3-heap"]))
    assert finding.unfinished and "steps" in finding.doubt


def test_samples_try_ids_that_differ_only_in_their_high_bits(monkeypatch):
    def narrow(label, *rest):
        return whole(label % 65536, *rest)

    whole = team.Team
    monkeypatch.setattr(team, "Team", narrow)
    finding = found_by(samples.SQUARES_2)
    assert any("probe-succeeds" in failure.broken for failure in finding.failures)


def test_a_batch_stops_at_a_run_that_never_ends(monkeypatch):
    monkeypatch.setattr(oriented, "settle", lambda: wait(None))
    finding = found_by(Sample(ORIENTED, Shape.SQUARES, runs=10, longest=3))
    assert len(finding.failures) == 1 and "did not end" in finding.doubt


def test_full_heaps_are_held_between_the_bounds(monkeypatch):
    for width, height in product(range(2, 6), repeat=2):
        assert lower_bounds.hops_to_cover(standard_grid(width, height)) == width + height - 2
    heaps = FullHeaps(ORIENTED, PAPER, "")
    assert found_by(heaps).doubt is None
    monkeypatch.setitem(lower_bounds.ROUNDS_FACTOR, ORIENTED, 1)
    assert "the last move" in found_by(heaps).doubt
