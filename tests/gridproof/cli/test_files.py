"""No output costs the user a file or a verdict."""

import errno
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import gridproof
from gridproof.errors import InputError
from gridproof.signals import ENDING

SEARCH = "search s.json --runs 1 --workers 1 --no-shrink"
CONFORM = "conform --algorithm oriented --size 2x2 --cases 1 --shrink-seconds 1e-9"
WRITERS = [
    "run s.json --trace {}",
    "run s.json --out {}",
    "view s.json --format html --out {}",
    f"{SEARCH} --out {{}}",
    f"{SEARCH} --checkpoint {{}}",
    f"{CONFORM} --out {{}} -- sh robot",
    f"{CONFORM} --junit {{}} -- sh robot",
]
OWN = [line for line in WRITERS if not line.startswith("conform")]


def spellings(name):
    os.symlink(name, "soft")
    os.link(name, "hard")
    os.symlink(".", "here")
    return [name, f"./{name}", os.path.abspath(name), f"here/{name}", "soft", "hard"]


def refused(cli, files, line, message):
    before = files()
    status, out, err = cli(line)
    assert (status, out, err.count("\n"), message in err) == (2, "", 1, True), (line, err)
    assert files() == before


@pytest.mark.parametrize(
    ("lines", "options", "name"),
    [
        (OWN, "", "s.json"),
        (OWN, "--algorithm own.py:Lazy", "own.py"),
        (OWN, "--algorithm own.py:Lazy", "helper_of_mine.py"),
        (OWN, "--invariant own.py:hungry", "own.py"),
        (OWN, "--program 'sh robot'", "robot"),
        (OWN, "--program 'sh --rcfile=robot'", "robot"),
        (WRITERS[-2:], "", "robot"),
        ([f"{CONFORM} --junit {{}}"], "--scenario s.json -- true", "s.json"),
    ],
)
def test_no_output_replaces_an_input(cli, files, lines, options, name):
    for output in spellings(name):
        for line in lines:
            refused(cli, files, f"{line.format(output)} {options}", "would replace the input")


@pytest.mark.parametrize("line", OWN)
def test_nor_the_file_behind_standard_input(cli, files, monkeypatch, line):
    with open("s.json") as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        refused(cli, files, line.replace("s.json", "-").format("s.json"), "replace the input")


def test_nor_does_a_call(cli, files):
    os.link("s.json", "hard")
    before = files()
    for call in (
        lambda: gridproof.run("s.json", trace="hard"),
        lambda: gridproof.run("s.json", program="sh robot", trace=Path("robot")),
        lambda: gridproof.search("s.json", checkpoint="hard"),
        lambda: gridproof.conform(["sh", "robot"], "oriented", out="robot"),
    ):
        with pytest.raises(InputError, match="would replace the input"):
            call()
    assert files() == before


def test_two_outputs_cannot_be_one_file(cli, files, monkeypatch):
    Path("t").touch()
    for other in spellings("t"):
        refused(cli, files, f"run s.json --trace t --out {other}", "cannot both write")
    refused(cli, files, f"{SEARCH} --out new --checkpoint here/new", "cannot both write")
    refused(cli, files, f"{CONFORM} --junit conform-failure.json -- true", "cannot both write")
    refused(cli, files, "run s.json --trace /dev/stdout --json", "cannot share")
    assert cli("run s.json --trace /dev/null --out /dev/null")[0] == 1
    with open("t", "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        refused(cli, files, "run s.json --trace hard", "cannot both write")


@pytest.mark.parametrize("line", WRITERS)
def test_what_cannot_be_written_is_refused_before_the_work(cli, files, line):
    Path("kept").write_text("kept")
    Path("kept").chmod(0o444)
    os.symlink("loop", "loop")
    os.symlink("no/file", "dangling")
    causes = {"kept": "write-protected", "loop": "symbolic links", "dangling": "does not exist"}
    for name, cause in (causes | {"n" * 300: "too long", "/proc/file": "cannot write"}).items():
        refused(cli, files, line.format(name), cause)


@pytest.fixture
def full_disk(monkeypatch):
    replace = os.replace

    def fail(draft, target):
        if str(draft).endswith(".part"):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        replace(draft, target)

    monkeypatch.setattr(os, "replace", fail)


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("run s.json --trace t --out o", "Violation of one-corner"),
        (SEARCH, '"robots": ['),
        (f"{SEARCH} --checkpoint c", ""),
        (f"{SEARCH} --json", '"file": null'),
        (f"{CONFORM} --junit j -- true", '"robots": ['),
        ("sweep --algorithm oriented --sides 2 --runs 1 --no-plots", "last halt"),
        ("verify probe-cost --variant paper --out o", "1 refuted"),
        ("view s.json --out page.html", ""),
        ("vectors v", ""),
    ],
)
def test_the_verdict_is_printed_though_saving_fails(cli, files, full_disk, line, verdict):
    before = files()
    status, out, err = cli(line)
    assert (status, verdict in out, err.count("\n"), "No space" in err) == (3, True, 1, True)
    assert not any(claim in out for claim in ("Saved as", "Wrote", "Index page", "Replay"))
    assert files() == before


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_call_that_cannot_save_still_gives_its_result(cli):
    with pytest.raises(InputError, match="cannot write /dev/full") as raised:
        gridproof.run("s.json", trace="/dev/full")
    assert raised.value.result == gridproof.run("s.json")


def test_no_signal_leaves_a_part_file(tmp_path):
    script = """
import json, os, resource, sys, time
from gridproof.files.writing import whole_file
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
endings = []
for number in json.loads(sys.argv[1]):
    if (child := os.fork()) == 0:
        try:
            with whole_file("t") as stream:
                assert len(os.listdir()) == 1
                os.kill(os.getpid(), number)
                time.sleep(60)
        except KeyboardInterrupt:
            os._exit(130)
    endings.append(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
print(endings)
"""
    numbers = sorted(number for number in ENDING if signal.getsignal(number) != signal.SIG_IGN)
    assert {signal.SIGTERM, signal.SIGUSR1, signal.SIGXCPU} <= set(numbers)
    command = [sys.executable, "-c", script, json.dumps(numbers)]
    endings = json.loads(subprocess.check_output(command, cwd=tmp_path))
    assert endings == [130 if number == signal.SIGINT else -number for number in numbers]
    assert os.listdir(tmp_path) == []
