"""Answers for the families that no theorem settles, found without the producer."""

from itertools import pairwise

from flint import ctx, fmpq, fmpq_poly, fmpz_poly

ROOT_BITS = 256


def has_root_between(p: fmpz_poly, low: fmpq | int, high: fmpq | int) -> bool:
    """Whether a squarefree p has a root in the open interval, by Descartes' rule of signs and bisection."""
    on_unit_interval = fmpq_poly(p)(fmpq_poly([low, high - low]))
    on_positive_reals = fmpq_poly(on_unit_interval.coeffs()[::-1])(fmpq_poly([1, 1]))
    changes = sum(a != b for a, b in pairwise(c > 0 for c in on_positive_reals.coeffs() if c))
    if changes == 0 or changes % 2:
        return changes > 0
    middle = fmpq(1, 2) * (low + high)
    return p(middle) == 0 or has_root_between(p, low, middle) or has_root_between(p, middle, high)


def are_positive_together(polynomials: list[fmpz_poly]) -> bool:
    """Whether all are positive at some point. One sample from each gap between roots settles it."""
    factors = {str(factor): factor for p in polynomials for factor, _ in p.factor()[1]}
    with ctx.workprec(ROOT_BITS):
        balls = [z.real for factor in factors.values() for z, _ in factor.complex_roots() if z.imag == 0]
        balls.sort(key=lambda ball: ball.mid())
        if not all(left < right for left, right in pairwise(balls)):
            raise ArithmeticError("two roots are too close to tell apart; choose another seed")
        gaps = [(_exact(left.upper()) + _exact(right.lower())) / 2 for left, right in pairwise(balls)]
    beyond_all_roots = 1 + max(abs(c) for p in polynomials for c in p.coeffs())
    return any(all(p(x) > 0 for p in polynomials) for x in [-beyond_all_roots, *gaps, beyond_all_roots])


def _exact(point) -> fmpq:
    mantissa, exponent = point.man_exp()
    return mantissa * fmpq(2) ** int(exponent)
