"""What a verdict can rest on. A claim is as strong as the weakest of its parts."""

from enum import StrEnum

from attrs import frozen


class Basis(StrEnum):
    SOLVER = "solver"
    ENUMERATION = "complete enumeration"
    TESTED_LINK = "tested link"
    WORDS = "argued in words"
    SAMPLING = "sampling"

    @property
    def conclusive(self) -> bool:
        return self in (Basis.SOLVER, Basis.ENUMERATION)


@frozen
class Part:
    basis: Basis
    what: str
    """If the basis is conclusive, what is shown. Otherwise, in a short phrase, what is not."""

    def __str__(self) -> str:
        return f"{self.basis}: {self.what}"
