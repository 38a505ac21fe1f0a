"""Converts SymPy's numbers to exact rationals and real algebraic numbers. SymPy is imported on first use."""

from fractions import Fraction
from typing import Any

from ..reading.from_sympy import decimal_of, is_sympy
from .values import AlgebraicNumber, Number, as_fraction


def from_sympy_number(number: Any) -> Number | None:
    """The exact value of an algebraic number or a Float, or None if it is not real."""
    if not (is_sympy(number) and getattr(number, "is_number", False)):
        raise TypeError(f"expected an int, a Fraction, a float or an algebraic number, not {number!r}")
    import sympy

    if number.is_real is False or number is sympy.nan:
        return None
    number = number.xreplace({x: sympy.Rational(decimal_of(x)) for x in number.atoms(sympy.Float)})
    try:
        polynomial = sympy.minimal_polynomial(number, polys=True)
    except (sympy.polys.polyerrors.NotAlgebraic, NotImplementedError):
        raise TypeError(f"{number} is not an algebraic number, so it cannot be compared exactly") from None
    coefficients = tuple(map(int, reversed(polynomial.all_coeffs())))
    if len(coefficients) == 2:
        return Fraction(-coefficients[0], coefficients[1])
    # The number is irrational, so SymPy can tell it from these rational bounds.
    for (lower, upper), _ in polynomial.intervals():
        if lower < number < upper:
            return AlgebraicNumber(coefficients, as_fraction(lower), as_fraction(upper))
    return None
