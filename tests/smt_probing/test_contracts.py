import subprocess
import sys
from pathlib import Path

import pytest
import z3

from gridproof.verify.mutants import MUTANTS, write_broken_copy
from invariants.monitor import check_run
from smt_models.probing import catalog, cost
from smt_models.solve import counterexample_to, witness_of
from tests.smt_probing.pinning import queries_of

ROOT = Path(__file__).parents[2]
NAMED = {contract.name: contract for contract in catalog.CONTRACTS}
CONTRACT_OF = {name: name for name in NAMED} | {
    "lemma-2": "stage-1",
    "stranded-survivor": "retrace",
}
ELSEWHERE = {"probe-from-the-wrong-port": "straight-walk"}
"""Edits that fail another contract than the one that bears their claim's name."""

FIRST_FAILURE = """
import sys
from invariants.monitor import check_run
from smt_models.probing.catalog import CONTRACTS
from smt_models.solve import counterexample_to

contract = next(contract for contract in CONTRACTS if contract.name == sys.argv[1])
for query in contract.queries():
    if (model := counterexample_to(query)) is not None:
        found = check_run(query.decode(model)).violations if query.decode else ()
        sys.exit("replays" if any(v.invariant in contract.invariants for v in found) else "fails")
sys.exit("holds")
"""
REPLAYING = {"swap-inference-cases", "shallow-probe", "rung-for-rail", "all-but-one-explore"}


@pytest.mark.parametrize("contract", NAMED.values(), ids=NAMED)
def test_holds_and_is_not_vacuous(contract):
    for name, query in queries_of(contract).items():
        assert witness_of(query) is not None, name
        assert counterexample_to(query) is None, name


def test_the_unrolled_round_is_the_interpreters():
    query = next(iter(catalog.PROBE_UNROLLED.queries()))
    assert witness_of(query) is not None
    assert counterexample_to(query) is None


def test_links_agree():
    links = {link for contract in NAMED.values() for link in contract.links}
    assert {link.name: link.compare() for link in links} == {link.name: None for link in links}


@pytest.mark.parametrize("contract", catalog.REFUTED, ids=lambda contract: contract.name)
def test_a_probe_of_more_than_56_rounds_replays(contract):
    (query,) = contract.queries()
    scenario = query.decode(counterexample_to(query))
    assert "probe-cost" in {found.invariant for found in check_run(scenario).violations}
    assert cost.first_probe_rounds(scenario) > 56


def test_the_bound_on_survivors_cannot_be_lowered():
    query = queries_of(NAMED["port-inference-crashes"])["right-or-knows"]
    model = witness_of(query)
    team, survivors = (model[z3.Int(name)].as_long() for name in ("team", "size"))
    assert survivors == (team + 1) // 2 > team // 2


@pytest.mark.parametrize(
    "mutant", [m for m in MUTANTS if m.claim in CONTRACT_OF], ids=lambda mutant: mutant.name
)
def test_notices_broken_code(mutant, tmp_path, monkeypatch):
    write_broken_copy(mutant, tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    contract = ELSEWHERE.get(mutant.name, CONTRACT_OF[mutant.claim])
    command = [sys.executable, "-c", FIRST_FAILURE, contract]
    verdict = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr.strip()
    if mutant.harmless:
        assert verdict == "holds"
    else:
        assert verdict in (["replays"] if mutant.name in REPLAYING else ["replays", "fails"])
