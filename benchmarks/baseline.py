"""An earlier commit of gridproof, to run beside the present code."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BASELINE = "815ad8d"


def command_in(root: Path) -> list[str]:
    """Starts the gridproof in this folder, whichever is installed."""
    return [str(shutil.which("env")), f"PYTHONPATH={root}", sys.executable, "-Pm", "gridproof"]


@contextmanager
def exported(commit: str = BASELINE) -> Iterator[Path]:
    """The commit's files, in a temporary folder. It needs a clone with its history."""
    archive = subprocess.run(["git", "-C", ROOT, "archive", commit], capture_output=True)
    if archive.returncode:
        raise FileNotFoundError(f"commit {commit}")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-xC", folder], input=archive.stdout, check=True)
        yield Path(folder)
