"""Teams cross the interior in straight lines, and take along whoever they find.

As a slot begins, the robots on a node become one team, on the course with the fewest setbacks. A
setback halves a team, and a hop pays for the resident that it may add. So no course has more than L
setbacks, nobody is stranded beside another, and no trail is kept.
"""

from attrs import evolve, frozen

from reference.grid import Port
from reference.model import RobotId
from reference.parts.team import Inference
from reference.rule import Action, Here, Robot, Who, leave, wait
from reference.two_waves.bearing import Bearing, after_hop, after_trial
from reference.two_waves.peeking import PEEK_ROUNDS, peek_port
from reference.two_waves.roles import (
    Central,
    Course,
    Crossing,
    Fill,
    Resident,
    Sweep,
    Ticket,
    ToBoundary,
    ToCentre,
    is_crossing,
    is_resident,
)
from reference.two_waves.timetable import SLOT_ROUNDS


@frozen
class Prober:
    """One of a team, during a trial."""

    course: Course
    ticket: Ticket
    label: RobotId
    """The team's least ID when the trial began."""
    marks: bool
    """Whether it is a marker, and not a scout."""
    home: Port = 0
    met: bool = False


def step_in_slot(here: Here) -> int:
    return (here.round - 1) % SLOT_ROUNDS


def set_out(here: Here, group: Who) -> Action:
    """Make for the boundary, in the direction of port 1."""
    if here.count(group) == 1:
        return wait(Resident())
    return leave(Crossing(Course(ToBoundary(), Bearing()), Ticket()), 1)


def arriving(
    errand: ToBoundary | ToCentre | Sweep | Fill, bearing: Bearing, setbacks: int, ticket: Ticket
) -> Crossing | Central:
    """The memory with which a robot takes a hop."""
    if not isinstance(errand, ToCentre):
        return Crossing(Course(errand, bearing, setbacks), ticket)
    if errand.hops_left == 1:
        return Central()
    return Crossing(Course(ToCentre(errand.hops_left - 1), bearing, setbacks), ticket)


def muster(me: Robot, here: Here, takes_residents: bool) -> Action:
    """For a crossing robot on an interior node, or a resident beside one."""

    def is_mate(robot: Robot) -> bool:
        return is_crossing(robot) or (takes_residents and is_resident(robot))

    if step_in_slot(here) != 0:
        return wait(me.memory)
    size = here.count(is_mate)
    if size == 1:
        return wait(Resident())
    course = _course_of(here.first(is_crossing, key=lambda robot: (_course_of(robot).setbacks,)))
    ticket = me.memory.ticket if isinstance(me.memory, Crossing) else Ticket()
    if here.among_lowest(size - size // 2, is_mate):
        return leave(Prober(course, ticket, here.least_id(is_mate), True), course.bearing.back)
    return leave(Prober(course, ticket, here.least_id(is_mate), False), course.bearing.port)


def probe(me: Robot, here: Here, prober: Prober) -> Action:
    """Markers step to their flank whenever the scouts look behind a port."""
    step, sees_others = step_in_slot(here), here.anyone(_other_half(prober))
    if step == PEEK_ROUNDS:
        return _reunite(here, prober, sees_others)
    home = me.back if step == 1 else prober.home
    index = prober.course.bearing.flank if prober.marks else step // 2
    port = peek_port(step, index, home, me.back, here.degree)
    return leave(evolve(prober, home=home, met=prober.met or sees_others), port)


def _reunite(here: Here, prober: Prober, both_halves_live: bool) -> Action:
    course, ticket = prober.course, prober.ticket
    if not both_halves_live:
        return wait(Crossing(evolve(course, setbacks=course.setbacks + 1), ticket))
    bearing = after_trial(course.bearing, prober.met)
    if not bearing.is_sure:
        return wait(Crossing(evolve(course, bearing=bearing), ticket))
    if isinstance(course.errand, Fill) and here.among_lowest(1, _is_probing):
        return wait(Resident())
    memory = arriving(course.errand, after_hop(bearing), max(course.setbacks - 1, 0), ticket)
    return leave(memory, bearing.port, Inference(bearing.back, bearing.port))


def _course_of(robot: Robot) -> Course:
    assert isinstance(robot.memory, Crossing)
    course = robot.memory.course
    if course.bearing.back != 0:
        return course
    return evolve(course, bearing=evolve(course.bearing, back=robot.back))


def _is_probing(robot: Robot) -> bool:
    return isinstance(robot.memory, Prober)


def _other_half(prober: Prober) -> Who:
    def is_of_other_half(robot: Robot) -> bool:
        other = robot.memory
        return (
            isinstance(other, Prober)
            and other.label == prober.label
            and other.marks != prober.marks
        )

    return is_of_other_half
