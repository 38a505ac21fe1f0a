"""Which part of the line or plane a picture shows. A window is two rows: the least coordinates, and the greatest."""

from collections.abc import Iterator

import numpy as np

from .landmarks import landmarks
from .sampling import TRUE, Array, BorderSampler
from .scenes import Scene

# Where nothing else gives a scale, the search for the set samples every order of magnitude between these.
# The factor keeps the samples off round numbers, at which an equation would look like an area.
SIZES = np.geomspace(1e-6, 1e9, 241) * 1.0137
LADDER = np.concatenate([-SIZES[::-1], SIZES])
# As shares of the width of what must be shown.
MARGIN, OPEN_MARGIN = 0.12, 0.6
USUAL_RADIUS = 5.0
# A curve that happens to run through samples takes less than this share of them.
THREAD = 0.006
NEIGHBOURHOOD, DIRECTIONS = 1e-4, 180
MOST_TURNS, MOST_STEPS = 4, 200


def window(scene: Scene) -> tuple[Array, Array]:
    """The window, and the landmarks at which the truth value changes.

    A bounded set is shown whole. Of any other, the landmarks and the answer's points are shown, with room around them.
    """
    marks, is_complete = landmarks(scene)
    marks = marks[_is_on_border(scene, marks)]
    known = np.vstack([marks, scene.points])
    ticks = [_ticks(coordinates) for coordinates in known.T]
    is_true = scene.on_grid(ticks).truths(scene.formula) == TRUE
    for box in [known] if is_complete else _sampled_boxes(scene, is_true, ticks):
        if len(box) and _frames_the_set(scene, shown := _widened(np.vstack([box, known]), MARGIN)):
            return shown, marks
    if len(ticks) == 1:
        known = np.vstack([known, _turns(scene, known)])
    if scene.term and len(scene.points):
        known = np.vstack([known, 0 * scene.points])
    elif len(known) == 0 or not is_complete and len(ticks) == 2:
        known = np.vstack([known, _nearest_change(is_true, ticks)])
    shown = _widened(known, OPEN_MARGIN)
    if scene.term:
        return _cropped(scene, shown), marks
    # The room that is empty on one side goes to the other, where the region goes on.
    return shown + (_cropped(scene, shown) - shown).sum(axis=0) * (len(ticks) == 2), marks


def even_ticks(shown: Array, count: int) -> list[Array]:
    """For each axis, so many coordinates across the window."""
    return [np.linspace(lower, upper, count) for lower, upper in shown.T]


def _sampled_boxes(scene: Scene, is_true: Array, ticks: list[Array]) -> Iterator[Array]:
    """A box around the true samples, and one around the others, unless they reach too far."""
    for side in True, False:
        if (is_true == side).any() and np.abs(box := _around(is_true == side, ticks)).max() < SIZES[-1]:
            yield _extent(scene, box, side)


def _frames_the_set(scene: Scene, shown: Array) -> bool:
    """Whether an area of the set lies inside and none at the edge. Without an objective, a hole will do too."""
    is_true = scene.on_grid(even_ticks(shown, 2 * MOST_STEPS)).truths(scene.formula) == TRUE
    edge = np.concatenate([np.take(is_true, [0, -1], axis).ravel() for axis in range(is_true.ndim)])
    if edge.any():
        return bool(scene.term is None and edge.all() and is_true.mean() < 1 - THREAD)
    return bool(is_true.mean() > THREAD)


def _is_on_border(scene: Scene, points: Array) -> Array:
    """Whether each point's truth value differs from one close by."""
    angles = np.linspace(0, 2 * np.pi, DIRECTIONS, endpoint=False) + 0.01
    circle = np.column_stack([np.cos(angles), np.sin(angles)])[:, : points.shape[1]]
    sizes = np.abs(points).max(axis=0, initial=0)
    radii = NEIGHBOURHOOD * np.where(sizes > 0, sizes, 1)
    own = BorderSampler(scene.variables, points, radii * NEIGHBOURHOOD).truths(scene.formula)
    return (scene.at(points + circle[:, None] * radii).truths(scene.formula) != own).any(axis=0)


def _ticks(coordinates: Array) -> Array:
    """The ladder, with steps between the known coordinates, so that no part which they delimit is missed."""
    known = np.unique(coordinates)
    if len(known) == 0:
        return LADDER
    places = np.linspace(0.0013, len(known) - 1.0017, MOST_STEPS)
    between = np.interp(places, np.arange(len(known)), known) if len(known) > 1 else []
    return np.unique(np.concatenate([LADDER, between]))


def _around(inside: Array, ticks: list[Array]) -> Array:
    """The window that reaches one tick beyond these samples."""
    ends = [
        along[np.clip([places.min() - 1, places.max() + 1], 0, len(along) - 1)]
        for along, places in zip(ticks, np.nonzero(inside), strict=True)
    ]
    return np.column_stack(ends)


def _extent(scene: Scene, box: Array, of_true: bool) -> Array:
    """A tighter box around the true samples in this one, or around the others."""
    ticks = even_ticks(box, MOST_STEPS)
    inside = (scene.on_grid(ticks).truths(scene.formula) == TRUE) == of_true
    return _around(inside, ticks) if inside.any() else box


def _turns(scene: Scene, known: Array) -> Array:
    """On a line, the few changes of the truth value, and of the term's direction, that are nearest to what is known."""
    centre = known[-1, 0] if len(known) else 0.0
    ticks = np.unique(np.concatenate([LADDER, centre + LADDER]))
    ticks = ticks[np.append(True, np.diff(ticks) > SIZES[0] / 2)]
    sampler = scene.on_grid([ticks])
    truths = sampler.truths(scene.formula)
    changes = ticks[1:][truths[1:] != truths[:-1]]
    if sampler.has_overflowed:  # which looks like a change to undefined
        changes = ticks[1:][np.abs(np.diff(truths)) == TRUE]
    if scene.term:
        values = np.where(truths == TRUE, sampler.values(scene.term), np.nan)
        with np.errstate(all="ignore"):
            steps = np.diff(values)
            steps[np.abs(steps) < 1e-12 * np.abs(values[1:])] = 0  # rounding
            changes = np.append(changes, ticks[1:-1][np.sign(steps[1:]) * np.sign(steps[:-1]) < 0])
    changes = np.unique(np.where(np.abs(changes) < 10 * SIZES[0], 0, changes))
    return changes[np.argsort(np.abs(changes - centre))[:MOST_TURNS], None]


def _nearest_change(truths: Array, ticks: list[Array]) -> Array:
    """A square about the origin, of the usual size or else just large enough to show two truth values."""
    distances = np.max(np.abs(np.meshgrid(*ticks, indexing="ij")), axis=0)
    differing = distances[truths != truths.flat[distances.argmin()]]
    radius = max(USUAL_RADIUS / (1 + 2 * OPEN_MARGIN), differing.min() if differing.size else 0)
    return np.outer([-radius, radius], np.ones(len(ticks)))


def _widened(points: Array, margin: float) -> Array:
    """The points' box with a margin. Where it has no width, it takes the other axis's, or the usual one."""
    lower, upper = points.min(axis=0), points.max(axis=0)
    sizes = np.maximum(np.abs(lower), np.abs(upper))
    widths = np.where(upper - lower > 1e-9 * sizes, upper - lower, 0)
    radii = np.maximum(widths.max() * (0.5 + margin) or USUAL_RADIUS * 0.6, 1e-3 * sizes)
    room = np.where(widths > 0, margin * widths, radii)
    return np.array([lower - room, upper + room])


def _cropped(scene: Scene, shown: Array) -> Array:
    """Without most of the room in which nothing is feasible."""
    ticks = even_ticks(shown, MOST_STEPS)
    is_true = scene.on_grid(ticks).truths(scene.formula) == TRUE
    if is_true.mean() <= 2 * THREAD:
        return shown
    box = np.vstack([_around(is_true, ticks), scene.points])
    wanted = _widened(box, MARGIN)
    return np.array([np.maximum(shown[0], wanted[0]), np.minimum(shown[1], wanted[1])])
