"""A run's display in a notebook."""

from html import escape

from gridproof.viewer.page import page_html
from gridproof.viewer.record_run import record_run
from gridproof.viewer.showing import Showing
from invariants.monitor import Monitor

MOST_ROBOTS = 1024
"""In a result that displays itself unasked."""


def notebook_html(monitor: Monitor) -> str:
    """Play a run that has not begun, and give its page."""
    if len(monitor.setting.scenario.robots) > MOST_ROBOTS:
        return (
            f"<p>A run of more than {MOST_ROBOTS:,} robots is drawn only on request:"
            " <code>gridproof.view(result)</code>.</p>"
        )
    return framed(page_html(Showing.of([record_run(monitor)])))


def framed(page: str) -> str:
    """In a frame of its own, a page shares no names, styles or keys with the notebook."""
    return (
        '<iframe title="gridproof run" sandbox="allow-scripts"'
        ' style="width:100%;height:720px;border:1px solid #d5dae1;border-radius:6px"'
        f' srcdoc="{escape(page)}"></iframe>'
    )
