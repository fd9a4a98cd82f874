import io
import json
import re
from importlib.resources import files
from pathlib import Path

import pytest
from attrs import evolve
from jsonschema import Draft202012Validator

from gridproof.errors import InputError
from gridproof.files.reading import Text
from gridproof.formats.scenario_fields import parse_scenario
from gridproof.formats.scenario_file import scenario_text, scenario_to_json
from gridproof.formats.trace_reader import TraceReader
from gridproof.inputs import limits
from gridproof.oracle.vectors import suite
from reference.variants import Reading, Repair
from tests.paths import ROOT

STORED = Path(__file__).parent / "stored"
DOCS = (ROOT / "docs" / "formats.md").read_text()
LINES = (STORED / "format-1.jsonl").read_text().splitlines()
PLAIN = {"algorithm": "oriented", "width": 2, "height": 2, "robots": [{"id": 1, "at": [0, 0]}]}
SCENARIO, TRACE = (
    Draft202012Validator(json.loads((files("gridproof.formats") / name).read_text()))
    for name in ("scenario.schema.json", "trace.schema.json")
)


def accepts(read):
    try:
        read()
    except InputError:
        return False
    return True


def test_the_schemas_are_valid_and_agree():
    for validator in (SCENARIO, TRACE):
        validator.check_schema(validator.schema)
    alone, embedded = SCENARIO.schema["properties"], TRACE.schema["$defs"]["scenario"]["properties"]
    assert alone | {"algorithm": None} == embedded | {"algorithm": None}
    assert set(alone["without"]["items"]["enum"]) == set(Repair)
    assert set(alone["readings"]["items"]["enum"]) == set(Reading)


def test_what_gridproof_writes_is_valid():
    for scenario in suite().values():
        SCENARIO.validate(scenario_to_json(scenario))
    for line in LINES:
        TRACE.validate(json.loads(line))


@pytest.mark.parametrize(
    ("change", "valid"),
    [
        ({}, True),
        ({"format": 2}, False),
        ({"crashs": []}, False),
        ({"algorithm": "other"}, False),
        ({"variant": "paper"}, True),
        ({"variant": "other"}, False),
        ({"width": 1}, False),
        ({"width": 2.0}, True),
        ({"width": 2.5}, False),
        ({"width": limits.MAX_SIDE}, True),
        ({"width": limits.MAX_SIDE + 1}, False),
        ({"ports": [["SE", "WS"], ["EN", "WX"]]}, False),
        ({"robots": []}, False),
        ({"robots": [{"id": limits.MAX_ID, "at": [1, 1]}]}, True),
        ({"robots": [{"id": limits.MAX_ID + 1, "at": [1, 1]}]}, False),
        ({"robots": [{"id": 1, "at": [1, 1, 1]}]}, False),
        ({"robots": [{"id": 1}]}, False),
        ({"crashes": [{"id": 1, "round": limits.MAX_ROUND}]}, True),
        ({"crashes": [{"id": 1, "round": limits.MAX_ROUND + 1}]}, False),
        ({"crashes": [{"id": 1, "round": 0}]}, False),
        ({"knows_size": False}, True),
        ({"knows_size": False, "variant": "paper"}, True),
        ({"knows_size": False, "algorithm": "unoriented"}, True),
        ({"knows_size": False, "algorithm": "unoriented-faulty", "variant": "paper"}, False),
        ({"algorithm": "unoriented-two-waves", "without": ["tickets"]}, True),
        ({"algorithm": "unoriented-two-waves", "variant": "paper"}, False),
        ({"algorithm": "unoriented-two-waves", "knows_size": False}, False),
    ],
)
def test_the_scenario_schema_agrees_with_the_reader(change, valid):
    assert SCENARIO.is_valid(PLAIN | change) == valid
    assert accepts(lambda: parse_scenario(PLAIN | change)) == valid


@pytest.mark.parametrize(
    ("line", "valid"),
    [
        ({"round": 1, "moves": [[7, 1]], "halted": [], "note": "mine"}, True),
        ({"round": 0}, False),
        ({"round": 1, "moves": [[7]]}, False),
        ({"round": 1, "crashed": ["7"]}, False),
        ({"moves": [[7, 1]]}, False),
        ({"end": {"rounds": 0, "note": "mine"}}, True),
        ({"end": {}}, False),
        ({"end": {"rounds": 1}, "round": 1, "halted": [7]}, False),
    ],
)
def test_the_trace_schema_agrees_with_the_reader(line, valid):
    text = "\n".join([LINES[0], json.dumps(line), "" if "end" in line else LINES[-1]])
    assert TRACE.is_valid(line) == valid
    assert accepts(lambda: list(TraceReader(Text(io.BytesIO(text.encode()), "t")))) == valid


def test_a_scenario_needs_no_algorithm_but_a_trace_does():
    bare = {key: value for key, value in PLAIN.items() if key != "algorithm"}
    for data in (bare, bare | {"knows_size": False}, bare | {"without": ["epochs"]}):
        SCENARIO.validate(data)
        assert "algorithm" not in scenario_to_json(parse_scenario(data))
    header = {"format": 1, "scenario": bare}
    assert not TRACE.is_valid(header)
    assert not accepts(lambda: TraceReader(Text(io.BytesIO(json.dumps(header).encode()), "t")))


@pytest.mark.parametrize("label", ["Mine", "mine", "<lambda>", "a.py:B", "program: node a.js"])
def test_a_scenario_saved_for_any_kind_of_algorithm_is_valid(label):
    saved = json.loads(scenario_text(evolve(parse_scenario(PLAIN), algorithm=label)))
    SCENARIO.validate(saved)
    with pytest.raises(InputError, match="never loads code"):
        parse_scenario(saved)


def test_the_docs_show_a_valid_scenario_and_the_true_limits():
    assert parse_scenario(json.loads(re.search(r"```json\n(.*?)```", DOCS, re.S)[1])).crashes
    stated = re.findall(r"\d[\d,]*\d", DOCS.partition("## Limits")[2])
    assert set(stated) == {f"{v:,}" for name, v in vars(limits).items() if name.startswith("MAX_")}
