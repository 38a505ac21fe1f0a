"""The certificate's numbers and polynomials, read from parsed JSON."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from . import exact
from .exact import Dense
from .opinion import Disagreement
from .work import OutOfWork, Work

Record = Mapping[str, Any]
Polynomial = Mapping[str, int | str]
# Values for variables, which go by their names in monomials: `x0`, `x1`, …
Point = Mapping[str, Fraction]

_Item = TypeVar("_Item")

# A dense list of coefficients takes memory in proportion to the degree, however little work it takes.
_MAX_EXPONENT_DIGITS = 6


def integer(value: int | str) -> int:
    return int(value, 16) if isinstance(value, str) else value


def rational(pair: Sequence[int | str], work: Work) -> Fraction:
    numerator, denominator = map(integer, pair)
    work.on_objects(1, exact.height_bits((numerator, denominator)))
    return Fraction(numerator, denominator)


def item(items: Sequence[_Item], index: int, path: str) -> _Item:
    if index >= len(items):
        raise Disagreement(path, f"the index {index} names nothing")
    return items[index]


def variables(polynomials: Iterable[Polynomial], work: Work) -> set[str]:
    names: set[str] = set()
    for polynomial in polynomials:
        work.on_integers(10 * len(polynomial), 0)
        names.update(name for monomial in polynomial for name, _ in _powers(monomial))
    return names


def substitute(polynomial: Polynomial, variable: str | None, point: Point, work: Work) -> Dense:
    """A positive multiple of the polynomial in `variable` that is left when the others take their values.

    A variable that the point leaves out is 1.
    """
    terms = [(dict(_powers(monomial)), integer(coefficient)) for monomial, coefficient in polynomial.items()]
    degrees: dict[str, int] = {}
    for powers, _ in terms:
        for name, exponent in powers.items():
            degrees[name] = max(degrees.get(name, 0), exponent)
    length = 1 if variable is None else degrees.pop(variable, 0) + 1
    given = [(name, degree, point[name]) for name, degree in degrees.items() if name in point]
    bits = sum(degree * exact.bit_size(value) for _, degree, value in given)
    work.on_objects(len(terms) * (len(given) + 1) // 2 + 2, bits)
    work.on_integers(len(terms), exact.height_bits([coefficient for _, coefficient in terms]), bits)
    work.on_integers(length, 0)
    coefficients = [0] * length
    for powers, coefficient in terms:
        for name, degree, value in given:
            exponent = powers.get(name, 0)
            coefficient *= value.numerator**exponent * value.denominator ** (degree - exponent)
        coefficients[0 if variable is None else powers.get(variable, 0)] += coefficient
    return exact.primitive(coefficients, work)


def _powers(monomial: str) -> Iterable[tuple[str, int]]:
    if monomial == "1":
        return
    for power in monomial.split("*"):
        name, _, exponent = power.partition("^")
        if len(exponent) > _MAX_EXPONENT_DIGITS:
            raise OutOfWork
        yield name, int(exponent or 1)
