"""Assumptions that a lemma can do without, because the signs of their terms show them."""

from ..algebra.polynomials import Polynomial
from ..algebra.reals import sign
from ..bkr.reasons import Lemma, Reason, Sum, Term
from ..signs import ANY, NONZERO, ONLY, ZERO, product_signs


def without_evident(lemma: Lemma) -> Lemma:
    """The lemma, with sums in place of such assumptions as d + t > 0 beside d > 0 and t > 0."""
    literals = lemma.reason.literals
    known = {f.variables.bit_length() - 1: signs for f, signs in literals.items() if f.degree == 1 == len(f.terms)}
    evident = [f for f, signs in literals.items() if len(f.terms) > 1 and not _signs(f, known) & ~signs]
    if not evident:
        return lemma
    rest = {f: signs for f, signs in literals.items() if f not in evident}
    reason = Reason(rest, lemmas={lemma: None}, pole=lemma.reason.pole)
    return Lemma(lemma.quantifier, lemma.holds, reason, sums=[Sum(f, _terms(f)) for f in evident])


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
    return [(c, [(f.ring.generator(variable), e) for variable, e in monomial]) for monomial, c in f.terms.items()]
