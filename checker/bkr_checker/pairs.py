"""Arithmetic on the pairs (n, d) of spec/certificate.md, "Evaluation". Only constants are ever cancelled."""

from math import lcm

from .limits import Limits
from .polynomial import ZERO, Polynomial, add, constant, is_constant, multiply, power, scale

Pair = tuple[Polynomial, Polynomial]


def calculate(operator: str, pairs: list[Pair], limits: Limits, divisor_sign: int) -> Pair:
    """A sum of any length, a product, a quotient, or a power whose exponent is the pair (k, 1)."""
    if operator == "+":
        return _sum(pairs, limits)
    (n1, d1), (n2, d2) = pairs
    if operator == "^":
        return power(n1, n2[0], limits), power(d1, n2[0], limits)
    if operator == "/":
        n2, d2 = scale(d2, divisor_sign), scale(n2, divisor_sign)
    return multiply(n1, n2, limits), multiply(d1, d2, limits)


def _sum(pairs: list[Pair], limits: Limits) -> Pair:
    # The polynomials are added all at once, so that a long sum takes linear time.
    polynomials, common = [(n, d[0]) for n, d in pairs if is_constant(d)], 1
    for denominator in {d for _, d in polynomials}:
        common = lcm(common, denominator)
        limits.check("digits", common.bit_length() * 3 // 10)
    n1, d1 = add(ZERO, *[scale(n, common // d) for n, d in polynomials]), constant(common)
    for n2, d2 in pairs:
        if not is_constant(d2):
            n1, d1 = add(multiply(n1, d2, limits), multiply(n2, d1, limits)), multiply(d1, d2, limits)
    return n1, d1
