"""What `--plot` draws: sign charts here, and all else in `sampled`. Needs matplotlib, the extra `plot`."""

import io
import os
from collections.abc import Sequence
from decimal import Decimal
from importlib.util import find_spec
from typing import Any

from ..answers.results import Options, Result
from ..answers.sets import SolutionSet
from ..answers.values import Number, SignChart, show_decimal, show_if_brief, show_polynomial
from ..errors import InputError
from ..scope import NO_PICTURE
from .console import printable

# For each format, the metadata that would make the same chart give other bytes.
FORMATS: dict[str, dict[str, None] | None] = {
    "svg": {"Date": None},
    "png": None,
    "pdf": {"CreationDate": None},
    "jpg": None,
    "jpeg": None,
}
COLOURS = {1: "#cfe3f5", -1: "#f8d9c4"}
SET_COLOUR, UNDEFINED_COLOUR = "#1b7837", "#777777"
LABEL_LENGTH = 48
DIGITS = (6, 10, 15, 20)
INCHES_PER_CHARACTER = 0.1
DOTS_PER_INCH, MOST_DOTS = 120, 30_000


def require_plotting(path: str) -> None:
    """Refuse at once what could not be drawn after a long search."""
    _format(path)
    if find_spec("matplotlib") is None:
        raise InputError("--plot needs matplotlib; install the extra 'plot'")


def _format(path: str) -> str:
    """The format that the path's suffix names, or SVG if it has none. Any other suffix is refused."""
    suffix = os.path.splitext(path)[1][1:].lower() or "svg"
    if suffix not in FORMATS:
        raise InputError(f"--plot cannot write .{suffix} files; use one of .{', .'.join(FORMATS)}")
    return suffix


def picture(result: Result, path: str, options: Options) -> bytes | None:
    """In the format that the path's suffix names. None, if there is nothing to draw because nothing was decided."""
    import matplotlib

    suffix, data = _format(path), io.BytesIO()
    # Names stay text, never markup or mathematics.
    settings: Any = {"svg.fonttype": "none", "text.parse_math": False, "svg.hashsalt": "bkr"}
    with matplotlib.rc_context(settings):
        figure = figure_of(result, options)
        if figure is None:
            return None
        dots = min(DOTS_PER_INCH, MOST_DOTS / max(figure.get_size_inches()))
        figure.savefig(data, format=suffix, dpi=dots, bbox_inches="tight", metadata=FORMATS[suffix])
    return data.getvalue()


def figure_of(result: Result, options: Options) -> Any:
    """The result's sign charts if it has any, and else a sampled picture."""
    if charts := [chart for answer in result.answers for chart in answer.charts]:
        return _figure_of_charts(result, charts)
    from .sampled import drawing, scenes

    with options.limits.deep_recursion():
        if scene := scenes.scene_of(result, options):
            return drawing.figure_of(scene)
    if result.has_claims:
        raise InputError(NO_PICTURE)
    return None


def _figure_of_charts(result: Result, charts: Sequence[SignChart]) -> Any:
    """A panel for each chart, with its points evenly spaced, and the solution set under its own chart."""
    from matplotlib.figure import Figure

    labels = [_point_labels(chart) for chart in charts]
    heights = [1.2 + 0.4 * (len(chart.polynomials) + bool(result.solutions)) for chart in charts]
    figure = Figure(figsize=(max(map(_width, labels)), sum(heights)))
    spacing = {"hspace": 0.8, "left": 0, "right": 1}
    panels = figure.subplots(len(charts), squeeze=False, height_ratios=heights, gridspec_kw=spacing)[:, 0]
    for chart, ticks, axes in zip(charts, labels, panels, strict=True):
        rows = _draw_signs(chart, axes)
        # A solution set's own chart is the first.
        if result.solutions and chart is charts[0] and chart.variable == result.solutions.variable:
            _draw_set(result.solutions, chart, len(rows), axes)
            rows.append("range" if result.kind == "range" else "solution set")
        axes.set_xticks(range(1, len(ticks) + 1), ticks)
        axes.set_yticks(range(len(rows)), rows)
        axes.set(xlim=(0, len(ticks) + 1), ylim=(len(rows) - 0.5, -0.5))
        axes.set_xlabel(f"{_label(chart.variable)} (not to scale; ≈ is approximate)")
        axes.grid(axis="x", color="0.5", linewidth=0.6)
        axes.set_axisbelow(True)
    return figure


def _label(text: str) -> str:
    """The text, cut to a label's length and safe to print."""
    return printable(text if len(text) <= LABEL_LENGTH else text[: LABEL_LENGTH - 1] + "…")


def _width(labels: Sequence[str]) -> float:
    """The inches in which each of these has room of its own."""
    longest = max((len(line) for label in labels for line in label.splitlines()), default=0)
    return max(4, (len(labels) + 1) * max(0.9, INCHES_PER_CHARACTER * (longest + 2)))


def _point_labels(chart: SignChart) -> list[str]:
    """Each point's exact value or else its name, so that no two are alike; and under that its decimal, if it helps."""
    labels = []
    for place, (name, point) in enumerate(zip(chart.point_names(), chart.points, strict=True)):
        exact = show_if_brief(point)
        if exact == name:
            labels.append(exact)
        else:
            neighbours = [*chart.points[max(place - 1, 0) : place], *chart.points[place + 1 : place + 2]]
            heading = exact or (name if name.startswith("a") else f"point {place + 1}")
            labels.append(f"{heading}\n≈ {_telling_decimal(point, neighbours)}")
    return labels


def _telling_decimal(point: Number, neighbours: Sequence[Number]) -> str:
    """With enough digits to differ from the neighbours. If a label cannot hold so many, the step from the last."""
    for digits in DIGITS:
        decimal = show_decimal(point, digits)
        if all(Decimal(decimal) != Decimal(show_decimal(other, digits)) for other in neighbours):
            return decimal
    if neighbours[0] < point and (gap := _gap(neighbours[0], point)) < abs(Decimal(decimal)).scaleb(1 - DIGITS[-1]):
        return f"previous + {gap:.2g}"
    return decimal


def _gap(lower: Number, upper: Number) -> Decimal:
    """The distance between two different numbers, to a few digits."""
    digits = DIGITS[-1]
    while Decimal(show_decimal(lower, digits)) == Decimal(show_decimal(upper, digits)):
        digits *= 2
    return Decimal(show_decimal(upper, 2 * digits)) - Decimal(show_decimal(lower, 2 * digits))


def _draw_signs(chart: SignChart, axes: Any) -> list[str]:
    """Draw a row for each polynomial, and return the rows' labels."""
    for cell, row in enumerate(chart.rows):
        place = (cell + 1) / 2
        for line, sign in enumerate(row):
            if cell % 2 == 0:
                axes.barh(line, 1, left=place - 0.5, height=0.8, color=COLOURS[sign])
                axes.text(place, line, "+" if sign > 0 else "−", ha="center", va="center")
            elif sign == 0:
                axes.text(place, line, "0", ha="center", va="center", bbox={"boxstyle": "circle", "fc": "white"})
    polynomials = [show_polynomial(f, chart.variable) for f in chart.polynomials]
    return [_label(f"q{place} = {polynomial}") for place, polynomial in enumerate(polynomials, 1)]


def _draw_set(solutions: SolutionSet, chart: SignChart, line: int, axes: Any) -> None:
    """A bar for each interval, with a full dot at an end that belongs to it and a hollow one at any other."""
    places = {point: place for place, point in enumerate(chart.points, 1)}
    for shown, colour, style, label in (
        (solutions, SET_COLOUR, "-", "true"),
        (solutions.undefined, UNDEFINED_COLOUR, ":", "undefined"),
    ):
        marker = "o" if shown is solutions else "x"
        for interval in shown.intervals if shown else ():
            left = 0 if interval.lower is None else places[interval.lower]
            right = len(places) + 1 if interval.upper is None else places[interval.upper]
            axes.plot([left, right], [line, line], color=colour, linestyle=style, linewidth=4, solid_capstyle="butt")
            for end, place, closed in (
                (interval.lower, left, interval.lower_closed),
                (interval.upper, right, interval.upper_closed),
            ):
                if end is not None and (closed or shown is solutions):
                    face = colour if closed else "white"
                    axes.plot(place, line, marker, color=colour, markerfacecolor=face, markersize=11, mew=2, zorder=3)
        if solutions.undefined:
            axes.plot([], [], color=colour, linestyle=style, linewidth=3, marker=marker, markersize=9, label=label)
    if solutions.undefined:
        axes.legend(loc="lower left", bbox_to_anchor=(1, 0), frameon=False, handlelength=4)
