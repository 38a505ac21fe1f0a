"""The Taylor model of a quotient or a root, which an equation defines implicitly.

A Taylor polynomial of the solution is guessed without proof. Its error is then bounded by the residue that it leaves
in the equation, divided by a lower bound on the equation's slope.
"""

from attrs import frozen
from flint import arb, ctx, fmpq, fmpq_mpoly

from ..bkr.identities import Product
from ..signs import AT_LEAST, POSITIVE
from .models import Arithmetic, Bound, Model, at_corner, both, rounded_down
from .workspace import OutOfReach

# Constant bounds of a root only steer the finer ones.
ROUGH_BITS = 12


@frozen
class Equation:
    """The known equation lead · unknown^degree = value. Above degree 1, the unknown is known to be at least 0."""

    unknown: fmpq_mpoly
    degree: int
    lead: fmpq_mpoly
    value: fmpq_mpoly

    @property
    def raw(self) -> fmpq_mpoly:
        """The polynomial that the equation says is 0."""
        return -self.residue(self.unknown)

    def residue(self, guess: fmpq_mpoly) -> fmpq_mpoly:
        """The right side less the left, with the guess in place of the unknown."""
        return self.value - self.lead * guess**self.degree


def solve(arithmetic: Arithmetic, equation: Equation) -> Model:
    """The model of the unknown, which is a variable or its negative. `OutOfReach` if the lead may vanish."""
    lead = arithmetic.enclose(equation.lead)
    if lead.range[1] < 0:
        return solve(arithmetic, Equation(equation.unknown, equation.degree, -equation.lead, -equation.value))
    if lead.range[0] <= 0:
        raise OutOfReach
    value = arithmetic.enclose(equation.value)
    rough = both(lambda side: _constant_bound(arithmetic, equation, lead, value, side))
    if equation.degree > 1 and not (rough.range[0] > 0 and at_corner(value.middle) > 0):
        fine = _at_double_zero(arithmetic, equation, value.middle) if equation.degree == 2 else None
        arithmetic.has_singularity |= fine is None
        return fine or rough
    guess = _guess(arithmetic, equation.degree, lead.middle, value.middle)
    fine = _corrected(arithmetic, equation, guess, rough)
    return fine if fine and fine.width < rough.width else rough


def _constant_bound(arithmetic: Arithmetic, equation: Equation, lead: Model, value: Model, side: int) -> Bound:
    """A constant below side times the unknown, from the ranges of the lead and the value."""
    unknown, degree = equation.unknown, equation.degree
    top = arithmetic.flat(value.signed(side).lower)
    bottom = arithmetic.flat(lead.negated if top.least > 0 else lead.lower)
    if bottom.least == 0 or (degree > 1 and side < 0 and top.least > 0):
        raise OutOfReach
    power = side * top.least / abs(bottom.least)
    if degree > 1 and side > 0 and power <= 0:
        return Bound(unknown, arithmetic.context.constant(0), lambda: unknown)
    number = side * rounded_down(side * power, ROUGH_BITS) if degree == 1 else _root(power, degree, ROUGH_BITS, -side)
    difference = side * (unknown - number)

    def gap() -> fmpq_mpoly:
        arithmetic.ensure((equation.lead, POSITIVE))
        weight = abs(number**degree)
        slack = top.least - side * number**degree * abs(bottom.least)
        products: list[Product] = [(side, [(equation.raw, 1)]), (1, [(top.gap(), 1)]), (slack, [])]
        products.append((weight, [(bottom.gap(), 1)]))
        slope: list[Product] = [(number ** (degree - 1 - k), [(equation.lead, 1), (unknown, k)]) for k in range(degree)]
        arithmetic.space.conclude(difference, products, times=slope)
        return difference

    return Bound(side * unknown, arithmetic.context.constant(side * number), gap)


def _root(number: fmpq, degree: int, bits: int, direction: int) -> fmpq:
    """The root if it is rational, and else a number just above it for direction 1, or just below for -1."""
    exact = fmpq(number.p.root(degree), number.q.root(degree))
    if exact**degree == number:
        return exact
    with ctx.workprec(bits + 20):
        ball = arb(number).root(degree)
        mantissa, exponent = (ball.upper() if direction > 0 else ball.lower()).man_exp()
    return -direction * rounded_down(-direction * mantissa * fmpq(2) ** int(exponent), bits)


def _guess(arithmetic: Arithmetic, degree: int, lead: fmpq_mpoly, value: fmpq_mpoly) -> fmpq_mpoly:
    """The Taylor polynomial of the unknown at the corner. Each step of the chord method makes one more degree right."""
    accuracy, context = arithmetic.accuracy, arithmetic.context
    first = at_corner(value) / at_corner(lead)
    first = rounded_down(first, accuracy.bits) if degree == 1 else _root(first, degree, accuracy.bits, 1)
    slope = degree * at_corner(lead) * first ** (degree - 1)
    guess = context.constant(first)
    for height in range(1, accuracy.degree + 1):
        layer = ((m, c) for m, c in (value - lead * guess**degree).terms() if sum(m) == height)
        guess += context.from_dict({m: rounded_down(c / slope, accuracy.bits) for m, c in layer})
    return guess


def _at_double_zero(arithmetic: Arithmetic, equation: Equation, value: fmpq_mpoly) -> Model | None:
    """The model of sqrt(u²·g) = u·sqrt(g), where u is the only unit and g is positive.

    Each bound is checked by squaring it. None if the value has another form, or if that check fails.
    """
    unit = arithmetic.context.gen(0)
    rest, low = divmod(value, unit**2)
    if len(arithmetic.units) != 1 or not equation.lead.is_constant() or not low.is_zero() or at_corner(rest) <= 0:
        return None
    lead, unknown = at_corner(equation.lead), equation.unknown
    smooth = _guess(arithmetic, 2, lead * unit**0, rest)
    least = Bound(unknown, smooth, lambda: unknown).least
    if least <= 0:
        return None
    residue = arithmetic.enclose(equation.residue(arithmetic.lifted(unit * smooth)))
    errors = (part for bound in (residue.lower, residue.negated) for part in bound.parts)
    error = sum(errors, 0 * unit) // unit / rounded_down(lead * least, ROUGH_BITS)
    bounds = {side: unit * smooth - side * error for side in (1, -1)}
    slacks = {side: side * equation.residue(arithmetic.lifted(own)) for side, own in bounds.items()}
    if not all(arithmetic.is_evident(raw) for raw in (*slacks.values(), arithmetic.lifted(bounds[-1]))):
        return None

    def bound(side: int) -> Bound:
        limit = arithmetic.lifted(bounds[side])
        difference, smaller = side * (unknown - limit), unknown if side > 0 else limit

        def products() -> list[Product]:
            arithmetic.ensure((slacks[side], AT_LEAST))
            arithmetic.ensure((smaller, AT_LEAST))
            terms: list[Product] = [(1, [(slacks[side], 1)]), (side, [(equation.raw, 1)])]
            # Where the difference is negative, so is its product with 2·smaller - difference.
            slope: list[Product] = [(2 * lead, [(smaller, 1)]), (-lead, [(difference, 1)])]
            arithmetic.space.conclude(difference, terms, times=slope)
            return [(1, [(difference, 1)])]

        return arithmetic.bound(side * unknown, side * bounds[side], products)

    return both(bound)


def _corrected(arithmetic: Arithmetic, equation: Equation, guess: fmpq_mpoly, rough: Model) -> Model | None:
    """The model around the guess. Its error is the residue over a divided difference of the equation.

    The rough model has to show that the divided difference is positive. None if it does not.
    """
    unknown, degree, lifted = equation.unknown, equation.degree, arithmetic.lifted(guess)
    variable = arithmetic.space.ring.variables[unknown.degrees().index(1)]
    arithmetic.models[variable] = rough if unknown.leading_coefficient() > 0 else -rough
    slope = equation.lead * sum(unknown**k * lifted ** (degree - 1 - k) for k in range(degree))
    least_slope = arithmetic.flat(arithmetic.enclose(slope).lower)
    del arithmetic.models[variable]
    if least_slope.least <= 0:
        return None
    residue = arithmetic.enclose(equation.residue(lifted))
    least = rounded_down(least_slope.least, ROUGH_BITS)

    def bound(side: int) -> Bound:
        own = residue.signed(side).lower
        short = arithmetic.bound(own.raw, own.below, lambda: [(1, [(own.gap(), 1)])])
        excess, deficit = short.parts
        below = side * guess - deficit / least

        def products() -> list[Product]:
            space, difference = arithmetic.space, side * unknown - arithmetic.lifted(below)
            space.conclude(slope, [(1, [(least_slope.gap(), 1)]), (least_slope.least, [])], POSITIVE)
            terms: list[Product] = [(side, [(equation.raw, 1)]), (1, [(short.gap(), 1)])]
            terms += arithmetic.times(excess + deficit * (least_slope.least / least - 1), space.one)
            terms += arithmetic.times(deficit / least, least_slope.gap())
            space.conclude(difference, terms, times=[(1, [(slope, 1)])])
            return [(1, [(difference, 1)])]

        return arithmetic.bound(side * unknown, below, products)

    return both(bound)
