"""Equational constraints: the equations that a formula states, and those of lower degree that follow from two.

An equation f = 0 is held as the lemma that the body is false wherever f is not 0. Pseudo-remainders of two equations
give others of lower degree in one variable, down to one without it, which does the job of a resultant.
"""

from collections.abc import Iterator
from itertools import combinations, product

from attrs import define
from flint import fmpq, fmpz, fmpz_mpoly

from ..algebra.budget import words
from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..bkr.reasons import Lemma, Reason, Sum, Term, resolved
from ..formulas.nodes import Atom, Block, conjuncts_of, equations_of
from ..signs import NONZERO, ONLY, ZERO


@define(eq=False, repr=False)
class Equation:
    """A lemma that the body is false, whose one assumption on some variable is that `polynomial` is not 0."""

    polynomial: Polynomial
    lemma: Lemma

    def applies_at(self, point: Point) -> bool:
        """Whether the lemma's other assumptions hold at the point, so that above it only roots can satisfy the body."""
        literals = self.lemma.reason.literals.items()
        return all(f is self.polynomial or ONLY[point.sign(f)] & signs for f, signs in literals)


def equation_of(reason: Reason, variable: int, quantifier: int | None) -> Equation | None:
    """The equation that a reason for a false body amounts to, if its one literal on the variable is f != 0."""
    moving = [f for f in reason.literals if f.variables >> variable & 1]
    if len(moving) != 1 or reason.literals[moving[0]] != NONZERO:
        return None
    return Equation(moving[0], reason.as_lemma(quantifier, False))


def stated_equations(block: Block, point: Point) -> Iterator[Lemma]:
    """Lemmas that the body's equations hold, and so do divided differences of them.

    Two different roots of one polynomial give f(x) - f(y) = (x - y) * h, so h is 0 too, and has a lower degree.
    """
    conjuncts = [part for part in conjuncts_of(block.body) if isinstance(part, Atom)]
    lemmas = {}
    for f in equations_of(block.body):
        reason = Reason()
        reason.confine(f, NONZERO, point)
        lemmas[f] = Lemma(block.number, False, reason)
        yield lemmas[f]
    differences = [atom.polynomial for atom in conjuncts if not atom.signs & ZERO and _is_difference(atom.polynomial)]
    for difference, (f, g) in product(differences, combinations(lemmas, 2)):
        if f.variables ^ g.variables == difference.variables:
            quotient, rest = divmod(f.rational - g.rational, difference.rational)
            if not quotient.is_constant() and rest.is_zero() and f.factors[0][0] is f and g.factors[0][0] is g:
                terms = [(fmpq(1), [(f, 1)]), (fmpq(-1), [(g, 1)])]
                whole = f.ring.of_raw(f.rational - g.rational)
                lemma = _lemma(Equation(f, lemmas[f]), Equation(g, lemmas[g]), whole, Sum.of(whole, terms), point)
                yield resolved([(Lemma(block.number, False, Reason({difference: ZERO})), difference)], lemma)


def _is_difference(f: Polynomial) -> bool:
    """Whether the polynomial is x - y for two variables."""
    return f.degree == 1 and () not in f.terms and list(f.terms.values()) == [1, -1]


class Consequences:
    """Derives equations from pairs of equations, and keeps each pair's remainders.

    Each remainder is a sum of multiples of the two, so it needs no assumption on leading coefficients.
    """

    def __init__(self) -> None:
        self.remainders: dict[tuple[Polynomial, Polynomial, int], list[tuple[Polynomial | None, Sum]]] = {}

    def lowest(self, first: Equation, second: Equation, variable: int, point: Point) -> Lemma | None:
        """The lemma for the last remainder that does not vanish for every value of the variable at the point."""
        key = first.polynomial, second.polynomial, variable
        if key not in self.remainders:
            self.remainders[key] = list(remainders(*key))
        for remainder, proof in reversed(self.remainders[key]):
            if remainder is None or point.degree(remainder, variable) >= 0:
                return _lemma(first, second, remainder, proof, point)
        return None


def _lemma(first: Equation, second: Equation, remainder: Polynomial | None, proof: Sum, point: Point) -> Lemma:
    """The lemma that the body is false where the remainder is not 0, as the proof writes it in the two equations.

    A remainder of None is a constant that is not 0, so the equations have no common root.
    """
    quantifier, nonzero = first.lemma.quantifier, Reason()
    if remainder:
        nonzero.confine(remainder, NONZERO, point)
    clash = Reason({first.polynomial: ZERO, second.polynomial: ZERO})
    clash.include(nonzero)
    reason = Reason(lemmas={Lemma(quantifier, False, clash, sums=[proof]): None})
    for equation in first, second:
        side = equation.lemma.reason
        reason.include(Reason({f: s for f, s in side.literals.items() if f is not equation.polynomial}, pole=side.pole))
    reason.include(nonzero)
    return Lemma(quantifier, False, reason, branches=[(e.lemma, e.polynomial) for e in (first, second)])


def remainders(f: Polynomial, g: Polynomial, variable: int) -> Iterator[tuple[Polynomial | None, Sum]]:
    """The extended Euclidean algorithm in one variable, by pseudo-division.

    Yield each remainder that is not zero, or None for a constant, with the identity that writes it as u*f + v*g.
    """
    ring = f.ring
    zero, one, x = ring.integers.constant(0), ring.integers.constant(1), ring.integers.gen(variable)

    def leading(row: list[fmpz_mpoly]) -> tuple[int, fmpz_mpoly]:
        coefficients = ring.split(row[0], variable)
        return len(coefficients) - 1, coefficients[-1] if coefficients else zero

    # A row is a polynomial r with the u and v in r = u*f + v*g.
    dividend, divisor = sorted([[f.sparse, one, zero], [g.sparse, zero, one]], key=lambda row: -leading(row)[0])
    while (lead := leading(divisor))[0] > 0:
        while (top := leading(dividend))[0] >= lead[0]:
            ring.budget.spend(50 + len(lead[1]) * sum(len(part) * words(part) for part in dividend) / 20)
            common = top[1].gcd(lead[1])
            scale, multiple = lead[1] / common, top[1] / common * x ** (top[0] - lead[0])
            dividend = [scale * own - multiple * other for own, other in zip(dividend, divisor, strict=True)]
        if dividend[0].is_zero():
            return
        common = dividend[1].gcd(dividend[2])
        dividend, divisor = divisor, [part / common for part in dividend]
        remainder = ring.intern_sparse(divisor[0])[1]
        yield remainder, Sum(remainder or 1, [_multiple(divisor[1], f), _multiple(divisor[2], g)])


def _multiple(cofactor: fmpz_mpoly, polynomial: Polynomial) -> Term:
    """The product of the two, as a term of a sum."""
    scale, rest = polynomial.ring.intern_sparse(cofactor)
    return fmpz(scale), [(polynomial, 1), (rest, 1)] if rest else [(polynomial, 1)]
