"""The page, used in headless Chromium. The `visit` fixture fails on any error or request."""

import json
from random import Random

import pytest

from gridproof.formats.scenario_fields import parse_scenario
from gridproof.formats.scenario_file import save_scenario
from gridproof.running.api import run
from gridproof.scenarios.generate import random_grid, random_robots, with_random_crashes
from gridproof.verification.index_page import write_index
from gridproof.viewer.api import view
from invariants.invariant import Breach, Invariant
from invariants.monitor import check_run
from reference.memory import role_of
from reference.scenario import Scenario
from tests.gridproof.viewer.cases import CRASH, LONE, MARKUP, PROBE, rename_algorithm, scenario
from tests.gridproof.viewer.chromium import open_page

RED, MAGENTA, PATH = (196, 34, 43), (184, 24, 143), (165, 200, 242)
CLOSED, INFERRED = (251, 217, 153), (11, 122, 87)
PIXELS = """([canvas, [red, green, blue]]) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let i = 0; i < data.length; i += 4) {
    count += data[i] === red && data[i + 1] === green && data[i + 2] === blue;
  }
  return count;
}"""


def drawn(page):
    page.evaluate("new Promise(requestAnimationFrame)")
    return page


def text(page, selector):
    return drawn(page).inner_text(selector).replace("\N{NO-BREAK SPACE}", " ")


def shown_round(page):
    return int(drawn(page).input_value("#round"))


def after(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return shown_round(page)


def click(page, selector):
    page.click(selector)
    return shown_round(page)


def go_to(page, number):
    page.fill("#round", str(number))
    return after(page, "Enter")


def paints(page, colour, selector=".board canvas"):
    return drawn(page).evaluate(PIXELS, [page.query_selector(selector), colour]) > 10


def click_robot(page, robot):
    find = "id => gridproof.boards[0].tokens.find(({ ids }) => ids.includes(id))"
    position = drawn(page).evaluate(f"id => (({{ x, y }}) => ({{ x, y }}))(({find})(id))", robot)
    page.click(".board canvas", position=position)


def test_a_counterexample_opens_at_its_violation(show):
    page = show(LONE)
    assert shown_round(page) == 154
    assert "Promised (Lemma 3): Stage 2 ends with" in text(page, "#banner")
    assert "robots 1 and 2 on [0, 0]; robot 3 on [0, 1]" in text(page, "#banner")
    assert "Deadline for one-corner: missed" in text(page, "#story")
    assert paints(page, RED) and paints(page, RED, "#timeline canvas")
    assert after(page, "v") == 158
    assert "robots 2 and 3 end together" in text(page, "#banner")
    assert "not dispersed" in text(page, "figcaption")
    assert after(page, "Home") == 0 and not paints(page, RED)
    assert click(page, "#chips button >> nth=0") == 154


def test_stepping_skips_idle_rounds(show):
    page = show(LONE, at="start")
    # Round 6 is the deadline of the boundary walk, and 118 that of the first stage.
    assert [after(page, "ArrowRight") for _ in range(5)] == [1, 6, 118, 119, 120]
    assert click(page, "#back") == 119
    assert "Robot 2 left [0, 0] by port 1 (south)" in text(page, "#story")
    assert after(page, "ArrowLeft") == 118
    assert click(page, "#forward") == 119
    assert after(page, "Shift+ArrowRight") == 129
    assert click(page, "#end") == after(page, "ArrowRight") == 158
    assert click(page, "#start") == after(page, "ArrowLeft") == 0


def test_jumping_to_events_rounds_and_places_on_the_timeline(show):
    page = show(LONE, at="start")
    assert [after(page, "n") for _ in range(5)] == [1, 119, 154, 155, 158]
    assert click(page, "#previous-event") == 155
    page.select_option("#event-kind", "stage")
    assert after(page, "p") == 119
    assert click(page, "#next-event") == 155
    assert [go_to(page, number) for number in (50, 99999, -4, "")] == [50, 158, 0, 0]
    assert after(page, "ArrowRight") == 1, "the keys work again once a round is entered"

    box = page.locator("#timeline").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 20)
    page.mouse.down()
    assert 119 < shown_round(page) < 154
    page.mouse.move(box["x"] + box["width"], box["y"] + 20)
    assert shown_round(page) == 158


def test_playing_pauses_and_stops_at_the_end(show):
    page = show(PROBE)
    page.click("#play")
    page.wait_for_selector("figcaption:has-text('after round')")
    paused = after(page, " ")
    page.wait_for_timeout(400)
    assert (shown_round(page), text(page, "#play")) == (paused, "Play")
    page.select_option("#speed", "300")
    page.keyboard.press(" ")
    page.wait_for_selector("figcaption .good")
    assert (shown_round(page), text(page, "#play")) == (run(PROBE).rounds, "Play")


def test_selecting_a_robot_shows_its_memory_and_its_path(show):
    page = show(LONE, at=122)
    assert not paints(page, PATH)
    click_robot(page, 2)
    panel = text(page, "#selection")
    assert "seeking on [1, 1], entered by port 1 (west)" in panel
    assert "2 moves so far: [0, 0] → [0, 1] → [1, 1]" in panel
    assert "errand: Seeking" in panel
    assert paints(page, PATH)
    page.keyboard.press("]")
    assert "waiting on [0, 1]" in text(page, "#selection")
    page.select_option("#robot", "1")
    assert "stayer on [0, 0]" in text(page, "#selection")
    page.keyboard.press("Escape")
    assert "Click a robot" in text(page, "#selection")


def test_crowds_and_crashes(show):
    page = show(CRASH)
    assert "5 robots halted on distinct nodes" in text(page, "#banner")
    assert "is a crowd" in text(page, "#legend") and not paints(page, RED)
    for robot in "12":
        click_robot(page, 1)
        assert drawn(page).input_value("#robot") == robot, "clicks go through a crowd"
    page.select_option("#event-kind", "crash")
    assert after(page, "n") == 3
    assert "Robot 2 crashed on" in text(page, "#story")
    assert "in round 3" in text(page, "#selection .bad")
    assert paints(page, RED) and paints(page, RED, "#timeline canvas")


def test_a_probe_shows_its_closed_walks_and_the_inferred_port(show):
    page = show(PROBE, at=2, robot=2)
    assert "entered by port 3 (east). No walk has closed" in text(page, ".probe")
    page.select_option("#event-kind", "probe")
    after(page, "n")
    assert "1 walk closed, by port 2 (south)" in text(page, ".probe")
    assert paints(page, CLOSED) and not paints(page, INFERRED)
    assert after(page, "n", "n") == 62
    assert "Inferred: port 1 (west) is straight ahead" in text(page, ".probe")
    assert paints(page, INFERRED)


def test_paper_against_repaired(show):
    page = show(LONE, compare=True)
    banner = text(page, "#banner")
    assert "round 122 of paper, robot 3 stayed on [0, 1]" in banner
    assert "round 172 of repaired, robot 3 left [0, 1] by port 1" in banner
    for canvas in (".board canvas", "figure + figure canvas", "#timeline canvas"):
        assert paints(page, MAGENTA, canvas)
    assert after(page, "v") == 154 and "But in paper:" in text(page, "#banner")
    assert after(page, "d") == 122
    page.uncheck("#align")
    assert "round 119 of repaired, robot 2 stayed" in text(page, "#banner")
    after(page, "End")
    assert text(page, "figcaption").endswith("· not dispersed")
    assert text(page, "figure + figure figcaption").endswith("· dispersed")


def test_a_trace_against_the_reference(show, trace_of):
    page = show(trace_of(CRASH), compare=True, robot=1)
    assert "No difference" in text(page, "#banner")
    assert "not its role or memory" in text(page, "#selection")

    def halt_late(lines):
        lines[-2]["round"] += 1
        lines[-1]["end"]["rounds"] += 1

    page = show(trace_of(PROBE, halt_late), compare=True)
    assert shown_round(page) == run(PROBE).rounds
    assert "of trace, robot 2 stayed on" in text(page, "#banner")
    assert "of reference, robot 2 halted on" in text(page, "#banner")


@pytest.mark.parametrize("algorithm", ["oriented", "unoriented-faulty"])
def test_every_round_is_the_interpreters(show, algorithm):
    rng = Random(7)
    grid = random_grid(rng, 4, 5, oriented=algorithm == "oriented")
    played = Scenario(algorithm, grid, random_robots(rng, grid, 20, "heaps"))
    played = with_random_crashes(rng, played, 3, 30)
    expected = {}

    def note(this, driver):
        expected[this.number] = sorted(
            [robot, *node, role_of(party.memory, party.halted)]
            for node, parties in driver.nodes.items()
            for party in parties
            for robot in party.ids
        )

    check_run(played, observers=[note])
    read = """rounds => JSON.stringify(rounds.map((round) => gridproof.robots.flatMap((id) => {
      const party = gridproof.runs[0].partyOf(id, round);
      return party ? [[id, ...gridproof.runs[0].xy(party.node), party.role.name]] : [];
    })))"""
    assert json.loads(show(played).evaluate(read, list(expected))) == list(expected.values())


def test_text_from_input_stays_text(show, trace_of):
    page = show(trace_of(CRASH, rename_algorithm))
    assert page.title().startswith(MARKUP) and text(page, "h1").startswith(MARKUP)
    assert page.locator("img").count() == 0

    own = Invariant(MARKUP, MARKUP, MARKUP, on_end=lambda setting, state: Breach(MARKUP))
    page = show(CRASH, invariants=[own])
    assert text(page, "#banner").count(MARKUP) == 3 and MARKUP in text(page, "#chips")
    assert page.locator("img").count() == 0


def test_a_narrow_screen_needs_no_sideways_scrolling(show):
    page = show(LONE, size=(340, 640), compare=True, robot=2)
    assert drawn(page).evaluate("document.documentElement.scrollWidth") == 340
    assert paints(page, MAGENTA, "figure + figure canvas")
    assert click(page, "#forward") == 123


def test_zooming_a_large_grid_follows_the_robot_and_shows_ports(show):
    page = show(scenario("oriented", (32, 32), [(30, 29), (1, 1)]), robot=1)
    assert "Zoom in" in text(page, "aside")
    after(page, *"+++")
    assert "edges are ports" in text(page, "#legend") and "Zoom in" not in text(page, "aside")
    assert page.evaluate("gridproof.boards[0].tokens.map(({ ids }) => ids)") == [[1]]


def test_a_run_in_which_nothing_happens(show, trace_of):
    def keep_the_header(lines):
        del lines[1:]

    page = show(trace_of(CRASH, keep_the_header))
    assert after(page, "ArrowRight", "n", " ", "End") == 0
    assert "the trace breaks off" in text(page, "#banner")


def test_two_runs_in_one_notebook_keep_apart(visit, tmp_path):
    outputs = run(LONE)._repr_html_() + view(PROBE, at=5)._repr_html_()
    (tmp_path / "notebook.html").write_text(f'<meta charset="utf-8">{outputs}', encoding="utf-8")
    page = visit(tmp_path / "notebook.html", ready="iframe", height=1600)
    first, second = (frame.content_frame() for frame in page.query_selector_all("iframe"))
    for frame in (first, second):
        frame.wait_for_selector("body[data-ready]")
    assert (click(second, "#forward"), shown_round(first)) == (6, 154)


def test_the_index_leads_to_the_cited_violation(visit, tmp_path):
    path = tmp_path / "a #1?.json"
    save_scenario(parse_scenario(LONE), path)
    claim = dict.fromkeys(("id", "variant", "method", "scope"), MARKUP)
    claim |= {"cites": [MARKUP], "verdict": "refuted", "invariant": "dispersion"}
    index = write_index(tmp_path, [claim | {"counterexample": str(path)}])
    page = visit(index, ready="table", width=340)
    assert page.inner_text("tbody").count(MARKUP) == 5
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    page.click("text=See the run")
    page.wait_for_selector("body[data-ready]")
    assert shown_round(page) == 158


def test_errors_and_requests_would_be_noticed(browser, tmp_path):
    (tmp_path / "bad.html").write_text('<img src="missing.png"><script>undefinedName</script>')
    page, complaints = open_page(browser, tmp_path / "bad.html", ready="img")
    page.close()
    assert any("request for" in complaint for complaint in complaints)
    assert any("undefinedName" in complaint for complaint in complaints)
