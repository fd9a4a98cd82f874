"""The files that one command or call reads and writes, so that none takes another's place."""

import os
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

from gridproof.errors import InputError, OutputError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Place = str | os.PathLike[str] | int
"""A path or an open descriptor."""

_SOURCE_CODE = ".py .pyc .js .mjs .cjs .ts .sh .rb .pl .lua .jl .java .jar .class .go .rs .c .cpp"
"""What a program loads cannot be seen from outside, and no output of ours has such a name."""


def identity(place: Place) -> object:
    """The same for every link to a file and every spelling of its path. None for a device."""
    try:
        status = os.stat(place)
    except (OSError, ValueError):
        if isinstance(place, int) or "\0" in os.fspath(place):
            return None
        return os.path.normcase(os.path.realpath(place))
    return None if stat.S_ISCHR(status.st_mode) else (status.st_dev, status.st_ino)


def files_named(command: Sequence[str]) -> list[str]:
    """The readable files among the words of a command."""
    import shutil

    values = [word.partition("=")[2] for word in command if word.startswith("-")]
    named = [shutil.which(command[0]) or command[0], *command[1:], *values]
    return [word for word in named if os.path.isfile(word) and os.access(word, os.R_OK)]


class FilesInUse:
    def __init__(self, lasting: bool) -> None:
        self.lasting = lasting
        """False outside a guarded call, where nobody would report `unsaved`."""
        self.process = os.getpid()
        self.planned: dict[str, Place] = {}
        """The outputs, by option."""
        self.ours: set[object] = set()
        """The identities of outputs that may be read back."""
        self.unsaved: dict[str, str] = {}
        """For each file that could not be written, the message."""
        self._inputs: set[object] = set()

    def read(self, *places: Place) -> None:
        """Note inputs. Raises InputError if a planned output is one of them."""
        files = (place for place in places if os.path.isfile(place))
        self._inputs |= set(map(identity, files)) - self.ours
        for option, output in self.planned.items():
            self.spare_inputs(output, option)

    def plan(self, option: str, output: Place) -> None:
        self.spare_inputs(output, option)
        if (file := identity(output)) is None:
            return
        # A command and the call behind it name the same output, with and without dashes.
        for other, place in self.planned.items():
            if other.lstrip("-") != option.lstrip("-") and identity(place) == file:
                raise InputError(f"{other} and {option} cannot both write {output}")
        self.planned[option] = output

    def spare_inputs(self, output: Place, option: str = "") -> None:
        if not os.path.isfile(output):
            return
        name = option if isinstance(output, int) else os.fspath(output)
        if self.is_input(output):
            raise InputError(f"{name}: writing here would replace the input")
        if not isinstance(output, int) and _is_source_code(output):
            raise InputError(f"{name}: writing here would replace the input or other source code")

    def is_input(self, place: Place) -> bool:
        return identity(place) in self._inputs


def _is_source_code(path: str | os.PathLike[str]) -> bool:
    if os.path.splitext(os.path.realpath(path))[1].lower() in _SOURCE_CODE.split():
        return True
    if os.stat(path).st_nlink == 1:
        return False
    # A hard link does not lead to the other name, so the loaded modules are gone through.
    files = [getattr(module, "__dict__", {}).get("__file__") for module in [*sys.modules.values()]]
    return identity(path) in (identity(file) for file in files if isinstance(file, str))


_current: ContextVar[FilesInUse | None] = ContextVar("files_in_use", default=None)


def files_in_use() -> FilesInUse:
    """Those of the guarded call under way in this process, or else none."""
    current = _current.get()
    return current if current and current.process == os.getpid() else FilesInUse(lasting=False)


def guarded(call: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Keep track of the files of the outermost such call.

    A file that cannot be saved does not stop it. OutputError is raised once it has its result.
    """

    @wraps(call)
    def guarded_call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        if files_in_use().lasting:
            return call(*arguments, **keywords)
        result, unsaved = with_unsaved(lambda: call(*arguments, **keywords))
        if unsaved:
            first, *others = unsaved.values()
            more = f" ({len(others):,} more could not be written either)" if others else ""
            raise OutputError(first + more, result)
        return result

    return guarded_call


@contextmanager
def saving(place: str | os.PathLike[str]) -> Iterator[None]:
    """After the work of a guarded call: a place that is refused only now must not end it."""
    try:
        yield
    except InputError as error:
        files_in_use().unsaved[os.fspath(place)] = str(error)


def with_unsaved(task: Callable[[], Result]) -> tuple[Result, dict[str, str]]:
    """The result of a task whose files are tracked apart, and what it could not save."""
    own = FilesInUse(lasting=True)
    token = _current.set(own)
    try:
        return task(), own.unsaved
    finally:
        _current.reset(token)
