"""From a polynomial of the certificate to one in a single variable."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from ..kernel.records import Terms
from . import exact
from .exact import Dense
from .work import OutOfWork, Work

Point = Mapping[int, Fraction]  # values for variables, by their numbers

# A dense list of coefficients takes memory in proportion to the degree, however little work it takes.
_MAX_DEGREE = 1_000_000


def variables(polynomials: Iterable[Terms], work: Work) -> set[int]:
    found: set[int] = set()
    for polynomial in polynomials:
        work.on_integers(10 * len(polynomial), 0)
        found.update(x for powers in polynomial for x, _ in powers)
    return found


def substitute(polynomial: Terms, variable: int | None, point: Point, work: Work) -> Dense:
    """A positive multiple of the polynomial in `variable` that is left when the others take their values.

    A variable that the point leaves out is 1.
    """
    degrees: dict[int | None, int] = {}
    for powers in polynomial:
        for x, exponent in powers:
            degrees[x] = max(degrees.get(x, 0), exponent)
    length = degrees.pop(variable, 0) + 1
    if length > _MAX_DEGREE:
        raise OutOfWork
    given = [(x, degrees[x], value) for x, value in point.items() if x in degrees]
    bits = sum(degree * exact.bit_size(value) for _, degree, value in given)
    work.on_objects(len(polynomial) * (len(given) + 1) // 2 + 2, bits)
    work.on_integers(len(polynomial), exact.height_bits(list(polynomial.values())), bits)
    work.on_integers(length, 0)
    coefficients = [0] * length
    for powers, coefficient in polynomial.items():
        exponents: dict[int | None, int] = dict(powers)
        for x, degree, value in given:
            exponent = exponents.get(x, 0)
            coefficient *= value.numerator**exponent * value.denominator ** (degree - exponent)
        coefficients[exponents.get(variable, 0)] += coefficient
    return exact.primitive(coefficients, work)
