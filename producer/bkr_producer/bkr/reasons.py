"""Reasons and lemmas: what a conclusion at a sample point rests on, and so where else it holds.

The package's docstring defines these words, and sums and branches.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from attrs import Factory, define
from flint import fmpq, fmpz

from ..algebra.points import Point
from ..algebra.polynomials import Factors, Polynomial, Ring
from ..signs import ANY
from ..syntax import Quotient
from .conditions import Conditions, Literals
from .systems import RootSystem

# A coefficient times a product of powers.
Term = tuple[fmpz, Factors]


@define(eq=False, repr=False)
class Pole:
    """A denominator that vanishes at a point. None is the denominator 0."""

    denominator: Polynomial | None
    point: Point
    quotient: Quotient | None = None


@define(eq=False, repr=False)
class Reason(Conditions):
    """An explanation: wherever its literals hold, its lemmas and factorisations lead the checker to one conclusion."""

    lemmas: dict[Lemma, None] = Factory(dict)
    pole: Pole | None = None  # if there is one, the conclusion rests on a division by zero

    def include(self, other: Reason, bound: int = 0) -> None:
        """Take over another reason, except for its literals on the variables in the mask `bound`."""
        self.adopt(other, bound)
        self.lemmas.update(other.lemmas)
        self.pole = self.pole or other.pole

    def use(self, lemma: Lemma) -> None:
        """Cite a lemma, and take on its assumptions."""
        self.include(Reason(lemma.reason.literals, lemmas={lemma: None}, pole=lemma.reason.pole))

    def as_lemma(self, quantifier: int | None, holds: bool) -> Lemma:
        """A lemma about the quantifier: one that the reason cites, or else a new one that just evaluates the body."""
        for lemma in self.lemmas:
            if lemma.quantifier == quantifier:
                return lemma
        return Lemma(quantifier, holds, self)


@define(eq=False, repr=False)
class Sum:
    """A polynomial identity: terms that add up to a multiple of `total`, a polynomial or the constant 0 or 1.

    The checker infers the total's signs from those of the terms' factors (rule `sum`).
    """

    total: Polynomial | int
    terms: Sequence[Term]

    @staticmethod
    def of(total: Polynomial | int, terms: Sequence[tuple[fmpq, Factors]]) -> Sum:
        """The sum of terms with rational coefficients, whose denominators are cleared by a positive factor."""
        scale = reduce(fmpz.lcm, [coefficient.q for coefficient, _ in terms], fmpz(1))
        return Sum(total, [((coefficient * scale).p, factors) for coefficient, factors in terms])


@define(eq=False, repr=False)
class Lemma:
    """Wherever the reason's literals hold, the quantifier is true (if `holds`), or else its body is false.

    The proof is by root systems in one `variable`, by rational `values`, or by `sums` and `branches`. With none of
    these, evaluating the body shows it. See spec/certificate.md, "Lemmas".
    """

    quantifier: int | None
    holds: bool
    reason: Reason
    variable: int | None = None
    members: Sequence[Polynomial] = ()
    systems: list[RootSystem] = Factory(list)
    bound: fmpz | None = None
    sums: Sequence[Sum] = ()
    branches: Sequence[tuple[Lemma, Polynomial]] = ()  # each with the polynomial of the assumption that then fails
    values: Sequence[tuple[int, fmpq]] = ()
    ring: Ring | None = None  # of `variable`
    given: Literals = Factory(dict)  # more assumptions, which all the lemmas of one refutation share

    def as_reason(self) -> Reason:
        """The reason that cites just this lemma, and has its assumptions."""
        reason = Reason()
        reason.use(self)
        return reason

    def premises(self) -> list[Lemma]:
        """The lemmas that this one cites."""
        return [*self.reason.lemmas, *(lemma for lemma, _ in self.branches)]


def resolved(branches: list[tuple[Lemma, Polynomial]], last: Lemma) -> Lemma:
    """Resolution on signs: the last lemma, with its assumption on each pivot widened by what that branch covers.

    A branch is a lemma with a pivot, a polynomial on which it has an assumption. The result takes on the branch's other
    assumptions, and drops a pivot once all its signs are covered. Branches that widen nothing are left out.
    """
    reason = last.as_reason()
    needed = []
    for side, pivot in reversed(branches):
        signs, removed = reason.literals.get(pivot, ANY), side.reason.literals[pivot]
        if removed & ~signs:
            needed.append((side, pivot))
            reason.include(Reason(side.reason.literals, pole=side.reason.pole))
            reason.literals[pivot] = signs | removed
            if signs | removed == ANY:
                del reason.literals[pivot]
    return Lemma(last.quantifier, last.holds, reason, branches=needed[::-1]) if needed else last
