"""Exact arithmetic on polynomials in one variable over the integers."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from .work import Work

# Coefficients from the constant term up. The last is not 0, so the zero polynomial is empty.
Dense = tuple[int, ...]


def sign(number: int | Fraction) -> int:
    return (number > 0) - (number < 0)


def bit_size(*numbers: Fraction) -> int:
    return max(max(number.numerator.bit_length(), number.denominator.bit_length()) for number in numbers)


def height_bits(p: Sequence[int]) -> int:
    return max((coefficient.bit_length() for coefficient in p), default=0)


def primitive(coefficients: Sequence[int], work: Work) -> Dense:
    """Drop leading zeros and the positive common factor, which changes no sign."""
    bits = height_bits(coefficients)
    work.on_integers(len(coefficients), bits)
    work.on_integers(2, bits, bits)
    content = math.gcd(*coefficients)
    work.on_integers(len(coefficients), bits, content.bit_length())
    length = max((power + 1 for power, coefficient in enumerate(coefficients) if coefficient), default=0)
    return tuple(coefficient // content for coefficient in coefficients[:length])


def sign_at(p: Dense, x: Fraction, work: Work) -> int:
    bits, height = bit_size(x), height_bits(p)
    work.on_objects(1, 0)
    work.on_integers(len(p), height + len(p) * bits, bits + min(height, len(p) * bits) // 2)
    numerator, denominator = x.as_integer_ratio()
    value, scale = 0, 1
    for coefficient in reversed(p):
        value = value * numerator + coefficient * scale
        scale *= denominator
    return sign(value)


def multiply(p: Dense, q: Dense, work: Work) -> Dense:
    """The product of two polynomials, neither of which is zero."""
    work.on_integers(len(p) * len(q), height_bits(p), height_bits(q))
    product = [0] * (len(p) + len(q) - 1)
    for i, left in enumerate(p):
        for j, right in enumerate(q):
            product[i + j] += left * right
    return tuple(product)


def squarefree_part(p: Dense, work: Work) -> Dense:
    """The polynomial that has each root of the non-zero p once."""
    if len(p) <= 2:
        return p
    derivative = [power * coefficient for power, coefficient in enumerate(p)][1:]
    return gcd_and_cofactor(p, primitive(derivative, work), work)[1]


def gcd_and_cofactor(p: Dense, q: Dense, work: Work) -> tuple[Dense, Dense]:
    """The gcd of two primitive, non-zero polynomials, and p divided by it.

    The digits of gcd(p(b), q(b)) in a base b above twice the smaller height are a candidate, which is the gcd if it
    divides both (Char, Geddes and Gonnet). It does in every base that is large enough.
    """
    heights = height_bits(p), height_bits(q)
    length = max(len(p), len(q))
    base_bits = min(heights) + 8
    while True:
        bits = max(heights) + length * base_bits
        work.on_integers(4 * length, bits)
        work.on_integers(1, bits, bits)
        common = math.gcd(_at_power_of_two(p, base_bits), _at_power_of_two(q, base_bits))
        candidate = primitive(_balanced_digits(common, base_bits), work)
        cofactor = _quotient(p, candidate, work)
        if cofactor is not None and _quotient(q, candidate, work) is not None:
            return candidate, cofactor
        base_bits *= 2


def descartes_bound(p: Dense, lower: Fraction, upper: Fraction, work: Work) -> int:
    """A bound on the number of roots strictly between the ends, which exceeds it by an even number.

    It is the number of sign changes in the coefficients, once the interval is mapped onto the positive axis.
    """
    work.on_objects(4, bit_size(lower, upper))
    denominator = math.lcm(lower.denominator, upper.denominator)
    start, width = int(lower * denominator), int((upper - lower) * denominator)
    bits = height_bits((start, width, denominator))
    final_bits = height_bits(p) + len(p) * bits
    work.on_integers(len(p) ** 2 // 2, final_bits // 2, start.bit_length() + 60)
    work.on_integers(len(p), final_bits, len(p) * bits // 4)
    over_integers = _scaled(p[::-1], denominator)[::-1]
    on_unit_interval = _scaled(_shifted(over_integers, start), width)
    on_positive_axis = _shifted(on_unit_interval[::-1], 1)
    return sum(left != right for left, right in pairwise(c > 0 for c in on_positive_axis if c))


def root_bound_exponent(p: Dense) -> int:
    """An e such that every root has a magnitude below 2^e, by Fujiwara's bound."""
    leading, *others = reversed(p)
    excesses = ((c.bit_length() - leading.bit_length() + 1, gap) for gap, c in enumerate(others, 1) if c)
    return 1 + max((-(-excess // gap) for excess, gap in excesses), default=0)


def _scaled(p: Sequence[int], factor: int) -> list[int]:
    """p(factor · x)."""
    scaled, power = [], 1
    for coefficient in p:
        scaled.append(coefficient * power)
        power *= factor
    return scaled


def _shifted(p: Sequence[int], offset: int) -> list[int]:
    """p(x + offset), by repeated synthetic division."""
    horner_step = None if offset == 1 else lambda value, coefficient: value * offset + coefficient
    shifted, rest = [], list(reversed(p))
    while rest:
        rest = list(accumulate(rest, horner_step))
        shifted.append(rest.pop())
    return shifted


def _at_power_of_two(p: Dense, exponent: int) -> int:
    value = 0
    for coefficient in reversed(p):
        value = (value << exponent) + coefficient
    return value


def _balanced_digits(number: int, base_bits: int) -> list[int]:
    half, mask = 1 << (base_bits - 1), (1 << base_bits) - 1
    digits = []
    while number:
        digits.append(((number + half) & mask) - half)
        number = (number + half) >> base_bits
    return digits


def _quotient(p: Dense, divisor: Dense, work: Work) -> Dense | None:
    """p / divisor, if that is a polynomial over the integers."""
    rest, quotient = list(p), []
    divisor_bits = height_bits(divisor)
    while len(rest) >= len(divisor):
        work.on_integers(len(divisor) + 4, rest[-1].bit_length(), divisor_bits)
        term, inexact = divmod(rest.pop(), divisor[-1])
        if inexact:
            return None
        quotient.append(term)
        for power, coefficient in enumerate(divisor[:-1], len(rest) - len(divisor) + 1):
            rest[power] -= term * coefficient
    return None if any(rest) else tuple(reversed(quotient))
