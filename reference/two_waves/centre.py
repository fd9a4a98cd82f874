"""Gathering on the central nodes, which lie within two steps of each other.

In an epoch, half of each crowd stays and shows a label. The other half tries every walk of two
steps, and then all move to the least label that it saw. Unless crashes halve a crowd, that leaves
one crowd. So 4L + 2 epochs suffice, as in Algorithm 3, but each takes 34 rounds on any grid.
"""

from attrs import frozen

from reference.grid import Port
from reference.model import RobotId
from reference.rule import Action, Here, Robot, leave, wait
from reference.two_waves.crossing import set_out
from reference.two_waves.peeking import PEEK_ROUNDS, peek_port
from reference.two_waves.roles import Central, Resident, is_central, is_resident
from reference.two_waves.timetable import EPOCH_ROUNDS, TOUR_ROUNDS, Timetable


@frozen
class Stayer:
    label: RobotId


@frozen
class Lead:
    """The least label seen, and the ports that lead to it. A step that is not needed is 0."""

    label: RobotId
    first: Port = 0
    second: Port = 0


@frozen
class Seeker:
    lead: Lead
    home: Port = 0
    second: Port = 0
    """The port that it has just taken, if it is two steps from its crowd."""


@frozen
class Marching:
    port: Port


@frozen
class Centre:
    times: Timetable

    def between_epochs(self, me: Robot, here: Here) -> Action:
        """For a central robot, or a resident beside one."""
        if here.round <= self.times.centre:
            return wait(me.memory, until=self.times.centre + 1)
        if here.round > self.times.gathering:
            return set_out(here, _is_in_crowd)
        size, label = here.count(_is_in_crowd), here.least_id(_is_in_crowd)
        if size == 1:
            return wait(Resident())
        if here.among_lowest(size // 2, _is_in_crowd):
            return wait(Stayer(label))
        return leave(Seeker(Lead(label)), 1)

    def stay(self, me: Robot, here: Here) -> Action:
        rounds_left = TOUR_ROUNDS - self._tick(here)
        return wait(me.memory, here.round + rounds_left) if rounds_left > 0 else _set_off(here)

    def seek(self, me: Robot, here: Here, seeker: Seeker) -> Action:
        tick, lead = self._tick(here), seeker.lead
        if tick == TOUR_ROUNDS:
            return _set_off(here)
        first, step = tick // PEEK_ROUNDS + 1, tick % PEEK_ROUNDS
        if step == 0:
            return leave(Seeker(lead), first)
        if here.anyone(_is_stayer) and _label_here(here) < lead.label:
            lead = Lead(_label_here(here), first, seeker.second)
        home = me.back if step == 1 else seeker.home
        port = peek_port(step, step // 2, home, me.back, here.degree)
        return leave(Seeker(lead, home, 0 if step % 2 == 0 else port), port)

    def _tick(self, here: Here) -> int:
        return (here.round - 1 - self.times.centre) % EPOCH_ROUNDS


def march(memory: Marching | Central, port: Port) -> Action:
    return wait(memory) if port == 0 else leave(memory, port)


def _set_off(here: Here) -> Action:
    if not here.anyone(_is_seeker):
        return wait(Marching(0))
    seeker = here.first(_is_seeker).memory
    assert isinstance(seeker, Seeker)
    return march(Marching(seeker.lead.second), seeker.lead.first)


def _label_here(here: Here) -> RobotId:
    stayer = here.first(_is_stayer).memory
    assert isinstance(stayer, Stayer)
    return stayer.label


def _is_in_crowd(robot: Robot) -> bool:
    return is_central(robot) or is_resident(robot)


def _is_stayer(robot: Robot) -> bool:
    return isinstance(robot.memory, Stayer)


def _is_seeker(robot: Robot) -> bool:
    return isinstance(robot.memory, Seeker)
