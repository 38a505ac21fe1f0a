"""Real algebraic numbers: exact comparison, refinement, and simple rationals between two of them."""

from __future__ import annotations

from itertools import pairwise

from flint import arb, fmpq, fmpz, fmpz_poly

# Up to this degree factoring is quick. Beyond it FLINT can stall, so we do without.
FACTOR_DEGREE = 64


def sign(number: fmpq | fmpz | int) -> int:
    top = number.numerator
    return 1 if top > 0 else -1 if top else 0


class Algebraic:
    """A real algebraic number: the only root of a squarefree polynomial in an isolating interval.

    The interval's ends are rational, and neither is a root. It shrinks as the number is used. The number is rational
    only if the polynomial is reducible.
    """

    __slots__ = ("lower", "polynomial", "rising", "slices", "upper")

    def __init__(self, polynomial: fmpz_poly, lower: fmpq, upper: fmpq) -> None:
        self.polynomial, self.lower, self.upper = polynomial, lower, upper
        self.rising = sign(polynomial(upper))
        self.slices = 4

    def compare(self, rational: fmpq) -> int:
        """The sign of self - rational."""
        if rational <= self.lower:
            return 1
        if rational >= self.upper:
            return -1
        side = sign(self.polynomial(rational)) * self.rising
        if side > 0:
            self.upper = rational
        elif side < 0:
            self.lower = rational
        return -side

    def refine(self) -> None:
        """Shrink the interval by one step of Abbott's quadratic interval refinement.

        While the secant aims well, each step doubles the correct digits.
        """
        lower, step = self.lower, (self.upper - self.lower) / self.slices
        left, right = self.polynomial(lower), self.polynomial(self.upper)
        aim = (self.slices * left.p * right.q) // (left.p * right.q - right.p * left.q)
        start = lower + step * aim
        for cut in (start, start + step):
            if self.compare(cut) == 0:
                self.lower, self.upper = (self.lower + cut * 7) / 8, (self.upper + cut * 7) / 8
        if self.upper - self.lower <= step:
            self.slices *= self.slices
        else:
            self.slices = max(4, 1 << self.slices.bit_length() // 2)
            self.compare((self.lower + self.upper) / 2)

    def narrow(self, bits: int) -> None:
        """Refine until the interval is no wider than 2^-bits."""
        while (missing := bits - _bits_below_one(self.upper - self.lower)) > 0:
            self.slices = min(self.slices, 4 << missing)
            self.refine()

    def ball(self) -> arb:
        """The interval, at the current working precision."""
        return arb(self.lower).union(arb(self.upper))

    def is_root_of(self, polynomial: fmpz_poly) -> bool:
        """Whether the polynomial is exactly 0 at this number, which its gcd with the number's own decides."""
        common = self.polynomial.gcd(polynomial)
        return common.degree() > 0 and sign(common(self.lower)) != sign(common(self.upper))

    def rational(self) -> fmpq | None:
        """The number, if it is rational."""
        # The leading coefficient is a multiple of every rational root's denominator.
        lead = abs(self.polynomial.leading_coefficient())
        self.narrow(lead.bit_length())
        candidate = fmpq((self.upper * lead).ceil() - 1, lead)
        return candidate if self.compare(candidate) == 0 else None

    def simplified(self) -> Real:
        """The same number: a rational if it is one, and with its minimal polynomial if that is cheap."""
        if self.polynomial.degree() > FACTOR_DEGREE:
            return self if (rational := self.rational()) is None else rational
        factor = next(f for f, _ in self.polynomial.factor()[1] if self.is_root_of(f))
        if factor.degree() == 1:
            return fmpq(-factor[0], factor[1])
        return Algebraic(factor, self.lower, self.upper)


Real = fmpq | Algebraic


def _bits_below_one(width: fmpq) -> int:
    """A k such that the width is below 2^-k. It is the greatest such k, or one less."""
    return width.q.bit_length() - width.p.bit_length() - 1


def compare(left: Real, right: Real) -> int:
    """The sign of left - right."""
    if left is right:
        return 0
    if not isinstance(left, Algebraic):
        return -right.compare(left) if isinstance(right, Algebraic) else sign(left - right)
    if not isinstance(right, Algebraic):
        return left.compare(right)
    if left.upper <= right.lower:
        return -1
    if right.upper <= left.lower:
        return 1
    if right.compare(left.lower) <= 0:
        return 1
    if right.compare(left.upper) >= 0:
        return -1
    # Now right lies in left's interval, where left is the only root of its polynomial.
    if right.is_root_of(left.polynomial):
        return 0
    while left.upper > right.lower and right.upper > left.lower:
        (left if left.upper - left.lower > right.upper - right.lower else right).refine()
    return -1 if left.upper <= right.lower else 1


def position(numbers: list[Real], number: Real) -> tuple[int, bool]:
    """How many of the rising numbers are below this one, and whether it is among them."""
    low, high = 0, len(numbers)
    while low < high:
        middle = (low + high) // 2
        side = compare(number, numbers[middle])
        if side == 0:
            return middle, True
        low, high = (middle + 1, high) if side > 0 else (low, middle)
    return low, False


def floor(number: Real) -> fmpz:
    if not isinstance(number, Algebraic):
        return number.floor()
    number.narrow(0)
    above = number.lower.floor() + 1
    return above if number.compare(fmpq(above)) >= 0 else above - 1


def _simplest(low: fmpq | None, high: fmpq | None) -> fmpq:
    """The rational of least denominator, and then nearest 0, in the open interval. None is infinite."""
    if low is None or low.p < 0:
        if high is None or high.p > 0:
            return fmpq(0)
        return -_simplest(-high, None if low is None else -low)
    # The two ends' common continued fraction, applied as (a*t + b)/(c*t + d).
    a, b, c, d = fmpz(1), fmpz(0), fmpz(0), fmpz(1)
    p, q = low.p, low.q
    r, s = (fmpz(1), fmpz(0)) if high is None else (high.p, high.q)
    while ((whole := p // q) + 1) * s >= r:
        a, b, c, d = a * whole + b, a, c * whole + d, c
        p, q, r, s = s, r - whole * s, q, p - whole * q
    return fmpq(a * (whole + 1) + b, c * (whole + 1) + d)


def simplest_between(low: Real | None, high: Real | None) -> fmpq:
    """The rational of least denominator strictly between a number and a greater one. None is infinite."""
    misses = 0
    while True:
        outer_low = low.lower if isinstance(low, Algebraic) else low
        outer_high = high.upper if isinstance(high, Algebraic) else high
        candidate = _simplest(outer_low, outer_high)
        if isinstance(low, Algebraic) and (side := low.compare(candidate)) >= 0:
            end, low = low, low if side else candidate
        elif isinstance(high, Algebraic) and (side := high.compare(candidate)) <= 0:
            end, high = high, high if side else candidate
        else:
            return candidate
        # A miss narrows the interval by itself, but perhaps very little.
        misses += 1
        if misses > 2:
            end.narrow(4 * candidate.q.bit_length())


def separators(numbers: list[Real]) -> list[fmpq]:
    """The simplest rational before, between and after the rising numbers."""
    ends: list[Real | None] = [None, *numbers, None]
    return [simplest_between(low, high) for low, high in pairwise(ends)]
