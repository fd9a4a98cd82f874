"""The files in which a failure is kept."""

import os
from pathlib import Path

from gridproof.files.folder import removable, remove
from gridproof.files.reading import PathLike
from gridproof.files.writing import free_name, is_stdout, was_saved
from gridproof.formats.scenario_file import save_scenario, saved_scenario
from gridproof.oracle.conform.examiner import Failure


def twin_path(out: PathLike) -> str:
    """Beside `out`, in the place of an earlier twin but of no other file."""
    stem, extension = os.path.splitext(os.fspath(out))
    twin = Path(f"{stem}-twin{extension}")
    return os.fspath(twin) if removable([twin]) and saved_scenario(twin) else free_name(twin)


def saves_twin(failure: Failure, out: PathLike) -> bool:
    """Not beside standard output or a device."""
    return failure.twin is not None and not is_stdout(out) and os.path.isfile(out)


def save_failure(failure: Failure, out: PathLike) -> None:
    replaces_a_failure = out != "-" and saved_scenario(Path(out)) is not None
    save_scenario(failure.scenario, out)
    if failure.twin and saves_twin(failure, out):
        save_scenario(failure.twin, twin_path(out))
    elif replaces_a_failure and was_saved(out):
        remove([Path(twin_path(out))])
