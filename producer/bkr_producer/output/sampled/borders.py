"""The places at which a scene's truth value changes, which a grid steps over: curves in a plane, points on a line."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...syntax import Term
from .sampling import Array, BorderSampler
from .scenes import Scene

BISECTIONS = 30
# As shares of a step of the grid: what counts as on a border, and where the truth values beside it are taken.
ON, BESIDE = 1e-4, 0.05


def zeros(scene: Scene, ticks: list[Array]) -> Iterator[Array]:
    """For each border, the points at which its sign changes, in the order of its curves. A row of NaN ends a curve."""
    grid = scene.on_grid(ticks)
    for term in scene.borders:
        values = grid.values(term)
        if not ((values > 0).any() and (values <= 0).any()):
            continue
        places = _sign_changes(values)
        ends = [
            np.column_stack(
                [
                    np.interp(rounding(own), np.arange(len(along)), along)
                    for own, along in zip(places.T, ticks, strict=True)
                ]
            )
            for rounding in (np.floor, np.ceil)
        ]
        yield _bisected(scene, term, *ends)


def _sign_changes(values: Array) -> Array:
    """The middles of the grid's edges along which the sign changes, counted in ticks."""
    signs = np.where(np.isnan(values), np.nan, values > 0)
    if values.ndim == 1:
        return np.argwhere(np.abs(np.diff(signs)) == 1) + 0.5
    axes: Any = Figure().add_subplot()
    [curves] = axes.contour(signs.T, [0.5], corner_mask=False).allsegs
    return np.vstack([np.empty((0, 2)), *(part for curve in curves for part in (curve, [[np.nan, np.nan]]))])


def _bisected(scene: Scene, term: Term, first: Array, second: Array) -> Array:
    """For each pair of points, a point between them at which the term's sign changes."""
    is_positive = scene.at(first).values(term) > 0
    for _ in range(BISECTIONS):
        middle = (first + second) / 2
        is_alike = ((scene.at(middle).values(term) > 0) == is_positive)[:, None]
        first, second = np.where(is_alike, middle, first), np.where(is_alike, second, middle)
    return first


def on_border(scene: Scene, points: Array, ticks: list[Array]) -> BorderSampler:
    """A sampler for which a term is 0 if it vanishes within a tiny share of a grid step from the point."""
    return BorderSampler(scene.variables, points, ON * _steps(ticks))


def truths_beside(scene: Scene, points: Array, ticks: list[Array], directions: int = 4) -> Array:
    """A row for each direction, with the truth values a little way from the points."""
    angles = np.linspace(0, 2 * np.pi, directions, endpoint=False) + 0.1
    circle = np.column_stack([np.cos(angles), np.sin(angles)])[:, : len(ticks)]
    return scene.at(points + circle[:, None] * BESIDE * _steps(ticks)).truths(scene.formula)


def _steps(ticks: list[Array]) -> Array:
    return np.array([along[1] - along[0] for along in ticks])
