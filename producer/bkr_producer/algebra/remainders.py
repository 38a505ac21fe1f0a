"""Tarski queries in one variable, by signed remainder sequences over the integers (the Sturm-Tarski theorem).

The Tarski query N(p, q) is the number of real roots of p where q > 0, less the number where q < 0. It is the Cauchy
index of p'q/p. With q = 1 the sequence is Sturm's, and counts the roots of p.
"""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpz, fmpz_poly
from flint.utils.flint_exceptions import DomainError

ONE = fmpz(1)
# From this size on, taking a content costs more than the Python that avoids it.
LARGE_BITS = 500


def cauchy_index(leading: Sequence[tuple[int, int]]) -> int:
    """Sign changes at minus infinity less those at plus infinity, given each degree and leading sign."""
    index, (degree, lead) = 0, leading[0]
    for next_degree, next_lead in leading[1:]:
        if (degree - next_degree) % 2:
            index += lead * next_lead
        degree, lead = next_degree, next_lead
    return index


def _sign_changes(values: Iterable[fmpz | int]) -> int:
    """How often the sign changes, with the zeros left out."""
    signs = [value > 0 for value in values if value]
    return sum([left != right for left, right in zip(signs, signs[1:], strict=False)])


def _negated_primitive(remainder: fmpz_poly) -> tuple[fmpz, fmpz_poly]:
    """A positive b and -remainder/b, where b is the content unless the remainder is constant."""
    if remainder.degree() < 1:
        return ONE, -remainder
    if remainder.height_bits() > LARGE_BITS:
        # A few coefficients mostly share no more than all do.
        b = remainder[0].gcd(remainder.leading_coefficient()).gcd(remainder[1] + 3 * remainder[2] + 7 * remainder[3])
        try:
            return b, remainder / -b
        except DomainError:
            pass
    b = remainder.content()
    return b, remainder / -b


class Remainders:
    """The signed remainder sequence of p and p'q, where q is the product of the factors.

    `index` is N(p, q), and `final_degree` is the degree of a greatest common divisor of p and p'q.
    """

    __slots__ = ("_changes", "divisions", "final_degree", "index", "leading", "polynomials")

    def __init__(self, p: fmpz_poly, factors: Iterable[fmpz_poly] = ()) -> None:
        dividend, divisor = -p.derivative(), p
        for factor in factors:
            dividend *= factor
        # a, the quotient and b in a*f(i-1) = quotient*f(i) - b*f(i+1).
        self.divisions: list[tuple[fmpz, fmpz_poly, fmpz]] = []
        self.polynomials: list[fmpz_poly] = []
        self.leading: list[tuple[int, int]] = []
        self._changes: dict[fmpq, int] = {}
        while (degree := divisor.degree()) >= 0:
            lead = divisor.leading_coefficient()
            self.polynomials.append(divisor)
            self.leading.append((degree, 1 if lead > 0 else -1))
            if degree == 0:
                break
            a, quotient, remainder = _divide(dividend, divisor, abs(lead), dividend.degree() - degree)
            dividend, (b, divisor) = divisor, _negated_primitive(remainder)
            self.divisions.append((a, quotient, b))
        self.index, self.final_degree = cauchy_index(self.leading), self.leading[-1][0]

    def split_index(self, cuts: Iterable[fmpq]) -> int:
        """N(p, q*l), where l is the monic polynomial with these roots, none of which is a root of p."""
        right = _sign_changes([lead for _, lead in self.leading])
        total, side, changes = 0, 1, right
        for cut in sorted(cuts, reverse=True):
            if cut not in self._changes:
                self._changes[cut] = _sign_changes([f(cut).p for f in self.polynomials])
            total, side, changes = total + side * (self._changes[cut] - changes), -side, self._changes[cut]
        return total + side * (right + self.index - changes)


def _divide(f: fmpz_poly, g: fmpz_poly, lead: fmpz, excess: int) -> tuple[fmpz, fmpz_poly, fmpz_poly]:
    """Pseudo-division: a small positive a, and the quotient and remainder of a*f by g.

    `lead` is the absolute value of g's leading coefficient, and `excess` is f's degree less g's.
    """
    if excess < 0:
        return ONE, fmpz_poly(), f
    a = lead ** (excess + 1)
    if a.bit_length() > 60:
        # The quotient depends on the leading terms alone, so a can shrink before the long products.
        drop = max(g.degree() - excess, 0)
        a //= a.gcd((f.right_shift(drop) * a // g.right_shift(drop)).content())
    return a, *divmod(f * a, g)
