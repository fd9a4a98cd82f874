"""What a robot of the reference is doing, in the words of docs/specification.md."""

from attrs import asdict, evolve, field, frozen

from reference.memory import role_of
from reference.model import Memory, Party
from reference.oriented import algorithm as oriented
from reference.oriented import approach
from reference.parts.informed import Informed
from reference.parts.ladder import Rambler
from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.rule import has_bit
from reference.two_waves import centre, crossing, rim, roles
from reference.two_waves.bearing import NO_FLANK
from reference.two_waves.timetable import EPOCH_ROUNDS, TOUR_ROUNDS
from reference.unoriented import column, corners, dispersal, gathering, survey
from reference.variants import ORIENTED, TWO_WAVES

_MODEL, _PROBE, _TWO_WIDE = "The model", "The probe", "Grids two wide"
_CORNER, _QUADRANTS, _CENTRE, _COLUMNS = "To a corner", "Quadrants", "The centre", "Columns"
_STAGE_1, _STAGE_2, _STAGE_3 = "Stage 1", "Stage 2", "Stage 3"
_TRIALS, _EPOCHS, _WAVES = "Trials", "Central epochs", "Two waves"
_UNKNOWN = "With the size unknown"


@frozen
class Place:
    """Where a robot stands in the specification as a round begins."""

    section: str
    """How the heading begins."""
    procedure: str | None
    """The procedures that it is in, the innermost last."""
    role: str
    variables: dict[str, object] = field(factory=dict, hash=False)


def place_of(party: Party, stage: str, algorithm: str, elapsed: int = 0) -> Place:
    """`stage` is that of the round, and `elapsed` rounds of it are over.

    They tell what a robot that has been waiting does next.
    """
    if party.halted:
        return Place(_MODEL, None, "halted")
    place = _place(party.memory, stage, algorithm)
    if place.section == _EPOCHS:
        place = evolve(place, procedure=_in_epochs(party.memory, stage, elapsed))
    return evolve(place, variables={**place.variables, "entry": party.entry})


def _place(memory: Memory, stage: str, algorithm: str) -> Place:
    match memory:
        case Informed(sides, role):
            inner = _place(role, stage, algorithm)
            return evolve(inner, variables=inner.variables | {"s": sides.short, "l": sides.long})
        case survey.Scout(port):
            return Place(_UNKNOWN, "UNKNOWN_SIZE", "robot", {"p": port})
        case corners.Surveying(nodes, first):
            return Place(_UNKNOWN, "LEARN_SIDES", "robot", {"first": first, "nodes": nodes})
        case Explorer(team, probe):
            outer = _place(team.errand, stage, algorithm)
            depth = len(probe.path) + probe.outward
            state = {"back": team.back, "depth": depth, "closures": list(probe.closures[::-1])}
            # What follows a probe is up to the procedure that began it.
            section = outer.section if probe.is_over else _PROBE
            variables = outer.variables | state
            return Place(section, f"{outer.procedure} > PROBE", "explorer", variables)
        case Anchor(team):
            outer = _place(team.errand, stage, algorithm)
            variables = outer.variables | {"back": team.back, "r": team.started}
            return Place("Teams", f"{outer.procedure} > PROBE", "anchor", variables)
        case Walker(roles.Crossing() | roles.Central() as arrival, hop):
            # The robot already holds the memory with which it will enter the column.
            step = "" if hop.done else f" > round {hop.rounds + 1} of HOP_INWARD"
            known: dict[str, object] = {"errand": "centre"}
            if isinstance(arrival, roles.Crossing):
                known = _errand(arrival.course.errand) | _ticket(arrival.ticket)
            return Place(TWO_WAVES, f"SEND{step}", "robot", known)
        case Walker(errand, hop):
            outer = _place(errand, stage, algorithm)
            if hop.done:
                return outer
            procedure = f"{outer.procedure} > round {hop.rounds + 1} of a hop"
            # A robot that was dealt another column first shows it within a hop.
            section = outer.section if isinstance(errand, rim.Outbound) else "Boundary hops"
            return evolve(outer, section=section, procedure=procedure)
        case Rambler() | approach.Narrow():
            return Place(_TWO_WIDE, "LADDER", "robot")
    if algorithm == ORIENTED:
        return _oriented(memory, stage)
    if stage == "perimeter":
        return Place(_TWO_WIDE, "LADDER", "robot")
    return (_two_waves if algorithm == TWO_WAVES else _unoriented)(memory, stage)


def _oriented(memory: Memory, stage: str) -> Place:
    match memory:
        case approach.Crosser():
            return Place(_CORNER, "CROSS", "robot")
        case approach.Groper(turn) | approach.Strayer(turn):
            return Place(_CORNER, "GROPE", "robot", {"t": turn})
        case approach.Skirter(turn):
            return Place(_CORNER, "SKIRT", "robot", {"t": turn})
        case approach.Scout(home, away=away):
            return Place(_CORNER, "SCOUT > LOOK" if away else "SCOUT", "robot", {"home": home})
        case approach.Homer(forward):
            return Place(_CORNER, "SCOUT", "robot", {"f": forward})
        case approach.Surveyor(first, counted):
            return Place(
                _CORNER, "SURVEY > COUNT_SIDE", "robot", {"ahead": first, "count": counted}
            )
        case approach.Cornered(bearings) if stage == "quadrants":
            return Place(_QUADRANTS, "FIND_ROOM", "applicant", asdict(bearings))
        case approach.Cornered(bearings) if stage == "centre":
            return Place(_CENTRE, "GATHER", "robot", asdict(bearings))
        case approach.Cornered(bearings):
            return Place("oriented", "ORIENTED", "robot", asdict(bearings))
        case oriented.Spiller(turn, walking, other):
            walk: dict[str, object] = {"t": turn, "walked": walking, "other": other}
            return Place(_QUADRANTS, "FIND_ROOM", "applicant", walk)
        case oriented.Centred():
            return Place(_CENTRE, "GATHER", "robot")
        case approach.Keeper(bearings) if stage == "columns":
            return Place(_COLUMNS, "TAKE_CELL", "keeper", asdict(bearings))
        case approach.Keeper(bearings):
            return Place("oriented", "ORIENTED", "keeper", asdict(bearings))
        case oriented.Settler(turn, along, inward, centre_of):
            left: dict[str, object] = {"t": turn, "along (left)": along, "inward (left)": inward}
            return Place(
                _COLUMNS, f"{'GATHER' if centre_of else 'TAKE_CELL'} > WALK", "robot", left
            )
    return Place("oriented", "ORIENTED", "robot")


def _unoriented(memory: Memory, stage: str) -> Place:
    match memory:
        case corners.Crossing(trail) | corners.Retracer(trail):
            role = "team member" if isinstance(memory, corners.Crossing) else "last of its team"
            return Place(_STAGE_1, "STAGE_1", role, {"trail": list(trail[::-1])})
        case corners.ToCorner():
            return Place(_STAGE_1, "TO_CORNER", "robot")
        case corners.Waiting() | gathering.Stayer() if stage == "columns":
            return Place(_STAGE_3, "STAGE_3", "group member")
        case corners.Waiting():
            return Place(_STAGE_2, "UNORIENTED", "group member or lone robot")
        case gathering.Stayer(lead):
            # The label is kept only while it is the best.
            known = {"target": lead.corner} if lead.corner else {"label": lead.robot, "target": 0}
            return Place(_STAGE_2, "before MARCH", "stayer, or seeker come home", dict(known))
        case gathering.Seeking(lead, passed):
            target = (lead.corner + passed) % gathering.CORNERS
            tour: dict[str, object] = {"best": lead.robot, "target": target, "passed": passed}
            return Place(_STAGE_2, "SEEK", "seeker", tour)
        case gathering.Marching(sides) | gathering.MarchingEarly(sides):
            return Place(_STAGE_2, "MARCH", "group member", {"sides": sides})
        case dispersal.Measuring(columns):
            return Place(_STAGE_3, "STAGE_3", "group member", {"columns": columns})
        case dispersal.Filling():
            return Place(_STAGE_3, "FILL_BOUNDARY", "group member")
        case column.Base():
            return Place(_STAGE_3, "COUNT_THEN_FILL or WAVES", "on the base", _base(memory))
        case dispersal.Host(base):
            return Place(_STAGE_3, "COUNT_THEN_FILL", "one of the rest", _base(base))
        case column.Outbound(mission) | column.Homebound(mission):
            way = "out" if isinstance(memory, column.Outbound) else "home"
            return Place(_STAGE_3, "TRIP", f"team member, on the way {way}", _trip(mission))
        case column.InColumn(mission, homeward, returning):
            role = f"team member, on the way {'back' if returning else 'to the far side'}"
            return Place(_STAGE_3, "TRIP > COLUMN", role, _trip(mission) | {"homeward": homeward})
        case column.Reporter(mission):
            procedure = "WAVES" if mission.fills else "COUNT_THEN_FILL"
            shared = _base(mission.base, closing=mission.column if mission.fills else 0)
            return Place(_STAGE_3, procedure, "has reported", shared | _trip(mission))
    return Place(_STAGE_1, "STAGE_1", "robot")


def _base(base: column.Base, closing: int = 0) -> dict[str, object]:
    columns = range(1, base.columns + 1)
    closed = [c for c in columns if c == closing or has_bit(base.closed, c - 1)]
    return {"side": base.port, "columns": base.columns, "closed": closed}


def _trip(mission: column.Mission) -> dict[str, object]:
    return {"c": mission.column, "fills": mission.fills, "vacancies": mission.vacancies}


def _two_waves(memory: Memory, stage: str) -> Place:
    match memory:
        case crossing.Prober(course, ticket, marks=marks):
            role = "marker" if marks else "scout"
            return Place(_TRIALS, "CROSS_WITH > PEEK", role, _course(course) | _ticket(ticket))
        case roles.Crossing(course, ticket):
            return Place(_TRIALS, "CROSS_WITH", "team member", _course(course) | _ticket(ticket))
        case roles.Resident():
            return Place(TWO_WAVES, None, "resides")
        case roles.Central():
            return Place(_EPOCHS, None, "central")
        case centre.Stayer(label):
            return Place(_EPOCHS, None, "stayer", {"label": label})
        case centre.Seeker(lead):
            route = {"best": lead.label, "first": lead.first or None, "second": lead.second or None}
            return Place(_EPOCHS, None, "seeker", dict(route))
        case centre.Marching(port):
            return Place(_EPOCHS, None, "one of a crowd", {"second": port or None})
        case rim.ToCorner():
            return Place(TWO_WAVES, "TO_BASE > TO_CORNER", "robot")
        case rim.Measuring(hops):
            return Place(TWO_WAVES, "TO_BASE", "robot", {"hops": hops})
        case rim.Outbound(errand, ticket):
            return Place(TWO_WAVES, "SEND", "robot", _errand(errand) | _ticket(ticket))
        case rim.Homebound(base):
            return Place(_TRIALS, "the errand return", "on its way home", {"c": base.column})
        case rim.Settling(hops):
            return Place(_WAVES, "filling", "fills the boundary", {"hops (left)": hops})
        case roles.Base(port, cleared, ticket):
            known = {"side": port, "column": cleared or None} | _ticket(ticket)
            section = TWO_WAVES if stage in ("corners", "centre") else _WAVES
            return Place(section, None, "on a base", known)
    return Place(TWO_WAVES, "SET_OUT or TO_BASE", "robot")


def _in_epochs(memory: Memory, stage: str, elapsed: int) -> str:
    if stage != "gathering":
        return "SET_OUT" if stage == "base" else "waiting for an epoch"
    tick = elapsed % EPOCH_ROUNDS
    tours = isinstance(memory, centre.Seeker) and tick < TOUR_ROUNDS
    return f"round {tick + 1} of an epoch{' > TOUR' if tours else ''}"


def _errand(errand: object) -> dict[str, object]:
    match errand:
        case roles.ToCentre(hops):
            return {"errand": "centre", "hops (left)": hops}
        case roles.Sweep(column=c, returning=returning):
            return {"errand": "return" if returning else "sweep", "c": c}
    return {"errand": role_of(errand).removeprefix("to-")}


def _course(course: roles.Course) -> dict[str, object]:
    bearing = course.bearing
    return _errand(course.errand) | {
        "setbacks": course.setbacks,
        "back": bearing.back or "entry",
        "guess": bearing.guess,
        "tried": bearing.tried,
        "behind": None if bearing.behind == NO_FLANK else bearing.behind,
        "matched": None if bearing.matched == NO_FLANK else bearing.matched,
    }


def _ticket(ticket: roles.Ticket) -> dict[str, object]:
    return {"ticket": [c for c in (ticket.one, ticket.other) if c]} if ticket.one else {}
