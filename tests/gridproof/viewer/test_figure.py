import re
import runpy
from xml.etree import ElementTree

import pytest

from gridproof.errors import InputError
from gridproof.viewer.api import view
from gridproof.viewer.role_styles import MEANINGS, styles_for
from invariants.invariant import Breach, Invariant
from tests.gridproof.viewer.cases import (
    CRASH,
    DEPTH_FIRST,
    LONE,
    MARKUP,
    PROBE,
    ROOT,
    drop_the_last_halt,
    rename_algorithm,
    scenario,
)

FIGURES = runpy.run_path(str(ROOT / "docs" / "figures" / "make.py"))


def texts(svg, name="text"):
    return [found.text or "" for found in ElementTree.fromstring(svg).findall(f".//{{*}}{name}")]


def headings(svg):
    return [words for words in texts(svg) if re.fullmatch(r"(.*: a|A)fter round \d+|Start", words)]


def story(svg):
    return " ".join(texts(svg, "desc"))


def test_a_counterexample_is_drawn_at_its_start_its_violation_and_its_end():
    svg = view(LONE).svg()
    assert headings(svg) == ["Start", "After round 154", "After round 158"]
    assert {"breaks one-corner", "breaks dispersion", "in the violation"} <= set(texts(svg))
    assert story(svg).startswith("Promised (Lemma 3): Stage 2 ends")
    assert story(svg).endswith("But in round 158: robots 2 and 3 end together on [0, 1].")


def test_rounds_are_chosen_by_number_stage_invariant_or_landmark():
    svg = view(LONE, at=[122, "corners", "Dispersion", " violation", "0"]).svg()
    assert headings(svg) == [*(f"After round {n}" for n in (122, 118, 158, 154)), "Start"]


def test_the_key_names_just_what_is_drawn():
    signs = {"crowd of n", "crash", "closed walk", "inferred port", "path of robot 2"}
    assert signs & set(texts(view(CRASH, at=0).svg())) == {"crowd of n"}
    assert signs & set(texts(view(CRASH, at="end").svg())) == {"crash"}
    assert signs - set(texts(view(PROBE, at=62, robot=2).svg())) == {"crowd of n", "crash"}
    assert "×6" in texts(view(CRASH, at=0).svg())


def test_notes_stand_under_their_rounds_and_the_caption_can_go():
    shown = view(LONE, at=[0, 154])
    words = texts(shown.svg(caption=False, notes=["One <b>.", "Two."]))
    assert {"One <b>.", "Two."} <= set(words)
    assert not any("Promised" in line for line in words)
    with pytest.raises(InputError, match="a list of 2"):
        shown.svg(notes=["One."])


def test_two_runs_are_drawn_at_their_first_difference():
    svg = view(LONE, compare=True, at="difference").svg()
    assert headings(svg) == ["paper: after round 122", "repaired: after round 172"]
    assert "(paper): robot 3 stayed on [0, 1]" in story(svg)
    assert "(repaired): robot 3 left [0, 1] by port 1, for [1, 1]" in story(svg)


def test_runs_that_differ_from_the_start():
    other = scenario("oriented", (4, 2), [(0, 0), (3, 1)])
    svg = view(LONE, compare=other, at="difference").svg()
    assert "robot 2 started on [0, 0]" in story(svg) and "robot 2 started on [3, 1]" in story(svg)


def test_a_trace_that_is_cut_short_is_not_said_to_stand_still(trace_of):
    path = trace_of(PROBE, drop_the_last_halt)
    assert "the trace breaks off" in story(view(path).svg())
    svg = view(path, compare=True, at="difference").svg()
    assert "(trace): nothing is known of robot" in story(svg)


def test_what_a_truncated_trace_may_have_lost_is_not_held_against_it(trace_of):
    def lose_the_crash(lines):
        at = next(number for number, line in enumerate(lines) if "crashed" in line)
        del lines[at]["crashed"], lines[at + 1 :]

    svg = view(trace_of(CRASH, lose_the_crash)).svg()
    assert story(svg).count("Promised") == 1 and "the trace breaks off" in story(svg)


def test_an_illegal_move_is_shown_and_not_made(trace_of):
    def use_port_9(lines):
        lines[1]["moves"][0][1] = 9

    svg = view(trace_of(PROBE, use_port_9)).svg()
    assert headings(svg) == ["Start", "After round 1"]
    assert "leaves by port 9" in story(svg) and "move" not in texts(svg)


def test_the_users_algorithm_is_drawn_with_its_own_roles_beside_the_reference():
    heap = scenario("unoriented", (3, 3), [(0, 0)] * 4)
    svg = view(heap, algorithm=DEPTH_FIRST, compare=True, at=1).svg()
    assert headings(svg) == ["own algorithm: after round 1", "reference: after round 1"]
    assert "advancing" in texts(svg)


def test_text_from_input_stays_text(trace_of):
    svg = view(trace_of(CRASH, rename_algorithm)).svg()
    assert texts(svg, "title")[0].startswith(MARKUP)
    own = Invariant("own", "", "a\x00b", on_end=lambda setting, state: Breach(MARKUP))
    svg = view(CRASH, invariants=[own]).svg()
    assert story(svg).startswith("Promised: a\ufffdb.") and MARKUP in story(svg)


def test_roles_differ_in_more_than_colour():
    for roles in (list(MEANINGS)[:24], list(MEANINGS)[-24:], [f"role {n}" for n in range(24)]):
        assert len({(look.shape, look.solid) for look in styles_for(roles).values()}) == 24


@pytest.mark.parametrize("name", FIGURES["ERRATA"])
def test_the_figures_in_the_docs_are_current(name):
    stored = (ROOT / "docs" / "figures" / f"{name}.svg").read_text(encoding="utf-8")
    is_current = FIGURES["draw"](name) == stored
    assert is_current, "run docs/figures/make.py, and see that its notes still fit the figure"
