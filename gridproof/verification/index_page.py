"""The index page of `verify --out`: every claim, with a page for each refutation."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from gridproof.files.writing import free_name, write_text
from gridproof.formats.scenario_file import load_scenario
from gridproof.viewer.page import asset, fill, page_html
from gridproof.viewer.record_run import record_run
from gridproof.viewer.scene import Scene
from gridproof.wording.text import counted
from gridproof.wording.verdicts import MEANINGS, PROVED, REFUTED, TESTED, UNKNOWN
from invariants.monitor import Monitor

Row = Mapping[str, Any]
"""A row of `verify --json`."""

_SIGNS = {PROVED: "✓", TESTED: "≈", REFUTED: "✕", UNKNOWN: "?"}


def write_index(directory: Path, claims: Sequence[Row]) -> Path:
    """Write index.html and the refutations' pages. Their scenario files must exist already."""
    directory.mkdir(parents=True, exist_ok=True)
    pages = _write_pages(directory, claims)
    by_id: dict[str, list[str]] = {}
    for claim in claims:
        by_id.setdefault(claim["id"], []).append(_row(directory, claim, pages))
    groups = (f"<tbody>{''.join(rows)}</tbody>" for rows in by_id.values())
    counts = Counter(claim["verdict"] for claim in claims)
    summary = (
        f"<li>{_badge(verdict, f'{counts[verdict]} ')} {meaning}</li>"
        for verdict, meaning in MEANINGS.items()
        if counts[verdict]
    )
    surprises = [f"{claim['id']} ({claim['variant']})" for claim in claims if _surprises(claim)]
    warning = f"<b>Not the verdict that the docs state:</b> {escape(', '.join(surprises))}."
    page = fill(
        "index.html",
        style=asset("base.css") + asset("index.css"),
        summary="\n".join(summary),
        warning=f'<p class="warning">{warning}</p>' if surprises else "",
        claims="\n".join(groups),
    )
    write_text(directory / "index.html", page)
    return directory / "index.html"


def _runs_of(claim: Row) -> dict[tuple[str, str | None], str]:
    """Each run that the row cites, as its file and invariant, with the words of its link."""
    runs: dict[tuple[str, str | None], str] = {}
    if claim.get("counterexample"):
        runs[os.fspath(claim["counterexample"]), claim.get("invariant")] = "See the run"
    for run in claim.get("counterexamples", ()):
        runs.setdefault((run["scenario"], run["invariant"]), "See a run for other readings")
    if run := claim.get("literal"):
        runs[run["scenario"], run["invariant"]] = "See the literal reading fail"
    return runs


def _write_pages(directory: Path, claims: Sequence[Row]) -> dict[tuple[str, str | None], str]:
    """Each run is played once. It gets a page for each invariant that it is cited for."""
    scenes: dict[object, Scene] = {}
    pages: dict[tuple[str, str | None], str] = {}
    for path, invariant in dict.fromkeys(run for claim in claims for run in _runs_of(claim)):
        scenario = load_scenario(path)
        if scenario not in scenes:
            scenes[scenario] = Scene.of([record_run(Monitor(scenario))])
        scene = scenes[scenario]
        name = f"{Path(path).stem}.html"
        if name == "index.html" or name in pages.values():
            name = f"{Path(path).stem}.{len(pages)}.html"
        name = os.path.basename(free_name(directory / name))
        opening = next((m for broken, m in scene.violations() if broken == invariant), None)
        write_text(directory / name, page_html(scene, opening))
        pages[path, invariant] = name
    return pages


def _surprises(claim: Row) -> bool:
    return claim.get("expected") not in (None, claim["verdict"])


def _badge(verdict: str, count: str = "") -> str:
    return f'<span class="verdict {verdict}">{_SIGNS[verdict]} {count}{verdict}</span>'


def _paragraph(words: object, lead: str = "", style: str = "soft") -> str:
    return f'<p class="{style}">{lead}{escape(str(words))}</p>' if words else ""


def _folded_list(claim: Row, field: str, noun: str) -> str:
    if not (entries := claim.get(field)):
        return ""
    items = "".join(f"<li>{escape(entry)}</li>" for entry in entries)
    summary = f"<summary>{counted(len(entries), noun)}</summary>"
    return f'<details class="soft">{summary}<ul>{items}</ul></details>'


def _row(directory: Path, claim: Row, pages: Mapping[tuple[str, str | None], str]) -> str:
    verdict = _badge(claim["verdict"])
    if _surprises(claim):
        verdict += _paragraph(claim["expected"], "expected: ", "bad")
    if claim.get("unfinished"):
        verdict += _paragraph("some checks did not finish", style="bad")
    for run, words in _runs_of(claim).items():
        scenario = quote(Path(os.path.relpath(run[0], directory)).as_posix())
        verdict += f'<p><a class="run" href="{quote(pages[run])}">{words}</a></p>'
        verdict += f'<p><a href="{scenario}">Scenario</a></p>'
    symbols = (f"{symbol} is {meaning}" for symbol, meaning in claim.get("symbols", {}).items())
    seconds = claim.get("seconds")
    cells = {
        "Row": _paragraph(claim["id"], style="name") + _paragraph(", ".join(claim["cites"])),
        "Variant": escape(claim["variant"]),
        "Verdict": verdict,
        "Statement": _paragraph(claim.get("statement"), style="")
        + _paragraph("; ".join(symbols))
        + _paragraph(claim.get("finding"), f"{escape(claim.get('kind') or '')}: ")
        + _paragraph(claim.get("detail"))
        + _paragraph(claim.get("note")),
        "Scope": _paragraph(claim["scope"], style="")
        + _folded_list(claim, "assumptions", "assumption")
        + _folded_list(claim, "rests_on", "proved part")
        + _folded_list(claim, "tested_links", "tested link"),
        "Method": escape(claim["method"])
        + _paragraph("" if seconds is None else f"{seconds:.1f} s"),
    }
    row = "".join(f'<td data-name="{name}">{cell}</td>' for name, cell in cells.items())
    return f"<tr>{row}</tr>"
