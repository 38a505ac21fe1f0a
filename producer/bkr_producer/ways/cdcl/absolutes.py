"""Linear facts on absolute values that are written as a variable v, the square root of some t^2.

Its definition is not linear. So the search is told that v is t or -t, and that it is at least both.
"""

import math
from functools import partial

from ...algebra.intervals import MOST_BITS, Box, box_of, enclosure
from ...algebra.polynomials import Polynomial
from ...bkr.conditions import Literals
from ...bkr.identities import literals_of, zero_sum
from ...signs import ANY, AT_LEAST, NEGATIVE, POSITIVE, ZERO
from .cubes import Cube
from .products import Products, rounded_up


def tell_absolutes(products: Products, case: Literals) -> bool:
    """Add the facts on each absolute value, with bounds from the case, and say whether the formula has any.

    If it has, also add that each of its polynomials that is a perfect square is at least 0.
    """
    ring, cases = products.ring, products.cases
    if not any(variable.radicand for variable in ring.variables):
        return False
    polynomials = [f for f in cases.atoms if f.degree > 1]
    roots = {f: root for f in polynomials if (root := _root_of_square(f)) is not None}
    if not roots:
        return False
    box = box_of({f: signs for f, signs in case.items() if f.degree == 1})
    for f, root in roots.items():
        _tell_root(products, f, root, box)
    for f in polynomials:
        if all(exponent % 2 == 0 for _, exponent in f.factors):
            products.tell([(factor, exponent, ANY) for factor, exponent in f.factors])
    return True


def _root_of_square(f: Polynomial) -> int | None:
    """The root v, if the polynomial is a multiple of v^2 - t^2. A root is numbered after all that it holds."""
    root = f.variables.bit_length() - 1
    if not f.ring.variables[root].radicand or len(coefficients := f.coefficients(root)) != 3:
        return None
    return root if coefficients[1].is_zero() and coefficients[2].is_constant() and len(f.factors) == 2 else None


def _tell_root(products: Products, equation: Polynomial, root: int, box: Box) -> None:
    """Add the facts on one root v, whose equation is (v - t) * (v + t) = 0, as cubes that sums prove.

    The chord is only made an atom, on which the search can then learn.
    """
    ring, cases = products.ring, products.cases
    v = ring.rationals.gen(root)
    gaps = [f.rational / f.rational.derivative(root).leading_coefficient() for f, _ in equation.factors]
    t, difference = v - gaps[0], gaps[0] * gaps[1]
    if operand := ring.intern(t)[1]:
        scale = t.leading_coefficient() / operand.rational.leading_coefficient()
        low, high = _range(operand, box)
        if math.isfinite(low) and math.isfinite(high) and low < 0 < high:
            # Naming the chord above abs(t) lets one clause bound it, whichever sign t has.
            start, end = -rounded_up(-low), rounded_up(high)
            chord = (start + end) * operand.rational - 2 * start * end
            for f, signs in (literals_of([(abs(scale) * chord - (end - start) * v, AT_LEAST)], ring) or {}).items():
                cases.literal(f, signs)
    above = literals_of([(gap, POSITIVE) for gap in gaps], ring) or {}
    products.tell([(f, 1, signs) for f, signs in above.items()])
    for gap in gaps:
        total = zero_sum([(1, [(difference, 1)]), (1, [(gap, 2)]), (-2, [(v, 1), (gap, 1)])], ring)
        literals = literals_of([(difference, ZERO), (v, AT_LEAST), (gap, NEGATIVE)], ring) or {}
        cases.exclude(Cube([cases.literal(f, signs) for f, signs in literals.items()], partial(list, [total])))


def _range(f: Polynomial, box: Box) -> tuple[float, float]:
    """Rough bounds on the polynomial in the box, by interval arithmetic on its terms."""
    if any(coefficient.bit_length() > MOST_BITS for coefficient in f.terms.values()):
        return -math.inf, math.inf
    ends = [sorted(float(c) * end for end in enclosure(monomial, box)) for monomial, c in f.terms.items()]
    return sum(low for low, _ in ends), sum(high for _, high in ends)
