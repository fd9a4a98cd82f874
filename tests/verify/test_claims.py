"""The table of claims is whole, and the docs state it. CI then runs `verify` on all of it."""

import re
from pathlib import Path

import pytest

from gridproof.verify.claim import REFUTED, judge
from gridproof.verify.claims import all_claims
from gridproof.verify.evidence import Stored
from gridproof.verify.finding import Finding
from gridproof.verify.sampling import Sample
from gridproof.verify.solving import SolverOptions
from invariants.catalog import invariants_for
from invariants.monitor import setting_of
from reference.grid import standard_grid
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, VARIANTS
from smt_models.catalog import ALL_CONTRACTS

DOCS = Path(__file__).parents[2] / "docs"
CLAIMS, DEEP = all_claims(), all_claims(deep=True)


def doc(name):
    return (DOCS / name).read_text(encoding="utf-8")


def invariants_of(algorithm, width, height):
    scenario = Scenario(algorithm, standard_grid(width, height), ((1, (0, 0)),))
    return {invariant.name for invariant in invariants_for(setting_of(scenario))}


def test_every_statement_has_a_row_for_each_variant():
    statements = [f"Lemma {number}" for number in (2, 3, 4, 5, 7, 8, 9, 10, 11)]
    statements += ["Theorem 1", "Theorem 6", "Theorem 12", "Remark 1", "Remark 2", "Remark 3"]
    ids = [statement.lower().replace(" ", "-") for statement in statements]
    ids += ["port-inference", "port-inference-crashes", "seeker-gathering", "probe-cost"]
    ids += ["boundary-walk", "rectangles-1", "rectangles-2", "rectangles-3"]
    rows = [(claim.id, claim.variant) for claim in DEEP]
    assert len(rows) == len(set(rows))
    assert {(name, variant) for name in ids for variant in VARIANTS} <= set(rows)


def test_every_contract_is_behind_some_claim():
    assert {proof.name for claim in CLAIMS + DEEP for proof in claim.proofs} == set(ALL_CONTRACTS)


def test_each_sample_checks_something_that_its_claim_promises():
    known = {name for a in ALGORITHMS for side in (3, 4) for name in invariants_of(a, side, side)}
    for claim in CLAIMS:
        promised = set(claim.subject.invariants or known)
        assert promised | set(claim.subject.given) <= known, claim.id
        for piece in claim.cited:
            if isinstance(piece, Sample):
                assert piece.variant == claim.variant, claim.id
                assert piece.algorithm in claim.subject.algorithms, claim.id
                size = piece.shape.sizes(piece.longest)[-1]
                assert promised & invariants_of(piece.algorithm, *size), claim.id


@pytest.mark.parametrize(
    "claim",
    [claim for claim in CLAIMS if isinstance(claim.evidence[0], Stored)],
    ids=lambda claim: claim.id,
)
def test_each_stored_run_refutes_its_claim_by_itself(claim):
    for piece in claim.evidence:
        findings = dict.fromkeys(claim.cited, Finding())
        findings[piece] = piece.conclude([task() for task in piece.tasks(SolverOptions())])
        assert judge(claim, findings, 0.0).verdict == REFUTED, piece.name


def test_the_docs_state_the_verdicts_that_verify_expects():
    verdicts = r" (proved|tested|refuted|-) \|"
    stated = re.findall(
        rf"^\| `([\w-]+)` \|[^|]*\|{verdicts}{verdicts}", doc("verification.md"), re.M
    )
    in_docs = {
        (name, variant): verdict
        for name, *cells in stated
        for variant, verdict in zip(("paper", "repaired"), cells, strict=True)
        if verdict != "-"
    }
    assert in_docs == {(claim.id, claim.variant): claim.expected for claim in DEEP}


def test_the_errata_are_the_refuted_claims():
    lines = re.findall(r"^\*\*Claims:\*\*(.*)", doc("errata.md"), re.M)
    named = set(re.findall(r"`([\w-]+)`", " ".join(lines)))
    assert named == {claim.id for claim in DEEP if claim.expected == REFUTED}


def test_the_docs_list_every_invariant():
    section = doc("algorithms.md").partition("## Invariants")[2]
    known = {name for a in ALGORITHMS for side in (3, 4) for name in invariants_of(a, side, side)}
    assert set(re.findall(r"^\| `([\w-]+)`", section, re.M)) == known
