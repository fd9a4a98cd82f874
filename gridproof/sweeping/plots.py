"""Plots of the worst cases beside the bounds. Needs the `plot` extra."""

from collections.abc import Sequence
from io import StringIO

import matplotlib
from matplotlib.figure import Figure

from gridproof.sweeping.measure import Measurement
from gridproof.sweeping.tables import worst_cases

# Field, label, line style and colour. The styles differ too, for print and colour blindness.
_CURVES = {
    "rounds": (
        ("repaired_rounds", "repaired bound", "-", "#0072b2"),
        ("paper_rounds", "paper's bound", "--", "#d55e00"),
        ("last_halt", "last halt", "o", "#000000"),
        ("last_move", "last move", "x", "#009e73"),
        ("diameter", "diameter", ":", "#777777"),
    ),
    "bits": (
        ("repaired_bits", "repaired bound", "-", "#0072b2"),
        ("memory_bits", "most bits held", "o", "#000000"),
    ),
}


def plots(rows: Sequence[Measurement]) -> dict[str, str]:
    """The SVG for each unit."""
    worst, drawn = worst_cases(rows), {unit: StringIO() for unit in _CURVES}
    # No date and no random IDs, so that the same measurements give the same file.
    with matplotlib.rc_context({"svg.hashsalt": "gridproof", "svg.fonttype": "none"}):
        for unit, stream in drawn.items():
            _figure(worst, unit).savefig(stream, format="svg", metadata={"Date": None})
    return {unit: stream.getvalue() for unit, stream in drawn.items()}


def _figure(worst: Sequence[Measurement], unit: str) -> Figure:
    algorithms = list(dict.fromkeys(row.algorithm for row in worst))
    figure = Figure(figsize=(max(5, 3 * len(algorithms)), 3.6), layout="constrained")
    legend = {}
    # One scale for all, so that the algorithms can be compared by eye.
    (panels,) = figure.subplots(1, len(algorithms), sharey=True, squeeze=False)
    for axes, algorithm in zip(panels, algorithms, strict=True):
        rows = [row for row in worst if row.algorithm == algorithm]
        for name, label, style, colour in _CURVES[unit]:
            if getattr(rows[0], name) is not None:
                points = [row.side for row in rows], [getattr(row, name) for row in rows]
                (legend[label],) = axes.plot(*points, style, color=colour, fillstyle="none")
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.grid(color="#dddddd")
        axes.set_title(algorithm, parse_math=False)
        axes.set_xlabel("side")
    panels[0].set_ylabel(unit)
    if unit == "rounds":
        panels[0].set_yscale("log")
    else:
        panels[0].set_ylim(bottom=0)
    figure.legend(legend.values(), legend.keys(), loc="outside lower center", ncols=3)
    return figure
