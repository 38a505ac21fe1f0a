"""Expresses roots of polynomials in closed form, with at most one radical, and computes with these values.

That covers linear polynomials, quadratics, and all others of the form c * (x - centre)^k + d.
"""

from __future__ import annotations

import math

from attrs import evolve, frozen
from flint import fmpq_mpoly

from ..algebra.polynomials import Polynomial, Ring
from ..formulas.nodes import Node, atom, compared, junction
from ..signs import AT_LEAST, AT_MOST, NEGATIVE, NONZERO, POSITIVE, ZERO
from .ratios import Ratio, coefficients

# A polynomial in a root of some degree k, by its k coefficients.
Powers = list[Ratio]


@frozen
class Value:
    """The expression centre + scale * radicand^(1/degree), whose parts are rational functions.

    Without a radical, the degree is 1, the scale 0 and the radicand 1.
    """

    centre: Ratio
    scale: Ratio
    radicand: Ratio
    degree: int

    @staticmethod
    def rational(ratio: Ratio) -> Value:
        """The value without a radical that is this rational function."""
        return Value(ratio, ratio.number(0), ratio.number(1), 1)

    @staticmethod
    def of(centre: Ratio, scale: Ratio, radicand: Ratio, degree: int) -> Value:
        """The value with these parts, but without a trivial radical, and with a minus taken out of an odd one."""
        if not scale or not radicand or radicand == radicand.number(1):
            return Value.rational(centre + scale * radicand)
        if degree % 2 and all(coefficient < 0 for coefficient in radicand.top.coeffs()):
            return Value.of(centre, -scale, -radicand, degree)
        return Value(centre, scale, radicand, degree)

    def mentions(self, variable: int) -> bool:
        return any(part.mentions(variable) for part in (self.centre, self.scale, self.radicand))

    def guards(self, ring: Ring) -> list[Node]:
        """The conditions for the value to be defined: no denominator is 0, and no even root's radicand is negative."""
        bottoms = [ring.intern(part.bottom)[1] for part in (self.centre, self.scale, self.radicand)]
        guards: list[Node] = [atom(f, NONZERO) for bottom in bottoms if bottom for f, _ in bottom.factors]
        if self.degree % 2 == 0:
            guards.append(_has_sign(self.radicand, AT_LEAST, ring))
        return guards

    def compared(self, variable: int, side: int, ring: Ring) -> Node:
        """A formula without radicals which says that variable - value has the sign `side`, where that is defined."""
        offset = Ratio.of(ring.rationals.gen(variable)) - self.centre
        norm = offset**self.degree - self.scale**self.degree * self.radicand
        if self.degree % 2:
            return _has_sign(norm, side, ring)
        if side == ZERO:
            return junction(False, [_has_sign(norm, ZERO, ring), _has_sign(offset * self.scale, AT_LEAST, ring)])
        # The difference is offset - scale * root, and the norm says which of the two outweighs the other.
        by_offset, by_root = _has_sign(offset, side, ring), _has_sign(-self.scale, side, ring)
        ways = [by_offset, _has_sign(norm, POSITIVE, ring)], [by_root, _has_sign(norm, NEGATIVE, ring)]
        return junction(True, [junction(False, way) for way in (*ways, [by_offset, by_root])])

    def with_value(self, variable: int, value: Value) -> Value | None:
        """This value with another substituted for a variable, or None if that takes a second radical or divides by 0.

        The result equals the substitution where both are defined.
        """
        try:
            centre, scale, radicand = (_at(part, variable, value) for part in (self.centre, self.scale, self.radicand))
        except ZeroDivisionError:
            return None
        if centre is None or scale is None or radicand is None:
            return None
        if self.degree == 1:
            return centre
        if max(centre.degree, scale.degree, radicand.degree) > 1:
            return None
        return Value.of(centre.centre, scale.centre, radicand.centre, self.degree)

    def reductions(self, ring: Ring) -> list[tuple[Value, Node]]:
        """Forms of the value with perfect powers taken out of the radical, each with a condition that it is equal."""
        outside, inside = self.radicand.powers(self.degree)
        plus, minus = (Value.of(self.centre, self.scale * q, inside, self.degree) for q in (outside, -outside))
        if self.degree % 2:
            return [(plus, junction(False, []))]
        return [(plus, _has_sign(outside, AT_LEAST, ring)), (minus, _has_sign(outside, AT_MOST, ring))]

    def absorptions(self, ring: Ring) -> list[tuple[Value, Node]]:
        """Forms of the value with factors of the scale taken under the radical, each with a condition that it is equal.

        So w*sqrt(r/w)/r becomes sqrt(w/r).
        """
        part = self.scale.shared_part(self.radicand)
        parts = [part, self.scale] if (self.scale / part).is_number() else [part]
        return [
            (
                Value.of(self.centre, self.scale / q, self.radicand * q**self.degree, self.degree),
                _has_sign(q, AT_LEAST, ring),
            )
            for part in parts
            for q in (part, -part)
        ]


def roots_of(polynomial: Polynomial, variable: int) -> list[Value] | None:
    """The polynomial's real roots in the variable, or None unless it is c * (x - centre)^k + d, as a quadratic is."""
    parts = coefficients(polynomial.rational, variable)
    degree = len(parts) - 1
    centre = Ratio.of(-parts[-2], degree * parts[-1])
    if degree == 1:
        return [Value.rational(centre)]
    for power in reversed(range(1, degree - 1)):
        if Ratio.of(parts[power], math.comb(degree, power) * parts[-1]) != (-centre) ** (degree - power):
            return None
    scale, radicand = ((-centre) ** degree - Ratio.of(parts[0], parts[-1])).powers(degree)
    value = Value.of(centre, scale, radicand, degree)
    return [value] if degree % 2 else [evolve(value, scale=-scale), value]


def _has_sign(ratio: Ratio, signs: int, ring: Ring) -> Node:
    """A comparison of a polynomial which says that the ratio has one of these signs, where the ratio is defined."""
    if signs == ZERO:
        return compared(ratio.top, ZERO, ring)
    product = ratio.top
    scale, bottom = ring.intern(ratio.bottom)
    for factor, exponent in bottom.factors if bottom else []:
        product *= factor.rational ** (exponent % 2)
    return compared(product * scale, signs, ring)


def _at(ratio: Ratio, variable: int, value: Value) -> Value | None:
    """The ratio with the value substituted for the variable, and with its denominator rationalised.

    None if the result would need several powers of the radical.
    """
    top, bottom = _evaluated(ratio.top, variable, value), _evaluated(ratio.bottom, variable, value)
    degree = value.degree
    if degree == 2:
        conjugate = [bottom[0], -bottom[1]]
    else:
        lowest = next((power for power, coefficient in enumerate(bottom) if coefficient), 0)
        conjugate = [ratio.number(int(power == -lowest % degree)) for power in range(degree)]
    top, bottom = _product(top, conjugate, value), _product(bottom, conjugate, value)
    powers = [power for power in range(1, degree) if top[power]]
    if any(bottom[1:]) or len(powers) > 1:
        return None
    if not powers:
        return Value.rational(top[0] / bottom[0])
    common = math.gcd(powers[0], degree)
    radicand = value.radicand ** (powers[0] // common)
    return Value.of(top[0] / bottom[0], top[powers[0]] / bottom[0], radicand, degree // common)


def _evaluated(polynomial: fmpq_mpoly, variable: int, value: Value) -> Powers:
    """The polynomial at the value, by Horner's rule, as a polynomial in the value's radical."""
    zero = value.centre.number(0)
    argument = [value.centre, value.scale, *[zero] * value.degree][: value.degree]
    total = [zero] * value.degree
    for coefficient in reversed(coefficients(polynomial, variable)):
        total = _product(total, argument, value)
        total[0] += Ratio.of(coefficient)
    return total


def _product(left: Powers, right: Powers, value: Value) -> Powers:
    """The product of two polynomials in the value's radical, reduced by radical^degree = radicand."""
    product = [value.centre.number(0)] * value.degree
    for i, first in enumerate(left):
        for j, second in enumerate(right):
            if first and second:
                wraps, power = divmod(i + j, value.degree)
                product[power] += first * second * value.radicand**wraps
    return product
