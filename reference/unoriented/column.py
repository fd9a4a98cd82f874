"""Stage 3, away from the corner: a team's trip to a column, down it, and home again."""

from collections.abc import Callable

from attrs import evolve, frozen

from reference.grid import INTERIOR, Port
from reference.parts.team import Inference, probe_as_team, probe_with_resident
from reference.parts.walker import walk_by, walk_on
from reference.rule import Action, Here, Robot, Who, alike, is_settled, leave, settle, wait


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


def send(mission: Mission) -> Action:
    return walk_by(Outbound(mission, mission.column - 1), mission.base.port)


def walk_out(me: Robot, errand: Outbound) -> Action:
    if errand.hops_left > 0:
        return walk_on(Outbound(errand.mission, errand.hops_left - 1), me.back)
    return walk_on(InColumn(errand.mission, me.back), me.back, inward=True)


def walk_home(me: Robot, errand: Homebound) -> Action:
    if errand.hops_left > 0:
        return walk_on(Homebound(errand.mission, errand.hops_left - 1), me.back)
    return wait(Reporter(errand.mission))


@frozen
class ColumnWalk:
    explorers: Callable[[int], int]
    resident_marks: bool

    def after_hop(self, me: Robot, here: Here, trip: InColumn) -> Action:
        mission = trip.mission
        if here.degree == INTERIOR:
            if not mission.fills and not trip.returning and not here.anyone(is_settled):
                trip = evolve(trip, mission=evolve(mission, vacancies=mission.vacancies + 1))
            return self._probe(here, alike(me), me.back, trip)
        if trip.returning:
            return walk_by(Homebound(mission, mission.column - 1), trip.homeward)
        return leave(evolve(trip, returning=True), me.back)

    def after_probe(
        self, here: Here, mates: Who, back: Port, ahead: Port | None, trip: InColumn
    ) -> Action:
        if ahead is None:
            return self._probe(here, mates, back, trip)
        if trip.mission.fills and not here.anyone(is_settled) and here.among_lowest(1, mates):
            return settle()
        return leave(trip, ahead, Inference(back, ahead))

    def _probe(self, here: Here, mates: Who, back: Port, trip: InColumn) -> Action:
        size = here.count(mates)
        if size > 1:
            return probe_as_team(here, mates, self.explorers(size), back, trip)
        if self.resident_marks and here.anyone(is_settled):
            return probe_with_resident(here, here.least_id(is_settled), back, trip)
        return settle()
