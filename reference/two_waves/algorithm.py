"""`unoriented-two-waves`: hand each robot to the part that its role belongs to.

1. Teams cross to the boundary. Everyone there walks to a corner, and measures a side.
2. Each corner's group walks to a central node.
3. The crowds there gather into one.
4. That crowd walks out to a corner, its base. The boundary is empty behind it.
5. Up to two waves clear columns of their residents.
6. The crowd fills the boundary and the cleared columns.
"""

from attrs import frozen

from reference.grid import INTERIOR, Sides
from reference.parts.ladder import Ladder
from reference.parts.walker import Walker, keep_walking
from reference.rule import Action, Here, Robot, Rule, alike, settle, wait
from reference.two_waves.centre import Centre, Marching, Seeker, Stayer, march
from reference.two_waves.crossing import Prober, muster, probe, set_out
from reference.two_waves.rim import (
    Homebound,
    Measuring,
    Outbound,
    Settling,
    ToCorner,
    leave_interior,
    measure,
    to_corner,
    walk_home,
    walk_out,
    walk_to_place,
)
from reference.two_waves.roles import Base, Central, Crossing, Resident, is_central, is_crossing
from reference.two_waves.timetable import timetable
from reference.two_waves.waves import Waves
from reference.variants import Repair, Rules


def two_waves(sides: Sides, rules: Rules) -> Rule:
    if sides.short == 2:
        return Ladder(finds_the_rail=True).rule
    times, ideas = timetable(sides), rules.repairs
    waves = Waves(
        sides,
        times,
        gathers=Repair.CENTRAL_GATHERING in ideas,
        second_wave=Repair.SECOND_WAVE in ideas,
        tickets=Repair.TICKETS in ideas,
    )
    return TwoWaves(Centre(times), waves, Repair.TAKE_RESIDENTS in ideas).rule


@frozen
class TwoWaves:
    centre: Centre
    waves: Waves
    takes_residents: bool

    def rule(self, me: Robot, here: Here) -> Action:
        match me.memory:
            case Prober() as prober:
                return probe(me, here, prober)
            case Walker() as walker if not walker.hop.done:
                return keep_walking(me, here, walker)
            case Walker(errand):
                return self._after_boundary_hop(me, here, errand)
            case Seeker() as seeker:
                return self.centre.seek(me, here, seeker)
            case Stayer():
                return self.centre.stay(me, here)
            case Marching(port):
                return march(Central(), port)
            case Base() as base:
                return self.waves.rule(me, here, base)
        if here.degree == INTERIOR:
            return self._inside(me, here)
        if isinstance(me.memory, Crossing):
            return leave_interior(me, here, me.memory)
        return to_corner(here, None)

    def _inside(self, me: Robot, here: Here) -> Action:
        match me.memory:
            case Crossing():
                return muster(me, here, self.takes_residents)
            case Central():
                return self.centre.between_epochs(me, here)
            case Resident():
                return self._reside(me, here)
        return set_out(here, alike(me))

    def _reside(self, me: Robot, here: Here) -> Action:
        if self.takes_residents and here.anyone(is_crossing):
            return muster(me, here, self.takes_residents)
        if here.anyone(is_central):
            return self.centre.between_epochs(me, here)
        last = self.waves.times.filling
        return wait(me.memory, until=last) if here.round < last else settle()

    def _after_boundary_hop(self, me: Robot, here: Here, errand: object) -> Action:
        match errand:
            case ToCorner():
                return to_corner(here, me.back)
            case Measuring(hops):
                return measure(me, here, hops, self.waves.sides)
            case Outbound():
                return walk_out(me, errand)
            case Crossing():
                return wait(errand)
            case Central():
                return wait(errand)
            case Homebound():
                return walk_home(me, errand)
        assert isinstance(errand, Settling)
        return walk_to_place(me, errand.hops_left)
