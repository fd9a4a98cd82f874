"""An account is read back as a person would read it, and held against the run's trace."""

import json
import re
from random import Random

import pytest
from attrs import evolve

import gridproof
from gridproof.formats.scenario_file import load_scenario
from gridproof.parts import go, halt
from gridproof.plugins.loading import Plugins
from gridproof.scenarios.generate import random_grid, random_robots, with_random_crashes
from gridproof.searching.reporting.story import story_of
from gridproof.verification.evidence.stored_runs import COUNTEREXAMPLES
from reference.grid import OFFSET
from reference.scenario import Scenario

ERRATA = [
    "lemma-9-collision",
    "lemma-9-no-agreement",
    "lone-corner",
    "lone-in-column",
    "needs-true-perimeter-faulty",
    "one-odd-side",
    "probe-cost",
    "restart-chain",
    "stranded-survivor",
    "two-wide",
]


class Drifter:
    """Never changes its role, and halts wherever it is in round 9."""

    def step(self, view):
        if view.round == 9:
            return [halt(party.ids) for party in view.active]
        return [go(p.ids, None, (p.entry or 0) % view.degree + 1) for p in view.active]


class Restless:
    """Parties split as they go, and only a robot that is alone on a corner halts."""

    round_limit = 150

    def step(self, view):
        ids = sorted(robot for party in view.active for robot in party.ids)
        if view.degree == 2 and len(ids) == len(view.parties) == 1:
            return [halt(ids)]
        port = (view.active[0].entry or 0) % view.degree + 1
        return [go(ids[::2], "even", port), go(ids[1::2], "odd", 1)]


def robots_in(words):
    spans = re.findall(r"(\d+)(?:-(\d+))?", words)
    return [robot for a, b in spans for robot in range(int(a), int(b or a) + 1)]


def read(lines):
    """The starts, and each (round, robot, verb, node, next node)."""
    starts, deeds = {}, set()
    for line in lines[:-1]:
        when, _, rest = line.partition(": ")
        rounds = [int(number) for number in re.findall(r"\d+", when)]
        if again := re.match(r"the same as in rounds? (\d+)", rest):
            period = rounds[0] - int(again[1])
            for number in range(rounds[0], rounds[-1] + 1):
                deeds |= {(number, *deed[1:]) for deed in deeds if deed[0] == number - period}
        for text in rest.split("; ") if not line.startswith("(") else ():
            if not (found := re.match(r"robots? ((?:[\d, -]|and)+) (\w+)", text)):
                continue
            robots, verb = robots_in(found[1]), found[2].removesuffix("s").replace("she", "sh")
            nodes = [(int(x), int(y)) for x, y in re.findall(r"\[(\d+), (\d+)\]", text)]
            if course := re.search(r" by ([NESW-]+) to", text):
                end = nodes.pop()
                for dx, dy in (OFFSET.get(letter, (0, 0)) for letter in course[1]):
                    nodes.append((nodes[-1][0] + dx, nodes[-1][1] + dy))
                assert nodes[-1] == end
            if when == "start":
                starts |= dict.fromkeys(robots, nodes[0])
            elif verb in ("halt", "crash"):
                deeds |= {(rounds[0], robot, verb, nodes[0], None) for robot in robots}
            elif verb in ("leave", "walk"):
                hops = zip(range(rounds[0], rounds[-1] + 1), nodes[:-1], nodes[1:], strict=True)
                for number, node, to in hops:
                    deeds |= {
                        (number, r, "pause" if node == to else "move", node, to) for r in robots
                    }
    moved = {deed[:2] for deed in deeds if deed[2] == "move"}
    assert not any(deed[:2] in moved for deed in deeds if deed[2] == "pause")
    return starts, {deed for deed in deeds if deed[2] != "pause"}


def traced(scenario, algorithm, last, path):
    gridproof.run(scenario, algorithm, trace=path)
    places, deeds = dict(scenario.robots), set()
    for line in map(json.loads, path.read_text().splitlines()[1:-1]):
        if (number := line["round"]) > last:
            break
        for key, verb in (("crashed", "crash"), ("halted", "halt")):
            deeds |= {(number, robot, verb, places[robot], None) for robot in line.get(key, ())}
        for robot, port in line.get("moves", ()):
            node, places[robot] = places[robot], scenario.grid.follow(places[robot], port)[0]
            deeds.add((number, robot, "move", node, places[robot]))
    return deeds


def check(scenario, algorithm, tmp_path, edit=lambda lines: lines):
    """The robots told of break the invariant by themselves, and do exactly what is told."""
    violation = gridproof.run(scenario, algorithm).violations[-1]
    lines = story_of(scenario, Plugins.load(algorithm), violation)
    starts, deeds = read(edit(lines))
    crashes = tuple(crash for crash in scenario.crashes if crash[0] in starts)
    alone = evolve(scenario, robots=tuple(starts.items()), crashes=crashes)
    broken = {found.invariant for found in gridproof.run(alone, algorithm).violations}
    assert violation.invariant in broken and starts.keys() >= set(violation.robots)
    assert deeds == traced(alone, algorithm, violation.round, tmp_path / "t.jsonl")
    return lines


@pytest.mark.parametrize("name", ERRATA)
def test_an_erratum_can_be_replayed_from_its_account(name, tmp_path):
    assert len(check(load_scenario(COUNTEREXAMPLES / f"{name}.json"), None, tmp_path)) < 80


@pytest.mark.parametrize("algorithm", [Drifter, Restless])
def test_so_can_the_faults_of_users_algorithms(algorithm, tmp_path):
    rng, told = Random(3), []
    for _ in range(12):
        grid = random_grid(rng, 4, 4)
        scenario = Scenario("own", grid, random_robots(rng, grid, 7, "heaps"))
        scenario = with_random_crashes(rng, scenario, 2, 8)
        if gridproof.run(scenario, algorithm).violations:
            told += check(scenario, algorithm, tmp_path)
    assert any("(left out, for never meeting" in line for line in told)
    assert any("over and over" in line for line in told) == (algorithm is Restless)


def test_the_check_misses_no_line_with_a_move(tmp_path):
    scenario = load_scenario(COUNTEREXAMPLES / "two-wide.json")
    lines = check(scenario, None, tmp_path)
    stories = [line for line in lines[:-1] if line.startswith("round")]
    assert len(stories) == 4
    for lost in stories:
        with pytest.raises(AssertionError):
            check(scenario, None, tmp_path, lambda told, x=lost: [t for t in told if t != x])
