"""Every contract, by name."""

import re
from collections.abc import Iterable

from smt_models.gathering import catalog as gathering
from smt_models.oriented import catalog as oriented
from smt_models.probing import catalog as probing
from smt_models.query import Contract
from smt_models.unoriented import catalog as unoriented

ALL_CONTRACTS: dict[str, Contract] = {
    contract.name: contract
    for catalog in (probing, oriented, unoriented, gathering)
    for group in ("CONTRACTS", "REFUTED", "DEEP")
    for contract in getattr(catalog, group, ())
}


def assumed_by(names: Iterable[str]) -> list[str]:
    """The further contracts that these rest on, directly or not.

    An assumption names a contract in backquotes, or begins with its name and a colon.
    """
    found = list(names)
    given = len(found)
    for name in found:
        for assumption in ALL_CONTRACTS[name].assumptions:
            for quoted, leading in re.findall(r"`([\w-]+)`|^([\w-]+):", assumption):
                if (other := quoted or leading) in ALL_CONTRACTS and other not in found:
                    found.append(other)
    return found[given:]
