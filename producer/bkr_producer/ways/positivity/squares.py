"""Refutation by sums of squares (SOS): Positivstellensatz certificates of a fixed shape and degree.

The *goal* is the inequality of highest degree. The certificate says that the goal, plus sums of squares times products
of other inequalities, is 0. This module chooses the products and the monomials, and `gram` solves for the squares.
"""

from math import comb, prod

from flint import fmpq, fmpq_mpoly

from ...algebra.polynomials import Ring, indices
from ...bkr.conditions import Literals
from ...bkr.identities import Inequality, Product, contradiction, inequalities_of, zero_sum
from ...bkr.reasons import Lemma
from ...numerics import can_load
from .newton import lattice_classes

# The largest Gram matrix, and the most entries in all of them.
MOST_ROWS, MOST_UNKNOWNS = 45, 2500

# The inequalities whose product multiplies a sum of squares, and the polynomials that span its roots.
Summand = tuple[tuple[Inequality, ...], list[fmpq_mpoly]]


def refute_by_squares(literals: Literals, ring: Ring, quantifier: int | None) -> Lemma | None:
    """Refute the literals by all products of one bound on each variable, with monomials from the Newton polytope.

    The goal is first written in the distances from those bounds.
    """
    goal, others = _goal(literals)
    if goal is None:
        return None
    variables = list(indices(ring.of_raw(goal.raw).variables))
    bounds = _bounds(others, variables, ring)
    images = list(ring.rationals.gens())
    for variable, bound in bounds.items():
        slope = bound.raw.leading_coefficient()
        images[variable] += (images[variable] - bound.raw) / slope  # the variable, in terms of its bound
    support = [tuple(int(monomial[v]) for v in variables) for monomial in goal.raw.compose(*images).monoms()]
    ring.budget.spend(2000 + 100 * len(support))
    classes = lattice_classes(support, [place for place, v in enumerate(variables) if v not in bounds])
    generators = [bounds[v].raw if v in bounds else ring.rationals.gen(v) for v in variables]
    one = ring.rationals.constant(1)

    def product_of_bounds(exponents: tuple[int, ...]) -> tuple[Inequality, ...]:
        return tuple(bounds[v] for v, exponent in zip(variables, exponents, strict=True) for _ in range(exponent))

    def square_root(exponents: tuple[int, ...]) -> fmpq_mpoly:
        return prod([g ** (exponent // 2) for g, exponent in zip(generators, exponents, strict=True)], start=one)

    summands = [(product_of_bounds(parities), list(map(square_root, points))) for parities, points in classes.items()]
    weak = [place for place, v in enumerate(variables) if v not in bounds or not bounds[v].is_strict]
    positive = min((point for point in support if not any(point[place] for place in weak)), default=None)
    if not summands or (positive is None and not goal.is_strict):
        return None
    return _refute(goal, summands, product_of_bounds(positive or (0,) * len(variables)), literals, quantifier)


def _goal(literals: Literals) -> tuple[Inequality | None, list[Inequality]]:
    """The inequality of highest degree, unless it is linear, and the others."""
    inequalities = sorted(inequalities_of(literals), key=lambda g: (g.raw.total_degree(), len(g.raw)))
    if not inequalities or inequalities[-1].raw.total_degree() < 2:
        return None, inequalities
    return inequalities.pop(), inequalities


def _bounds(inequalities: list[Inequality], variables: list[int], ring: Ring) -> dict[int, Inequality]:
    """For each variable that has one, its first bound."""
    bounds: dict[int, Inequality] = {}
    for inequality in inequalities:
        f = ring.of_raw(inequality.raw)
        if f.degree == 1 and f.dense is not None and (variable := f.variables.bit_length() - 1) in variables:
            bounds.setdefault(variable, inequality)
    return bounds


def _refute(
    goal: Inequality,
    summands: list[Summand],
    positive: tuple[Inequality, ...],
    literals: Literals,
    quantifier: int | None,
) -> Lemma | None:
    """The lemma that the goal and the summands add up to 0, if Gram matrices are found for that.

    A goal that is not strict contradicts nothing by itself, so a multiple of the product `positive` is added too.
    """
    ring = next(iter(literals)).ring
    one = ring.rationals.constant(1)
    if not goal.is_strict:
        # It gets a block of its own, so that it can be kept above 0.
        summands = [*summands, (positive, [one])]
    bases = [basis for _, basis in summands]
    if max(map(len, bases)) > MOST_ROWS or sum(comb(len(basis) + 1, 2) for basis in bases) > MOST_UNKNOWNS:
        return None
    if not can_load("ways.positivity.gram"):
        return None
    from .gram import squares_for

    weights = [prod([g.raw for g in factors], start=one) for factors, _ in summands]
    sums = squares_for(-goal.raw, weights, bases, ring.budget)
    if sums is None or not (goal.is_strict or sums[-1]):
        return None
    products: list[Product] = [(fmpq(1), [(goal.raw, 1)])]
    for (factors, _), squares in zip(summands, sums, strict=True):
        products += [(weight, [(root, 2), *((g.raw, 1) for g in factors)]) for weight, root in squares]
    return contradiction(literals, zero_sum(products, ring), quantifier)
