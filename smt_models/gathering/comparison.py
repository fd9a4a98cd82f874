"""Where a model and a real run part, in words. None if they agree at every step of the model."""

from collections.abc import Iterator
from itertools import takewhile

import z3

from reference.grid import Node
from reference.model import Party
from reference.parts.boundary import HOP_ROUNDS
from reference.parts.walker import Walker
from reference.scenario import Scenario
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Seeking, Stayer
from smt_models.gathering.bits import Bits
from smt_models.gathering.bounded import Snapshot, inputs_of, play
from smt_models.gathering.epochs import Epoch
from smt_models.gathering.ring import CORNERS, Ring
from smt_models.gathering.runs import Robots, Run, stage_of
from smt_models.gathering.stage import Stage
from smt_models.solve import model_of


def bounded_difference(scenario: Scenario, epochs: int) -> str | None:
    """Compares each robot's role, corner and lead."""
    stage, run, inputs = stage_of(scenario), Run(scenario), inputs_of(scenario)
    ids, last = sorted(robot for robot, _ in scenario.robots), stage.end_of_epoch(epochs)
    for step in takewhile(lambda step: step.round <= last, play(stage, inputs, len(ids))):
        modelled = dict(_modelled(stage.ring, ids, step, inputs.alive(step.round)))
        real = {robot: _described(*there) for robot, there in run.after(step.round).items()}
        if modelled != real:
            return f"after round {step.round}, the model has {modelled} and the run {real}"
    return None


def _modelled(ring: Ring, ids: list[int], step: Snapshot, alive: Bits) -> Iterator[tuple[int, str]]:
    def named(bits: Bits) -> list[int]:
        return [robot for robot, bit in zip(ids, bits, strict=True) if bit]

    for node, idle in zip(ring.corners, step.corners, strict=True):
        for robot in named(idle.among(alive).members):
            lead = None if idle.waiting else named(idle.lead)[0]
            yield robot, _on_corner(node, lead, bool(idle.agreed))
    for party in step.parties:
        for robot in named(party.among(alive).members):
            yield robot, f"seeks with lead {named(party.lead)[0]}"


def _on_corner(node: Node, lead: int | None, agreed: bool) -> str:
    return f"waits on {node} with lead {lead}" + (", agreed" if agreed else "")


def _described(node: Node, party: Party) -> str:
    match party.memory:
        case Waiting():
            return _on_corner(node, None, False)
        case Stayer(lead, agreed):
            return _on_corner(node, lead.robot, agreed)
        case Walker(errand=Seeking(lead)):
            return f"seeks with lead {lead.robot}"
    return f"holds {party.memory} on {node}"


def epoch_difference(scenario: Scenario, epochs: int) -> str | None:
    """Each real epoch must be one that `Epoch` allows."""
    stage, run = stage_of(scenario), Run(scenario)
    epoch = Epoch(stage)
    clockwise = zip(epoch.clockwise, stage.ring.clockwise(scenario.grid), strict=True)
    given = z3.And(*epoch.facts, *[flag == way for flag, way in clockwise])
    for count, start in enumerate(stage.times.tours[:epochs], start=1):
        before, sent = run.after(start - 1), run.after(start)
        home = run.after(start + HOP_ROUNDS * stage.ring.length)
        after = run.after(stage.end_of_epoch(count))
        if any(node not in stage.ring.corners for node, _ in [*home.values(), *after.values()]):
            return f"a walk of epoch {count} does not end on a corner in time"
        if model_of(given, *_observed(stage, epoch, before, sent, home, after)) is None:
            return f"epoch {count} is not one that the model allows"
    return None


def _observed(
    stage: Stage, epoch: Epoch, before: Robots, sent: Robots, home: Robots, after: Robots
) -> Iterator[z3.BoolRef]:
    corners = stage.ring.corners
    for c in CORNERS:
        group = [robot for robot in sent if before[robot][0] == corners[c]]
        survivors = [robot for robot in group if robot in after]
        yield epoch.sizes[c] == len(group)
        yield epoch.survivors[c] == len(survivors)
        yield epoch.after[c] == sum(node == corners[c] for node, _ in after.values())
        yield from (epoch.ends_on(c, corners.index(after[robot][0])) for robot in survivors)
        if group:
            yield epoch.labels[c] == int(min(group))
        roles = [type(sent[robot][1].memory) for robot in group if robot in home]
        yield epoch.stayed[c] == roles.count(Stayer)
        yield epoch.toured[c] == roles.count(Walker)
        yield from (epoch.hosts[c] == corners.index(home[r][0]) for r in group if r in home)
