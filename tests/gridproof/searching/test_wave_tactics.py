"""Each tactic for `unoriented-two-waves` picks the robots that its name says."""

from collections import defaultdict
from random import Random

from attrs import evolve

from gridproof.oracle.suite import suite
from gridproof.searching.generating.adversary import Adversary
from gridproof.searching.generating.behaviour import moments
from gridproof.searching.generating.wave_tactics import WAVE_TACTICS
from gridproof.viewer.role_styles import MEANINGS, styles_for
from gridproof.wording.roles import role_name
from invariants.monitor import Monitor, check_run
from reference.grid import relabeled, standard_grid
from reference.scenario import Scenario
from reference.variants import TWO_WAVES


def test_whom_each_tactic_picks_and_that_the_viewer_knows_every_role():
    grid = relabeled(standard_grid(5, 4), {(1, 1): "ESWN"})
    starts = [(1, 1)] * 2 + [(3, 1)] * 3 + [(2, 2)] + [(0, 0)] * 14
    scenario = Scenario(TWO_WAVES, grid, tuple(enumerate(starts, start=1)))
    picked, seen = defaultdict(set), set()

    def watch(played, driver):
        parties = [party for here in driver.nodes.values() for party in here]
        roles = {robot: role_name(p.memory, p.halted) for p in parties for robot in p.ids}
        seen.update(roles.values())
        for _, turn in moments(played)[:1]:
            for tactic in WAVE_TACTICS:
                victims = tactic(turn, turn.orders[0], driver.nodes)
                picked[tactic.__name__.strip("_")].update(roles[robot] for robot in victims)

    assert check_run(scenario, observers=[watch]).dispersed
    in_column = {"outbound", "sweeping", "marker", "trial-scout"}
    assert picked == {
        "the_markers": {"marker"},
        "the_scouts": {"trial-scout"},
        "a_setback": {"trial-scout"},
        "the_nearest_resident": {"resident"},
        "a_merging_team": {"crossing", "marker"},
        "the_column_team": in_column,
        "the_column_team_but_a_pair": in_column,
        "all_who_know_a_column": {"homebound", "base"},
    }
    assert seen <= MEANINGS.keys()
    assert len({(look.shape, look.solid) for look in styles_for(seen).values()}) == len(seen)


def test_the_adversary_strikes_in_the_last_rounds_of_an_epoch_and_of_a_trial():
    calm = evolve(suite()["unoriented-two-waves-229-4x4-march-loses-seekers"], crashes=())

    def rounds_struck(first, last):
        for seed in range(40):
            monitor, adversary = Monitor(calm), Adversary(Random(seed), 2, first, harries=0)
            while (played := monitor.play_round()) and played.number <= last:
                adversary.watch(monitor, played.number, moments(played))
            yield from (number for _, number in monitor.setting.scenario.crashes)

    assert {353, 354} <= set(rounds_struck(321, 340))
    assert 945 in set(rounds_struck(937, 937))
