"""Tarski queries, with numbers or polynomials for coefficients."""

from collections.abc import Sequence

from attrs import define
from flint import fmpz, fmpz_mpoly, fmpz_poly

from ..algebra.budget import words
from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..algebra.reals import sign
from ..algebra.remainders import cauchy_index
from .conditions import Conditions

# a, the quotient and b in a*f(i-1) = quotient*f(i) - b*f(i+1).
Division = tuple[fmpz, fmpz_poly, fmpz] | tuple[fmpz_mpoly, fmpz_mpoly, fmpz_mpoly]
Coefficients = list[fmpz_mpoly]
Product = tuple[Polynomial, ...]


@define(eq=False)
class Query:
    sequence: Sequence[Division] | None  # None if the value follows from another query's sequence
    value: int
    final_degree: int
    conditions: Conditions | None = None  # the signs of coefficients that the sequence relies on


class Parametric:
    """Arithmetic on polynomials in one variable whose coefficients take their signs from a sample point."""

    def __init__(self, variable: int, point: Point, conditions: Conditions) -> None:
        self.variable, self.point, self.conditions, self.ring = variable, point, conditions, point.ring
        self.one = self.ring.integers.constant(1)

    def sign(self, coefficient: fmpz_mpoly) -> int:
        scale, polynomial = self.ring.intern_sparse(coefficient)
        return sign(scale) * (self.conditions.establish(polynomial, self.point) if polynomial else 1)

    def trim(self, f: Coefficients) -> tuple[Coefficients, int]:
        """f without the leading terms that vanish, and the sign of what then leads."""
        for length in range(len(f), 0, -1):
            if lead := self.sign(f[length - 1]):
                return f[:length], lead
        return [], 0

    def query(self, p: Polynomial, factors: Sequence[Polynomial]) -> Query:
        divisor, lead = self.trim(p.coefficients(self.variable))
        product = -self._join(divisor).derivative(self.variable)
        for factor in factors:
            self._pay([product], [factor.sparse])
            product *= factor.sparse
        dividend = self.ring.split(product, self.variable)
        sequence, leading = [], []
        while divisor:
            leading.append((len(divisor) - 1, lead))
            if len(divisor) == 1:
                break
            a, quotient, remainder = self._divide(dividend, divisor, lead)
            b = self._content(remainder)
            dividend = divisor
            divisor, lead = self.trim([-c / b for c in remainder])
            self.sign(a)
            sequence.append((a, self._join(quotient), b))
        return Query(sequence, cauchy_index(leading), leading[-1][0], self.conditions)

    def _divide(self, f: Coefficients, g: Coefficients, lead: int) -> tuple[fmpz_mpoly, Coefficients, Coefficients]:
        """A positive a, and the quotient and remainder of a*f by g."""
        a, scale, remainder = self.one, g[-1] * lead, list(f)
        quotient: Coefficients = []
        while len(remainder) >= len(g):
            top = remainder.pop() * lead
            exact, rest = divmod(top, scale)
            if rest.is_zero():
                top = exact
            else:
                self._pay([scale], [a, *quotient, *remainder])
                a *= scale
                quotient = [c * scale for c in quotient]
                remainder = [c * scale for c in remainder]
            self._pay([top], g)
            quotient.append(top)
            for place, coefficient in enumerate(g[:-1], len(remainder) - len(g) + 1):
                remainder[place] -= top * coefficient
        return a, quotient[::-1], remainder

    def _content(self, f: Coefficients) -> fmpz_mpoly:
        """A positive common divisor of the coefficients. It keeps the next remainders small."""
        nonzero = sorted((c for c in f if not c.is_zero()), key=len)
        if len(nonzero) < 2:
            return self.one
        self.ring.budget.spend(sum(10 * len(c) * words(c) for c in nonzero))
        content = nonzero[0]
        for coefficient in nonzero[1:]:
            content = content.gcd(coefficient)
        side = self.sign(content)
        return content * side if side else self.one

    def _join(self, f: Coefficients) -> fmpz_mpoly:
        joined, generator = self.one * 0, self.ring.integers.gen(self.variable)
        for coefficient in reversed(f):
            joined = joined * generator + coefficient
        return joined

    def _pay(self, left: Coefficients, right: Coefficients) -> None:
        """Pay for the products of each on the left with each on the right."""
        if self.ring.budget.is_limited:
            sizes = [sum(len(c) * words(c) for c in side) for side in (left, right)]
            self.ring.budget.spend(5 * len(right) + sizes[0] * sizes[1] / 50)


class Queries:
    """The parametric queries of one question. Each serves again wherever its assumptions hold."""

    def __init__(self) -> None:
        self.earlier: dict[tuple[Polynomial, Product, int], list[Query]] = {}

    def get(self, p: Polynomial, factors: Product, variable: int, point: Point) -> Query:
        earlier = self.earlier.setdefault((p, factors, variable), [])
        for query in earlier:
            if query.conditions and query.conditions.holds_at(point):
                return query
        earlier.append(Parametric(variable, point, Conditions()).query(p, factors))
        return earlier[-1]
