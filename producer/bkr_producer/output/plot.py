"""Sign charts as SVG. Needs matplotlib, the extra `plot`."""

import io
from collections.abc import Sequence
from typing import Any

from ..answers.values import AlgebraicNumber, SignChart, show_polynomial
from ..errors import InputError
from .console import printable
from .report import point_names

COLOURS = {1: "#cfe3f5", -1: "#f8d9c4"}
LABEL_LENGTH = 48


def svg(charts: Sequence[SignChart]) -> str:
    try:
        import matplotlib
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError("--plot needs matplotlib; install the extra 'plot'") from None
    if not charts:
        raise InputError("--plot needs a problem with a polynomial in one variable")
    heights = [1.4 + 0.4 * len(chart.polynomials) for chart in charts]
    width = 3 + 1.1 * max(len(chart.points) for chart in charts)
    # Names stay text, never markup or mathematics, and the same chart gives the same bytes.
    settings: Any = {"svg.fonttype": "none", "text.parse_math": False, "svg.hashsalt": "bkr"}
    with matplotlib.rc_context(settings):
        figure = Figure(figsize=(width, sum(heights)))
        axes = figure.subplots(len(charts), squeeze=False, height_ratios=heights, gridspec_kw={"hspace": 0.8})
        for chart, row in zip(charts, axes, strict=True):
            _draw(chart, row[0])
        text = io.StringIO()
        figure.savefig(text, format="svg", bbox_inches="tight", metadata={"Date": None})
    return text.getvalue()


def _label(text: str) -> str:
    return printable(text if len(text) <= LABEL_LENGTH else text[: LABEL_LENGTH - 1] + "…")


def _draw(chart: SignChart, axes: Any) -> None:
    for cell, row in enumerate(chart.rows):
        for line, sign in enumerate(row):
            place = (cell + 1) / 2
            if cell % 2 == 0:
                axes.barh(line, 1, left=place - 0.5, height=0.8, color=COLOURS[sign])
                axes.text(place, line, "+" if sign > 0 else "−", ha="center", va="center")
            elif sign == 0:
                axes.text(place, line, "0", ha="center", va="center", bbox={"boxstyle": "circle", "fc": "white"})
    labels = [
        f"≈ {point.approximate(6)}" if isinstance(point, AlgebraicNumber) else _label(name)
        for name, point in zip(point_names(chart), chart.points, strict=True)
    ]
    axes.set_xticks(range(1, len(labels) + 1), labels)
    polynomials = [_label(show_polynomial(f, chart.variable)) for f in chart.polynomials]
    axes.set_yticks(range(len(polynomials)), polynomials)
    axes.set(xlim=(0, len(labels) + 1), xlabel=f"{_label(chart.variable)} (not to scale; ≈ is approximate)")
    axes.invert_yaxis()
    axes.grid(axis="x", color="0.5", linewidth=0.6)
