"""Bernstein bounds in one variable: replacing a lemma's assumptions of high degree by an interval.

A polynomial whose Bernstein coefficients on an interval all have one sign has that sign throughout. The checker sees
this by one sum, with no root system, so a lemma can assume the interval in the polynomial's place.
"""

from flint import fmpq, fmpq_poly

from ..algebra.points import sign_at
from ..algebra.polynomials import Polynomial
from ..algebra.reals import Algebraic, sign
from ..bkr.reasons import Lemma, Reason, Sum
from ..signs import NEGATIVE, POSITIVE, ZERO

LONG_DEGREE = 8


def near_root(lemma: Lemma, variable: int, root: Algebraic) -> Lemma:
    """The lemma, with a short interval around a root in place of assumptions of high degree on its only parameter.

    Where a coefficient vanishes, remainder sequences go on with much longer coefficients. Ordering their roots would
    cost far more than showing, by Bernstein coefficients, that each has one sign between the interval's ends.
    """
    literals = lemma.reason.literals
    long = [f for f, signs in literals.items() if f.degree > max(root.polynomial.degree(), LONG_DEGREE)]
    long = [f for f in long if sign_at(f.univariate, root)]
    if not long or not any(signs == ZERO for signs in literals.values()):
        return lemma
    bits = 8
    while True:
        root.narrow(bits + 2)
        low, high = (fmpq((root.lower * 2**bits).floor() + step, 2**bits) for step in (0, 2))
        if all(_has_one_sign(f, low, high) for f in long):
            return _between(lemma, long, variable, low, high)
        bits += bits // 2


def within(lemma: Lemma, variable: int, low: fmpq, high: fmpq) -> Lemma:
    """The lemma, with an interval around its sample in place of the assumptions that keep one sign there."""
    steady = [f for f in lemma.reason.literals if f.degree > 1 and _has_one_sign(f, low, high)]
    return _between(lemma, steady, variable, low, high) if steady else lemma


def _has_one_sign(f: Polynomial, low: fmpq, high: fmpq) -> bool:
    """Whether f's Bernstein coefficients on the interval all have the same sign, which f then has throughout."""
    return len({sign(coefficient) for coefficient in _coefficients(f, low, high)}) == 1


def _between(lemma: Lemma, steady: list[Polynomial], variable: int, low: fmpq, high: fmpq) -> Lemma:
    """The lemma that assumes low < variable < high, and shows the steady polynomials' signs by Bernstein sums."""
    above, below = (steady[0].ring.with_root(variable, end) for end in (low, high))
    reason = Reason({f: signs for f, signs in lemma.reason.literals.items() if f not in steady}, lemmas={lemma: None})
    reason.include(Reason({above: POSITIVE, below: NEGATIVE}, pole=lemma.reason.pole))
    sums = []
    for f in steady:
        powers = [[(above, k), (below, f.degree - k)] for k in range(f.degree + 1)]
        scales = [fmpq(1, low.q) ** k * fmpq(-1, high.q) ** (f.degree - k) for k in range(f.degree + 1)]
        terms = zip(_coefficients(f, low, high), scales, powers, strict=True)
        sums.append(Sum.of(f, [(c * scale, [p for p in factors if p[1]]) for c, scale, factors in terms]))
    return Lemma(lemma.quantifier, lemma.holds, reason, sums=sums)


def _coefficients(f: Polynomial, low: fmpq, high: fmpq) -> list[fmpq]:
    """The Bernstein coefficients of f on an interval, each up to a positive factor.

    They are the c(k) that write (high - low)^degree * f as the sum of c(k) * (x - low)^k * (high - x)^(degree - k).
    """
    degree = f.degree
    shifted = fmpq_poly(f.univariate)(fmpq_poly([high, low - high]))
    reversed_shift = fmpq_poly([shifted[degree - k] for k in range(degree + 1)])(fmpq_poly([1, 1]))
    return [reversed_shift[k] for k in range(degree + 1)]
