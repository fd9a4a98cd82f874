"""Tasks for the tests of the pools."""

import os
import signal
import time

from gridproof.errors import InputError


def logged_square(folder, number):
    with open(folder / f"ran-{number}", "a") as log:
        log.write("x")
    return number * number


def die_once(marker, task):
    """Kills the worker that it runs in, the first time."""
    if not marker.exists():
        marker.touch()
        die()
    return task()


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def hang(folder):
    (folder / f"pid-{os.getpid()}").touch()
    # One call that never lets go of the interpreter lock, like a solver.
    sum(range(10**15))


def after(marker, value):
    wait_for(marker.exists)
    return value


def touch(marker, value):
    marker.touch()
    return value


def refuse():
    raise InputError("no such file")


def unsendable():
    return lambda: None


def wait_for(condition, seconds=60):
    give_up = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < give_up, "waited in vain"
        time.sleep(0.02)


def hanging(folder):
    return [int(path.name[4:]) for path in folder.glob("pid-*")]


def is_gone(pid):
    import psutil

    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
