"""Headless Chromium for the viewer's tests, its benchmark and its screenshot."""

import shutil
from contextlib import contextmanager

NAMES = ("chromium", "chromium-browser", "google-chrome")
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


class NoBrowser(RuntimeError):
    pass


@contextmanager
def chromium():
    """The browser on PATH. None is ever downloaded."""
    executable = next(filter(None, map(shutil.which, NAMES)), None)
    if executable is None:
        raise NoBrowser("no Chromium on PATH (on Debian: apt-get install chromium)")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        raise NoBrowser('playwright is missing: pip install ".[dev]"') from None
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=FLAGS)
        try:
            yield browser
        finally:
            browser.close()


def open_page(browser, path, width=1280, height=800, ready="body[data-ready]", **options):
    """The page, and a list that collects its errors and its requests for anything but a page."""
    page = browser.new_page(viewport={"width": width, "height": height}, **options)
    page.set_default_timeout(60_000)
    complaints = []

    def note_request(request):
        if not (request.url.startswith("file:") and request.is_navigation_request()):
            complaints.append(f"request for {request.url}")

    page.on("request", note_request)
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("console", lambda said: said.type == "error" and complaints.append(said.text))
    page.goto(path.resolve().as_uri())
    page.wait_for_selector(ready, state="attached")
    return page, complaints
