"""Getting rid of a case's equations: by substitution where one is linear in a variable, and else by squaring."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly

from ...algebra.polynomials import Polynomial
from ...bkr.conditions import Literals
from ...signs import ANY, NEGATIVE, NONZERO, POSITIVE, ZERO
from ..clausal.cubes import Cube
from ..clausal.search import Cases
from .identities import Claim, Product, literals_of, zero_sum

AT_LEAST, AT_MOST = ZERO | POSITIVE, NEGATIVE | ZERO
MOST_TERMS = 3000


class Undecided(Exception):
    """There are new polynomials, whose signs the next case will give."""


class Reduction:
    """The search over cases is told how the new polynomials' signs follow from the old ones', and branches on them."""

    def __init__(self, cases: Cases) -> None:
        self.cases, self.ring = cases, cases.goal.ring
        self.results: dict[tuple[Polynomial, int, Polynomial, int], list[Polynomial]] = {}
        self.is_stale = False

    def reduced(self, case: Literals) -> Literals:
        """Literals that follow from the case, in fewer variables."""
        while choice := _equation(case):
            equation, variable = choice
            self.is_stale = False
            results = [
                result
                for f, signs in case.items()
                if f is not equation and f.variables >> variable & 1 and signs != NONZERO
                for result in self._results(f, signs, equation, variable)
            ]
            if self.is_stale:
                raise Undecided
            case = {f: signs for f, signs in case.items() if not f.variables >> variable & 1}
            case.update({f: self.cases.signs(f) for f in results if not f.variables >> variable & 1})
        return case

    def _results(self, f: Polynomial, signs: int, equation: Polynomial, variable: int) -> list[Polynomial]:
        key = f, signs, equation, variable
        if key not in self.results:
            self.ring.budget.spend(200 + 20 * len(f.terms))
            self.results[key], self.is_stale = [], True
            self.told = self.results[key]
            lead = fmpq_mpoly(equation.coefficients(variable)[-1], self.ring.rationals)
            sides = [(1, POSITIVE if signs == POSITIVE else AT_LEAST)] if not signs & NEGATIVE else []
            sides += [(-1, POSITIVE if signs == NEGATIVE else AT_LEAST)] if not signs & POSITIVE else []
            for side, wanted in sides if len(f.terms) <= MOST_TERMS else []:
                eliminate = self._substitute if equation.degrees()[variable] == 1 else self._square
                eliminate(side * f.rational, wanted, equation.rational, variable, lead)
        return self.results[key]

    def _tell(self, claims: Sequence[Claim], products: Sequence[Product]) -> None:
        """No point satisfies the claims, since the products add up to 0."""
        if (literals := literals_of(claims, self.ring)) is not None:
            self.told += literals
            cube = [self.cases.literal(f, signs, is_linear=f.degree == 1) for f, signs in literals.items()]
            self.cases.exclude(Cube(cube, lambda: [zero_sum(products, self.ring)]))

    def _substitute(self, f: fmpq_mpoly, signs: int, equation: fmpq_mpoly, variable: int, lead: fmpq_mpoly) -> None:
        """With the equation lead*x + tail = 0, an even power of lead times f has the sign of its remainder."""
        x = self.ring.rationals.gen(variable)
        tail, degree = equation - lead * x, int(f.degrees()[variable])
        power = degree + degree % 2
        remainder = x * 0
        for exponent, coefficient in enumerate(_coefficients(f, x)):
            remainder += coefficient * (-tail) ** exponent * lead ** (power - exponent)
        quotient = (lead**power * f - remainder) / equation
        claims = [(equation, ZERO), (f, signs), (lead, NONZERO), (remainder, ANY ^ signs)]
        self._tell(claims, [(1, [(lead, power), (f, 1)]), (-1, [(quotient, 1), (equation, 1)]), (-1, [(remainder, 1)])])
        for side in POSITIVE, NEGATIVE:
            claims = [(equation, ZERO), (lead, ZERO), (tail, side)]
            self._tell(claims, [(1, [(lead, 1), (x, 1)]), (1, [(tail, 1)]), (-1, [(equation, 1)])])

    def _square(self, f: fmpq_mpoly, signs: int, equation: fmpq_mpoly, variable: int, lead: fmpq_mpoly) -> None:
        """With x >= 0 and x^2 = t, f is a + b*x. Its sign follows from those of a, b and the norm a^2 - b^2*t."""
        x = self.ring.rationals.gen(variable)
        square = x**2 - equation / lead
        parts = [x * 0, x * 0]
        for exponent, coefficient in enumerate(_coefficients(f, x)):
            parts[exponent % 2] += coefficient * square ** (exponent // 2)
        a, b = parts
        known, fails = [(equation, ZERO), (x, AT_LEAST), (f, signs)], ANY ^ signs

        def tell(claims: list[Claim], products: list[Product]) -> None:
            excess = x * 0
            for coefficient, powers in products:
                excess += _product(powers, x) * fmpq(coefficient)
            self._tell(known + claims, [*products, (-1, [(excess / equation, 1), (equation, 1)])])

        tell([(a, fails), (b, AT_MOST)], [(1, [(f, 1)]), (-1, [(a, 1)]), (-1, [(b, 1), (x, 1)])])
        if not a.is_zero() and not b.is_zero():
            self.ring.budget.spend(len(f) ** 2 / 4)
            norm = a * a - b * b * square
            tell([(a, fails), (-norm, fails)], [(1, [(norm, 1)]), (1, [(f, 2)]), (-2, [(f, 1), (a, 1)])])
            tell([(b, AT_MOST), (norm, fails)], [(-1, [(norm, 1)]), (1, [(f, 2)]), (-2, [(f, 1), (b, 1), (x, 1)])])


def _equation(case: Literals) -> tuple[Polynomial, int] | None:
    """An equation with a variable that it eliminates, the simplest kind first."""
    costs = {}
    for f in [f for f, signs in case.items() if signs == ZERO]:
        for variable, degree in f.degrees().items():
            *lower, lead = f.coefficients(variable)
            is_nonnegative = not case.get(f.ring.with_root(variable, fmpq(0)), ANY) & NEGATIVE
            if degree == 1 or (degree == 2 and lead.is_constant() and lower[1].is_zero() and is_nonnegative):
                costs[f, variable] = degree, not lead.is_constant(), f.degree, -variable
    return min(costs, key=costs.__getitem__, default=None)


def _coefficients(f: fmpq_mpoly, x: fmpq_mpoly) -> list[fmpq_mpoly]:
    coefficients = []
    while not f.is_zero():
        f, lowest = divmod(f, x)
        coefficients.append(lowest)
    return coefficients


def _product(powers: Sequence[tuple[fmpq_mpoly, int]], x: fmpq_mpoly) -> fmpq_mpoly:
    product = x**0
    for factor, exponent in powers:
        product *= factor**exponent
    return product
