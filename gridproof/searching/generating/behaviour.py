"""What a run is doing, coarsely enough that two runs can be said to do the same.

Nothing here knows an algorithm. Roles are the classes of memories, and what a robot knows of
others is the IDs in its memory.
"""

from enum import Enum
from zlib import crc32

from gridproof.plugins.memories import ids_in, parts_of
from reference.engine import Occupancy, Round, Turn
from reference.memory import Encoded
from reference.model import Memory, Party

Moment = tuple[str, Turn]
"""A turn in which robots meet, part, halt or change role, and a name for its kind."""

_MOST_NODES = 8
"""With robots active on more nodes than this, every overall picture would be a new one."""


def role(memory: Memory) -> str:
    if type(memory) is Encoded:
        return memory.role
    errand = getattr(memory, "errand", memory)
    if isinstance(errand, tuple) and errand and isinstance(errand[0], str | Enum):
        errand = errand[0]
    return str(errand) if isinstance(errand, str | Enum) else type(errand).__name__


def moments(played: Round) -> list[Moment]:
    found = []
    for turn in played.turns:
        parties, orders = turn.view.parties, turn.orders
        if len(parties) == len(orders) == 1 and not orders[0].halts:
            before, after = parties[0].memory, orders[0].memory
            if before is after or role(before) == role(after):
                continue
        seen = {"halted" if p.halted else role(p.memory) + "+" * (len(p.ids) > 1) for p in parties}
        done = {"halts" if o.halts else role(o.memory) + ">" * (o.port is not None) for o in orders}
        found.append((f"{turn.view.degree} {sorted(seen)} {sorted(done)}", turn))
    return found


def cell(description: str) -> int:
    """A number for a behaviour that is the same in every process."""
    return crc32(description.encode(errors="replace"))


class Outlook:
    """The overall picture: which roles are about, and whether they agree on the least ID."""

    def __init__(self) -> None:
        self._traits: dict[Memory, tuple[str, int | None]] = {}

    def describe(self, nodes: Occupancy, crashed: set[int]) -> str | None:
        groups = [[party for party in here if not party.halted] for here in nodes.values()]
        groups = [group for group in groups if group]
        if len(groups) > _MOST_NODES:
            return None
        traits = {self._traits_of(party) for group in groups for party in group}
        remembered = sorted({robot for _, robot in traits if robot is not None})

        def standing(robot: int | None) -> str:
            if robot is None:
                return ""
            return f"{min(2, remembered.index(robot))}{'x' * (robot in crashed)}"

        crowds = sum(len(group) > 1 or len(group[0].ids) > 1 for group in groups)
        kinds = sorted({name + standing(robot) for name, robot in traits})
        return f"{min(crowds, 2)} {kinds}"

    def _traits_of(self, party: Party) -> tuple[str, int | None]:
        """The role with its flags, and the least ID in the memory."""
        errand = getattr(party.memory, "errand", party.memory)
        traits = self._traits.get(errand)
        if traits is None:
            flags = [str(int(part)) for part in parts_of(errand) if isinstance(part, bool)]
            traits = (f"{role(errand)}({''.join(flags[:3])})", min(ids_in(errand), default=None))
            self._traits[errand] = traits
        return traits
