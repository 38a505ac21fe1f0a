"""Incremental linearisation: CDCL(T) over linear arithmetic, in which each product is a variable of its own.

Where a linear model gives a product the wrong value, lemmas about that product are added, and the search goes on.
If signs and bounds do not settle a case, some variables are confined to a few small values, which makes their
products linear (model search by case splits on finite domains). A refutation that rests on such a guess is no proof,
but shows which guesses to widen.
"""

import math
from collections import Counter

from flint import fmpq

from ..algebra.intervals import box_of, enclosure
from ..algebra.polynomials import indices
from ..algebra.terms import Monomial, degree_of, divided
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason
from ..signs import NONZERO, POSITIVE, ZERO
from .cdcl.absolutes import tell_absolutes
from .cdcl.cubes import Cube
from .cdcl.products import Products
from .cdcl.search import Cases
from .goal import Goal, Model, Way

GUESSES = [fmpq(0), fmpq(1), fmpq(-1), fmpq(2), fmpq(1, 2), fmpq(-2), fmpq(3), fmpq(4)]
FIRST_GUESSES = 2


def way_for(goal: Goal) -> Way:
    return Linearisation(goal)


class Linearisation:
    """The refinement loop: ask for a case with a linear model, and exclude that model unless it is a true one."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.widenings = Counter[int]()
        self._start()

    def _start(self) -> None:
        """Forget all that was learnt, as it may rest on guesses that were too narrow."""
        self.cases = Cases(self.goal)
        self.products = Products(self.cases)
        self.guessed: dict[int, Cube] = {}
        self.evaluated: set[frozenset[object]] = set()
        self.is_enclosed = False
        self.has_absolutes: bool | None = None

    def attempt(self) -> Model | Lemma | None:
        while True:
            case = self.cases.next_case()
            if isinstance(case, Cube):
                if not (blamed := self._blamed(case)):
                    return self.cases.lemma(case)
                self.widenings.update(blamed)
                if FIRST_GUESSES + max(self.widenings.values()) > len(GUESSES):
                    return None
                self._start()
            elif self.has_absolutes is None:
                self.has_absolutes = tell_absolutes(self.products, case)
            elif self.has_absolutes and isinstance(found := self._evaluate(), Model):
                return found  # the squares in their definitions need not have the right values
            elif wrong := self._wrong_products(case):
                if not self._mend(wrong, case):
                    return None
            elif isinstance(found := self._evaluate(), Model):
                return found
            elif not self._exclude(found):
                return None

    def _value(self, variable: int) -> fmpq:
        if self.goal.ring.variables[variable].boolean:
            return fmpq(int(self.cases.signs(self.goal.ring.generator(variable)) == POSITIVE))
        return self.cases.linear.value(((variable, 1),))

    def _wrong_products(self, case: Literals) -> list[Monomial]:
        """The monomials whose value in the linear model is not the product of their variables' values."""
        monomials = dict.fromkeys(monomial for f in case if f.degree > 1 for monomial in f.terms)
        self.goal.ring.budget.charge(5 * len(monomials))
        return [
            monomial
            for monomial in monomials
            if degree_of(monomial) > 1
            and self.cases.linear.value(monomial) != math.prod([self._value(v) ** e for v, e in monomial])
        ]

    def _mend(self, wrong: list[Monomial], case: Literals) -> bool:
        """Tell the cheapest kind of fact that is new, and say whether there was one."""
        products, known = self.products, len(self.products.told)
        for monomial in wrong:
            products.mend_sign(monomial)
            for variable, _ in monomial:
                if self.cases.signs(products.shifted(((variable, 1),), value := self._value(variable))) == ZERO:
                    products.mend_at(monomial, variable, value)
        if not self.is_enclosed:
            self.is_enclosed = True
            self._enclose(case)
        if len(products.told) > known:
            return True
        guesses = len(self.guessed)
        self._guess(wrong, case)
        return len(products.told) > known or len(self.guessed) > guesses

    def _enclose(self, case: Literals) -> None:
        """Tell the bounds on the products, if they leave one of them no room."""
        box = box_of(case)
        monomials = [m for m in dict.fromkeys(m for f in case for m in f.terms) if degree_of(m) > 1]
        self.goal.ring.budget.charge(30 * sum(len(f.terms) for f in case))
        if any(low >= high for low, high in (enclosure(monomial, box) for monomial in monomials)):
            for monomial in monomials:
                self.products.enclose(monomial, box)

    def _guess(self, wrong: list[Monomial], case: Literals) -> None:
        """Confine all but one factor of each monomial to a few values, at each of which the monomial is linear."""
        for monomial in wrong:
            while degree_of(monomial) > 1:
                variable = max((v for v, _ in monomial), key=lambda v: self._fitness(v, case))
                values = GUESSES[: FIRST_GUESSES + self.widenings[variable]]
                if variable not in self.guessed:
                    pins = [self.products.shifted(((variable, 1),), value) for value in values]
                    self.guessed[variable] = Cube([self.cases.literal(pin, NONZERO) for pin in pins])
                    self.cases.exclude(self.guessed[variable])
                for value in values:
                    self.products.mend_at(monomial, variable, value)
                monomial = divided(monomial, variable)

    def _fitness(self, variable: int, case: Literals) -> tuple[bool, bool]:
        """A variable with a sign condition of its own is mostly a multiplier, for which few values will do."""
        return variable in self.guessed, self.goal.ring.generator(variable) in case

    def _blamed(self, refutation: Cube) -> list[int]:
        """The variables whose guesses the refutation rests on."""
        seen, pending = set(), [refutation]
        while pending:
            if (cube := pending.pop()) not in seen:
                seen.add(cube)
                pending += [step for step, _ in cube.steps]
                pending += [cube.last] if cube.last else []
        return [variable for variable, guess in self.guessed.items() if guess in seen]

    def _evaluate(self) -> Model | Reason:
        """The circuit is true at the values at hand, but the body may have parts that it leaves out."""
        body = self.goal.block.body
        return self.goal.judge(self.goal.point({v: self._value(v) for v in indices(body.variables)}))

    def _exclude(self, reason: Reason) -> bool:
        """Rule out the reason's literals, unless they show nothing or nothing new."""
        key = frozenset(reason.literals.items())
        if reason.pole or key in self.evaluated:
            return False
        self.evaluated.add(key)
        self.cases.exclude_by(Lemma(self.goal.block.number, False, reason))
        return True
