"""A difference is explained in words that the specification has."""

import re

from gridproof.mutation.against_scenarios import Run
from gridproof.oracle.check.exact import Shadow
from gridproof.oracle.check.specification_terms import place_of
from gridproof.oracle.rules import SECTIONS
from gridproof.oracle.suite import suite
from invariants.monitor import Monitor
from tests.paths import ROOT

DOCS = ROOT / "docs"
TEXT = (DOCS / "specification.md").read_text(encoding="utf-8")
HEADINGS = [heading.replace("`", "") for heading in re.findall(r"^#+ (.*)", TEXT, re.M)]


def places(name):
    monitor = Monitor(suite()[name])
    while played := monitor.play_round():
        stage = monitor.setting.bounds.stage_at(played.number)
        when = stage.name, monitor.setting.scenario.algorithm, played.number - stage.first
        for turn in played.turns:
            for party in turn.view.parties:
                yield played.number, place_of(party, *when)


def is_heading(start):
    return any(heading.startswith(start) for heading in HEADINGS)


def test_sections_procedures_and_variables_are_the_specifications():
    names = [name for name in suite(1) if name.startswith("oriented")]
    names += ["unoriented-03-3x4", "unoriented-faulty-11-5x5", "unoriented-faulty-repair-retrace"]
    names += [next(name for name in suite() if name.endswith("uneven-teams"))]
    found = [place for name in names for _, place in places(name)]
    assert all(map(is_heading, {place.section for place in found}))
    procedures = {p for place in found for p in re.findall(r"[A-Z_\d]{4,}", place.procedure or "")}
    assert procedures <= set(re.findall(r"[A-Z_\d]{4,}", TEXT)) and len(procedures) > 18
    for variable in {name.removesuffix(" (left)") for place in found for name in place.variables}:
        assert re.search(rf"[`*]{variable}[`*]|\b{variable} =|[( ]{variable}[,)]", TEXT), variable


def test_a_seekers_target_is_where_its_group_then_marches():
    seen = list(places("unoriented-faulty-seeker-crashes-after-telling"))
    tours = [place.variables for _, place in seen if place.procedure == "SEEK"]
    told = {p.variables["target"] for _, p in seen if p.procedure == "before MARCH"}
    assert {tour["target"] for tour in tours} == told != {0}
    assert {tour["passed"] for tour in tours} == {0, 1, 2, 3}


def test_a_robot_is_in_send_until_it_has_entered_its_column():
    seen = [place for _, place in places("unoriented-two-waves-237-4x4-deal-loses-a-team")]
    named = {(place.section, place.procedure) for place in seen if place.procedure}
    steps = ("", *(f" > round {n} of {hop}" for n in (2, 3) for hop in ("a hop", "HOP_INWARD")))
    assert {pair for pair in named if "SEND" in pair[1]} == {
        ("unoriented-two-waves", f"SEND{step}") for step in steps
    }
    assert not any(re.search("None|CROSS_WITH > round", procedure) for _, procedure in named)


def test_a_difference_in_an_epoch_names_the_round_of_the_epoch():
    scenario = suite()["unoriented-two-waves-230-4x4-second-step-loses-seekers"]
    events = Run(scenario).events

    def procedure_if_nobody_moves_in(number):
        shadow = Shadow(scenario)
        for each in events:
            shadow.compare(each._replace(moves=[]) if each.round == number else each)
        return shadow.difference.specification.procedure

    assert [procedure_if_nobody_moves_in(320 + n) for n in (1, 2, 33, 34, 35, 613)] == [
        "round 1 of an epoch",
        "round 2 of an epoch > TOUR",
        "round 33 of an epoch",
        "round 34 of an epoch",
        "round 1 of an epoch",
        "SET_OUT",
    ]


def test_every_rule_is_under_a_heading():
    assert all(map(is_heading, SECTIONS))
