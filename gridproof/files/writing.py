"""Writing a file whole or not at all, and refusing beforehand one that could not be written."""

import codecs
import io
import os
import re
import stat
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import IO, Any, TextIO, cast

from gridproof.errors import InputError, OutputError
from gridproof.files.in_use import files_in_use, identity
from gridproof.files.reading import PathLike
from gridproof.signals import termination_as_interrupt

DRAFT = r"\.gridproof-(?:(\d{1,9})-)?[0-9a-f]{12}\.part"
"""The name of a file that is being written, with the writer's process ID."""


def plan_outputs(outputs: Mapping[str, PathLike | None]) -> None:
    """Refuse, before the work, an output that cannot be written, or is an input or another output.

    The keys are the options. An input that is opened later is compared with them then.
    """
    for option, path in outputs.items():
        if path is not None and path != "-":
            name = os.fspath(path)
            check_writable(name)
            if _descriptor(name) is None:
                files_in_use().plan(option, name)
            else:
                files_in_use().spare_inputs(name)


def plan_checkpoint(path: PathLike | None) -> None:
    """An output that is read too. Call this once the true inputs have been opened."""
    plan_outputs({"checkpoint": path})
    if path is not None:
        files_in_use().ours.add(identity(path))


def is_stdout(path: PathLike | None) -> bool:
    return path is not None and (path == "-" or _descriptor(os.fspath(path)) == 1)


def was_saved(path: PathLike) -> bool:
    """Within a guarded call: whether the last attempt to write this file went well."""
    return os.fspath(path) not in files_in_use().unsaved


def free_name(path: PathLike) -> str:
    """`path`, or if that is taken the first that is not of NAME-2.EXT, NAME-3.EXT and so on."""
    name, number = os.fspath(path), 1
    stem, extension = os.path.splitext(name)
    while os.path.lexists(name):
        name = f"{stem}-{(number := number + 1)}{extension}"
    return name


def is_protected(path: PathLike) -> bool:
    """The mode counts for root too, whom the system would let write."""
    return not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222)


def check_writable(name: str) -> None:
    with termination_as_interrupt(then_die=True):
        sink = _Sink(name)
        try:
            sink.begin(only_trying=True)
        finally:
            sink.discard()
    if sink.fault:
        raise InputError(sink.fault)


@contextmanager
def whole_file(path: PathLike) -> Iterator[TextIO]:
    """A UTF-8 stream that takes the place of `path` only if the block ends without an error.

    "-" is standard output, and a name that ends in .gz is compressed. If writing fails, the block
    still runs to its end. Then OutputError is raised, here or by the guarded call around it.
    """
    name = os.fspath(path)
    if name == "-":
        stream = _exact_stdout()
        yield stream
        stream.flush()
        return
    with termination_as_interrupt(then_die=True):
        sink = _Sink(name)
        try:
            sink.begin()
            stream = _encoded(io.BufferedWriter(sink, 2**16), name)
            yield stream
            stream.close()
            sink.commit()
        finally:
            sink.discard()
    record = files_in_use()
    if sink.fault is None:
        record.unsaved.pop(name, None)
        record.ours.add(identity(name))
    elif record.lasting:
        record.unsaved[name] = sink.fault
    else:
        raise OutputError(sink.fault)


def write_text(path: PathLike, text: str) -> None:
    with whole_file(path) as stream:
        stream.write(text)


def _exact_stdout() -> TextIO:
    """Past the console's encoding, its line ends and its width."""
    if sys.stdout is None:
        raise OutputError("cannot write standard output: it is closed")
    sys.stdout.flush()
    binary = getattr(sys.stdout, "buffer", None)
    if binary is None:
        return cast(TextIO, getattr(sys.stdout, "unfolded", sys.stdout))
    return cast(TextIO, codecs.getwriter("utf-8")(binary, "backslashreplace"))


def _encoded(binary: IO[bytes], name: str) -> TextIO:
    if name.lower().endswith(".gz"):
        import gzip

        # No name and no time in the header, so the same text gives the same bytes.
        packed = gzip.GzipFile("", "wb", 6, binary, mtime=0)
        packed.myfileobj = cast(Any, binary)  # so that closing it closes `binary`
        binary = cast(IO[bytes], packed)
    return io.TextIOWrapper(binary, "utf-8", errors="backslashreplace", newline="\n")


def _descriptor(name: str) -> int | None:
    """The stream that a name such as /dev/stderr stands for. The file behind it is not ours."""
    path = os.path.abspath(name)
    numbered = re.fullmatch(r"/(?:dev|proc/self)/fd/(\d{1,9})", path)
    return int(numbered[1]) if numbered else {"/dev/stdout": 1, "/dev/stderr": 2}.get(path)


class _Sink(io.RawIOBase):
    """Takes the bytes of one file. After the first fault, it drops them."""

    def __init__(self, name: str) -> None:
        self.fault: str | None = None
        self._name = name
        self._file: io.FileIO | None = None
        self._draft: str | None = None
        self._target = name

    def begin(self, only_trying: bool = False) -> None:
        name = self._name
        with self._noting_faults():
            if os.path.isdir(name) or not os.path.basename(name) or "\0" in name:
                raise InputError(f"cannot write {name!r}: it is not the name of a file")
            if (descriptor := _descriptor(name)) is not None:
                self._file = io.FileIO(os.dup(descriptor), "w")
                self._file.write(b"")
                return
            status = self._status()
            if status is None or stat.S_ISREG(status.st_mode):
                self._begin_draft(status)
            elif not only_trying:
                # A device or a pipe cannot be replaced, and a pipe's reader stops at its close.
                self._file = io.FileIO(name, "w")

    def _status(self) -> os.stat_result | None:
        """Of the file that is there already, if it may be written."""
        try:
            status = os.stat(self._name)
        except (FileNotFoundError, NotADirectoryError):
            return None
        self._refuse_if(is_protected(self._name), "it is write-protected")
        self._refuse_if(stat.S_ISSOCK(status.st_mode), "it is a socket")
        files_in_use().spare_inputs(self._name)
        return status

    def _begin_draft(self, former: os.stat_result | None) -> None:
        self._target = os.path.realpath(self._name)
        folder = os.path.dirname(self._target)
        folders = (folder, os.path.dirname(self._name) or ".")
        self._refuse_if(not all(map(os.path.isdir, folders)), "its folder does not exist")
        if former and (around := os.stat(folder)).st_mode & stat.S_ISVTX:
            owners = (0, former.st_uid, around.st_uid)
            self._refuse_if(os.geteuid() not in owners, "it belongs to another user")
        self._draft = os.path.join(folder, f".gridproof-{os.getpid()}-{os.urandom(6).hex()}.part")
        self._file = io.FileIO(self._draft, "x")
        if former:
            with suppress(OSError):
                os.chmod(self._draft, stat.S_IMODE(former.st_mode))

    def _refuse_if(self, refused: bool, cause: str) -> None:
        if refused:
            raise InputError(f"cannot write {self._name}: {cause}")

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        if self._file is not None and self.fault is None:
            with self._noting_faults():
                return os.write(self._file.fileno(), data)
        return len(data)

    def commit(self) -> None:
        if self._file is not None and self.fault is None:
            with self._noting_faults():
                self._file.close()
                if self._draft is not None:
                    # The work may have been long, and may have loaded more code.
                    self._status()
                    os.replace(self._draft, self._target)

    def discard(self) -> None:
        file, self._file = self._file, None
        if file is not None:
            with suppress(OSError):
                file.close()
        if self._draft is not None:
            with suppress(OSError):
                os.remove(self._draft)

    @contextmanager
    def _noting_faults(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.fault = str(error)
        except OSError as error:
            self.fault = f"cannot write {self._name}: {error.strerror}"
        except UnicodeError:
            self.fault = f"cannot write {self._name}: the system cannot encode the name"
