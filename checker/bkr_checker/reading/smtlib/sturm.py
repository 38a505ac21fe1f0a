"""An interval around the kth real root of a polynomial (spec/smtlib.md, "Roots and algebraic numbers")."""

from fractions import Fraction
from math import ceil

from ...kernel.limits import Budget, length
from ...kernel.polynomial import sign
from ...kernel.queries import sign_changes
from ..text import Refusal

Coefficients = list[Fraction]  # from the highest power down; the first is not 0

_STEPS_PER_FRACTION = 30


def isolate(polynomial: Coefficients, k: int, budget: Budget) -> tuple[Fraction, Fraction]:
    """The l and u of the pin: the kth real root from the left is the only one with l < root ≤ u."""
    sequence = _sturm_sequence(polynomial, budget)
    if len(sequence[-1]) > 1:  # the last is the greatest common divisor of the polynomial and its derivative
        raise Refusal("the polynomial of 'root-obj' has a multiple root")
    upper = _root_bound(polynomial)
    lower = -upper
    far_left = _sign_changes(sequence, lower, budget)

    def roots_up_to(point: Fraction) -> int:
        """The number of roots that are at most the point, by Sturm's theorem. The point may be one of them."""
        return far_left - _sign_changes(sequence, point, budget)

    if not 1 <= k <= roots_up_to(upper):
        raise Refusal("the polynomial of 'root-obj' has no real root with this number")
    # Throughout, the kth root is above `lower` and at most `upper`.
    while roots_up_to(upper) - roots_up_to(lower) > 1:
        middle = (lower + upper) / 2
        if roots_up_to(middle) >= k:
            upper = middle
        else:
            lower = middle
    return lower, upper


def _root_bound(polynomial: Coefficients) -> Fraction:
    """The least power of 2 that is at least Cauchy's bound. Every root is strictly closer to 0."""
    lead, *others = map(abs, polynomial)
    cauchy = ceil(1 + max(others) / lead)
    exponent = (cauchy - 1).bit_length()  # the least with 2^exponent > cauchy - 1
    return Fraction(2**exponent)


def _sturm_sequence(polynomial: Coefficients, budget: Budget) -> list[Coefficients]:
    """p, p′, and then the negated remainder of the two before, for as long as that is not zero."""
    degree = len(polynomial) - 1
    derivative = [coefficient * (degree - position) for position, coefficient in enumerate(polynomial[:-1])]
    sequence = [polynomial, derivative]
    while remainder := _remainder(sequence[-2], sequence[-1], budget):
        scale = -abs(remainder[0])  # a positive factor changes no sign, and keeps the numbers short
        sequence.append([coefficient / scale for coefficient in remainder])
        budget.hold(sum(map(_bits, sequence[-1])))
    return sequence


def _remainder(dividend: Coefficients, divisor: Coefficients, budget: Budget) -> Coefficients:
    """The remainder of long division. Zero is the empty list."""
    rest = list(dividend)
    while len(rest) >= len(divisor):
        factor = rest[0] / divisor[0]
        for position, coefficient in enumerate(divisor):
            rest[position] = _multiply_add(-factor, coefficient, rest[position], budget)
        while rest and rest[0] == 0:
            del rest[0]
    return rest


def _sign_changes(sequence: list[Coefficients], point: Fraction, budget: Budget) -> int:
    """The number of sign changes among the values at the point, with zeros left out."""
    values = [_value(polynomial, point, budget) for polynomial in sequence]
    return sign_changes([sign(value.numerator) for value in values])


def _value(polynomial: Coefficients, point: Fraction, budget: Budget) -> Fraction:
    """The value at the point, by Horner's rule."""
    value = Fraction(0)
    for coefficient in polynomial:
        value = _multiply_add(value, point, coefficient, budget)
    return value


def _multiply_add(a: Fraction, b: Fraction, c: Fraction, budget: Budget) -> Fraction:
    """a·b + c, paid for."""
    budget.spend(_STEPS_PER_FRACTION + length(_bits(a) + _bits(b) + _bits(c)) ** 2)
    return a * b + c


def _bits(number: Fraction) -> int:
    """The size of a fraction."""
    return number.numerator.bit_length() + number.denominator.bit_length()
