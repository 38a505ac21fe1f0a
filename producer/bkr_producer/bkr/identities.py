"""From polynomial identities to lemmas: products of known signs that add up to 0, although one is positive.

The searches compute with raw FLINT polynomials in any scale. Here those become the interned polynomials that literals
and sums speak of.
"""

from collections.abc import Iterable, Sequence

from attrs import define
from flint import fmpq, fmpq_mpoly

from ..algebra.polynomials import Polynomial, Ring
from ..algebra.reals import sign
from ..signs import ANY, AT_LEAST, NEGATIVE, ONLY, POSITIVE, ZERO, mirrored
from .conditions import Literals
from .reasons import Lemma, Reason, Sum

# A polynomial in any scale, with the signs that it has.
Claim = tuple[fmpq_mpoly, int]
# A coefficient times a product of powers.
Product = tuple[fmpq | int, Sequence[tuple[fmpq_mpoly, int]]]


@define(eq=False, repr=False)
class Inequality:
    """A polynomial that is at least 0, or above it."""

    raw: fmpq_mpoly
    is_strict: bool

    @property
    def signs(self) -> int:
        return POSITIVE if self.is_strict else AT_LEAST


def inequalities_of(literals: Literals) -> list[Inequality]:
    """The literals as inequalities g >= 0 or g > 0. An equation gives two, and f != 0 gives none."""
    return [
        Inequality(side * f.rational, not signs & ZERO)
        for f, signs in literals.items()
        for side, beyond in ((1, NEGATIVE), (-1, POSITIVE))
        if not signs & beyond
    ]


def literals_of(claims: Iterable[Claim], ring: Ring) -> Literals | None:
    """The claims as literals. None if one is false of a constant, or if they leave a polynomial no sign."""
    literals: Literals = {}
    for raw, signs in claims:
        scale, polynomial = ring.intern(raw)
        if polynomial is None:
            if not ONLY[sign(scale)] & signs:
                return None
        elif signs != ANY:
            literals[polynomial] = literals.get(polynomial, ANY) & (signs if scale > 0 else mirrored(signs))
    return literals if all(literals.values()) else None


def zero_sum(products: Iterable[Product], ring: Ring) -> Sum:
    """The sum which states that the products add up to 0. That they do is left for the checker to verify."""
    known: dict[int, tuple[fmpq, Polynomial | None, fmpq_mpoly]] = {}
    terms = []
    for coefficient, powers in products:
        scale, factors = fmpq(coefficient), []
        for raw, exponent in powers:
            if id(raw) not in known:
                polynomial = ring.intern(raw)[1]
                lead = polynomial.rational.leading_coefficient() if polynomial else 1
                known[id(raw)] = raw.leading_coefficient() / lead, polynomial, raw
            multiple, polynomial, _ = known[id(raw)]
            scale *= multiple**exponent
            if polynomial and exponent:
                factors.append((polynomial, exponent))
        if scale:
            terms.append((scale, factors))
    return Sum.of(0, terms)


def contradiction(literals: Literals, total: Sum, quantifier: int | None) -> Lemma:
    """The lemma for a sum that cannot be 0 under the literals. It assumes only those that the sum speaks of."""
    used = {factor for _, factors in total.terms for factor, _ in factors}
    return Lemma(quantifier, False, Reason({f: signs for f, signs in literals.items() if f in used}), sums=[total])
