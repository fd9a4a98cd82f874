"""Runs `verify` on a broken copy of the interpreter. The installed one is never touched."""

import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from attrs import frozen

import gridproof
from gridproof.verify.claim import REFUTED
from gridproof.verify.mutants import Mutant, write_broken_copy
from reference.variants import REPAIRED

Row = dict[str, Any]


@frozen
class Trial:
    name: str
    harmless: bool
    noticed: bool | None
    """None if `verify` did not finish. A timeout never counts as noticing."""
    claim: str | None = None
    verdict: str | None = None
    method: str | None = None
    detail: str = ""

    def describe(self) -> str:
        if self.noticed is None:
            return f"undecided: {self.detail}"
        if not self.noticed:
            return "quiet, as it changes no claimed property" if self.harmless else "NOT NOTICED"
        lead = "FALSE ALARM" if self.harmless else "noticed"
        return f"{lead}: {self.claim} is {self.verdict} ({self.method}): {self.detail}"


def try_mutant(mutant: Mutant, timeout: float) -> Trial:
    with TemporaryDirectory(prefix="gridproof-") as folder:
        write_broken_copy(mutant, Path(folder))
        for claims in ([mutant.claim], []):
            try:
                rows = _verify(folder, claims, timeout)
            except ChildProcessError as error:
                return Trial(mutant.name, mutant.harmless, None, detail=str(error))
            if alarms := [row for row in rows if _raises_alarm(row)]:
                row = min(alarms, key=lambda row: row["verdict"] != REFUTED)
                found = row["id"], row["verdict"], row["method"], row["detail"]
                return Trial(mutant.name, mutant.harmless, True, *found)
    if stopped := [row["detail"] for row in rows if row["unfinished"]]:
        return Trial(mutant.name, mutant.harmless, None, detail=stopped[0])
    return Trial(mutant.name, mutant.harmless, False)


def _raises_alarm(row: Row) -> bool:
    return row["verdict"] != row["expected"] and not row["unfinished"]


def _verify(folder: str, claims: list[str], timeout: float) -> list[Row]:
    command = [sys.executable, "-m", "gridproof", "verify", *claims, "--json"]
    command += ["--variant", REPAIRED, "--timeout", str(timeout)]
    path = os.pathsep.join([folder, str(Path(gridproof.__file__).parents[1])])
    with subprocess.Popen(
        command,
        cwd=folder,
        env={**os.environ, "PYTHONPATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            output, errors = process.communicate()
        finally:
            # Not `kill`: it has workers of its own to end.
            process.terminate()
    if not output:
        last_line = errors.strip().rpartition("\n")[2]
        raise ChildProcessError(f"verify gave no verdicts: {last_line}")
    return list(json.loads(output)["claims"])
