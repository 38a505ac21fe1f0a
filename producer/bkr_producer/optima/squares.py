"""The bound that an objective shows by being written as a sum of squares plus a constant, as in least squares.

The squares are read off the syntax, so no semidefinite program is solved.
"""

from itertools import product

from flint import fmpq, fmpq_mpoly

from .. import syntax
from ..bkr.identities import Product, zero_sum
from ..bkr.reasons import Lemma, Reason, Sum
from ..prover import Prover

MOST_TERMS = 200


def refute_by_own_squares(prover: Prover, term: syntax.Term, side: int, value: fmpq) -> Lemma | None:
    """The lemma that refutes the prover's sentence, that the term beats the value, if its squares show that."""
    if prover.ring.single or not syntax.is_polynomial(term):
        return None
    products = [(side * coefficient, powers) for coefficient, powers in _products(term, prover)]
    constant = sum([coefficient for coefficient, powers in products if not powers], -side * value)
    squares = [(coefficient, powers) for coefficient, powers in products if powers]
    if constant < 0 or any(c < 0 or any(exponent % 2 for _, exponent in powers) for c, powers in squares):
        return None
    total = prover.ring.intern(_polynomial(term, prover) - value)[1]
    if total is None:
        return None
    terms = zero_sum([*squares, (constant, [])], prover.ring).terms
    return Lemma(prover.block().number, False, Reason(), sums=[Sum(total, terms)])


def _products(term: syntax.Term, prover: Prover) -> list[Product]:
    """The term as a sum of products of powers. Products are multiplied out, but powers are not."""
    found: list[Product] = []
    match term:
        case syntax.Monomial(coefficient, None):
            return [(coefficient, [])]
        case syntax.Monomial(coefficient, syntax.Variable() as variable, exponent):
            return [(coefficient, [(prover.ring.rationals.gen(prover.ring.index[variable]), exponent)])]
        case syntax.Power(base, exponent):
            return [(1, [(_polynomial(base, prover), exponent)])]
        case syntax.Sum(terms):
            found = [entry for part in terms for entry in _products(part, prover)]
        case syntax.Product(factors):
            found = [(1, [])]
            for factor in factors:
                pairs = product(found, _products(factor, prover))
                found = [(a * b, [*left, *right]) for (a, left), (b, right) in pairs]
                if len(found) > MOST_TERMS:
                    break
    return found if len(found) <= MOST_TERMS else [(1, [(_polynomial(term, prover), 1)])]


def _polynomial(term: syntax.Term, prover: Prover) -> fmpq_mpoly:
    polynomial = prover.compiler.term(term)
    assert isinstance(polynomial, fmpq_mpoly)
    return polynomial
