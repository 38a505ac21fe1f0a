"""The figures of a set, and of a term with its optimum, on a line or in a plane."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.legend_handler import HandlerTuple
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from ... import syntax
from ...reading.build import negative
from .borders import on_border, truths_beside, zeros
from .labels import brief, caption, coordinate, title
from .sampling import FALSE, TRUE, UNDEFINED, Array, sampled_nodes, stated
from .scenes import Scene
from .windows import even_ticks, window

CAUTION = "This picture is sampled in floating point, and is not certified."
SAMPLES = {1: 4000, 2: 500}
GREEN, PALE_GREEN, GREY, PALE_GREY, BLUE, RED = "#1b7837", "#c5e5c0", "#666666", "#dddddd", "#2166ac", "#d7191c"
LEVELS, MOST_GRAPHS = 12, 4
# A colour scale overflows beyond the first, and shows only rounding if its relative width is below the second.
LARGEST, ROUNDING = 1e300, 1e-12
STAR = {"marker": "*", "markersize": 17, "color": RED, "markeredgecolor": "white", "linestyle": "", "zorder": 6}
DOT = {"marker": "o", "markersize": 7, "linestyle": "", "zorder": 5}


def figure_of(scene: Scene) -> Any:
    return _Drawing(scene).finished()


class _Drawing:
    """One figure, whose legend names only what has been drawn."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.window, self.marks = window(scene)
        # An even number of samples keeps off the axes of symmetry, where a thin border would colour a whole row.
        self.ticks = even_ticks(self.window, SAMPLES[len(scene.variables)])
        self.grid = scene.on_grid(self.ticks)
        self.truths = self.grid.truths(scene.formula)
        self.figure = Figure(figsize=(5.6, 4.6 if len(self.ticks) == 2 else 3.4))
        self.axes: Any = self.figure.add_axes((0, 0, 1, 1))
        self.legend: dict[str, Any] = {}
        self.remark: str | None = None
        self.true, self.false = ("feasible", "infeasible") if scene.term else ("true", "false")
        self.term = "objective" if scene.optimum else "value"
        self.undefined = "undefined, or too large to sample" if self.grid.has_overflowed else "undefined"

    def finished(self) -> Any:
        """Draw the scene, with the problem and its answer above, and the legend and the caution below."""
        scene, axes = self.scene, self.axes
        if len(self.ticks) == 1:
            self._draw_line()
        else:
            self._draw_plane()
        axes.locator_params(axis="x", nbins=7)
        axes.set(xlim=self.window[:, 0], xlabel=brief(scene.variables[0].name))
        above = {"xy": (0.5, 1), "xycoords": "axes fraction", "textcoords": "offset points", "ha": "center"}
        if scene.term:
            axes.annotate(caption(scene.answer), xytext=(0, 14), color=RED, fontsize=11, **above)
        axes.annotate(title(scene.title), xytext=(0, 32 if scene.term else 14), va="bottom", fontsize=11, **above)
        below = offset_copy(axes.transAxes, self.figure, y=-34, units="points")
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below}
        style = {"ncols": 3, "frameon": False, "fontsize": 9, "handler_map": {tuple: HandlerTuple(None, pad=0)}}
        legend = axes.legend(self.legend.values(), self.legend, title=self.remark, **style, **place)
        under = {"xy": (0.5, 0), "xycoords": legend, "xytext": (0, -12), "textcoords": "offset points", "ha": "center"}
        # Text that is placed by the legend must be drawn after it.
        axes.annotate(CAUTION, fontsize=9, color=GREY, style="italic", zorder=10, annotation_clip=False, **under)
        return self.figure

    def _plot(self, label: str, x: Array, y: Array, **style: Any) -> None:
        """Draw points or a curve, with an entry in the legend if there is anything to see."""
        if (np.isfinite(x) & np.isfinite(y)).any():
            [line] = self.axes.plot(x, y, label=label, **style)
            self.legend.setdefault(label, line)

    def _name_areas(self) -> None:
        """Give the legend a swatch for each truth value that is seen, unless every point is feasible."""
        areas = [(TRUE, self.true, PALE_GREEN), (FALSE, self.false, "white"), (UNDEFINED, self.undefined, PALE_GREY)]
        for truth, label, colour in areas:
            if (self.truths == truth).any() and not (self.scene.term and (self.truths == TRUE).all()):
                self.legend[label] = Patch(facecolor=colour, edgecolor=GREY, linewidth=0.5)

    def _draw_best(self, x: Array, y: Array) -> None:
        """A star at the answer's point, which is called attained only if the optimum is exact."""
        if self.scene.optimum and len(self.scene.points):
            names = (brief(variable.name) for variable in self.scene.variables)
            where = ", ".join(map(coordinate, names, self.scene.points[0]))
            word = "best point found:" if self.scene.optimum.kind == "enclosed" else "attained at"
            self._plot(f"{word} {where}", x, y, clip_on=False, **STAR)

    def _draw_plane(self) -> None:
        """For two variables: the set's areas, borders and lone points, and the term as colours."""
        scene, axes = self.scene, self.axes
        widths = self.window[1] - self.window[0]
        image = {"origin": "lower", "extent": self.window.T.ravel(), "aspect": "auto", "interpolation_stage": "rgba"}
        # A curve that happens to run through samples is drawn as a curve, and not as an area.
        self.truths = _without_threads(self.truths)
        colours = ListedColormap(["white", PALE_GREY, PALE_GREEN])
        axes.imshow(self.truths.T, cmap=colours, vmin=FALSE, vmax=TRUE, **image)
        self._name_areas()
        for curve in filter(len, zeros(scene, self.ticks)):
            self._draw_border(curve)
        self._draw_lone_points()
        self._draw_exits()
        if scene.term and not scene.is_infeasible:
            self._draw_levels(scene.term, image)
        if scene.term:
            self._draw_best(*scene.points.T)
        else:
            self._plot("solution", *scene.points.T, color=GREEN, **DOT)
            axes.grid(color="black", alpha=0.08)
        axes.set(ylim=self.window[:, 1], ylabel=brief(scene.variables[1].name))
        if 0.7 <= widths[0] / widths[1] <= 2:
            axes.set_aspect("equal")

    def _draw_levels(self, term: syntax.Term, image: dict[str, Any]) -> None:
        """Colour the feasible area by the term's values. If there is no such area, colour the whole plane faintly."""
        values = np.ma.masked_invalid(self.grid.values(term)).clip(-LARGEST, LARGEST)
        has_area = (self.truths == TRUE).any()
        shown: Array = np.ma.masked_where(self.truths != TRUE, values) if has_area else values
        if not shown.count() or shown.max() - shown.min() <= ROUNDING * abs(shown).max():
            return
        marked = [level for level in self.scene.levels[: 1 if self.scene.optimum else None] if abs(level) < LARGEST]
        levels, is_even = _levels(shown.compressed(), marked)
        style = {"cmap": "viridis", "norm": BoundaryNorm(levels, 256), "alpha": 0.85 if has_area else 0.35}
        self._draw_bar(self.axes.imshow(shown.T, **style, **image), marked, is_even)
        if self.true in self.legend:
            self.legend[self.true] = tuple(Patch(facecolor=colormaps["viridis"](step / 4)) for step in range(5))
        if not has_area:
            self.legend.pop(self.false, None)
            is_line = "feasible on this line" in self.legend and "feasible at this point" not in self.legend
            self.remark = f"Only {'the line' if is_line else 'what is marked'} is feasible, not the coloured area."

    def _draw_bar(self, colours: Any, marked: list[float], is_even: bool) -> None:
        """The colours' scale, with the optimum or the range's ends in red."""
        bar = self.axes.inset_axes((1.04, 0, 0.04, 1))
        levels = colours.norm.boundaries
        ticks, digits = np.union1d(levels[1:-1], marked), 6 + int(np.log10(abs(levels).max() / np.ptp(levels)))
        label = self.term if is_even else f"{self.term} (uneven steps, for colours of similar area)"
        spacing = "proportional" if is_even else "uniform"
        self.figure.colorbar(colours, bar, label=label, ticks=ticks, format=f"%.{digits}g", spacing=spacing)
        for tick, text in zip(ticks, bar.get_yticklabels(), strict=True):
            if tick in marked:
                text.set(color=RED, fontweight="bold")
                bar.axhline(tick, color=RED, linewidth=2, clip_on=False, zorder=5)
        if self.scene.optimum and marked and len(self.scene.points):
            bar.plot(0.5, marked[0], clip_on=False, **STAR)

    def _draw_exits(self) -> None:
        """An arrowhead in the middle of each stretch of the frame that the set crosses, unless it fills the picture."""
        is_true = self.truths == TRUE
        if is_true.all():
            return
        style = {"color": "black" if self.scene.term else GREEN, "clip_on": False, **DOT}
        for axis, side, marker in (0, -1, ">"), (0, 0, "<"), (1, -1, "^"), (1, 0, "v"):
            changes = np.flatnonzero(np.diff(is_true.take(side, axis), prepend=False, append=False))
            along = self.ticks[1 - axis][(changes[::2] + changes[1::2]) // 2]
            x, y = np.roll([np.full_like(along, self.window[side, axis]), along], axis, axis=0)
            self._plot("goes on beyond the frame", x, y, **style | {"marker": marker, "markersize": 10})

    def _draw_border(self, curve: Array) -> None:
        """A line is solid where it belongs to the set, and dashed where it does not."""
        own = on_border(self.scene, curve, self.ticks).truths(self.scene.formula)
        beside = truths_beside(self.scene, curve, self.ticks)
        matters, colour = (beside != own).any(axis=0), "black" if self.scene.term else GREEN
        for truth, label, style in (
            (TRUE, f"{self.true} on this line", {"color": colour, "linewidth": 1.8}),
            (FALSE, f"{self.false} on this line", {"color": colour, "linewidth": 1.3, "linestyle": "--"}),
            (UNDEFINED, "undefined on this line", {"color": GREY, "linewidth": 2, "linestyle": ":"}),
        ):
            chosen = matters & (own == truth) & np.isfinite(curve[:, 0])
            chosen &= truth != FALSE or (beside == TRUE).any(axis=0)
            chosen = _without_specks(chosen)
            self._plot(label, *np.where(chosen[:, None], curve, np.nan).T, **style)

    def _draw_lone_points(self) -> None:
        """Landmarks whose truth value nothing near them has, neither an area nor a curve."""
        scene, marks = self.scene, self.marks
        own = on_border(scene, marks, self.ticks).truths(scene.formula)
        is_lone = (truths_beside(scene, marks, self.ticks, 180) != own).all(axis=0)
        steps = (self.window[1] - self.window[0]) / len(self.ticks[0])
        for truth, label, style in (
            (TRUE, self.true, {"color": "black" if scene.term else GREEN}),
            (FALSE, self.false, {"color": GREEN, "markerfacecolor": "white"}),
            (UNDEFINED, "undefined", {"color": GREY, "marker": "X"}),
        ):
            lines = [line.get_xydata() for line in self.axes.lines if line.get_label() == f"{label} on this line"]
            drawn = np.vstack([scene.points, *lines])
            is_drawn = (np.abs(marks[:, None] - drawn) < 4 * steps).all(axis=2).any(axis=1)
            self._plot(f"{label} at this point", *marks[is_lone & ~is_drawn & (own == truth)].T, **DOT | style)

    def _draw_line(self) -> None:
        """For one variable: the set as bands behind a graph, with a full or hollow dot at each end."""
        scene, axes, [x] = self.scene, self.axes, self.ticks
        for truth, colour in (TRUE, PALE_GREEN), (UNDEFINED, PALE_GREY):
            if not (scene.term and (self.truths == TRUE).all()):
                where = self.truths == truth
                axes.fill_between(x, 0, 1, where, color=colour, linewidth=0, transform=axes.get_xaxis_transform())
        self._name_areas()
        ends = np.vstack([self.marks, *zeros(scene, self.ticks)])
        # Of borders that coincide, the first is the most exact: rounding scatters the zeros of a flat term.
        is_near = np.abs(ends - ends.T) < x[1] - x[0]
        ends = ends[~np.tril(is_near, -1).any(axis=1)]
        at_ends = on_border(scene, ends, self.ticks)
        own = at_ends.truths(scene.formula)
        beside = truths_beside(scene, ends, self.ticks, 2)
        is_gap = (own == UNDEFINED) & (beside != own).all(axis=0)
        for end in ends[is_gap, 0]:
            self.legend["undefined here"] = axes.axvline(end, color=GREY, linestyle=":")
        if scene.term:
            self._draw_objective(scene.term, ends[:, 0])
            heights = at_ends.values(scene.term)
        else:
            self._draw_comparisons(ends[:, 0])
            heights = np.zeros(len(ends))
        true_sides = (beside == TRUE).sum(axis=0)
        for chosen, label, face in (
            ((own == TRUE) & (true_sides == 0), f"{self.true} at this point", BLUE),
            ((own == TRUE) & (true_sides == 1), "end point, included", BLUE),
            ((own == FALSE) & (true_sides == 1), "end point, excluded", "white"),
            ((own == FALSE) & (true_sides == 2), f"{self.false} at this point", "white"),
        ):
            self._plot(label, ends[chosen, 0], heights[chosen], color=BLUE, markerfacecolor=face, **DOT)
        axes.grid(color="black", alpha=0.08)

    def _graph(self, term: syntax.Term, gaps: Array) -> Array:
        """The term's values, which are not joined across a border, where it may jump."""
        values = np.array(self.grid.values(term))
        values[np.clip(np.searchsorted(self.ticks[0], gaps), 0, len(values) - 1)] = np.nan
        return np.where(np.isfinite(values), values, np.nan)

    def _draw_objective(self, term: syntax.Term, gaps: Array) -> None:
        """The term's graph, faint where it is infeasible, with a dashed line at each of the answer's levels."""
        scene, [x], values = self.scene, self.ticks, self._graph(term, gaps)
        feasible = np.where(self.truths == TRUE, values, np.nan)
        self.axes.plot(x, values, color=BLUE, linewidth=1, alpha=0.35)
        self._plot(self.term, x, feasible, color=BLUE, linewidth=2)
        self.axes.set_ylabel(self.term)
        levels = scene.levels
        for level in set(levels):
            self.axes.axhline(level, color=RED, linewidth=0.9, linestyle="--")
        self._draw_best(scene.points[:, 0], np.array(levels[:1]))
        self._fit_heights(feasible if np.isfinite(feasible).any() else values, levels)

    def _draw_comparisons(self, gaps: Array) -> None:
        """For the comparisons that hold elementary functions, the left side less the right."""
        nodes = _comparisons(self.scene.formula)
        graphs = [self._graph(syntax.Sum([node.left, negative(node.right)]), gaps) for node in nodes[:MOST_GRAPHS]]
        for place, graph in enumerate(graphs, 1):
            label = "left side − right side" + f", graph {place}" * (len(graphs) > 1)
            self._plot(label, self.ticks[0], graph, color=[BLUE, "#e08214", "#762a83", "black"][place - 1])
        self.axes.axhline(0, color=GREY, linewidth=0.8)
        self._fit_heights(np.array(graphs), [0.0])

    def _fit_heights(self, values: Array, levels: list[float]) -> None:
        """Show these levels and the values, but not the few that run off towards a pole."""
        values = values[np.isfinite(values)]
        if values.size:
            low, high = np.quantile(values, [0.15, 0.85])
            reach = 2 * (high - low) or np.inf
            levels = [*levels, max(values.min(), low - reach), min(values.max(), high + reach)]
        if levels and (height := max(levels) - min(levels)) > 0:
            self.axes.set_ylim(min(levels) - 0.08 * height, max(levels) + 0.08 * height)


def _comparisons(formula: syntax.Formula) -> list[syntax.Compare]:
    """Those of the formula itself that hold an elementary function, from left to right."""
    if isinstance(formula, syntax.Compare):
        applications = (
            node.variable.application
            for node in sampled_nodes([formula])
            if isinstance(node, syntax.Monomial) and node.variable
        )
        return [formula] if any(own and own.kind != "pi" for own in applications) else []
    parts: Any = stated(formula) if isinstance(formula, syntax.Exists) else syntax.parts(formula)
    return [found for part in parts for found in _comparisons(part)]


def _without_threads(truths: Array) -> Array:
    """A sample takes the truth value of its neighbours on both sides, if they agree."""
    cleaned = np.array(truths)
    for view in cleaned, cleaned.T:
        view[1:-1] = np.where(view[:-2] == view[2:], view[2:], view[1:-1])
    return cleaned


def _without_specks(chosen: Array) -> Array:
    """Only the runs of five or more. A shorter one is where two curves touch, and is drawn as a point."""
    run = np.ones(5)
    return np.convolve(np.convolve(chosen, run) == len(run), run, "valid") > 0


def _levels(values: Array, marked: list[float]) -> tuple[Array, bool]:
    """Where the colour changes, from the least value to the greatest, and whether the steps are even.

    Even steps would hide a valley if most values lay within one step of the optimum, or without one, of the median.
    """
    low, high = min([values.min(), *marked]), max([values.max(), *marked])
    steps = np.array(MaxNLocator(LEVELS, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    centre = marked[0] if len(marked) == 1 else np.median(values)
    quantiles = _quantiles(values)
    is_even = len(quantiles) < 3 or np.median(abs(values - centre)) > steps[1] - steps[0]
    steps = steps if is_even else quantiles
    # A step too near to a marked level would print its label over that one's.
    room = (steps[1] - steps[0]) / 2 if is_even else 0
    kept = [step for step in steps if low < step < high and all(abs(step - level) > room for level in marked)]
    return np.unique([low, *kept, *marked, high]), is_even


def _quantiles(values: Array) -> Array:
    """Rounded to as few digits as keep them apart."""
    levels = np.unique(np.quantile(values, np.linspace(0, 1, LEVELS + 1)[1:-1]))
    if len(levels) < 2:
        return levels
    gaps = np.diff(levels)
    units = 10 ** np.floor(np.log10(np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps)) / 2))
    return np.unique(np.round(levels / units) * units + 0.0)
