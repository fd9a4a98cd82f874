"""Writing a file whole or not at all."""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, TextIO, cast

from gridproof.errors import InputError
from gridproof.formats.text import PathLike


@contextmanager
def whole_file(path: PathLike) -> Iterator[TextIO]:
    """A UTF-8 stream that takes the place of `path` only if the block ends without an error.

    "-" is standard output, and a name that ends in .gz is compressed.
    """
    name = os.fspath(path)
    if name == "-":
        yield sys.stdout
        return
    check_writable(name)
    if os.path.exists(name) and not os.path.isfile(name):
        # A device or a pipe cannot be replaced.
        with _writing(name, "wb", name) as stream:
            yield stream
        return
    target = os.path.realpath(name)
    draft = os.path.join(os.path.dirname(target), f".gridproof-{os.urandom(6).hex()}.part")
    try:
        with _writing(draft, "xb", name) as stream:
            yield stream
        with suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)


def make_folder(path: PathLike) -> Path:
    """The folder, made with its parents if need be."""
    if path in ("", "-"):
        raise InputError(f"{path!r} is not the name of a folder, and this output is many files")
    folder = Path(path)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    return folder


def refuse_overwriting(source: PathLike, *outputs: PathLike | None) -> None:
    """Stop an output from replacing the file that is being read."""
    for output in outputs:
        if output is None or "-" in (source, output) or not os.path.isfile(output):
            continue
        if os.path.exists(source) and os.path.samefile(source, output):
            raise InputError(f"{os.fspath(output)}: writing here would replace the input")


def check_writable(*paths: PathLike | None) -> None:
    """Refuse a path that cannot be a file now, and not after the work that it was to hold."""
    for name in (os.fspath(path) for path in paths if path is not None and path != "-"):
        if os.path.isdir(name) or not os.path.basename(name):
            raise InputError(f"cannot write {name!r}: it is not the name of a file")
        if not os.path.isdir(os.path.dirname(name) or "."):
            raise InputError(f"cannot write {name}: its folder does not exist")


@contextmanager
def _writing(path: str, mode: str, name: str) -> Iterator[TextIO]:
    try:
        with _opened(path, mode, name) as binary, _encoded(binary, name) as stream:
            yield stream
    except OSError as error:
        if error.filename is None and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise InputError(f"cannot write {name}: {error.strerror}") from None
        raise


def _opened(path: str, mode: str, name: str) -> IO[bytes]:
    try:
        return open(path, mode)
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror}") from None


def _encoded(binary: IO[bytes], name: str) -> TextIO:
    if name.lower().endswith(".gz"):
        import gzip

        # No name and no time in the header, so the same text gives the same bytes.
        binary = cast(IO[bytes], gzip.GzipFile("", "wb", 6, binary, mtime=0))
    return io.TextIOWrapper(binary, "utf-8", errors="backslashreplace", newline="\n")
