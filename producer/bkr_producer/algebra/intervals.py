"""Interval constraint propagation in floating point: bounds on variables and monomials from sign conditions.

Nothing is rounded outwards, so the bounds only suggest where to look, and no proof rests on them.
"""

import math
from collections.abc import Mapping

from ..signs import NEGATIVE, POSITIVE
from .polynomials import Polynomial
from .terms import Monomial

Interval = tuple[float, float]
Box = dict[Monomial, Interval]
EVERYTHING = (-math.inf, math.inf)
ROUNDS = 3
# Floats hold coefficients of up to this many bits, with room for products.
MOST_BITS = 200


def box_of(literals: Mapping[Polynomial, int]) -> Box:
    """The bounds that a few rounds of propagation draw from the literals, which give each polynomial its signs."""
    box: Box = {}
    rows = []
    for polynomial, signs in literals.items():
        if all(coefficient.bit_length() < MOST_BITS for coefficient in polynomial.terms.values()):
            for side, beyond in (1, POSITIVE), (-1, NEGATIVE):
                if not signs & beyond:
                    rows.append([(monomial, side * float(c)) for monomial, c in polynomial.terms.items()])
    rows.sort(key=len)
    for _ in range(ROUNDS):
        for row in rows:
            _tighten(row, box)
    return box


def enclosure(monomial: Monomial, box: Box) -> Interval:
    """The interval of a monomial: the product of its variables' intervals, cut down to its own entry in the box."""
    low, high = 1.0, 1.0
    for variable, exponent in monomial:
        factor = _power(box.get(((variable, 1),), EVERYTHING), exponent)
        corners = [a * b if a and b else 0.0 for a in (low, high) for b in factor]
        low, high = min(corners), max(corners)
    return _meet((low, high), box.get(monomial, EVERYTHING))


def _power(interval: Interval, exponent: int) -> Interval:
    """The range of x^exponent for x in the interval."""
    ends = [math.prod([end] * exponent) for end in interval]
    has_zero = exponent % 2 == 0 and interval[0] < 0 < interval[1]
    return 0.0 if has_zero else min(ends), max(ends)


def _meet(left: Interval, right: Interval) -> Interval:
    """The intersection. If it is empty, its ends are in the wrong order."""
    return max(left[0], right[0]), min(left[1], right[1])


def _tighten(row: list[tuple[Monomial, float]], box: Box) -> None:
    """Bound each monomial of a row, whose terms add up to at most 0, by the least values of the other terms."""
    least = [coefficient * enclosure(monomial, box)[coefficient < 0] for monomial, coefficient in row]
    unbounded = sum(not math.isfinite(value) for value in least)
    total = sum(value for value in least if math.isfinite(value))
    for (monomial, coefficient), own in zip(row, least, strict=True):
        if monomial and unbounded == (not math.isfinite(own)):
            limit = ((own if math.isfinite(own) else 0.0) - total) / coefficient
            _confine(monomial, (-math.inf, limit) if coefficient > 0 else (limit, math.inf), box)


def _confine(monomial: Monomial, interval: Interval, box: Box) -> None:
    """Narrow the monomial's interval. An upper bound on x^2 bounds x too."""
    low, high = box[monomial] = _meet(interval, box.get(monomial, EVERYTHING))
    if len(monomial) == 1 and monomial[0][1] == 2:
        variable, radius = ((monomial[0][0], 1),), math.sqrt(max(high, 0.0))
        _confine(variable, (-radius, radius), box)
