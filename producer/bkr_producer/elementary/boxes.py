"""The boxes of branch and bound: an interval for each free variable, possibly unbounded, and where to split it."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from random import Random
from typing import NamedTuple

from flint import fmpq

from ..algebra.intervals import EVERYTHING, box_of
from ..algebra.polynomials import Ring
from ..algebra.reals import simplest_between
from ..bkr.conditions import Literals
from ..signs import AT_LEAST, AT_MOST, NEGATIVE, POSITIVE
from .models import rounded_down

# An interval whose ends differ by more than this factor is split by size, and not by length.
WIDE = 32
LOOSE_BITS = 6
# A number with a larger denominator is no likelier to be a tight point than any other.
LARGEST_DENOMINATOR = 12
MOST_CORNERS, SAMPLES_ON_A_LINE, RANDOM_SAMPLES = 64, 32, 48

Point = dict[int, fmpq]


class Side(NamedTuple):
    """One side of a box: the interval of the variable at `place`. None is an infinite end."""

    place: int
    low: fmpq | None
    high: fmpq | None
    splits: int = 0
    corner: fmpq | None = None  # the end that the last split kept, where Taylor models prefer their corner

    def cut(self) -> fmpq:
        """Where to split the interval: at a simple number well inside, since formulas tend to be tight at those."""
        low, high = self.low, self.high
        if (low is None or low < 0) and (high is None or high > 0):
            return fmpq(0)
        if low is None or low < 0:
            return -Side(self.place, None if high is None else -high, None if low is None else -low).cut()
        if high is None:
            return fmpq(1) if low < 1 else rounded_down(max(2 * low + 2, low * low), LOOSE_BITS)
        if high > WIDE * max(low, fmpq(1)) or (low > 0 and high > WIDE * low):
            exponents = [end.p.bit_length() - end.q.bit_length() for end in (low or fmpq(1), high)]
            return fmpq(2) ** (sum(exponents) // 2)
        simplest = simplest_between((5 * low + 3 * high) / 8, (3 * low + 5 * high) / 8)
        if simplest.q <= LARGEST_DENOMINATOR:
            return simplest
        scale = fmpq(2) ** (8 / (high - low)).floor().bit_length()
        return (((low + high) * scale + 1) / 2).floor() / scale

    def clipped(self, number: fmpq) -> fmpq:
        """The point of the interval that is nearest to the number."""
        number = number if self.low is None else max(number, self.low)
        return number if self.high is None else min(number, self.high)

    def at(self, share: fmpq) -> fmpq:
        """The number at this share, from 0 to 1, of the interval. An unbounded one is cut off for the purpose."""
        if self.low is not None and self.high is not None:
            return self.low + share * (self.high - self.low)
        if self.low is None and self.high is None:
            return (2 * share - 1) ** 5 * 64
        end = self.high if self.low is None else self.low
        assert end is not None
        return end + share**4 * 64 * (abs(end) + 1) * (-1 if self.low is None else 1)


class Box(tuple[Side, ...]):
    """A side for each free variable of a case."""

    @property
    def is_bounded(self) -> bool:
        return all(side.low is not None and side.high is not None for side in self)

    @property
    def depth(self) -> int:
        """How often every side has been split."""
        return sum(side.splits for side in self) // max(len(self), 1)

    def literals(self, ring: Ring) -> Literals:
        """The weak inequalities that describe the box."""
        ends = [(side.place, end) for side in self for end in ((side.low, AT_LEAST), (side.high, AT_MOST))]
        return {ring.with_root(place, end): signs for place, (end, signs) in ends if end is not None}

    def at(self, shares: Iterator[fmpq] | tuple[fmpq, ...]) -> Point:
        """The point at these shares of the sides."""
        return {side.place: side.at(share) for side, share in zip(self, shares, strict=False)}

    def inner_point(self) -> Point:
        """A point near the middle with odd-looking coordinates, so that no coincidence is likely there."""
        return self.at(fmpq(509 + 37 * (place % 7), 1117) for place in range(len(self)))

    def half_with(self, point: Mapping[int, fmpq]) -> "Box":
        """The half that holds the point, after cutting the side that has been split least."""
        side = min(self, key=lambda side: side.splits)
        cut = side.cut()
        low, high = (side.low, cut) if point[side.place] <= cut else (cut, side.high)
        half = Side(side.place, low, high, side.splits + 1, low if high is cut else high)
        return Box(half if own is side else own for own in self)


def samples(dimension: int) -> list[tuple[fmpq, ...]]:
    """Points of the unit cube: evenly spaced on a line, and else the corners, if few, and pseudo-random ones."""
    if dimension <= 1:
        return [(fmpq(step, SAMPLES_ON_A_LINE),) * dimension for step in range(SAMPLES_ON_A_LINE * dimension + 1)]
    random = Random(dimension)
    corners = list(product((fmpq(0), fmpq(1)), repeat=dimension)) if 2**dimension <= MOST_CORNERS else []
    shares = [fmpq(min(max(step, 0), 16), 16) for step in range(-3, 20)]
    return corners + [tuple(random.choices(shares, k=dimension)) for _ in range(RANDOM_SAMPLES)]


def widest(free: list[int], literals: Literals, point: Mapping[int, fmpq]) -> Box:
    """The box to which the literals confine the variables.

    Where the point lies beyond an end, the side is instead the half-line beyond that end.
    """
    implied, sides = box_of(literals), []
    for place in free:
        low, high = (
            _end(place, side, side * end, literals)
            for side, end in zip((1, -1), implied.get(((place, 1),), EVERYTHING), strict=True)
        )
        if low is not None and point[place] < low:
            low, high = None, low
        elif high is not None and point[place] > high:
            low, high = high, None
        sides.append(Side(place, low, high + 1 if high is not None and high == low else high))
    return Box(sides)


def _end(place: int, side: int, implied: float, literals: Literals) -> fmpq | None:
    """The variable's lower bound for side 1, and its upper bound for -1, if it has one.

    `implied` is side times the bound that interval arithmetic gives, in floating point. The bound that a linear
    literal states is preferred, unless the implied one is clearly better.
    """
    beyond = NEGATIVE if side > 0 else POSITIVE
    own = (f.dense for f, signs in literals.items() if f.variables == 1 << place and not signs & beyond)
    stated = max((side * fmpq(-f[0], f[1]) for f in own if f is not None and f.degree() == 1), default=None)
    if math.isfinite(implied):
        loose = rounded_down(fmpq(*implied.as_integer_ratio()), LOOSE_BITS)
        stated = loose if stated is None or implied > float(stated) + abs(implied) / 2**LOOSE_BITS else stated
    return None if stated is None else side * stated
