"""Side conditions: signs that a case must fix before its equations can be solved and its functions evaluated.

Examples are the sign of a coefficient to divide by, and that of a logarithm's argument.
"""

from flint import fmpq_mpoly

from ..algebra.polynomials import Polynomial
from ..algebra.reals import sign
from ..bkr.conditions import Literals
from ..bkr.identities import Product, contradiction, literals_of, zero_sum
from ..signs import ANY, AT_LEAST, NEGATIVE, NONZERO, ONLY, POSITIVE, ZERO
from ..ways.cdcl.search import Cases
from ..ways.positivity.reduction import Undecided


class Sides:
    """A case's literals, to which the side conditions are added as they are asked for.

    If the case leaves one open, clause learning is told to split on it, and `Undecided` is raised. The next case then
    decides it.
    """

    def __init__(self, cases: Cases, literals: Literals) -> None:
        self.cases, self.ring, self.literals = cases, cases.goal.ring, dict(literals)
        for f, signs in literals.items():
            if signs == NONZERO:
                self.sign(f.rational)

    def sign(self, raw: fmpq_mpoly) -> int:
        """The polynomial's sign in this case, as -1, 0 or 1."""
        scale, f = self.ring.intern(raw)
        if f is None:
            return sign(scale)
        if self.cases.signs(f) not in ONLY:
            self._ask(f, POSITIVE, NEGATIVE)
        self.literals[f] = self.cases.signs(f)
        return sign(scale) * {NEGATIVE: -1, ZERO: 0, POSITIVE: 1}[self.literals[f]]

    def side(self, place: int) -> int:
        """1 if the variable is at least 0, and -1 if it is at most 0."""
        variable = self.ring.generator(place)
        if self.cases.signs(variable) & NONZERO == NONZERO:
            self._ask(variable, POSITIVE)
        self.literals[variable] = self.cases.signs(variable)
        return -1 if self.literals[variable] & NEGATIVE else 1

    def add_domain(self, power: tuple[fmpq_mpoly, int], lead: fmpq_mpoly, value: fmpq_mpoly) -> None:
        """Add the literal that value / lead is at least 0, as lead · power = value implies for a base of at least 0.

        If the case does not have that literal yet, its lemma is learnt and `Undecided` is raised.
        """
        side = self.sign(lead)
        wrong = literals_of([(side * value, NEGATIVE)], self.ring)
        if wrong is None:
            return
        if any(not self.cases.signs(f) & signs for f, signs in wrong.items()):
            self.literals.update({f: self.literals.get(f, ANY) & ~signs for f, signs in wrong.items()})
            return
        equation = lead * power[0] ** power[1] - value
        given = (
            literals_of([(equation, ZERO), (side * lead, POSITIVE), (power[0], AT_LEAST)], self.ring) or {}
        ) | wrong
        products: list[Product] = [(side, [(lead, 1), power]), (-side, [(value, 1)]), (-side, [(equation, 1)])]
        self.cases.exclude_by(contradiction(given, zero_sum(products, self.ring), None))
        raise Undecided

    def _ask(self, f: Polynomial, *questions: int) -> None:
        """Make every later case decide whether f has each of these signs, and give up this one."""
        for signs in questions:
            self.cases.literal(f, signs)
        raise Undecided
