"""The table of claims is whole, and the docs state it. CI then runs `verify` on all of it."""

import re
from pathlib import Path

from gridproof.verification.claims import all_claims
from gridproof.verification.evidence.basis import Basis
from gridproof.verification.evidence.enumeration import Enumeration
from gridproof.verification.evidence.sampling import Sample
from gridproof.verification.evidence.theorem import Theorem
from gridproof.verification.report import summary
from gridproof.verification.scheduler import cheapest_first
from gridproof.verification.statements import STATEMENTS
from gridproof.wording.verdicts import PROVED, REFUTED
from invariants.catalog import invariants_for
from invariants.monitor import setting_of
from invariants.observations import CROWD_GATHERS, NOBODY_ALONE
from reference.grid import standard_grid
from reference.scenario import Scenario
from reference.variants import ALGORITHMS, PAPER, REPAIRED, Reading
from smt_models.trusted.theorems import statements
from tests.paths import ROOT

DOCS = ROOT / "docs"
CLAIMS, DEEP = all_claims(), all_claims(deep=True)


def doc(name):
    return (DOCS / name).read_text(encoding="utf-8")


def invariants_of(algorithm, width, height):
    scenario = Scenario(algorithm, standard_grid(width, height), ((1, (0, 0)),))
    return {invariant.name for invariant in invariants_for(setting_of(scenario))}


def test_every_released_row_and_every_statement_is_there_once():
    rows = [(claim.id, claim.variant) for claim in DEEP]
    assert len(rows) == len(set(rows))
    released = (Path(__file__).parent / "released-claims.txt").read_text().splitlines()
    wanted = {(name, v) for name, *variants in map(str.split, released) for v in variants}
    wanted |= {(name, v) for s in STATEMENTS for name in s.claim_ids for v in s.variants}
    assert wanted <= set(rows)


def test_both_variants_of_a_row_state_the_same_thing():
    assert len({claim.topic for claim in DEEP}) == len({claim.id for claim in DEEP})


def test_a_proof_states_every_invariant_that_its_rows_promise():
    implied = {"termination": "round-bound", "one-crowd": "one-corner"}
    implied |= dict.fromkeys(("conservation", "halted-stay", "census"), "legal-moves")
    for algorithm in ALGORITHMS:
        sizes = ((2, 3), (3, 3), (4, 4))
        checked = {name for size in sizes for name in invariants_of(algorithm, *size)}
        assert {implied.get(name, name) for name in checked} <= set(statements(algorithm))


def test_a_row_may_be_proved_exactly_if_it_has_no_tested_link():
    for claim in CLAIMS + DEEP:
        assert (claim.expected == PROVED) == (not claim.description()["tested_links"]), claim.id


def test_no_search_that_trusts_the_algorithm_proves_a_row():
    for claim in CLAIMS + DEEP:
        for piece in claim.evidence if claim.expected == PROVED else ():
            if isinstance(piece, Enumeration):
                reductions = piece.target.scope.reductions()
                assert not (reductions.id_order or reductions.idle_rounds), claim.id


def test_the_brief_and_every_repaired_statement_rest_on_whole_proofs():
    wanted = {"port-inference", "port-inference-crashes", "seeker-gathering"}
    wanted |= {name for statement in STATEMENTS for name in statement.claim_ids}
    claims = [claim for claim in CLAIMS if claim.id in wanted and claim.variant == REPAIRED]
    assert len(claims) == len(wanted)
    for claim in claims:
        assert all(isinstance(piece, Theorem) for piece in claim.evidence), claim.id
        assert {part.basis for part in claim.parts} == {Basis.SOLVER}
        assert {piece.algorithm for piece in claim.evidence} <= set(claim.topic.subject.algorithms)


def test_each_sample_checks_something_that_its_claim_promises():
    known = {name for a in ALGORITHMS for side in (3, 4) for name in invariants_of(a, side, side)}
    for claim in CLAIMS:
        subject = claim.topic.subject
        promised = set(subject.invariants or known)
        named = {*promised, *subject.given, *subject.along_with}
        assert named <= known | {NOBODY_ALONE, CROWD_GATHERS}, claim.id
        for piece in claim.cited:
            if isinstance(piece, Sample):
                assert (piece.variant, piece.readings) == (claim.variant, claim.readings), claim.id
                assert piece.algorithm in subject.algorithms, claim.id
                size = piece.shape.sizes(piece.longest)[-1]
                assert any(shape.fits(*size) for shape in subject.shapes), claim.id
                assert promised & invariants_of(piece.algorithm, *size), claim.id


def test_fifteen_rows_need_little_work_even_in_the_deep_suite():
    done, spent = set(), 0
    for piece in cheapest_first(DEEP):
        if (spent := spent + piece.cost) > 3:
            break
        done.add(piece)
    assert sum(done.issuperset(claim.cited) for claim in DEEP) >= 15


def test_the_docs_state_the_verdicts_that_verify_expects():
    verdict = "(proved|tested|refuted|-)"
    rows = re.findall(rf"^\| {verdict} \| {verdict} \|(.*)", doc("verification.md"), re.M)
    stated = [
        (name, variant, expected, "*" in marks, "†" in marks and variant == PAPER)
        for *cells, names in rows
        for name, marks in re.findall(r"`([\w-]+)`(\S*)", names.partition(" (")[0])
        for variant, expected in zip((PAPER, REPAIRED), cells, strict=True)
        if expected != "-"
    ]
    usual = {claim.id for claim in CLAIMS}
    assert sorted(stated) == sorted(
        (c.id, c.variant, c.expected, c.id not in usual, c.literal is not None) for c in DEEP
    )


def test_the_errata_give_each_finding_its_kind_and_its_claims():
    stated = {}
    for section in re.split(r"^### ", doc("errata.md"), flags=re.M)[1:]:
        kind, claims = re.search(
            r"^\*\*Kind:\*\* (.*)\. \*\*Claims:\*\*(.*)", section, re.M
        ).groups()
        for name in re.findall(r"`([\w-]+)`", claims):
            stated[name] = (kind, section.partition("\n")[0])
    assert stated == {c.id: (c.erratum.kind, c.erratum.title) for c in DEEP if c.erratum}
    assert all(c.erratum for c in DEEP if c.expected == REFUTED or c.literal)
    assert all(c.variant == PAPER for c in DEEP if c.erratum)


def test_the_readme_shows_the_summary():
    assert summary([(claim, claim.expected) for claim in CLAIMS]) in doc("../README.md")


def test_the_docs_list_every_reading():
    section = doc("algorithms.md").partition("## Readings")[2].partition("## Bounds")[0]
    assert set(re.findall(r"^- `([\w-]+)`", section, re.M)) == set(Reading)


def test_the_docs_list_every_invariant():
    section = doc("algorithms.md").partition("## Invariants")[2]
    known = {name for a in ALGORITHMS for side in (3, 4) for name in invariants_of(a, side, side)}
    assert set(re.findall(r"`([\w-]+)`", section)) == known
