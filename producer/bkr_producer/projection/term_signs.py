"""Dropping those assumptions of a lemma that follow from simpler ones, term by term.

A polynomial's sign is *evident* if the signs of its terms show it, as that of d + t does where d > 0 and t > 0. The
checker sees this by one sum, with no root system.
"""

from ..algebra.polynomials import Polynomial
from ..algebra.reals import sign
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason, Sum, Term
from ..signs import ANY, NONZERO, ONLY, ZERO, product_signs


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
