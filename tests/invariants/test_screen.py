"""The screen clears no turn in which a check finds a breach."""

import inspect
import sys

import pytest
from attrs import evolve

from gridproof.checkpoints.definitions import reach_digest
from gridproof.searching.running.one_run import hostile_run
from invariants.monitor import Monitor, check_run, setting_of
from invariants.screen import SCREENED, Screen
from reference.memory import bits_of
from reference.model import Party, RobotId
from reference.parts.informed import Informed, role_in
from reference.parts.probe import Probe
from reference.parts.team import Anchor, Explorer, Inference, Team
from reference.unoriented.dispersal import Filling
from reference.variants import ALGORITHMS, UNORIENTED_FAULTY

STRANGER = (RobotId(9999),)


def test_the_checks_are_those_that_the_screen_was_written_for():
    roots = [(check.__module__, check.__name__) for check in SCREENED]
    sources = {name: inspect.getsource(sys.modules[name]).encode() for name, _ in roots}
    assert reach_digest(roots, sources) == "b0379b1fbfc30616", (
        "a check has changed: see that Screen.clears still implies it, then renew this digest"
    )


def roles(setting, view):
    """On both sides of every limit."""
    for age in (-1, 0, 1, setting.bounds.probe_rounds - 1, setting.bounds.probe_rounds):
        team = Team(RobotId(1), 1, view.round - age, None)
        yield from (Explorer(team, Probe()), Anchor(team))
    yield None
    most = setting.bounds.memory_bits - setting.meter.id_bits
    yield from (2 ** (most - 1), 2**most)


def spoiled(setting, turn):
    """The turn with one thing changed."""
    view, orders, sides = turn.view, turn.orders, setting.scenario.grid.sides
    yield evolve(turn, orders=orders[:-1])
    yield evolve(turn, orders=(*orders, orders[0]))
    for at, order in enumerate(orders):
        others = [evolve(order, port=port) for port in (0, 1.0, view.degree, view.degree + 1)]
        others += [evolve(order, halts=True), evolve(order, note=Inference(1, 1))]
        others += [evolve(order, ids=ids) for ids in (STRANGER, order.ids + STRANGER)]
        for role in roles(setting, view):
            others += [evolve(order, memory=role), evolve(order, memory=Informed(sides, role))]
        for other in others:
            yield evolve(turn, orders=(*orders[:at], other, *orders[at + 1 :]))
        for ids in (order.ids[-1:], (RobotId(0), *order.ids[-1:])):
            yield evolve(turn, view=evolve(view, parties=(*view.parties, Party(ids, halted=True))))
    if len(view.active) == len(orders) == 1:
        for size in (sides.perimeter - 1, sides.perimeter):
            ids = tuple(map(RobotId, range(1000, 1000 + size)))
            crowd = evolve(view, parties=(evolve(view.active[0], ids=ids),))
            yield evolve(turn, view=crowd, orders=(evolve(orders[0], ids=ids, memory=Filling()),))


def kind_of(turn):
    memories = [role_in(each.memory) for each in (*turn.view.parties, *turn.orders)]
    return turn.view.degree, *(type(getattr(memory, "errand", memory)) for memory in memories)


def breached(setting, turn, checks):
    def fails(check):
        try:
            return check(setting, turn) is not None
        except StopIteration:  # An order for a stranger.
            return True

    return set(filter(fails, checks))


@pytest.mark.parametrize("knows_size", [True, False])
def test_a_turn_that_is_cleared_breaks_nothing(knows_size):
    scenario, _ = hostile_run(
        UNORIENTED_FAULTY, 4, 3, seed=1, min_robots=12, crashes=2, knows_size=knows_size
    )
    monitor = Monitor(scenario)
    setting, own = monitor.setting, setting_of(scenario, built_in=False)
    turns = [turn for played in iter(monitor.play_round, None) for turn in played.turns]
    assert sum(map(Screen(setting).clears, turns)) > 0.8 * len(turns)
    seen = set()
    for turn in {kind_of(turn): turn for turn in turns}.values():
        for other in spoiled(setting, turn):
            seen |= (found := breached(setting, other, SCREENED))
            assert not (found and Screen(setting).clears(other)), other
            assert found.isdisjoint(SCREENED[:4]) or not Screen(own).clears(other), other
    assert seen == set(SCREENED)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("seed", range(3))
def test_the_peak_of_memory_is_that_of_all_orders(algorithm, seed):
    scenario, _ = hostile_run(algorithm, 4, 3, seed=seed)
    id_bits, memories = len(scenario.robots).bit_length(), {None}

    def note(played, driver):
        memories.update(order.memory for turn in played.turns for order in turn.orders)

    peak = check_run(scenario, observers=[note]).memory_bits
    assert peak == id_bits + max(bits_of(memory, id_bits) for memory in memories)
