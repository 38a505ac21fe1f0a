"""Real root isolation by continued fractions (Vincent, Akritas and Strzeboński)."""

from flint import fmpq, fmpz, fmpz_poly

from .reals import Algebraic, Real

SHIFT = fmpz_poly([1, 1])
MIRROR = fmpz_poly([0, -1])

Interval = tuple[fmpq, fmpq]


def real_roots(polynomial: fmpz_poly) -> list[Real]:
    """The real roots of a squarefree polynomial with a positive leading coefficient, in rising order."""
    degree = polynomial.degree()
    if degree == 1:
        return [fmpq(-polynomial[0], polynomial[1])]
    if degree == 2:
        return _quadratic_roots(polynomial)
    has_zero = not polynomial[0]
    rest = polynomial.right_shift(1) if has_zero else polynomial
    mirror = rest(MIRROR)
    positive = _positive_roots(rest)
    negative = positive if mirror == rest else _positive_roots(mirror)
    intervals = [(-upper, -lower) for lower, upper in reversed(negative)]
    intervals += [(fmpq(0), fmpq(0))] * has_zero + positive
    # A rational root may be the end of another root's interval, so it must not stay a root.
    for lower, upper in intervals:
        if lower == upper:
            polynomial //= fmpz_poly([-lower.p, lower.q])
    return [lower if lower == upper else Algebraic(polynomial, lower, upper) for lower, upper in intervals]


def _quadratic_roots(polynomial: fmpz_poly) -> list[Real]:
    """The real roots by the quadratic formula, each isolated by an integer square root of the discriminant."""
    c, b, a = polynomial.coeffs()
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        return []
    root, remainder = discriminant.sqrtrem()
    left, right = fmpq(-b - root, 2 * a), fmpq(-b + root, 2 * a)
    if not remainder:
        return [left, right]
    width = fmpq(1, 2 * a)
    return [Algebraic(polynomial, left - width, left), Algebraic(polynomial, right, right + width)]


def _bound_exponent(coefficients: list[fmpz]) -> int:
    """An e with every positive root below 2^e, by Kioustelidis' bound. The leading term comes first."""
    lead = coefficients[0]
    bits, positive = lead.bit_length() - 1, lead > 0
    return 1 + max(-((bits - c.bit_length()) // gap) for gap, c in enumerate(coefficients) if c and (c > 0) != positive)


def _sign_changes(coefficients: list[fmpz]) -> int:
    """The bound on the number of positive roots from Descartes' rule of signs, counted up to 2."""
    changes, positive = 0, coefficients[0] > 0
    for c in coefficients:
        if c < 0 if positive else c > 0:
            changes, positive = changes + 1, not positive
            if changes == 2:
                break
    return changes


def _positive_roots(polynomial: fmpz_poly) -> list[Interval]:
    """Isolating intervals for the positive roots, in rising order, of a polynomial that is not 0 at 0.

    An interval whose ends are equal is itself a root.
    """
    found: list[Interval] = []
    # The positive roots t of f are the roots (a*t + b)/(c*t + d) of the polynomial.
    pending = [(polynomial, 1, 0, 0, 1)]
    while pending:
        f, a, b, c, d = pending.pop()
        coefficients = f.coeffs()
        changes = _sign_changes(coefficients)
        if changes == 1:
            near = fmpq(b, d)
            far = fmpq(a, c) if c else near + fmpq(a, d) * fmpq(2) ** _bound_exponent(coefficients[::-1])
            found.append((near, far) if near < far else (far, near))
        if changes < 2:
            continue
        skip = -_bound_exponent(coefficients)
        if skip >= 0:
            # No root is at or below 2^skip: scale that to 1, and move it to 0.
            scale = 1 << skip
            pending.append((f(fmpz_poly([scale, scale])), a * scale, a * scale + b, c * scale, c * scale + d))
            continue
        above, below = f(SHIFT), fmpz_poly(coefficients[::-1])(SHIFT)
        if not above[0]:
            found.append((fmpq(a + b, c + d), fmpq(a + b, c + d)))
            above, below = above.right_shift(1), below.right_shift(1)
        pending += [(above, a, a + b, c, c + d), (below, b, a + b, d, c + d)]
    return sorted(found)
