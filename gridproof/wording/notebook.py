"""Pages, text and tables as a notebook shows them. All that is given stays text."""

from collections.abc import Iterable, Sequence
from html import escape

_CELL = ' style="text-align:left;padding:2px 8px"'


def framed(page: str) -> str:
    """In a frame of its own, a page shares no names, styles or keys with the notebook."""
    return (
        '<iframe title="gridproof run" sandbox="allow-scripts"'
        ' style="width:100%;height:720px;border:1px solid #d5dae1;border-radius:6px"'
        f' srcdoc="{escape(page)}"></iframe>'
    )


def preformatted(text: str) -> str:
    return f'<pre style="white-space:pre-wrap">{escape(text)}</pre>'


def table(rows: Sequence[Sequence[str]]) -> str:
    """The first row is the head."""

    def line(tag: str, cells: Iterable[str]) -> str:
        return f"<tr>{''.join(f'<{tag}{_CELL}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows[1:])
    return f"<table><thead>{line('th', rows[0])}</thead><tbody>{body}</tbody></table>"
