"""Stage 3, away from the corner: a team's trip to a column, down it, and home again."""

from collections.abc import Callable

from attrs import evolve, frozen

from reference.grid import INTERIOR, Port
from reference.model import Ids, Order, Party, View, go, halt, stay
from reference.parts.probe import straight_port
from reference.parts.team import Inference, Outcome, probe_as_team, probe_with_resident
from reference.parts.walker import walk_by, walk_on


@frozen
class Base:
    """Waits on the corner from which the columns are filled."""

    port: Port
    """Leads along the side where the columns begin."""
    columns: int
    """How many there are, numbered from 1. Only their interior nodes count."""
    closed: int = 0
    """Algorithm 3: bit c - 1 is set once a team has come back from column c."""


@frozen
class Mission:
    base: Base
    column: int
    fills: bool
    """Whether the team leaves a robot on each free node, or only counts them."""
    vacancies: int = 0


@frozen
class Outbound:
    """The errand of a team on its way to the head of its column."""

    mission: Mission
    hops_left: int


@frozen
class InColumn:
    """A team's role after a hop in its column, and its errand while it enters or probes."""

    mission: Mission
    homeward: Port
    """The port at the head of the column that leads towards the corner."""
    returning: bool = False


@frozen
class Homebound:
    mission: Mission
    hops_left: int


@frozen
class Reporter:
    """Back on the corner, having seen every node of its column."""

    mission: Mission


def send(ids: Ids, mission: Mission) -> Order:
    return walk_by(ids, Outbound(mission, mission.column - 1), mission.base.port)


def walk_out(party: Party, errand: Outbound) -> Order:
    if errand.hops_left > 0:
        return walk_on(party.ids, Outbound(errand.mission, errand.hops_left - 1), party.back)
    return walk_on(party.ids, InColumn(errand.mission, party.back), party.back, inward=True)


def walk_home(party: Party, errand: Homebound) -> Order:
    if errand.hops_left > 0:
        return walk_on(party.ids, Homebound(errand.mission, errand.hops_left - 1), party.back)
    return stay(party.ids, Reporter(errand.mission))


@frozen
class ColumnWalk:
    explorers: Callable[[int], int]
    resident_marks: bool

    def after_hop(self, view: View, party: Party, trip: InColumn) -> list[Order]:
        mission = trip.mission
        if view.degree == INTERIOR:
            if not mission.fills and not trip.returning and view.resident is None:
                trip = evolve(trip, mission=evolve(mission, vacancies=mission.vacancies + 1))
            return self._probe(view, party.ids, party.back, trip)
        if trip.returning:
            return [walk_by(party.ids, Homebound(mission, mission.column - 1), trip.homeward)]
        return [go(party.ids, evolve(trip, returning=True), party.back)]

    def after_probe(self, view: View, outcome: Outcome, back: Port, trip: InColumn) -> list[Order]:
        ids, ahead = outcome.ids, straight_port(back, outcome.closures)
        if ahead is None:
            return self._probe(view, ids, back, trip)
        settling = 1 if trip.mission.fills and view.resident is None else 0
        return [halt(ids[:settling]), go(ids[settling:], trip, ahead, Inference(back, ahead))]

    def _probe(self, view: View, ids: Ids, back: Port, trip: InColumn) -> list[Order]:
        if len(ids) > 1:
            return probe_as_team(view, ids, self.explorers(len(ids)), back, trip)
        if view.resident is not None and self.resident_marks:
            return [probe_with_resident(view, ids, view.resident, back, trip)]
        return [halt(ids)]
