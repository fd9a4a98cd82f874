"""What a robot is called on pages and in accounts."""

from reference.memory import role_of
from reference.model import Memory
from reference.parts.walker import Walker
from reference.two_waves.crossing import Prober
from reference.two_waves.roles import Crossing, Fill, Sweep, ToBoundary, ToCentre

_ERRANDS = {ToBoundary: "crossing", ToCentre: "to-centre", Sweep: "sweeping", Fill: "to-fill"}


def role_name(memory: Memory, halted: bool = False) -> str:
    """As `role_of`, but `unoriented-two-waves` keeps several roles in one class."""
    held = memory.errand if isinstance(memory, Walker) else memory
    if isinstance(held, Prober):
        return "marker" if held.marks else "trial-scout"
    if isinstance(held, Crossing):
        return _ERRANDS[type(held.course.errand)]
    return role_of(memory, halted)
