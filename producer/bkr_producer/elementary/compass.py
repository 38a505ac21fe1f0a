"""Compass search, a pattern search for a local minimum in a box.

It needs no derivatives, and it works in rationals, since the precision of floating point may be too low.
"""

from collections.abc import Callable
from itertools import product

from flint import fmpq

from .boxes import Box, Point

# A cost, or None outside the domain.
Cost = Callable[[Point], fmpq | None]
# In more variables, the diagonals are too many.
FEW_VARIABLES = 3


def descend(
    start: Point, cost_at: Cost, box: Box, negligible: Callable[[fmpq], fmpq], goal: fmpq, most_moves: int
) -> tuple[Point, fmpq]:
    """The best point that the search reaches from the start, and its cost.

    It ends once the cost is below the goal, no step changes it more than negligibly, or the moves are used up.
    """
    point, cost = start, cost_at(start)
    assert cost is not None
    directions, step = _directions(start, box), fmpq(1, 8)
    while most_moves > 0 and cost >= goal:
        change = fmpq(0)
        for direction in directions:
            trial = {side.place: side.clipped(point[side.place] + step * direction.get(side.place, 0)) for side in box}
            if trial == point:
                continue
            most_moves -= 1
            own = cost_at(trial)
            change = max(change, step * abs(cost) if own is None else abs(own - cost))
            if own is not None and own < cost - negligible(cost) / 100:
                point, cost, step = trial, own, 2 * step
                directions = [direction, *(other for other in directions if other is not direction)]
                break
        else:
            if change <= negligible(cost):
                break
            step /= 4
    return point, cost


def _directions(start: Point, box: Box) -> list[Point]:
    """Both ways along each axis, scaled to the box; and in few variables the diagonals between two axes."""
    axes = []
    for side in box:
        length = abs(start[side.place]) + 1 if side.low is None or side.high is None else side.high - side.low
        axes += [{side.place: length}, {side.place: -length}]
    pairs = product(axes, axes) if len(box) <= FEW_VARIABLES else ()
    return axes + [first | second for first, second in pairs if min(first) < min(second)]
