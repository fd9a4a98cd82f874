"""A run's display in a notebook."""

from collections.abc import Iterable
from html import escape

from gridproof.viewer.page import page_html
from gridproof.viewer.record_run import record_run
from gridproof.viewer.showing import Showing
from invariants.invariant import Invariant
from invariants.monitor import Monitor
from reference.model import Algorithm
from reference.scenario import Scenario

MOST_ROBOTS = 1024
"""In a result that displays itself unasked."""


def notebook_html(
    scenario: Scenario, algorithm: Algorithm | None = None, *, extra: Iterable[Invariant] = ()
) -> str:
    """Play the run again, and give its page."""
    if len(scenario.robots) > MOST_ROBOTS:
        return (
            f"<p>A run of more than {MOST_ROBOTS:,} robots is drawn only on request:"
            " <code>gridproof.view(result.scenario)</code>.</p>"
        )
    return framed(page_html(Showing.of([record_run(Monitor(scenario, algorithm, extra))])))


def framed(page: str) -> str:
    """In a frame of its own, a page shares no names, styles or keys with the notebook."""
    return (
        '<iframe title="gridproof run" sandbox="allow-scripts"'
        ' style="width:100%;height:720px;border:1px solid #d5dae1;border-radius:6px"'
        f' srcdoc="{escape(page)}"></iframe>'
    )
