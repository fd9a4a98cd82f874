import codecs
import gzip
import io
import re
import sys
from pathlib import Path

import pytest

from gridproof.errors import InputError
from gridproof.formats.scenario_file import load_scenario
from gridproof.formats.trace_reader import open_trace

STORED = Path(__file__).parents[1] / "formats" / "stored"

SPELLINGS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "PowerShell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without BOM": lambda text: text.encode("utf-16-le"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "4.0": lambda text: re.sub(r"\d+", r"\g<0>.0", text).encode(),
    "lower case": lambda text: text.lower().encode(),
    "upper case": lambda text: text.upper().replace("FALSE", "false").encode(),
    "underscores": lambda text: text.replace("-", "_").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzipped UTF-16": lambda text: gzip.compress(text.encode("utf-16")),
}


def load_trace(path):
    with open_trace(path) as trace:
        return trace.scenario, list(trace), trace.stated_rounds


READERS = [("format-1.json", load_scenario), ("format-1.jsonl", load_trace)]


class Dribble(io.RawIOBase):
    """A pipe that gives one byte at a time."""

    def __init__(self, data):
        self.data = io.BytesIO(data)

    def readable(self):
        return True

    def readinto(self, buffer):
        return self.data.readinto(memoryview(buffer)[:1])


@pytest.mark.parametrize(("name", "load"), READERS)
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_it_reads_like_the_clean_file(tmp_path, monkeypatch, name, load, spelling):
    data = SPELLINGS[spelling]((STORED / name).read_text())
    (tmp_path / name).write_bytes(data)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(Dribble(data))))
    assert load(tmp_path / name) == load("-") == load(STORED / name)


@pytest.mark.parametrize(("name", "load"), READERS)
def test_damaged_gzip_is_refused(tmp_path, name, load):
    data = gzip.compress((STORED / name).read_bytes())
    for damaged in (data[:-3], data[:40], data[:-8] + bytes(8)):
        (tmp_path / name).write_bytes(damaged)
        with pytest.raises(InputError, match=r"gzip data is truncated|cannot be read"):
            load(tmp_path / name)


def test_a_missing_file_and_a_folder(tmp_path):
    for path in (tmp_path / "none.json", tmp_path):
        with pytest.raises(InputError, match=re.escape(f"{path}: ")):
            load_scenario(path)
