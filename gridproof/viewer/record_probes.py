"""Follows each probe of a run: which walks closed, and which port was inferred."""

from attrs import evolve

from gridproof.viewer.recording import ProbeRecord, Recording
from reference.engine import Turn
from reference.grid import Node
from reference.model import Order, Party
from reference.parts.informed import role_in
from reference.parts.team import Anchor, Explorer, Inference, Team, closes
from reference.rule import Here


class ProbeWatcher:
    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._probes: dict[Team, ProbeRecord] = {}

    def observe(self, turn: Turn) -> None:
        view = turn.view
        for party in view.parties:
            memory = role_in(party.memory)
            if isinstance(memory, Explorer | Anchor) and (probe := self._probes.get(memory.team)):
                probe.last = view.round
                if isinstance(memory, Explorer):
                    self._note_closure(probe, turn, party, memory)
                for order in turn.orders:
                    if isinstance(order.note, Inference) and not set(party.ids).isdisjoint(
                        order.ids
                    ):
                        probe.inferred = order.note.port
        for order in turn.orders:
            memory = role_in(order.memory)
            if isinstance(memory, Explorer) and memory.team.started == view.round:
                self._begin(turn, order, memory.team)

    def _begin(self, turn: Turn, explorers: Order, team: Team) -> None:
        groups, number = self._recording.groups, turn.view.round
        anchors = [r for o in turn.orders if role_in(o.memory) == Anchor(team) for r in o.ids]
        probe = self._probes[team] = ProbeRecord(
            home=self._recording.index(turn.node),
            first=number,
            last=number,
            back=team.back,
            explorers=groups.number(explorers.ids),
            team=groups.number(tuple(sorted([*explorers.ids, *(anchors or [team.label])]))),
        )
        self._recording.probes.append(probe)

    def _note_closure(self, probe: ProbeRecord, turn: Turn, party: Party, held: Explorer) -> None:
        if not held.probe.ends_a_walk:
            return
        roles = tuple(evolve(other, memory=role_in(other.memory)) for other in turn.view.parties)
        if closes(Here(evolve(turn.view, parties=roles)), held):
            walk: list[Node] = [turn.node]
            for port in (party.back, *held.probe.path[:-1]):
                walk.append(self._recording.scenario.grid.follow(walk[-1], port)[0])
            # The explorers arrived in the round before the one in which they see the marker.
            probe.closures.append(
                [turn.view.round - 1, party.back, *map(self._recording.index, walk)]
            )
