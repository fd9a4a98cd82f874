"""Other IDs in the same order, with which to try an algorithm that has `compares_ids_only`."""

from collections.abc import Callable, Iterable
from random import Random
from typing import Any

from gridproof.inputs.limits import MAX_ID
from reference.model import RobotId

_COMPARISONS = ("eq", "ne", "lt", "le", "gt", "ge")
_DIGITS = ("mod", "divmod", "floordiv", "and", "rand", "rshift")


class Renamer:
    def __init__(self) -> None:
        self.misuse: str | None = None
        """A use of an ID's value that only some rare ID might show in the orders."""
        self._rng = Random(0)
        methods = {f"__{name}__": self._watching(name) for name in (*_COMPARISONS, *_DIGITS)}
        self._watched = type("RobotId", (RobotId,), {**methods, "__hash__": int.__hash__})

    def namings(self, ids: Iterable[int]) -> list[dict[int, RobotId]]:
        """One with small IDs, and one with IDs of any size."""
        old = sorted(ids)
        small = sorted(self._rng.sample(range(2, 3 * len(old) + 10), len(old)))
        large = sorted(self._rng.sample(range(2**16, MAX_ID), len(old)))
        return [
            dict(zip(old, map(RobotId, small), strict=True)),
            dict(zip(old, map(self._watched, large), strict=True)),
        ]

    def _watching(self, name: str) -> Callable[[int, Any], Any]:
        operation = getattr(int, f"__{name}__")

        def watching(robot: int, other: Any) -> Any:
            if name in _DIGITS:
                self.misuse = "computes with an ID"
            # A number beyond all IDs compares alike with each, as at the start of a maximum.
            elif type(other) in (int, float) and 1 <= other < MAX_ID:
                self.misuse = f"compares an ID with the number {other}"
            return operation(robot, other)

        return watching
