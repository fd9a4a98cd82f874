"""What asking again has in common, for a Python algorithm and for a program."""

from collections.abc import Collection, Iterable
from random import Random
from typing import TypeVar

from gridproof.errors import InputError
from gridproof.plugins.wider_view import widened
from reference.grid import SIDE, Sides
from reference.model import Party, RobotId, View

Question = TypeVar("Question")

STRANGE_SIDES = Sides(9, 11)


def strange_view(uses: Collection[str]) -> View:
    """The start of another run, for an algorithm that keeps whatever it first sees."""
    crowd = Party(tuple(map(RobotId, range(1, 78))))
    return widened(View(1, SIDE, (crowd,)), uses, robots=77, seed=77, compass="NWS")


class Inconstant(InputError):
    """The algorithm is no function of what it is shown, so no run of it means anything."""

    def __init__(self, evidence: str, shown: str = "request") -> None:
        super().__init__(
            f"an answer may depend on its {shown} alone, not on earlier {shown}s, clocks or"
            f" chance; {evidence}"
        )


def shuffled(questions: Iterable[Question], repeats: int) -> list[Question]:
    mixed = list(questions) * repeats
    Random(0).shuffle(mixed)
    return mixed
