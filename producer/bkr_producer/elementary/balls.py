"""The value of a formula or a term at a point, in ball arithmetic (Arb). It only steers the search."""

from collections.abc import Collection, Mapping
from math import prod

from flint import arb, ctx, fmpq

from ..algebra.reals import simplest_between
from ..signs import ONLY
from ..syntax import (
    And,
    Compare,
    Formula,
    Iff,
    Ite,
    Monomial,
    Not,
    Or,
    Power,
    Product,
    Quotient,
    Sum,
    Term,
    Variable,
)

# A value that so many bits cannot tell from 0 counts as 0.
PRECISION = 640
SIMPLE_BITS = 40

# Where the truth of a formula may change: at a zero of a comparison's difference, of a divisor or of a radicand.
Test = Compare | Quotient | Variable


def as_rational(ball: arb) -> fmpq:
    """The ball's midpoint, exactly."""
    mantissa, exponent = ball.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def recognised(ball: arb) -> fmpq | None:
    """The simple rational that a narrow ball seems to be, if any (rational reconstruction)."""
    if ball.is_finite() and ball.contains(0):
        return fmpq(0)
    if not ball.is_finite() or not 2.0**-SIMPLE_BITS < abs(ball) < 2.0**SIMPLE_BITS:
        return None
    middle, radius = as_rational(ball), fmpq(1, 2 ** (PRECISION // 2))
    simple = simplest_between(middle - radius, middle + radius)
    return simple if simple.height_bits() <= SIMPLE_BITS else None


def power(ball: arb, exponent: int) -> arb:
    """A power of the ball. Arb's own is NaN if the ball contains 0."""
    return ball * power(ball, exponent - 1) if exponent > 1 and ball.contains(0) else ball**exponent


def applied(kind: str, argument: arb, place: int) -> arb:
    """The function's value, or NaN outside its domain. For `circle`, place 0 is the cosine and 1 the sine."""
    if kind == "circle":
        return argument.sin_cos()[1 - place]
    return arb.pi() if kind == "pi" else {"exp": arb.exp, "ln": arb.log, "atan": arb.atan}[kind](argument)


class Balls:
    """The values of terms and formulas at one point. An undefined term is NaN, and an undefined formula None.

    `signs` records the sign of each `Test` that was evaluated. Those in `zeros` are taken to give 0.
    """

    def __init__(self, point: Mapping[Variable, arb], zeros: Collection[Test] = ()) -> None:
        self.zeros = zeros
        self.signs: dict[Test, int | None] = {}
        self._values: dict[Term | Variable, arb] = dict(point.items())
        self._truths: dict[Formula, bool | None] = {}

    def truth(self, formula: Formula) -> bool | None:
        """The truth value in Kleene's three-valued logic, where a quantifier counts as undefined.

        No operand is skipped, so `signs` gets every test.
        """
        if formula not in self._truths:
            self._truths[formula] = self._truth(formula)
        return self._truths[formula]

    def value(self, term: Term | Variable) -> arb:
        """A ball around the term's value."""
        if term not in self._values:
            with ctx.workprec(PRECISION):
                self._values[term] = self._made(term) if isinstance(term, Variable) else self._value(term)
        return self._values[term]

    def _sign(self, test: Test, ball: arb) -> int | None:
        """Record the test's sign, and return the one to go on with. A ball that contains 0 counts as 0."""
        sign = None if not ball.is_finite() else 0 if ball.contains(0) else 1 if ball > 0 else -1
        self.signs[test] = sign
        return 0 if test in self.zeros and sign is not None else sign

    def _truth(self, formula: Formula) -> bool | None:
        match formula:
            case Compare(left, right, relation):
                with ctx.workprec(PRECISION):
                    sign = self._sign(formula, self.value(left) - self.value(right))
                return None if sign is None else bool(ONLY[sign] & relation)
            case Not(operand):
                return None if (truth := self.truth(operand)) is None else not truth
            case And(operands) | Or(operands):
                truths, decisive = [self.truth(operand) for operand in operands], isinstance(formula, Or)
                return decisive if decisive in truths else None if None in truths else not decisive
            case Iff(left, right):
                sides = self.truth(left), self.truth(right)
                return None if None in sides else sides[0] == sides[1]
        return None

    def _value(self, term: Term) -> arb:
        match term:
            case Monomial(coefficient, variable, exponent):
                return arb(coefficient) * (power(self.value(variable), exponent) if variable else 1)
            case Sum(terms):
                return sum(map(self.value, terms), arb(0))
            case Product(factors):
                return prod(map(self.value, factors), start=arb(1))
            case Power(base, exponent):
                return power(self.value(base), exponent)
            case Quotient(numerator, denominator):
                top, bottom = self.value(numerator), self.value(denominator)
                return top / bottom if self._sign(term, bottom) else arb.nan()
            case Ite(_, Monomial(_, Variable() as root), Quotient()) if root.radicand:
                return self.value(root)
            case Ite(condition, then, otherwise):
                chosen = self.truth(condition)
                return arb.nan() if chosen is None else self.value(then if chosen else otherwise)

    def _made(self, variable: Variable) -> arb:
        """The value of a variable that the point leaves out: that of its root or application, and else 0."""
        if own := variable.application:
            return applied(own.kind, self.value(own.argument), own.variables.index(variable))
        if not variable.radicand:
            return arb(0)
        radicand = self.value(variable.radicand)
        sign = self._sign(variable, radicand)
        if sign is None or (sign < 0 and variable.degree % 2 == 0):
            return arb.nan()
        return sign * abs(radicand).root(variable.degree) if sign else arb(0)
