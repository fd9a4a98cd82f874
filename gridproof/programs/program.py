"""The command that the user gave, and the copy of it that each process or thread talks to."""

import os
import shlex
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from hashlib import file_digest

from attrs import field, frozen

from gridproof.errors import InputError
from gridproof.files.in_use import files_named
from gridproof.files.reading import PathLike
from gridproof.formats.scenario_fields import PROGRAM_PREFIX
from gridproof.inputs.limits import MAX_NAME
from gridproof.inputs.values import duration
from gridproof.plugins.loading import Foreign
from gridproof.programs.algorithm import ProgramAlgorithm
from gridproof.programs.answers import Answers
from gridproof.programs.process import Process
from gridproof.programs.strays import ending_strays
from gridproof.programs.wording import printable
from gridproof.scenarios.extras import Uses, parse_uses
from gridproof.signals import termination_as_interrupt
from reference.grid import Sides

TIMEOUT = 10.0

_current = threading.local()
"""`answers`, and as `owner` the process and the Program that they belong to."""


@frozen
class Program(Foreign):
    words: tuple[str, ...]
    timeout: float
    uses: Uses = field(default=frozenset(), kw_only=True)
    folder: str = field(factory=os.getcwd)
    _use: bytes = field(factory=lambda: os.urandom(8), init=False, repr=False)
    """A cluster's workers outlive a search, and the program may be rebuilt before the next."""

    @classmethod
    def of(
        cls, command: PathLike | Sequence[PathLike], timeout: float | None = None, uses: object = ()
    ) -> "Program":
        """Text is split as a shell would split it. A list has the words, and a path is one."""
        if sys.platform == "win32":
            raise InputError("program: this needs Linux or macOS")
        timeout = duration(timeout, "timeout") or TIMEOUT
        try:
            if isinstance(command, os.PathLike):
                command = [os.path.abspath(command)]
            given = shlex.split(command) if isinstance(command, str) else command
            words = tuple(map(os.fsdecode, given))
        except ValueError as error:
            raise InputError(f"program: cannot split the command: {str(error).lower()}") from None
        except TypeError:
            words = ()
        if not words or not words[0]:
            raise InputError('program: expected a command, such as "node robot.js"')
        return cls(words, timeout, uses=parse_uses(uses, "uses"))

    @property
    def label(self) -> str:
        return (PROGRAM_PREFIX + printable(shlex.join(self.words).expandtabs(1)))[:MAX_NAME]

    def files(self) -> list[str]:
        return files_named(self.words)

    def digest(self) -> str:
        digests = []
        for path in self.files():
            with open(path, "rb") as stream:
                digests.append(file_digest(stream, "sha256").hexdigest()[:16])
        return " ".join([shlex.join(self.words), *digests, *sorted(self.uses)])

    def algorithm(self, sides: Sides | None) -> ProgramAlgorithm:
        return ProgramAlgorithm(self._answers, sides, self.uses)

    @contextmanager
    def session(self) -> Iterator[None]:
        with termination_as_interrupt(), ending_strays():
            try:
                yield
            finally:
                self._answers().stop()
                _current.owner = _current.answers = None

    @contextmanager
    def task(self, thorough: bool = False) -> Iterator[None]:
        answers = self._answers()
        if thorough:
            answers.be_thorough()
        try:
            yield
            answers.check()
        finally:
            # A local worker takes the program with it when it ends, but a cluster's thread stays.
            if threading.current_thread() is not threading.main_thread():
                answers.stop()

    def _answers(self) -> Answers:
        owner = getattr(_current, "owner", None)
        if owner != (os.getpid(), self._use):
            if owner is not None and owner[0] == os.getpid():
                _current.answers.stop()
            _current.owner = os.getpid(), self._use
            _current.answers = Answers(self._start, self.uses)
        answers: Answers = _current.answers
        return answers

    def _start(self) -> Process:
        return Process(
            self.words, self.folder if os.path.isdir(self.folder) else None, self.timeout
        )
