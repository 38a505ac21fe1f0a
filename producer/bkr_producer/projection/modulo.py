"""Reducing a lemma's assumptions modulo equations that hold anyway, such as c^2 + s^2 = 1.

Such an equation, a *modulus*, is monic in its last variable up to a constant, so dividing by it needs no assumption.
This is plain division in the variable order; no Gröbner basis is computed.
"""

from flint import fmpq_mpoly

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..bkr.reasons import Lemma, Reason, Sum, resolved
from ..signs import NONZERO, ZERO, mirrored

# Equations, each with a variable whose highest power it gives, from the last variable to the first.
Moduli = dict[Polynomial, int]


def moduli_of(equations: list[Polynomial], order: list[int]) -> Moduli:
    """The equations in several variables that are not linear in their last one, and lead there with a constant."""
    moduli = {}
    for f in equations:
        variable = next((v for v in reversed(order) if f.variables >> v & 1), None)
        if variable is not None and f.dense is None:
            coefficients = f.coefficients(variable)
            if len(coefficients) > 2 and coefficients[-1].is_constant():
                moduli[f] = variable
    return dict(sorted(moduli.items(), key=lambda entry: -order.index(entry[1])))


def reduced(lemma: Lemma, moduli: Moduli, point: Point) -> Lemma:
    """The lemma with each assumption replaced by its remainder, unless that has more terms.

    Only moduli that hold at the point are used, and the new lemma assumes those that it needs.
    """
    moduli = {e: v for e, v in moduli.items() if not e.variables & ~point.assigned and not point.sign(e)}
    for f, signs in list(lemma.reason.literals.items()) if moduli else ():
        rest, multiples = _divided(f, moduli)
        if f in moduli or not multiples or len(rest) > len(f.rational):
            continue
        from ..bkr.identities import Product, zero_sum

        scale, remainder = f.ring.intern(rest)
        grounds = Reason(dict.fromkeys(multiples, ZERO))
        if remainder:
            grounds.confine(remainder, signs if scale > 0 else mirrored(signs), point)
        products: list[Product] = [(1, [(quotient, 1), (e.rational, 1)]) for e, quotient in multiples.items()]
        if signs == NONZERO:
            # A sum cannot show that something is not 0, but it can refute that it is.
            grounds.assume(f, ZERO)
            total = Sum(remainder or 1, zero_sum([*products, (-1, [(f.rational, 1)])], f.ring).terms)
            lemma = resolved([(Lemma(lemma.quantifier, lemma.holds, grounds, sums=[total]), f)], lemma)
        else:
            others = {g: s for g, s in lemma.reason.literals.items() if g is not f}
            grounds.include(Reason(others, lemmas={lemma: None}, pole=lemma.reason.pole))
            total = Sum(f, zero_sum([*products, (1, [(rest, 1)])], f.ring).terms)
            lemma = Lemma(lemma.quantifier, lemma.holds, grounds, sums=[total])
    return lemma


def _divided(f: Polynomial, moduli: Moduli) -> tuple[fmpq_mpoly, dict[Polynomial, fmpq_mpoly]]:
    """The remainder of f on division by each modulus in turn, and the quotients that are not 0."""
    rest = f.rational
    quotients: dict[Polynomial, fmpq_mpoly] = {}
    for e, variable in moduli.items():
        if not f.variables >> variable & 1:
            continue
        x, coefficients = f.ring.rationals.gen(variable), e.coefficients(variable)
        degree, lead = len(coefficients) - 1, coefficients[-1].leading_coefficient()
        while not (top := rest // x**degree / lead).is_zero():
            f.ring.budget.spend(10 + len(rest) / 10)
            rest -= top * e.rational
            quotients[e] = top + quotients.get(e, 0)
    return rest, quotients
