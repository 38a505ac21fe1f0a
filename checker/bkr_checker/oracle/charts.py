"""Compare a chart's points with the roots of its members."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from .opinion import Disagreement
from .roots import Bracket
from .work import Work

_Pair = tuple[Fraction, Fraction]


def compare_points(points: list[_Pair], path: str, roots_by_system: Sequence[list[Bracket]], work: Work) -> None:
    """The points are in order, each holds one root, and no root is left over."""
    for number, (before, point) in enumerate(pairwise(points), 1):
        if before == point or before[1] > point[0]:
            raise Disagreement(f"{path}.points[{number}]", "it does not lie right of the point before")
    places = [[_place(root, points, work) for root in roots] for roots in roots_by_system]
    held = Counter(place for of_system in places for place in of_system)
    for number, (lower, upper) in enumerate(points):
        # Members may share a root only at a rational point.
        if held[number] == 0 or (held[number] > 1 and lower != upper):
            raise Disagreement(f"{path}.points[{number}]", f"it holds {held[number]} roots of the members")
    for number, of_system in enumerate(places):
        if None in of_system:
            raise Disagreement(f"{path}.points", f"a root of systems[{number}] is at none of them")


def _place(root: Bracket, points: list[_Pair], work: Work) -> int | None:
    """The number of the point that holds the root."""

    def side_of_root(point: _Pair) -> int:
        lower, upper = point
        if lower == upper:
            return -root.side_of(lower, work)
        if root.side_of(upper, work) >= 0:
            return -1
        return int(root.side_of(lower, work) <= 0)

    number = bisect_left(points, 0, key=side_of_root)
    return number if number < len(points) and side_of_root(points[number]) == 0 else None
