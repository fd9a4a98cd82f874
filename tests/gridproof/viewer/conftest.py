import json
import os
from contextlib import ExitStack

import pytest

from gridproof.running.api import run
from gridproof.viewer.api import view
from tests.gridproof.viewer.chromium import NoBrowser, chromium, open_page


# Playwright's event loop must be gone before other tests start theirs.
@pytest.fixture(scope="module")
def browser():
    with ExitStack() as stack:
        try:
            started = stack.enter_context(chromium())
        except NoBrowser as reason:
            if os.environ.get("CI"):
                pytest.fail(f"CI must run the browser tests: {reason}", pytrace=False)
            pytest.skip(str(reason))
        yield started


@pytest.fixture
def visit(browser):
    """Opens a file. Any console error or request then fails the test."""
    opened = []

    def visit(path, **options):
        opened.append(open_page(browser, path, **options))
        return opened[-1][0]

    yield visit
    for page, _ in opened:
        page.close()
    assert [complaint for _, complaints in opened for complaint in complaints] == []


@pytest.fixture
def show(visit, tmp_path):
    def show(source, size=(1280, 800), **options):
        view(source, **options).save(tmp_path / "page.html")
        return visit(tmp_path / "page.html", width=size[0], height=size[1])

    return show


@pytest.fixture
def trace_of(tmp_path):
    """Writes the reference's trace of a scenario, after `edit` has changed its list of lines."""

    def trace_of(scenario, edit=lambda lines: None):
        path = tmp_path / "trace.jsonl"
        run(scenario, trace=path)
        lines = [json.loads(line) for line in path.read_text().splitlines()]
        edit(lines)
        path.write_text("".join(json.dumps(line) + "\n" for line in lines))
        return path

    return trace_of
