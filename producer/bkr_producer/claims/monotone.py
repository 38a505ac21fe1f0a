"""Proves that two roots of a polynomial m in one interval are equal, because m is strictly monotone there.

m(x) - m(y) is x - y times the divided difference of m. If all the Bernstein coefficients of that have one sign on the
interval, the identity is a Positivstellensatz certificate of x = y, and takes only a few kilobytes.
"""

from itertools import product

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz_poly

from ..algebra.polynomials import Polynomial
from ..algebra.reals import Algebraic, sign, simplest_between
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason, resolved
from ..lines.evident import bernstein
from ..signs import NEGATIVE, POSITIVE, ZERO
from ..ways.positivity.identities import Product, literals_of, zero_sum
from .charts import Root


def tighten(root: Root) -> None:
    """Shrink the root's interval until the Bernstein coefficients of its divided difference all have one sign."""
    value = root.value
    while isinstance(value, Algebraic) and len({sign(c) for row in _slopes(root) for c in row}) > 1:
        room = (root.upper - root.lower) / 16
        while value.upper - value.lower > room:
            value.refine()
        root.lower = simplest_between(max(value.lower - room, root.lower), value)
        root.upper = simplest_between(value, min(value.upper + room, root.upper))


def _slopes(root: Root) -> list[list[fmpq]]:
    """For the root's polynomial m, the coefficients of (m(x) - m(y))/(x - y) in Bernstein's basis in x and in y."""
    m = root.member.univariate
    size = m.degree()
    rows = [bernstein(fmpz_poly(m.coeffs()[power + 1 :]), root.lower, root.upper, size - 1) for power in range(size)]
    return [bernstein(fmpq_poly(list(column)), root.lower, root.upper, size - 1) for column in zip(*rows, strict=True)]


def same_root(root: Root, linear: Polynomial, eliminant: Polynomial, side: int) -> tuple[Lemma, Literals]:
    """A lemma that refutes `linear` != 0, and the literals on the parameter that it assumes beyond `eliminant` = 0.

    `linear` is bottom*x - top, where top and bottom are polynomials in another variable, the parameter, and `side` is
    the sign of bottom. x is pinned at `root`. The literals say that top/bottom lies in the root's interval, and
    `eliminant` = 0 makes it a root of the same polynomial. So it equals x.
    """
    ring, variable = linear.ring, root.member.variables.bit_length() - 1
    x, m = ring.rationals.gen(variable), root.member.univariate
    difference = side * linear.rational
    bottom = difference.derivative(variable)
    top = bottom * x - difference
    ends = x - root.lower, root.upper - x, top - root.lower * bottom, root.upper * bottom - top
    degree = m.degree() - 1
    slopes, scale = _slopes(root), (root.upper - root.lower) ** (-2 * degree)
    products: list[Product] = [
        (slopes[j][i] * scale, [(difference, 1), *zip(ends, (i, degree - i, j, degree - j), strict=True)])
        for i, j in product(range(degree + 1), repeat=2)
    ]
    image: fmpq_mpoly = sum((c * top**k * bottom ** (degree + 1 - k) for k, c in enumerate(m.coeffs())), 0 * x)
    products += [(-1, [(bottom, degree + 1), (root.member.rational, 1)])]
    products += [(1, [(image / eliminant.rational, 1), (eliminant.rational, 1)])]
    known = literals_of([(end, POSITIVE) for end in ends], ring) or {}
    known |= {root.member: ZERO, eliminant: ZERO}
    total = zero_sum(products, ring)
    above, below = (Lemma(None, False, Reason(known | {linear: s}), sums=[total]) for s in (POSITIVE, NEGATIVE))
    return resolved([(above, linear)], below), literals_of([(end, POSITIVE) for end in ends[2:]], ring) or {}
