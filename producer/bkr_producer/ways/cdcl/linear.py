"""The theory solver: linear real arithmetic on the trail's literals, with each monomial taken for a variable.

Each literal is a bound on a variable of the simplex. A conflict is a cube, proved by the sum of Farkas' lemma.
"""

from bisect import bisect
from collections import defaultdict
from functools import partial, reduce

from attrs import define
from flint import fmpq, fmpz

from ...algebra.budget import Budget
from ...algebra.polynomials import Polynomial
from ...algebra.reals import sign
from ...algebra.terms import Monomial
from ...bkr.reasons import Sum
from ...signs import AT_LEAST, AT_MOST, NEGATIVE, POSITIVE, ZERO
from .cubes import Cube, merged
from .simplex import ONE, Bound, Farkas, Simplex
from .trail import Event


@define(eq=False)
class Shifted:
    """A polynomial as scale * (variable - constant), where the simplex's variable stands for its other terms."""

    polynomial: Polynomial
    scale: fmpz
    variable: int
    constant: fmpq


class Linear:
    """Keeps the simplex in step with the trail. Polynomials that differ only in their constant share a variable."""

    def __init__(self, budget: Budget) -> None:
        self.simplex = Simplex(budget)
        self.atoms: dict[int, Shifted] = {}
        self.monomials: dict[Monomial, int] = {}
        self.forms: dict[tuple[tuple[Monomial, fmpz], ...], int] = {}
        self.ladders: defaultdict[int, list[int]] = defaultdict(list)  # a variable's atoms, by rising constant
        self.marks: list[int] = []  # for each event that was taken in, the number of bounds before it

    def register(self, atom: int, polynomial: Polynomial) -> list[Cube]:
        """Take on an atom, and give its bound axioms: the cubes that tie it to its neighbours with the same terms."""
        terms = [(monomial, coefficient) for monomial, coefficient in polynomial.terms.items() if monomial]
        scale = reduce(fmpz.gcd, [coefficient for _, coefficient in terms])
        key = tuple([(monomial, coefficient // scale) for monomial, coefficient in terms])
        if key not in self.forms:
            form = {self._variable(monomial): fmpq(coefficient) for monomial, coefficient in key}
            self.forms[key] = self.simplex.new_variable(form) if len(form) > 1 else next(iter(form))
        constant = fmpq(-polynomial.terms.get((), fmpz(0)), scale)
        self.atoms[atom] = Shifted(polynomial, scale, self.forms[key], constant)
        ladder = self.ladders[self.forms[key]]
        place = bisect(ladder, constant, key=lambda other: self.atoms[other].constant)
        ladder.insert(place, atom)
        rungs = ladder[max(place - 1, 0) : place + 2]
        return [self._rung(below, above) for below, above in zip(rungs, rungs[1:], strict=False)]

    def _variable(self, monomial: Monomial) -> int:
        """The simplex's variable for a monomial, which is made on first use."""
        if monomial not in self.monomials:
            self.monomials[monomial] = self.simplex.new_variable()
        return self.monomials[monomial]

    def _rung(self, below: int, above: int) -> Cube:
        """The cube that nothing is at most the smaller constant and at least the larger."""
        literals = [below * 8 + AT_MOST, above * 8 + AT_LEAST]
        return Cube(literals, partial(self._sums, [(-ONE, below), (ONE, above)]))

    def value(self, monomial: Monomial) -> fmpq:
        """The monomial's value in the simplex, which need not be the product of its variables' values."""
        variable = self.monomials.get(monomial)
        return fmpq(0) if variable is None else self.simplex.values[variable]

    def sign(self, atom: int) -> int:
        """The sign of the atom's polynomial at the simplex's values."""
        shifted = self.atoms[atom]
        return sign(self.simplex.value(shifted.variable) - shifted.constant)

    def check(self, events: list[Event]) -> Cube | None:
        """Move the values so that they satisfy the trail's events, or else return a conflict: a cube that is true."""
        for event in events[len(self.marks) :]:
            self.marks.append(len(self.simplex.replaced))
            if event.atom in self.atoms and (farkas := self._impose(event)):
                self.undo(event.place)
                return self._cube(farkas)
        farkas = self.simplex.check()
        return self._cube(farkas) if farkas else None

    def undo(self, count: int) -> None:
        """Forget all but that many events."""
        if count < len(self.marks):
            self.simplex.undo(self.marks[count])
            del self.marks[count:]

    def _impose(self, event: Event) -> Farkas | None:
        """Assert the bounds that an event sets, and return the clash if one contradicts the opposite bound."""
        shifted, is_strict = self.atoms[event.atom], not event.after & ZERO
        for is_upper, beyond in (True, POSITIVE), (False, NEGATIVE):
            if not event.after & beyond:
                bound = Bound(shifted.variable, is_upper, shifted.constant, is_strict, event.atom)
                if farkas := self.simplex.impose(bound):
                    return farkas
        return None

    def _cube(self, farkas: Farkas) -> Cube:
        """The conflict for a Farkas combination.

        Its bounds are made weak, which gives a more general cube. One stays strict if the constants cancel.
        """
        is_tight = not sum([multiple * bound.constant for multiple, bound in farkas])
        literals = []
        for _, bound in farkas:
            signs = NEGATIVE if bound.is_upper else POSITIVE
            if is_tight and bound.is_strict:
                is_tight = False
            else:
                signs |= ZERO
            literals.append(bound.source * 8 + signs)
        return Cube(merged(literals), partial(self._sums, [(multiple, bound.source) for multiple, bound in farkas]))

    def _sums(self, multiples: list[tuple[fmpq, int]]) -> list[Sum]:
        """The proof of a conflict: these multiples of the atoms' (variable - constant) add up to a constant."""
        shifted = [(multiple, self.atoms[atom]) for multiple, atom in multiples]
        total = sum([multiple * entry.constant for multiple, entry in shifted])
        terms = [(multiple / entry.scale, [(entry.polynomial, 1)]) for multiple, entry in shifted]
        return [Sum.of(1 if total else 0, terms)]
