"""The folder of `--smtlib`, and which of its files an earlier `verify` wrote."""

import hashlib
import re
from pathlib import Path

from gridproof.files.folder import OutputFolder
from gridproof.files.reading import PathLike, content
from gridproof.files.writing import free_name, write_text

_SMTLIB_HEAD = "(set-info :smt-lib-version 2.6)\n(set-info :status {})\n"


def query_folder(path: PathLike) -> OutputFolder:
    return OutputFolder(path, _is_our_query)


def save_query(folder: Path, name: str, script: str, status: str) -> None:
    words = "-".join(re.findall(r"\w+", name.lower()))[:80]
    file = folder / f"{words}.{_digest(script)}.smt2"
    if file.exists() and not _is_our_query(file):
        file = Path(free_name(file))
    write_text(file, _SMTLIB_HEAD.format(status) + script)


def _digest(script: str) -> str:
    return hashlib.sha256(script.encode()).hexdigest()[:8]


def _is_our_query(file: Path) -> bool:
    head = re.escape(_SMTLIB_HEAD).replace(r"\{\}", r"\w+")
    if file.suffix != ".smt2" or not (found := re.match(head, text := content(file))):
        return False
    if f".{_digest(text[found.end() :])}" in file.name:
        return True
    # The first release put no digest in a name, but wrote a witness beside each query.
    return file.stem.endswith(".witness") or file.with_suffix(".witness.smt2").exists()
