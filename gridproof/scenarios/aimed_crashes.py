"""Random crashes that fall where they matter.

Most rounds of a run are spent waiting for a deadline, so a uniform round tests little. These
crashes are drawn from the moments of the crash-free run, evenly over the roles seen in it.
"""

from random import Random

from attrs import evolve

from invariants.monitor import Monitor
from reference.memory import role_of
from reference.model import Ids
from reference.scenario import Scenario

Moment = tuple[int, Ids]
"""A round, and a party that was on a node where something happened in it."""


def with_aimed_crashes(rng: Random, monitor: Monitor, count: int) -> Scenario:
    """The scenario of `monitor`, a crash-free run not yet begun, with `count` crashes."""
    scenario = monitor.setting.scenario
    moments = _sample_moments(rng, monitor, count) if count else []
    rounds: dict[int, int] = {}
    for _ in range(2 * count if moments else 0):
        number, party = rng.choice(rng.choice(moments))
        spared = [robot for robot in party if robot not in rounds]
        # Recovery only starts when a party loses everyone, or everyone but one.
        wanted = rng.choice((1, len(spared) - 1, len(spared)))
        if not 0 < wanted <= count - len(rounds):
            wanted = 1
        if spared and len(rounds) < count:
            rounds |= dict.fromkeys(map(int, rng.sample(spared, wanted)), number)
    others = [robot for robot, _ in scenario.robots if robot not in rounds]
    for robot in rng.sample(others, count - len(rounds)):
        rounds[robot] = rng.choice(rng.choice(moments))[0] if moments else 1
    return evolve(scenario, crashes=tuple(sorted(rounds.items())))


def _sample_moments(rng: Random, monitor: Monitor, size: int) -> list[list[Moment]]:
    """For each role, a uniform sample of its moments, in memory that does not grow with the run."""
    samples: dict[str, list[Moment]] = {}
    seen: dict[str, int] = {}
    monitor.rehearse()
    while (played := monitor.play_round()) is not None:
        for turn in played.turns:
            for order in turn.orders:
                if order.halts or order.port is not None:
                    break
            else:
                continue
            for party in turn.view.parties:
                role = role_of(party.memory, party.halted)
                seen[role] = count = seen.get(role, 0) + 1
                if count <= size:
                    samples.setdefault(role, []).append((played.number, party.ids))
                elif (slot := rng.random() * count) < size:
                    samples[role][int(slot)] = (played.number, party.ids)
    return list(samples.values())
