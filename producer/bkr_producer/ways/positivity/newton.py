"""The monomials that a sum of squares can use, by the Newton polytope of the polynomial that it adds up to.

The *support* is the set of that polynomial's exponent vectors. No convex hull is computed: a few linear bounds enclose
the polytope, and the points that are of no use are then pruned.
"""

from collections.abc import Collection
from itertools import combinations

Exponents = tuple[int, ...]

MOST_POINTS = 1500


def lattice_classes(support: Collection[Exponents], even: Collection[int]) -> dict[Exponents, list[Exponents]]:
    """The polytope's points that are even at the given places, grouped by parities; none if they are too many.

    Each point is the exponent vector of a diagonal entry of a Gram matrix, and each group is one matrix. A point
    outside the support stays only if it is the middle of two others, as nothing else could cancel it.
    """
    points = {point for point in _near_points(support) if not any(point[place] % 2 for place in even)}
    while True:
        classes: dict[Exponents, list[Exponents]] = {}
        for point in sorted(points):
            classes.setdefault(tuple(exponent % 2 for exponent in point), []).append(point)
        pairs = (pair for members in classes.values() for pair in combinations(members, 2))
        reachable = {*support, *(_middle(*pair) for pair in pairs)}
        if points <= reachable:
            return classes
        points &= reachable


def _middle(left: Exponents, right: Exponents) -> Exponents:
    return tuple([(a + b) // 2 for a, b in zip(left, right, strict=True)])


def _near_points(support: Collection[Exponents]) -> list[Exponents]:
    """The lattice points whose `_measures` all lie within those of the support, or none if they are too many."""
    points: list[Exponents] = [()]
    for place in range(len(next(iter(support)))):
        columns = zip(*(_measures(point[: place + 1]) for point in support), strict=True)
        ranges = [range(min(column), max(column) + 1) for column in columns]
        longer = [(*point, exponent) for point in points for exponent in ranges[0]]
        points = [point for point in longer if all(map(range.__contains__, ranges, _measures(point)))]
        if len(points) > MOST_POINTS:
            return []
    return points


def _measures(point: Exponents) -> list[int]:
    """The last exponent, the total degree, and the last exponent's sum with each other one and difference from it."""
    *others, last = point
    return [last, sum(point), *(last + other for other in others), *(last - other for other in others)]
