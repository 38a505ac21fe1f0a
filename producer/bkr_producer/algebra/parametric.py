"""Signed remainder sequences (Sturm-Tarski) in one variable, whose coefficients are polynomials in the others.

The other variables are the *parameters*. Each step is a pseudo-division, after which the remainder is divided by its
content. So this is a primitive remainder sequence, and not one of subresultants.
"""

from collections.abc import Callable, Sequence

from flint import fmpz_mpoly

from .budget import words
from .polynomials import Polynomial, Ring
from .reals import sign

Coefficients = list[fmpz_mpoly]
# a, the quotient and b in a*f(i-1) = quotient*f(i) - b*f(i+1).
Division = tuple[fmpz_mpoly, fmpz_mpoly, fmpz_mpoly]


class Parametric:
    """Arithmetic in one variable, where the parameters have values that only the caller knows.

    It asks `sign_of` for each sign that it needs, and so the caller learns which signs a result relies on.
    """

    def __init__(self, variable: int, ring: Ring, sign_of: Callable[[Polynomial], int]) -> None:
        self.variable, self.ring, self.sign_of = variable, ring, sign_of
        self.one = ring.integers.constant(1)
        self.last: Coefficients = []  # the last remainder of the latest sequence that is not zero

    def sign(self, coefficient: fmpz_mpoly) -> int:
        """The sign of a polynomial in the parameters."""
        scale, polynomial = self.ring.intern_sparse(coefficient)
        return sign(scale) * (self.sign_of(polynomial) if polynomial else 1)

    def trim(self, f: Coefficients) -> tuple[Coefficients, int]:
        """f without the leading terms that vanish, and the sign of the coefficient that then leads."""
        for length in range(len(f), 0, -1):
            if lead := self.sign(f[length - 1]):
                return f[:length], lead
        return [], 0

    def degree(self, polynomial: Polynomial) -> int:
        """The degree of the trimmed polynomial, or -1 if it vanishes."""
        return len(self.trim(polynomial.coefficients(self.variable))[0]) - 1

    def sequence(self, p: Polynomial, factors: Sequence[Polynomial]) -> tuple[list[Division], list[tuple[int, int]]]:
        """The sequence of the Tarski query N(p, q), where q is the product of the factors.

        Return its divisions, and the degree and leading sign of each of its polynomials, from the trimmed p on.
        """
        divisor, lead = self.trim(p.coefficients(self.variable))
        product = -self.join(divisor).derivative(self.variable)
        for factor in factors:
            self._pay([product], [factor.sparse])
            product *= factor.sparse
        dividend = self.ring.split(product, self.variable)
        sequence, leading = [], []
        while divisor:
            leading.append((len(divisor) - 1, lead))
            self.last = divisor
            if len(divisor) == 1:
                break
            a, quotient, remainder = self._divide(dividend, divisor, lead)
            b = self._content(remainder)
            dividend = divisor
            divisor, lead = self.trim([-c / b for c in remainder])
            self.sign(a)
            sequence.append((a, self.join(quotient), b))
        return sequence, leading

    def _divide(self, f: Coefficients, g: Coefficients, lead: int) -> tuple[fmpz_mpoly, Coefficients, Coefficients]:
        """Pseudo-division: a positive a, and the quotient and remainder of a*f by g, whose leading sign is `lead`."""
        a, scale, remainder = self.one, g[-1] * lead, list(f)
        quotient: Coefficients = []
        lower = [(place, c) for place, c in enumerate(g[:-1], 1 - len(g)) if not c.is_zero()]
        while len(remainder) >= len(g):
            top = remainder.pop() * lead
            if top.is_zero():
                quotient.append(top)
                continue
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
            for place, coefficient in lower:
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

    def join(self, f: Coefficients) -> fmpz_mpoly:
        """The polynomial that has these coefficients, from the 0th up."""
        joined, generator = self.one * 0, self.ring.integers.gen(self.variable)
        for coefficient in reversed(f):
            joined = joined * generator + coefficient
        return joined

    def _pay(self, left: Coefficients, right: Coefficients) -> None:
        """Pay for the products of each on the left with each on the right."""
        if self.ring.budget.is_limited:
            sizes = [sum(len(c) * words(c) for c in side) for side in (left, right)]
            self.ring.budget.spend(5 * len(right) + sizes[0] * sizes[1] / 50)
