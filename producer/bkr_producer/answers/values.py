"""Defines the exact values in answers, such as real algebraic numbers and sign charts, and how they are printed."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any

from attrs import field, frozen
from flint import fmpq, fmpz, fmpz_poly

from ..algebra.isolation import real_roots
from ..algebra.reals import Algebraic, compare, position
from ..data import Data
from .operations import Operation, to_sympy
from .radicals import radical_of

HASH_BITS = 20
BRIEF_LENGTH = 24
# In the details, a longer polynomial shows only so many characters of each end.
LONGEST_POLYNOMIAL, SHOWN_CHARACTERS = 160, 40


def to_fmpq(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)


def as_fraction(number: Rational | float) -> Fraction:
    """The number as a Fraction. A float stands for the decimal that it prints as, just as that does in a problem."""
    if isinstance(number, float):
        return Fraction(float.__repr__(number))
    return Fraction(int(number.numerator), int(number.denominator))


def show_rational(number: Fraction) -> str:
    # FLINT prints long numbers quickly, and without Python's limit on digits.
    return str(to_fmpq(number))


def _decimal(number: fmpq, digits: int) -> str:
    """The number as a decimal, rounded to this many significant digits."""
    from decimal import Context, Decimal

    context = Context(prec=digits, Emin=-(10**9), Emax=10**9)
    return f"{context.divide(Decimal(str(number.p)), Decimal(str(number.q))):g}"


def show_terms(terms: Iterable[tuple[int | fmpz, str]]) -> str:
    """A sum of coefficients times monomials, in the plain language. The constant's monomial is empty."""
    text = ""
    for coefficient, monomial in terms:
        if coefficient:
            size = str(abs(fmpz(coefficient)))
            text += (" - " if text else "-") if coefficient < 0 else " + " if text else ""
            text += size if not monomial else monomial if size == "1" else f"{size}*{monomial}"
    return text or "0"


def show_power(name: str, exponent: int) -> str:
    """`x^2` or `x`, and the empty text for the exponent 0."""
    return "" if exponent == 0 else name if exponent == 1 else f"{name}^{exponent}"


def show_polynomial(coefficients: Sequence[int], name: str) -> str:
    """The polynomial in the variable `name`, highest power first, from its coefficients with the constant first."""
    return show_terms((coefficients[k], show_power(name, k)) for k in reversed(range(len(coefficients))))


@frozen(eq=False)
class AlgebraicNumber:
    """A real algebraic number, as a polynomial with an isolating interval.

    It is the only root strictly between `lower` and `upper` of the polynomial, whose constant term comes first. It is
    irrational, and compares exactly with others of its kind and with Python's numbers.
    """

    coefficients: tuple[int, ...]
    lower: Fraction
    upper: Fraction

    def _refinable(self) -> Algebraic:
        """A working copy of the number, whose interval may be narrowed."""
        return Algebraic(fmpz_poly(list(self.coefficients)), to_fmpq(self.lower), to_fmpq(self.upper))

    def _compared(self, other: object, relation: Callable[[int, int], bool]) -> Any:
        """Whether the number stands in this relation to the other, exactly, or `NotImplemented` for a foreign type."""
        if other is self:
            return relation(0, 0)
        if isinstance(other, AlgebraicNumber):
            return relation(compare(self._refinable(), other._refinable()), 0)
        if isinstance(other, float) and not math.isfinite(other):
            return not math.isnan(other) and relation(-1 if other > 0 else 1, 0)
        if isinstance(other, Rational | float):
            return relation(self._refinable().compare(to_fmpq(as_fraction(other))), 0)
        return NotImplemented

    def __eq__(self, other: object) -> Any:
        return self._compared(other, operator.eq)

    def __lt__(self, other: Number | float) -> Any:
        return self._compared(other, operator.lt)

    def __le__(self, other: Number | float) -> Any:
        return self._compared(other, operator.le)

    def __gt__(self, other: Number | float) -> Any:
        return self._compared(other, operator.gt)

    def __ge__(self, other: Number | float) -> Any:
        return self._compared(other, operator.ge)

    def __hash__(self) -> int:
        """A hash of the value alone, since one number has many polynomials and intervals."""
        number = self._refinable()
        number.narrow(HASH_BITS)
        below = (number.upper * 2**HASH_BITS).floor()
        if number.compare(fmpq(below, 2**HASH_BITS)) < 0:
            below -= 1
        return hash(int(below))

    def approximate(self, digits: int = 10) -> str:
        """A decimal with this many significant digits."""
        number = self._refinable()
        while (number.upper - number.lower) * 10 ** (digits + 3) > min(abs(number.lower), abs(number.upper)):
            number.refine()
        return _decimal(number.lower, digits)

    def __float__(self) -> float:
        return float(self.approximate(20))

    def rank(self) -> int:
        """How many real roots of the polynomial are smaller."""
        return position(real_roots(fmpz_poly(list(self.coefficients))), to_fmpq(self.lower))[0]

    def radical(self) -> str | None:
        """The number in the form (1 + √5)/2, if it is a root of a quadratic."""
        found = radical_of(self._refinable())
        return None if found is None else str(found)

    def to_sympy(self, radicals: bool = False) -> Any:
        """The number as a `CRootOf`; with `radicals`, a root of a quadratic is written with `sqrt`."""
        import sympy

        if radicals and (found := radical_of(self._refinable())):
            return (found.whole + found.multiple * sympy.sqrt(found.radicand)) / found.denominator
        return sympy.CRootOf(sympy.Poly(self.coefficients[::-1], sympy.Symbol("x")), self.rank())

    def _sympy_(self) -> Any:
        """What SymPy puts into its expressions. Without this it would take the float."""
        return self.to_sympy(radicals=True)

    def describe(self, name: str = "x", brief: bool = False) -> str:
        """The number in words: its polynomial in `name`, its interval, a decimal, and any form with a square root.

        With `brief`, the middle of a long polynomial is left out.
        """
        interval = f"({show_rational(self.lower)}, {show_rational(self.upper)})"
        polynomial = show_polynomial(self.coefficients, name)
        if brief and len(polynomial) > LONGEST_POLYNOMIAL:
            ends = f"{polynomial[:SHOWN_CHARACTERS].rstrip()}...{polynomial[-SHOWN_CHARACTERS:].lstrip()}"
            polynomial = f"{ends} (degree {len(self.coefficients) - 1}, shortened)"
        text = f"the root of {polynomial} in {interval}, approximately {self.approximate()}"
        radical = self.radical()
        return text if radical is None else f"{text}, exactly {radical}"

    def __str__(self) -> str:
        return self.describe()

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))


Number = Fraction | AlgebraicNumber


@frozen(eq=False, repr=False)
class Expression(Data):
    """A value in a witness that is given by a term with elementary functions, such as `pi/2`."""

    text: str
    """The term in the plain language. It may name other variables of the witness."""
    approximation: str
    steps: tuple[Step, ...] = field(repr=False)
    """The term with their values put in (see `expressions`)."""

    def to_sympy(self) -> Any:
        """The exact value, without variables."""
        return to_sympy(self.steps)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def __float__(self) -> float:
        return float(self.approximation)

    def __str__(self) -> str:
        return f"{self.text}, approximately {self.approximation}"


Value = Number | Expression | bool  # of a variable of a witness
Step = Operation | Value | str | int  # a string is a variable's name, and an integer says which root is meant


def show_value(value: Value, name: str = "x") -> str:
    """The text of a value in a witness. The polynomial of an irrational one is written in the variable `name`."""
    if isinstance(value, Expression):
        return str(value)
    if isinstance(value, bool):
        return str(value).lower()
    return value.describe(name, brief=True) if isinstance(value, AlgebraicNumber) else show_rational(value)


def show_decimal(value: Number, digits: int = 10) -> str:
    """The number as a decimal with at most this many significant digits."""
    return value.approximate(digits) if isinstance(value, AlgebraicNumber) else _decimal(to_fmpq(value), digits)


def show_if_brief(value: Number) -> str | None:
    """The exact value as a fraction or a radical, if it has such a form and that is short."""
    text = value.radical() if isinstance(value, AlgebraicNumber) else show_rational(value)
    return text if text and len(text) <= BRIEF_LENGTH else None


@frozen(eq=False, repr=False)
class SignChart(Data):
    """The signs of some polynomials from left to right: rows alternate between intervals and the points."""

    variable: str
    polynomials: tuple[tuple[int, ...], ...]  # coefficients, the constant first
    points: tuple[Number, ...]
    rows: tuple[tuple[int, ...], ...]

    def point_names(self) -> list[str]:
        """Rationals stand for themselves, and the other points are a1, a2, and so on."""
        numbers = iter(range(1, len(self.points) + 1))
        return [f"a{next(numbers)}" if isinstance(x, AlgebraicNumber) else show_rational(x) for x in self.points]

    @property
    def assignments(self) -> list[tuple[int, ...]]:
        """All consistent sign assignments."""
        return list(dict.fromkeys(self.rows))
