"""Eliminating the equations of a case, a conjunction of literals, so that only inequalities are left to refute.

A variable goes by substitution if an equation is linear in it. If it is a square root, it goes by squaring, as in
virtual substitution. An equation such as x*y*z = 1 can instead make the other literals homogeneous.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from attrs import define
from flint import fmpq, fmpq_mpoly

from ...algebra.polynomials import Polynomial
from ...algebra.reals import sign
from ...algebra.terms import degree_of
from ...bkr.conditions import Literals
from ...bkr.identities import Claim, Inequality, Product, inequalities_of, literals_of, zero_sum
from ...signs import ANY, AT_LEAST, AT_MOST, NEGATIVE, ONLY, POSITIVE, ZERO
from ..cdcl.cubes import Cube
from ..cdcl.search import Cases

MOST_TERMS = 3000


class Undecided(Exception):
    """The CDCL search has been given new polynomials or facts. The caller has to ask it for the next case."""


@define
class Solved:
    """The equation lead * x^degree + tail = 0, where lead is positive.

    x is a variable, or it is the constant 1 and the tail is homogeneous. Eliminating 1 makes a polynomial
    homogeneous, as if its terms were filled up to one degree with powers of 1.
    """

    equation: fmpq_mpoly
    x: fmpq_mpoly
    degree: int
    lead: fmpq_mpoly
    tail: fmpq_mpoly

    @staticmethod
    def of(equation: fmpq_mpoly, x: fmpq_mpoly) -> Solved:
        """The equation, which has just one power of x besides the 0th, split into its lead and its tail."""
        tail, *rest = _coefficients(equation, x)
        return Solved(equation, x, len(rest), rest[-1], tail)

    def remainder(self, f: fmpq_mpoly) -> tuple[int, list[fmpq_mpoly]]:
        """The pseudo-remainder: k, and the coefficients in x of what lead^k * f comes to where the equation holds."""
        coefficients = _coefficients(f, self.x)
        power, parts = (len(coefficients) - 1) // self.degree, [f * 0] * max(self.degree, 2)
        for exponent, coefficient in enumerate(coefficients):
            times, odd = divmod(exponent, self.degree)
            parts[odd] += coefficient * (-self.tail) ** times * self.lead ** (power - times)
        return power, parts

    def completed(self, products: list[Product]) -> list[Product]:
        """The products, which add up to a multiple of the equation, and the negative of that multiple."""
        total = self.x * 0
        for coefficient, powers in products:
            total += math.prod([factor**exponent for factor, exponent in powers], start=self.x**0 * coefficient)
        return [*products, (-1, [(total / self.equation, 1), (self.equation, 1)])]


def _coefficients(f: fmpq_mpoly, x: fmpq_mpoly) -> list[fmpq_mpoly]:
    """The coefficients of f in x, from the 0th up. If x is 1, they are f's homogeneous parts, highest first."""
    if x.is_constant():
        graded: list[dict[tuple[int, ...], fmpq]] = [{} for _ in range(f.total_degree() + 1)]
        for monomial, coefficient in f.terms():
            graded[-1 - sum(monomial)][monomial] = coefficient
        while not graded[-1]:
            graded.pop()
        return [f.context().from_dict(terms) for terms in graded]
    coefficients = []
    while not f.is_zero():
        f, lowest = divmod(f, x)
        coefficients.append(lowest)
    return coefficients


class Reduction:
    """Eliminates variables from the cases of a CDCL search.

    The search is told, by cubes that sums prove, how the signs of the new polynomials follow from those of the old. It
    does any case splits on them itself.
    """

    def __init__(self, cases: Cases) -> None:
        self.cases, self.ring = cases, cases.goal.ring
        self.results: dict[tuple[Polynomial, int, Polynomial, int | None, int], list[Polynomial]] = {}
        self.told: list[Polynomial] = []

    def stages(self, case: Literals) -> Iterator[Literals]:
        """The case, and then literals that follow from it, in ever fewer variables or homogeneous.

        Raise `Undecided` if the search has to give signs to new polynomials first.
        """
        equations = [f for f, signs in case.items() if signs == ZERO]
        yield case
        while choice := _choice(equations, case):
            for equation in equations:
                if equation.degree > 1 and {degree_of(monomial) for monomial in equation.terms} == {0, equation.degree}:
                    yield self._without(case, equation, None, sign(equation.terms[()]))[0]
            equation, variable = choice
            if not (side := self._leading_sign(equation, variable)):
                equations.remove(equation)
                continue
            case, results = self._without(case, equation, variable, side)
            equations = [g for f in equations for g in results.get(f, [f]) if case.get(g) == ZERO]
            yield case

    def _without(
        self, case: Literals, equation: Polynomial, variable: int | None, side: int
    ) -> tuple[Literals, dict[Polynomial, list[Polynomial]]]:
        """The case without the variable, or homogeneous if that is None, and what each polynomial became."""
        known = len(self.results)
        moving = [f for f in case if f is not equation and _has(f, variable)]
        results = {f: self._results(f, case[f], equation, variable, side) for f in moving}
        if len(self.results) > known:
            raise Undecided
        rest = {f: signs for f, signs in case.items() if not _has(f, variable)}
        return rest | {g: self.cases.signs(g) for found in results.values() for g in found}, results

    def _leading_sign(self, equation: Polynomial, variable: int) -> int:
        """The sign in this case of the equation's leading coefficient. If it is open, ask for it by `Undecided`."""
        scale, lead = self.ring.intern_sparse(equation.coefficients(variable)[-1])
        if lead is None:
            return sign(scale)
        if self.cases.signs(lead) not in ONLY:
            for signs in POSITIVE, NEGATIVE:
                self.cases.literal(lead, signs)
            raise Undecided
        return sign(scale) * {NEGATIVE: -1, ZERO: 0, POSITIVE: 1}[self.cases.signs(lead)]

    def _results(
        self, f: Polynomial, signs: int, equation: Polynomial, variable: int | None, side: int
    ) -> list[Polynomial]:
        """The polynomials without the variable that take the place of a literal on f. The facts are told once.

        `side` is the sign of the equation's leading coefficient.
        """
        key = f, signs, equation, variable, side
        if key not in self.results:
            self.ring.budget.spend(200 + 20 * len(f.terms))
            self.told = []
            x = self.ring.rationals.constant(1) if variable is None else self.ring.rationals.gen(variable)
            solved = Solved.of(side * equation.rational, x)
            for inequality in inequalities_of({f: signs}) if len(f.terms) <= MOST_TERMS else []:
                self._eliminate(inequality, solved)
            self.results[key] = [g for g in dict.fromkeys(self.told) if not _has(g, variable)]
        return self.results[key]

    def _eliminate(self, inequality: Inequality, solved: Solved) -> None:
        """Tell the search what the inequality f implies for polynomials without x.

        Up to a power of the equation's lead, f is a + b*x, where b is 0 if the equation is linear. With x >= 0, the
        sign of f then follows from those of a, b and the norm, a multiple of a^2 - b^2*x^2.
        """
        f, lead, x = inequality.raw, solved.lead, solved.x
        power, (a, b, *higher) = solved.remainder(f)
        if solved.degree > 2 and not all(part.is_zero() for part in (b, *higher)):
            return
        fails = ANY ^ inequality.signs

        def tell(claims: list[Claim], products: list[Product]) -> None:
            known = [(solved.equation, ZERO), (lead, POSITIVE), (f, inequality.signs)]
            known += [] if b.is_zero() else [(x, AT_LEAST)]
            if (literals := literals_of(known + claims, self.ring)) is not None:
                self.told += literals
                cube = [self.cases.literal(g, signs, is_linear=g.degree == 1) for g, signs in literals.items()]
                self.cases.exclude(Cube(cube, lambda: [zero_sum(solved.completed(products), self.ring)]))

        whole = [(lead, power), (f, 1)]
        tell([(a, fails), (b, AT_MOST)], [(1, whole), (-1, [(a, 1)]), (-1, [(b, 1), (x, 1)])])
        if not a.is_zero() and not b.is_zero():
            self.ring.budget.spend(len(f) ** 2 / 20)
            norm = lead * a * a + b * b * solved.tail
            square, once = (1, [(lead, 2 * power + 1), (f, 2)]), [(lead, power + 1), (f, 1)]
            tell([(a, fails), (-norm, fails)], [(1, [(norm, 1)]), square, (-2, [*once, (a, 1)])])
            tell([(b, AT_MOST), (norm, fails)], [(-1, [(norm, 1)]), square, (-2, [*once, (b, 1), (x, 1)])])


def _has(f: Polynomial, variable: int | None) -> bool:
    """Whether f has the variable or, for None, whether it is not homogeneous."""
    if variable is None:
        return any(degree_of(monomial) != f.degree for monomial in f.terms)
    return bool(f.variables >> variable & 1)


def _choice(equations: list[Polynomial], case: Literals) -> tuple[Polynomial, int] | None:
    """The next equation to use, with the variable that it eliminates.

    First come substitutions that turn a variable into a linear polynomial or a single term, then square roots, and then
    other substitutions.
    """
    costs = {}
    for f in equations:
        for variable, degree in f.degrees().items():
            *lower, lead = f.coefficients(variable)
            is_nonnegative = not case.get(f.ring.generator(variable), ANY) & NEGATIVE
            if degree == 1:
                keeps_cones = lead.is_constant() and (f.degree == 1 or len(f.terms) == 2)
                costs[f, variable] = 0 if keeps_cones else 2, f.degree, -variable
            elif degree == 2 and lower[1].is_zero() and is_nonnegative:
                costs[f, variable] = 1, 0, -variable
    return min(costs, key=costs.__getitem__, default=None)
