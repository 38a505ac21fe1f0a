"""Offers the paper's building blocks for univariate polynomials: Tarski queries and BKR sign determination.

A polynomial is text, a SymPy expression, or a list of coefficients from the constant up. No certificate is made.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any

from flint import fmpq, fmpq_poly

from .. import syntax
from ..algebra.basis import coprime_basis
from ..algebra.points import Point
from ..algebra.polynomials import Ring
from ..algebra.reals import sign
from ..algebra.remainders import Remainders
from ..bkr.queries import Queries
from ..bkr.systems import RootSystem
from ..errors import InputError
from ..formulas.compiler import Compiler, variables_of
from ..limits import Limits
from ..reading.from_sympy import is_sympy, to_text
from ..reading.plain import read_plain

PolynomialLike = str | Sequence[int | Fraction] | Any


def tarski_query(p: PolynomialLike, q: PolynomialLike) -> int:
    """N(p, q): the number of real roots of p where q > 0, less the number where q < 0.

    >>> tarski_query("x^3 - x", "3x^3 + 2")
    1
    """
    roots_of, factor = _read([p, q])
    return Remainders(_nonzero(roots_of).numer(), [factor.numer()]).index


def signs_at_roots(p: PolynomialLike, qs: Sequence[PolynomialLike]) -> dict[tuple[int, ...], int]:
    """The signs that the qs have at the real roots of p, each with its number of roots, by BKR.

    >>> signs_at_roots("x^3 - x", ["3x^3 + 2", "2x^2 - 1"])
    {(1, 1): 1, (1, -1): 1, (-1, 1): 1}
    """
    roots_of, *listed = _read([p, *qs])
    return _signs_at_roots(_nonzero(roots_of), listed)


def consistent_signs(qs: Sequence[PolynomialLike]) -> list[tuple[int, ...]]:
    """All the sign assignments that the qs have at real numbers, in rising order.

    >>> consistent_signs(["x^2 - 2", "3x"])
    [(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 1)]
    """
    listed = _read(qs)
    ring = _ring()
    members = coprime_basis(filter(None, (ring.intern(q)[1] for q in listed)), 0)[0]
    # Far left, then at each root and just right of it, where the first derivative that is not 0 decides.
    found = {tuple(sign(q.leading_coefficient()) * (-1) ** max(q.degree(), 0) for q in listed)}
    for member in members:
        p = fmpq_poly(member.univariate)
        deciders = [_first_not_vanishing(q, p) for q in listed]
        found.update(_signs_at_roots(p, listed), _signs_at_roots(p, deciders))
    return sorted(found)


def _first_not_vanishing(q: fmpq_poly, p: fmpq_poly) -> fmpq_poly:
    """The first of q, q', q'', ... that p does not divide, or else 0."""
    while not q.is_zero() and (q % p).is_zero():
        q = q.derivative()
    return q


def _signs_at_roots(p: fmpq_poly, qs: list[fmpq_poly]) -> dict[tuple[int, ...], int]:
    """`signs_at_roots` for polynomials that have been read. The qs may repeat, or be constants."""
    ring = _ring()
    roots_of, scaled = ring.intern(p)[1], [ring.intern(q) for q in qs]
    if roots_of is None:
        return {}
    listed = list(dict.fromkeys(q for _, q in scaled if q))
    step = RootSystem(roots_of, listed, 0, Point(ring), "bkr", Queries()).solve()
    found = {}
    for signs, count in zip(step.signs, filter(None, step.counts), strict=True):
        known = dict(zip(step.polynomials, signs, strict=True))
        found[tuple(sign(scale) * (known[q] if q else 1) for scale, q in scaled)] = count
    return dict(sorted(found.items(), reverse=True))


def _ring() -> Ring:
    """A new ring in the one variable x."""
    return Ring([syntax.Variable(0, "x")])


def _nonzero(p: fmpq_poly) -> fmpq_poly:
    """p itself. Raises `InputError` if it is 0, which has every number as a root."""
    if p.is_zero():
        raise InputError("p must not be the zero polynomial")
    return p


def _of_coefficients(coefficients: Any) -> fmpq_poly:
    """The polynomial with these rational coefficients, the constant first."""
    if not isinstance(coefficients, Iterable) or not all(isinstance(c, Rational) for c in coefficients):
        raise InputError("coefficients must be a list of integers or Fractions")
    return fmpq_poly([fmpq(int(c.numerator), int(c.denominator)) for c in coefficients])


def _read(polynomials: Sequence[PolynomialLike]) -> list[fmpq_poly]:
    """The polynomials, however they are given. Raises `InputError` unless all are in one and the same variable."""
    read, limits = [], Limits()
    names: set[str] = set()
    for polynomial in polynomials:
        if is_sympy(polynomial):
            polynomial = to_text(polynomial)
        if not isinstance(polynomial, str):
            read.append(_of_coefficients(polynomial))
            continue
        question = read_plain(f"{polynomial}\n= 0", limits)
        names.update(variable.name for variable in question.free)
        term = None
        if len(names) <= 1 and isinstance(question.formula, syntax.Compare) and not question.is_elementary:
            with limits.deep_recursion():
                term = Compiler(Ring(variables_of(question)), limits).difference(question.formula)
        if not isinstance(term, fmpq_poly):
            raise InputError(f"{polynomial!r} is not a polynomial in the one variable that all must share")
        read.append(term)
    return read
