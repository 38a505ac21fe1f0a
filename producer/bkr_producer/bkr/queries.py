"""Tarski queries by integer remainder sequences, with numbers or polynomials for coefficients."""

from collections.abc import Sequence

from attrs import define
from flint import fmpz, fmpz_mpoly, fmpz_poly

from ..algebra.budget import words
from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..algebra.reals import sign
from .reasons import Reason

ONE = fmpz(1)

# a, the quotient and b in a*f(i-1) = quotient*f(i) - b*f(i+1).
Division = tuple[fmpz, fmpz_poly, fmpz] | tuple[fmpz_mpoly, fmpz_mpoly, fmpz_mpoly]
Coefficients = list[fmpz_mpoly]


@define(eq=False)
class Query:
    sequence: Sequence[Division]
    value: int
    final_degree: int
    reason: Reason | None = None  # the signs of coefficients that the sequence relies on


def _cauchy_index(leading: list[tuple[int, int]]) -> int:
    """Sign changes at minus infinity less those at plus infinity, given each degree and leading sign."""
    index, (degree, lead) = 0, leading[0]
    for next_degree, next_lead in leading[1:]:
        if (degree - next_degree) % 2:
            index += lead * next_lead
        degree, lead = next_degree, next_lead
    return index


def numeric_query(p: fmpz_poly, factors: Sequence[fmpz_poly]) -> Query:
    """N(p, q) for the product q of the factors."""
    dividend, divisor = -p.derivative(), p
    for factor in factors:
        dividend *= factor
    sequence, leading = [], []
    while (degree := divisor.degree()) >= 0:
        lead = divisor.leading_coefficient()
        leading.append((degree, 1 if lead > 0 else -1))
        if degree == 0:
            break
        a = abs(lead) ** max(dividend.degree() - degree + 1, 0)
        quotient, remainder = divmod(dividend * a, divisor)
        b = remainder.content() if remainder.degree() > 0 else ONE
        dividend, divisor = divisor, remainder // -b
        common = b.gcd(a) if b > 1 else b
        if common > 1 and (common := common.gcd(quotient.content())) > 1:
            a, quotient, b = a // common, quotient // common, b // common
        sequence.append((a, quotient, b))
    return Query(sequence, _cauchy_index(leading), leading[-1][0])


class Parametric:
    """Arithmetic on polynomials in one variable whose coefficients take their signs from a sample point."""

    def __init__(self, variable: int, point: Point, reason: Reason) -> None:
        self.variable, self.point, self.reason, self.ring = variable, point, reason, point.ring
        self.one = self.ring.integers.constant(1)

    def sign(self, coefficient: fmpz_mpoly) -> int:
        scale, polynomial = self.ring.intern_sparse(coefficient)
        return sign(scale) * (self.reason.establish(polynomial, self.point) if polynomial else 1)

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
        return Query(sequence, _cauchy_index(leading), leading[-1][0], self.reason)

    def _divide(
        self, f: Coefficients, g: Coefficients, lead: int
    ) -> tuple[fmpz_mpoly, Coefficients, Coefficients]:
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
        sizes = [sum(len(c) * words(c) for c in side) for side in (left, right)]
        self.ring.budget.spend(5 * len(right) + sizes[0] * sizes[1] / 50)
