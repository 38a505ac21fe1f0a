"""Dropping those assumptions of a lemma that follow from simpler ones, term by term.

A polynomial's sign is *evident* if the signs of its terms show it, as that of d + t does where d > 0 and t > 0. The
checker sees this by one sum, with no root system. In one variable, the same goes for a polynomial whose Bernstein
coefficients on an interval all have one sign, so the interval can be assumed in its place.
"""

from flint import fmpq, fmpq_poly, fmpz_poly

from ..algebra.points import sign_at
from ..algebra.polynomials import Polynomial
from ..algebra.reals import Algebraic, sign
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason, Sum, Term
from ..signs import ANY, NEGATIVE, NONZERO, ONLY, POSITIVE, ZERO, product_signs

LONG_DEGREE = 8


def without_evident(lemma: Lemma) -> Lemma:
    """The lemma, with sums in place of the assumptions that its assumptions on single variables make evident."""
    literals = lemma.reason.literals
    known = _signs_of_variables(literals)
    evident = [f for f, signs in literals.items() if _is_evident(f, signs, known)]
    if not evident:
        return lemma
    rest = {f: signs for f, signs in literals.items() if f not in evident}
    reason = Reason(rest, lemmas={lemma: None}, pole=lemma.reason.pole)
    return Lemma(lemma.quantifier, lemma.holds, reason, sums=[Sum(f, _terms(f)) for f in evident])


def is_evident(f: Polynomial, signs: int, literals: Literals) -> bool:
    """Whether a lemma that assumes the literals can do without the assumption that f has these signs."""
    return _is_evident(f, signs, _signs_of_variables(literals))


def _is_evident(f: Polynomial, signs: int, known: dict[int, int]) -> bool:
    """Whether the variables' known signs confine f to these signs. A single term does not count."""
    return len(f.terms) > 1 and not _signs(f, known) & ~signs


def _signs_of_variables(literals: Literals) -> dict[int, int]:
    """The signs that literals such as x > 0 give to single variables."""
    return {f.variables.bit_length() - 1: signs for f, signs in literals.items() if f.degree == 1 == len(f.terms)}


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
    return len({sign(coefficient) for coefficient in bernstein(f.univariate, low, high, f.degree)}) == 1


def _between(lemma: Lemma, steady: list[Polynomial], variable: int, low: fmpq, high: fmpq) -> Lemma:
    """The lemma that assumes low < variable < high, and shows the steady polynomials' signs by Bernstein sums."""
    above, below = (steady[0].ring.with_root(variable, end) for end in (low, high))
    reason = Reason({f: signs for f, signs in lemma.reason.literals.items() if f not in steady}, lemmas={lemma: None})
    reason.include(Reason({above: POSITIVE, below: NEGATIVE}, pole=lemma.reason.pole))
    sums = []
    for f in steady:
        powers = [[(above, k), (below, f.degree - k)] for k in range(f.degree + 1)]
        scales = [fmpq(1, low.q) ** k * fmpq(-1, high.q) ** (f.degree - k) for k in range(f.degree + 1)]
        terms = zip(bernstein(f.univariate, low, high, f.degree), scales, powers, strict=True)
        sums.append(Sum.of(f, [(c * scale, [p for p in factors if p[1]]) for c, scale, factors in terms]))
    return Lemma(lemma.quantifier, lemma.holds, reason, sums=sums)


def bernstein(f: fmpz_poly | fmpq_poly, low: fmpq, high: fmpq, degree: int) -> list[fmpq]:
    """The Bernstein coefficients of f on an interval, each up to a positive factor.

    They are the c(k) that write (high - low)^degree * f as the sum of c(k) * (x - low)^k * (high - x)^(degree - k).
    """
    shifted = fmpq_poly(f)(fmpq_poly([high, low - high]))
    reversed_shift = fmpq_poly([shifted[degree - k] for k in range(degree + 1)])(fmpq_poly([1, 1]))
    return [reversed_shift[k] for k in range(degree + 1)]


def _signs(f: Polynomial, known: dict[int, int]) -> int:
    """The signs that the polynomial can have, by the rule `sum`, when its variables have these."""
    anywhere, everywhere = 0, ZERO
    for monomial, coefficient in f.terms.items():
        signs = ONLY[sign(coefficient)]
        for variable, exponent in monomial:
            signs = product_signs(signs, known.get(variable, ANY), exponent)
        anywhere, everywhere = anywhere | signs & NONZERO, everywhere & signs
        if anywhere == NONZERO:
            return ANY
    return anywhere | everywhere


def _terms(f: Polynomial) -> list[Term]:
    """The polynomial's own terms, as those of a sum whose factors are variables."""
    return [(c, [(f.ring.generator(variable), e) for variable, e in monomial]) for monomial, c in f.terms.items()]
