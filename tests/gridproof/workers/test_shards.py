import io
import itertools
import json
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from gridproof.checkpoints.reuse import resume
from gridproof.errors import InputError
from gridproof.plugins.loading import Plugins
from gridproof.workers.shards import TIME_IS_UP, RunOptions, run_shards

SEARCH = {"search": "random", "seed": 1, "size": (3, 3)}
SQUARES = {number: number * number for number in range(4)}


def opened(path, search=SEARCH):
    return resume(path, search, Plugins(), []).checkpoint


def squares(chores, folder, search=SEARCH):
    tasks = [partial(chores.logged_square, folder, number) for number in SQUARES]
    return run_shards(tasks, checkpoint=opened(folder / "saved", search), options=RunOptions(2))


def runs(folder):
    return [(folder / f"ran-{number}").read_text() for number in SQUARES]


def test_the_first_decisive_shard_is_waited_for(chores, tmp_path):
    marker = tmp_path / "third-began"
    first = [
        partial(chores.after, marker, True),
        partial(bool, 1),
        partial(chores.touch, marker, False),
    ]
    tasks = itertools.chain(first, itertools.repeat(partial(time.sleep, 600)))
    harvest = run_shards(tasks, decisive=bool, options=RunOptions(2))
    assert harvest.stopped is None
    assert harvest.results[0] is True


def test_a_shard_can_wait_for_the_results_of_earlier_ones(tmp_path):
    def count_to(last):
        seen = {-1: 0}

        def tasks():
            for index in range(last):
                while index - 1 not in seen:
                    yield None
                yield partial(sum, [seen[index - 1], 1])

        kept = opened(tmp_path / "saved")
        return run_shards(tasks(), checkpoint=kept, on_result=seen.__setitem__).results

    assert count_to(2) == {0: 1, 1: 2}
    assert count_to(4) == {0: 1, 1: 2, 2: 3, 3: 4}


def test_an_endless_search_stops_when_time_is_up():
    tasks = itertools.repeat(partial(time.sleep, 600))
    harvest = run_shards(tasks, options=RunOptions(1, seconds=0.1))
    assert (harvest.results, harvest.stopped) == ({}, TIME_IS_UP)


def test_a_failed_shard_is_never_taken_for_done(chores):
    harvest = run_shards([partial(abs, 1), partial(divmod, 1, 0)])
    assert harvest.results == {0: 1}
    assert harvest.stopped.startswith("shard 2 failed: ZeroDivisionError")
    with pytest.raises(InputError, match="no such file"):
        run_shards([chores.refuse])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_checkpoint_resumes(chores, tmp_path, encoding):
    assert squares(chores, tmp_path).results == SQUARES
    saved = tmp_path / "saved"
    saved.write_text(saved.read_text(), encoding=encoding, newline="\r\n")
    assert squares(chores, tmp_path).results == SQUARES
    assert runs(tmp_path) == ["x"] * 4


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:-4], "damaged"),
        (lambda text: text[:60], "damaged"),
        (lambda text: text.rsplit("[", 1)[0], "damaged"),
        (lambda text: text.replace('"3", 9', '"3", 8'), "damaged"),
        (lambda text: text + "[" * 100_000, "damaged"),
        (lambda text: text.replace('"format": 2', '"format": 3'), "has format 3"),
        (lambda text: json.dumps({"format": 1, "robots": []}), "not a gridproof checkpoint"),
    ],
)
def test_a_spoilt_checkpoint_is_refused_and_left_alone(chores, tmp_path, spoil, message):
    squares(chores, tmp_path)
    saved = tmp_path / "saved"
    saved.write_text(spoilt := spoil(saved.read_text()))
    with pytest.raises(InputError, match=message):
        squares(chores, tmp_path)
    assert saved.read_text() == spoilt


def test_the_checkpoint_of_another_search_is_refused(chores, tmp_path):
    squares(chores, tmp_path)
    with pytest.raises(InputError, match=r'another search \(it differs in "seed"\)'):
        squares(chores, tmp_path, {**SEARCH, "seed": 2})


@pytest.mark.parametrize("name", ["missing/saved", "."])
def test_a_checkpoint_that_cannot_be_written_is_refused_before_any_work(tmp_path, name):
    with pytest.raises(InputError, match=r"folder does not exist|ordinary file"):
        opened(tmp_path / name)


PROGRAM = """
import signal, sys, chores
from functools import partial
from pathlib import Path
from gridproof.checkpoints.reuse import Plugins, resume
from gridproof.workers.shards import RunOptions, run_shards
signal.signal(signal.SIGINT, signal.default_int_handler)
folder = Path(sys.argv[1])
tasks = [partial(chores.logged_square, folder, n) for n in (0, 1)]
tasks += [partial(chores.hang, folder)] * 2
kept = resume(folder / "saved", {"search": "random", "seed": 1, "size": [3, 3]}, Plugins(), [])
harvest = run_shards(tasks, checkpoint=kept.checkpoint, options=RunOptions(2))
print(harvest.stopped, harvest.results)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can end a worker stuck in C")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_stopped_search_leaves_no_process_and_keeps_its_work(chores, tmp_path, name):
    with subprocess.Popen(
        [sys.executable, "-c", PROGRAM, tmp_path],
        cwd=Path(chores.__file__).parent,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    ) as parent:
        try:
            chores.wait_for(lambda: len(chores.hanging(tmp_path)) == 2)
            if name == "SIGKILL":
                chores.wait_for(lambda: (tmp_path / "saved").read_text().count("\n") == 3)
            # A terminal sends Ctrl-C to the whole group.
            (os.killpg if name == "SIGINT" else os.kill)(parent.pid, getattr(signal, name))
            printed, _ = parent.communicate(timeout=60)
        finally:
            parent.kill()
    assert printed == ("" if name == "SIGKILL" else "interrupted {0: 0, 1: 1}\n")
    chores.wait_for(lambda: all(map(chores.is_gone, chores.hanging(tmp_path))))
    assert squares(chores, tmp_path).results == SQUARES
    assert runs(tmp_path) == ["x"] * 4


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_shown_only_on_a_terminal(monkeypatch, capsys, terminal):
    class Stream(io.StringIO):
        def isatty(self):
            return terminal

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", stream := Stream())
    run_shards([partial(abs, 1)], total=1, label="[mine].py")
    assert "[mine].py" in stream.getvalue() if terminal else stream.getvalue() == ""
    assert capsys.readouterr().out == ""
