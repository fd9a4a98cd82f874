"""Every command on a narrow console, and on one that knows few characters."""

import io
import json
import shlex
import shutil
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from gridproof.cli.main import COMMANDS, main

NAME = "é→"
REPORTS = [
    *(f"{command} --help" for command in COMMANDS),
    "--help",
    f"run {NAME}-missing.json --algorithm unoriented-faulty --variant paper --trace {NAME}/t",
    f"run {NAME}.json --trace {NAME}.jsonl",
    "run --algorithm oriented --size 40x2 --robots 80",
    f"run {NAME}.json --algorithm {NAME}.py:Lazy",
    f"check {NAME}.jsonl --exact",
    f"view {NAME}.json --compare --out {NAME}.html",
    f"search {NAME}.json --algorithm {NAME}.py:Lazy --runs 1 --workers 1 --out {NAME}-found.json",
    f"conform --algorithm oriented --size 2x2 --shrink-seconds 1e-9 -- echo {NAME}",
    f"vectors {NAME}-vectors",
    f"sweep --sides 2 --runs 1 --no-plots --workers 1 --out {NAME}-sweep",
    f"verify probe-cost --variant paper --workers 1 --out {NAME}-verify",
    "verify --list",
    "verify probe lemma-9 --explain",
]


@pytest.fixture
def console(cli, monkeypatch):
    """Gives the status and the bytes of both streams. Lines end as on Windows."""
    shutil.copyfile("s.json", f"{NAME}.json")
    shutil.copyfile("own.py", f"{NAME}.py")
    monkeypatch.setenv("COLUMNS", "60")

    def call(line, encoding):
        stream, status = io.TextIOWrapper(io.BytesIO(), encoding, newline="\r\n"), 0
        with monkeypatch.context() as patch, suppress(SystemExit):
            patch.setattr(sys, "stdout", stream)
            patch.setattr(sys, "stderr", stream)
            status = main(shlex.split(line))
        return status, stream.buffer.getvalue()

    return call


def test_every_report_fits(console):
    others = [(f"run {NAME}.json --algorithm {NAME}.py:Lazy", page) for page in ("cp1252", "cp437")]
    for line, encoding in [*((line, "ascii") for line in REPORTS), *others]:
        status, printed = console(line, encoding)
        assert status in ((2,) if "missing" in line else (0, 1)), printed
        assert 0 < max(map(len, printed.decode(encoding).splitlines())) <= 60, line


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
@pytest.mark.parametrize(
    "line",
    ["view s.json --format html --out", "view s.json --format svg --out", "run s.json --trace"],
)
def test_standard_output_has_the_bytes_of_a_file(console, encoding, line):
    console(f"{line} file", encoding)
    printed = console(f"{line} -", encoding)[1]
    assert printed == Path("file").read_bytes()


def test_what_programs_read_is_not_folded(console):
    printed = console("run s.json --json", "ascii")[1]
    assert (printed.count(b"\n"), json.loads(printed)["rounds"]) == (1, 238)
    assert max(map(len, console("completion bash", "ascii")[1].splitlines())) > 60
