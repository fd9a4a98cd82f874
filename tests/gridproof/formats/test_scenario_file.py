import json
from pathlib import Path

import pytest

from gridproof.errors import InputError
from gridproof.formats.scenario_fields import parse_scenario
from gridproof.formats.scenario_file import (
    load_scenario,
    save_scenario,
    scenario_to_json,
    validated,
)
from reference.grid import Grid, standard_grid
from reference.scenario import Scenario
from reference.variants import Repair

STORED = Path(__file__).parent / "stored"
PORTS = [["SE", "WSE", "WS"], ["SEN", "WSEN", "WSN"], ["EN", "WEN", "WN"]]
PLAIN = {"algorithm": "unoriented", "width": 3, "height": 3, "robots": [{"id": 1, "at": [1, 1]}]}


def centre(label):
    return [PORTS[0], ["SEN", label, "WSN"], PORTS[2]]


def test_a_format_1_scenario_always_opens():
    ports = (("ES", "SEW", "WS"), ("SEN", "NWSE", "WSN"), ("EN", "WEN", "NW"))
    assert load_scenario(STORED / "format-1.json") == Scenario(
        "oriented",
        Grid(3, 3, ports),
        robots=((7, (1, 1)), (2, (1, 1)), (30, (2, 0))),
        crashes=((2, 4),),
        knows_size=False,
        without=frozenset({Repair.TWO_WIDE_WALK}),
    )


def test_defaults():
    assert parse_scenario(PLAIN) == Scenario("unoriented", standard_grid(3, 3), ((1, (1, 1)),))
    assert scenario_to_json(parse_scenario(PLAIN)) == PLAIN | {
        "format": 1,
        "variant": "repaired",
        "ports": PORTS,
        "crashes": [],
    }


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"crashs": []}, 'unknown field "crashs"; did you mean "crashes"?'),
        ({"algorithm": "orientd"}, 'algorithm: unknown name "orientd"; did you mean "oriented"?'),
        ({"algorithm": "mine.py:Mine"}, "opening a file never loads code"),
        ({"variant": "xyz"}, "expected one of: repaired, paper"),
        ({"format": 2, "new": 1}, "format: version 2 is newer"),
        ({"width": None}, 'the field "width" is missing'),
        ({"Width": 3}, 'the field "width" is repeated'),
        ({"width": 1}, "width: a grid one wide is outside the paper"),
        ({"height": 0}, "height: must be at least 2"),
        ({"width": 3.5}, "width: expected a whole number, found 3.5"),
        ({"width": True}, "width: expected a whole number, found true"),
        ({"width": "3"}, 'width: expected a whole number, found "3"'),
        ({"width": 10**12}, "above the limit of 10,000"),
        ({"width": 9000, "height": 9000}, "more than the limit of 100,000 nodes"),
        ({"ports": PORTS[:2]}, "ports: has 2 rows, but the height is 3"),
        ({"ports": [*PORTS[:2], ["EN"]]}, "ports[2]: has 1 nodes, but the width is 3"),
        ({"ports": centre("WSEE")}, "ports[1][1]: node [1, 1] needs each of"),
        ({"ports": centre("WSENN")}, "ports[1][1]: node [1, 1] needs each of"),
        ({"ports": centre(4)}, "ports[1][1]"),
        ({"ports": centre("WESN"), "algorithm": "oriented"}, 'node [1, 1] has "WESN"'),
        ({"ports": centre("NESW"), "algorithm": "oriented"}, 'node [1, 1] has "NESW"'),
        ({"robots": []}, "at least one robot"),
        ({"robots": PLAIN["robots"] * 2}, "robots[1].id: the ID 1 is repeated from robots[0]"),
        ({"robots": PLAIN["robots"] * 10}, "more robots than nodes"),
        ({"robots": [{"id": 0, "at": [0, 0]}]}, "robots[0].id: must be at least 1"),
        ({"robots": [{"id": 2**31, "at": [0, 0]}]}, "robots[0].id: 2147483648 is above"),
        ({"robots": [{"id": 5, "at": [3, 0]}]}, "robots[0].at: robot 5 at [3, 0] is off the"),
        ({"robots": [{"id": 5, "at": [0, -1]}]}, "robots[0].at: robot 5 at [0, -1] is off the"),
        ({"robots": [{"id": 5, "at": [0]}]}, "robots[0].at: expected [x, y]"),
        ({"crashes": [{"id": 2, "round": 1}]}, "crashes[0].id: unknown robot 2"),
        ({"crashes": [{"id": 1, "round": 0}]}, "crashes[0].round: must be at least 1"),
        ({"crashes": [{"id": 1, "round": 3}] * 2}, "crashes[1].id: robot 1 already crashes"),
        ({"crashes": [{"id": 1, "rounds": 3}]}, 'did you mean "round"?'),
        ({"knows_size": False, "variant": "paper"}, '"repaired" works without it'),
        ({"knows_size": False, "algorithm": "unoriented-two-waves"}, "when to halt"),
        ({"knows_size": 0}, "knows_size: expected true or false"),
        ({"without": ["epochs"]}, 'without[0]: unknown name "epochs"'),
        ({"without": ["collect-lone"], "variant": "paper"}, "has no repairs"),
        ({"readings": ["early-stop"]}, "readings: the repaired variant"),
    ],
)
def test_a_malformed_scenario_names_the_place(change, message):
    with pytest.raises(InputError) as caught:
        parse_scenario(PLAIN | change, "mine.json")
    assert str(caught.value).startswith("mine.json: ")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ('\n\n{\n"width": 3\n"height": 3}', "line 5, column 1: not JSON: expecting ','"),
        ('{"width": 3,\n}', "not JSON: the last item is followed by a comma"),
        ('{"width": 3', "the text ends too early"),
        ("[]", "expected an object"),
        (json.dumps(PLAIN).replace('"id": 1', '"id": 1, "id": 2'), 'robots[0]: the field "id" is'),
        (json.dumps(PLAIN).replace("3", "3.0000000000000000001"), "expected a whole number"),
        (json.dumps(PLAIN).replace("3", "1e999999999"), "above the limit"),
        (json.dumps(PLAIN).replace("3", "9" * 5000), "far too large"),
        ("[" * 100_000, "nested more deeply"),
        ("[" + "0," * 1_000_000, "limit of 1,000,000 values"),
        ("[" + " " * 2**24, "line 1 is longer than the limit"),
        ("[\n" + "\n" * 2**24 + "]", "the file is longer than the limit"),
        ("\n" * 10_001 + "{}", "line 10001: more than the limit of 10,000 blank lines"),
        ((" " * 2**23 + "\n") * 3, "line 2 is longer than the limit"),
        ('{"format": 1, "scenario": {}}\n', "this is a trace"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_text(tmp_path, text, message):
    (tmp_path / "s.json").write_text(text)
    with pytest.raises(InputError, match=r"s\.json") as caught:
        load_scenario(tmp_path / "s.json")
    assert message in str(caught.value)


@pytest.mark.parametrize("size", [(100, 100), (2, 1000)])
def test_large_full_grids_are_within_the_limits(tmp_path, size):
    grid = standard_grid(*size)
    robots = tuple(enumerate(grid.nodes(), start=1))
    scenario = Scenario("oriented", grid, robots, tuple((robot, 9) for robot, _ in robots))
    save_scenario(scenario, tmp_path / "s.json")
    assert load_scenario(tmp_path / "s.json") == scenario


def test_saved_scenarios_have_a_line_for_each_row_and_robot(tmp_path):
    scenario = Scenario("oriented", standard_grid(2, 2), ((1, (0, 0)), (2, (1, 0))), ((2, 5),))
    save_scenario(scenario, tmp_path / "s.json")
    assert (tmp_path / "s.json").read_text().splitlines()[6:] == [
        '  "ports": [',
        '    ["SE", "WS"],',
        '    ["EN", "WN"]',
        "  ],",
        '  "robots": [',
        '    {"id": 1, "at": [0, 0]},',
        '    {"id": 2, "at": [1, 0]}',
        "  ],",
        '  "crashes": [{"id": 2, "round": 5}]',
        "}",
    ]


def test_a_foreign_algorithm_is_only_a_label():
    data = PLAIN | {"algorithm": "My DFS", "knows_size": False}
    assert parse_scenario(data, any_algorithm=True).algorithm == "My DFS"
    with pytest.raises(InputError, match="printable"):
        parse_scenario(PLAIN | {"algorithm": "\x1b[2J"}, any_algorithm=True)


def test_scenarios_built_in_python_are_held_to_the_same_rules():
    with pytest.raises(InputError, match="is off the 2x2 grid"):
        validated(Scenario("oriented", standard_grid(2, 2), ((1, (2, 0)),)))
    with pytest.raises(InputError, match=r"robots as \(id, \(x, y\)\)"):
        validated(Scenario("oriented", standard_grid(2, 2), (1, 2)))
