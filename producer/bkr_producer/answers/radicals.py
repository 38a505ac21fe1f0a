"""Writes quadratic irrationals with a square root, as in (1 + √5)/2."""

import math
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq, fmpz, fmpz_poly

from ..algebra.reals import FACTOR_DEGREE, Algebraic

# Factoring a discriminant in full can take years, so only the squares of small primes leave the root.
SMALL_PRIMES_BELOW = 1000


class Radical(NamedTuple):
    """The number (whole + multiple * √radicand) / denominator."""

    whole: int
    multiple: int
    radicand: int
    denominator: int

    def __str__(self) -> str:
        root = f"√{fmpz(self.radicand)}"
        if abs(self.multiple) != 1:
            root = f"{fmpz(abs(self.multiple))}*{root}"
        if self.whole == 0:
            top = f"-{root}" if self.multiple < 0 else root
        else:
            top = f"{fmpz(self.whole)} {'-' if self.multiple < 0 else '+'} {root}"
        if self.denominator == 1:
            return top
        return f"({top})/{fmpz(self.denominator)}" if self.whole else f"{top}/{fmpz(self.denominator)}"


def radical_of(number: Algebraic) -> Radical | None:
    """The number's radical form, if it is a root of an irreducible quadratic."""
    if number.polynomial.degree() > FACTOR_DEGREE:
        return None
    for quadratic in _quadratic_factors(tuple(number.polynomial.coeffs())):
        if number.is_root_of(quadratic):
            c, b, a = map(int, quadratic.coeffs())
            multiple, radicand = _without_squares(b * b - 4 * a * c)
            side = number.compare(fmpq(-b, 2 * a))
            common = math.gcd(b, multiple, 2 * a)
            return Radical(-b // common, side * multiple // common, radicand, 2 * a // common)
    return None


@lru_cache(maxsize=16)
def _quadratic_factors(coefficients: tuple[fmpz, ...]) -> list[fmpz_poly]:
    """The irreducible quadratic factors, with positive leading coefficients. Cached, since each root asks for them."""
    return [factor for factor, _ in fmpz_poly(list(coefficients)).factor()[1] if factor.degree() == 2]


def _without_squares(number: int) -> tuple[int, int]:
    """m and r with m²r = number, where the square of no small prime divides r."""
    multiple = 1
    for divisor in range(2, min(SMALL_PRIMES_BELOW, math.isqrt(number) + 1)):
        while number % (divisor * divisor) == 0:
            number //= divisor * divisor
            multiple *= divisor
    return multiple, number
