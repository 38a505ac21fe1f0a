"""The points at which a scene's polynomial borders cross, turn or meet an axis, by resultants."""

import math
from functools import cache
from itertools import combinations, product
from typing import Any

import numpy as np
from flint import fmpq_mpoly_ctx, fmpq_poly

from ... import syntax
from .sampling import Array, real_roots, to_float
from .scenes import Scene

# Beyond these, resultants would take longer than a picture is worth.
MOST_DEGREE, MOST_CURVES = 12, 24
NEARNESS = 1e-10


def landmarks(scene: Scene) -> tuple[Array, bool]:
    """One in each row, and whether every border has been looked at. Some may lie where a curve borders nothing."""
    ring = fmpq_mpoly_ctx.get(("x", len(scene.variables)))
    polynomials = _expanded(scene, ring)
    factors = (factor for polynomial in filter(None, polynomials) for factor, _ in polynomial.factor_squarefree()[1])
    curves = list({str(factor): factor for factor in factors}.values())
    is_complete = len(curves) <= MOST_CURVES and all(polynomial is not None for polynomial in polynomials)
    del curves[MOST_CURVES:]
    points: list[tuple[float, ...]]
    if len(scene.variables) == 1:
        points = [(root,) for curve in curves for root in _roots(curve, 0)]
    else:
        points = [point for first, second in combinations(curves, 2) for point in _crossings(first, second)]
        points += [point for curve in curves for point in _own_landmarks(curve, *ring.gens())]
    rows = np.array(sorted(set(points))).reshape(-1, len(scene.variables))
    return rows[np.isfinite(rows).all(axis=1)], is_complete


def _own_landmarks(curve: Any, x: Any, y: Any) -> list[tuple[float, ...]]:
    """Where it turns or meets an axis. If it does neither, as a hyperbola may, where it meets a diagonal."""
    points = [point for other in (x, y, curve.derivative(0), curve.derivative(1)) for point in _crossings(curve, other)]
    return points or [*_crossings(curve, x - y), *_crossings(curve, x + y)]


def _expanded(scene: Scene, ring: Any) -> list[Any]:
    """Each border as a polynomial, or None if it is no polynomial of low degree."""
    generators = dict(zip(scene.variables, ring.gens(), strict=True))

    @cache
    def expanded(term: syntax.Term) -> Any:
        factors: list[Any]
        match term:
            case syntax.Monomial(coefficient, None):
                return ring.constant(coefficient)
            case syntax.Monomial(coefficient, variable, exponent) if variable in generators and exponent <= MOST_DEGREE:
                return coefficient * generators[variable] ** exponent
            case syntax.Sum(terms):
                summands = list(map(expanded, terms))
                return None if any(summand is None for summand in summands) else sum(summands)
            case syntax.Product():
                factors = list(map(expanded, term.factors))
            case syntax.Power(base, exponent) if exponent <= MOST_DEGREE:
                factors = [expanded(base)] * exponent
            case _:
                return None
        if any(factor is None for factor in factors) or sum(factor.total_degree() for factor in factors) > MOST_DEGREE:
            return None
        return math.prod(factors)

    return list(map(expanded, scene.borders))


def _roots(polynomial: Any, axis: int) -> list[float]:
    """Of a polynomial in just that variable."""
    coefficients = {int(exponents[axis]): coefficient for exponents, coefficient in polynomial.terms()}
    return real_roots(fmpq_poly([coefficients.get(power, 0) for power in range(max(coefficients, default=0) + 1)]))


def _crossings(first: Any, second: Any) -> list[tuple[float, ...]]:
    """The common zeros of two polynomials, apart from a common curve."""
    common = first.gcd(second)
    first, second = first / common, second / common
    if first.is_constant() or second.is_constant():
        return []
    candidates = product(_roots(first.resultant(second, 1), 0), _roots(first.resultant(second, 0), 1))
    return [point for point in candidates if _vanishes(first, point) and _vanishes(second, point)]


def _vanishes(polynomial: Any, point: tuple[float, ...]) -> bool:
    """Whether the value at the point is negligible beside the terms that make it up."""
    with np.errstate(all="ignore"):
        terms = [to_float(c) * np.prod(np.power(point, list(map(int, powers)))) for powers, c in polynomial.terms()]
        return bool(abs(sum(terms)) <= NEARNESS * sum(map(abs, terms)))
