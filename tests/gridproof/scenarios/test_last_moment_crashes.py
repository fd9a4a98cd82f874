"""Crashes that fall just as others are to rely on the victims."""

from random import Random

from attrs import evolve

from gridproof.oracle.suite import suite
from gridproof.scenarios.last_moment_crashes import last_moments, with_a_last_moment_crash

CALM = evolve(suite()["unoriented-two-waves-229-4x4-march-loses-seekers"], crashes=())


def test_a_march_can_lose_either_half_in_either_round():
    """The first epoch is rounds 321 to 354. Robot 3 stays, and robot 4 finds the other crowd."""
    found = last_moments(CALM)
    assert found["march-loses-seekers"] == [(353, (4,))]
    assert found["march-loses-stayers"] == [(353, (3,))]
    assert found["second-step-loses-seekers"] == [(354, (4,))]
    assert found["second-step-loses-stayers"] == [(354, (3,))]
    assert {(number % 9, ids) for number, ids in found["trial-loses-scouts"]} == {(0, (3, 4))}


def test_a_blow_keeps_to_the_limit_on_crashes():
    counts = {len(with_a_last_moment_crash(Random(seed), CALM, 1).crashes) for seed in range(10)}
    assert counts == {1}
    assert with_a_last_moment_crash(Random(0), CALM, 0) == CALM
