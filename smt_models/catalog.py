"""Every contract, by name."""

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
