"""A memory that holds the sides beside a role, and how a rule that knows only roles is shown it."""

from collections.abc import Callable

from attrs import frozen

from reference.grid import Port, Sides
from reference.model import Memory, RobotId
from reference.rule import Here, Robot, Who


@frozen
class Informed:
    """Has measured the sides, and keeps them until it halts."""

    sides: Sides
    role: Memory

    @property
    def errand(self) -> object:
        """Observers name a memory for its errand."""
        return getattr(self.role, "errand", self.role)


def role_in(memory: Memory) -> Memory:
    return memory.role if isinstance(memory, Informed) else memory


@frozen
class InRole:
    """A `Robot` that shows its role as its memory."""

    robot: Robot

    @property
    def memory(self) -> Memory:
        return role_in(self.robot.memory)

    @property
    def entry(self) -> Port | None:
        return self.robot.entry

    @property
    def back(self) -> Port:
        return self.robot.back

    @property
    def halted(self) -> bool:
        return self.robot.halted


@frozen
class AmongRoles:
    """A `Here` on which every robot is `InRole`."""

    here: Here
    round: int
    degree: int

    def anyone(self, who: Who) -> bool:
        return self.here.anyone(_by_role(who))

    def has(self, robot: RobotId, who: Who) -> bool:
        return self.here.has(robot, _by_role(who))

    def count(self, who: Who) -> int:
        return self.here.count(_by_role(who))

    def least_id(self, who: Who) -> RobotId:
        return self.here.least_id(_by_role(who))

    def first(self, who: Who, key: Callable[[Robot], tuple[int, ...]] | None = None) -> Robot:
        if key is None:
            return InRole(self.here.first(_by_role(who)))
        return InRole(self.here.first(_by_role(who), lambda robot: key(InRole(robot))))

    def one_of(self, who: Who) -> Robot:
        return InRole(self.here.one_of(_by_role(who)))

    def among_lowest(self, many: int, who: Who) -> bool:
        return self.here.among_lowest(many, _by_role(who))

    def dealt_to(self, shares: range, size: Callable[[int], int], who: Who) -> int | None:
        return self.here.dealt_to(shares, size, _by_role(who))


def _by_role(who: Who) -> Who:
    return lambda robot: who(InRole(robot))
