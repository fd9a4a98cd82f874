"""The docs' links lead somewhere, and their commands are commands."""

import re
import shlex

import pytest

from gridproof.cli.main import COMMANDS, build_parser
from tests.paths import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```", "", text_of(page), flags=re.S)
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_commands_parse():
    parser = build_parser(list(COMMANDS))
    blocks = [b for p in PAGES for b in re.findall(r"```sh\n(.*?)```", text_of(p), re.S)]
    lines = "\n".join(blocks).replace("\\\n", " ").splitlines()
    commands = [re.split(r" [|<>] ", line)[0] for line in lines if line.startswith("gridproof ")]
    assert len(commands) > 20
    for command in commands:
        assert parser.parse_args(shlex.split(command, comments=True)[1:]).execute


def test_the_code_names_only_pages_that_exist():
    folders = ("gridproof", "reference", "invariants", "smt_models", "benchmarks", "examples")
    files = [f for name in folders for f in (ROOT / name).rglob("*") if f.suffix in (".py", ".js")]
    named = {page for file in files for page in re.findall(r"docs/[\w-]+\.md", text_of(file))}
    assert named and [page for page in named if not (ROOT / page).exists()] == []


def test_the_readme_lists_every_page():
    readme = text_of(PAGES[0])
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
