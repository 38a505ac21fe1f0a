"""Taylor models of exp, ln, sin, cos and atan on a box, and proved bounds on their values at numbers.

Both rest on argument reduction: an addition theorem moves the argument near the centre of the function's series, where
Taylor's theorem bounds it. On a box too wide for that, monotonicity or sin² + cos² = 1 gives constant bounds.
"""

from functools import partial

from flint import fmpq, fmpq_mpoly

from ..algebra.polynomials import Ring
from ..bkr.identities import Product
from ..bkr.reasons import Lemma
from ..errors import LimitError
from ..signs import AT_LEAST
from ..syntax import Kind, Variable
from .facts import FUNCTIONS, Applied, Fact, base_of, remainder, taylor
from .implicit import Equation, solve
from .models import Accuracy, Arithmetic, Bound, Model, at_corner, both, rounded_down
from .workspace import OutOfReach, Workspace

# Up to this size, a constant's argument goes into the series as it is.
DIRECT = {"exp": fmpq(4), "circle": fmpq(4), "ln": fmpq(1, 2), "atan": fmpq(1, 2)}
# Beyond this size, the value has too many digits, or takes too many halvings.
LARGEST = {"exp": fmpq(2) ** 16, "circle": fmpq(2) ** 128}
# The series of ln and atan converge within 1 of their centres, and slowly near that.
REACH = fmpq(3, 4)
ROUGH_BITS, CENTRE_BITS, BITS_STEP, BITS_PER_HALVING = 12, 40, 32, 2
VARIABLES_OF_A_CONSTANT = 8


class TooLarge(LimitError):
    """A constant argument exceeds `LARGEST`."""

    def __init__(self, kind: Kind) -> None:
        name = "sin or cos" if kind == "circle" else kind
        super().__init__("argument", f"an argument of {name} is beyond 2^{LARGEST[kind].p.bit_length() - 1}")


class Constants:
    """Applications to numbers, with bounds that every part of a proof shares."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.applications: dict[tuple[Kind, fmpq], Applied] = {}
        self.refusal: TooLarge | None = None
        self._enclosures: dict[tuple[Applied, int], Functions] = {}
        self._lemmas: dict[Bound, Lemma] = {}

    def at(self, kind: Kind, number: fmpq) -> Applied:
        """The application of this kind to the number, which is made just once."""
        if (kind, number) not in self.applications:
            self.applications[kind, number] = Applied.new(kind, self.ring, self.ring.rationals.constant(number))
        return self.applications[kind, number]

    def bound(self, applied: Applied, place: int, side: int, bits: int) -> tuple[fmpq, partial[Lemma]]:
        """A lower bound on `side` times the application's variable at `place`, and a function that gives its lemma."""
        # Each halving of a large argument costs a few bits. Other constants are shared, so few precisions serve them.
        is_halved = applied.kind in LARGEST and abs(at_corner(applied.argument)) > DIRECT[applied.kind]
        key = applied, bits + (BITS_PER_HALVING if is_halved else -bits % BITS_STEP)
        if key not in self._enclosures:
            self._enclosures[key] = Functions.of_constant(self, *key)
        arithmetic = self._enclosures[key].arithmetic
        bound = arithmetic.model(applied.variables[place]).signed(side).lower
        return bound.least, partial(self._lemma, arithmetic.space, bound)

    def _lemma(self, space: Workspace, bound: Bound) -> Lemma:
        """The lemma that assumes only that the bound fails."""
        if bound not in self._lemmas:
            self._lemmas[bound] = space.refutation((bound.gap(), AT_LEAST))
        return self._lemmas[bound]


class Functions:
    """Makes the Taylor models of applications in one workspace, each when `arithmetic` first asks for it."""

    def __init__(self, space: Workspace, units: list[Variable], accuracy: Accuracy, constants: Constants) -> None:
        self.space, self.accuracy, self.constants = space, accuracy, constants
        self.arithmetic = Arithmetic(space, units, accuracy, lambda variable: self.makers[variable]())
        self.makers: dict[Variable, partial[Model]] = {}
        self._shifts: dict[Applied, Fact | None] = {}

    @staticmethod
    def of_constant(constants: Constants, applied: Applied, bits: int) -> "Functions":
        """The models for an application to a number, good to about so many bits.

        They come from the series if the number is near its centre, and else from two numbers that are nearer.
        """
        functions = Functions(Workspace(VARIABLES_OF_A_CONSTANT), [], Accuracy(0, bits), constants)
        kind, number = applied.kind, at_corner(applied.argument)
        if kind in LARGEST and abs(number) > LARGEST[kind]:
            constants.refusal = TooLarge(kind)
            raise OutOfReach
        if kind == "ln" and number <= 0:
            raise OutOfReach
        if kind != "pi" and abs(number - base_of(kind)) <= DIRECT[kind]:
            functions.expand(applied, functions.arithmetic.enclose(functions.space.one * (number - base_of(kind))))
            return functions
        parts = [constants.at("atan" if kind == "pi" else kind, part) for part in _halves(kind, number)]
        for part in parts:
            functions.tell(part)
        fact = Fact("atan-reciprocal" if kind == "pi" else f"{kind}-sum", (*parts, applied))
        for place, variable in enumerate(applied.variables):
            functions.makers[variable] = partial(functions._by_equation, fact, place)
        return functions

    def tell(self, applied: Applied) -> None:
        """Register the application, so that its variables get models on demand."""
        make = self._constant if applied.argument.is_constant() else self._application
        for place, variable in enumerate(applied.variables):
            self.makers[variable] = partial(make, applied, place)

    def expand(self, applied: Applied, distance: Model) -> None:
        """Register an application whose argument is at this small distance from the centre of the series."""
        for place, variable in enumerate(applied.variables):
            self.makers[variable] = partial(self._series, applied, place, distance)

    def _constant(self, applied: Applied, place: int) -> Model:
        """The model of an application to a number, from the bounds that `Constants` proves."""
        variable = self.space.variable(applied.variables[place])

        def bound(side: int) -> Bound:
            number, lemma = self.constants.bound(applied, place, side, self.accuracy.bits)

            def gap() -> fmpq_mpoly:
                self.space.follow(lemma(), (side * variable - number, AT_LEAST))
                return side * variable - number

            return Bound(side * variable, self.arithmetic.context.constant(number), gap)

        return both(bound)

    def _application(self, applied: Applied, place: int) -> Model:
        """The model of an application whose argument varies: by argument reduction, or else by constant bounds."""
        argument = self.arithmetic.enclose(self.space.operand(applied).argument)
        if applied.kind == "ln" and argument.range[0] <= 0:
            raise OutOfReach
        if applied not in self._shifts:
            self._shifts[applied] = self._shift(applied, argument)
        if shift := self._shifts[applied]:
            return self._by_equation(shift, place)
        if applied.kind == "circle":
            return both(partial(self._on_circle, applied, place))
        return both(partial(self._monotone, applied, argument))

    def _shift(self, applied: Applied, argument: Model) -> Fact | None:
        """Argument reduction: a fact that gives the application in terms of one near the centre of the series.

        None if the argument's range is too wide for the series.
        """
        kind, base, raw = applied.kind, base_of(applied.kind), argument.raw
        centre = _centre(argument, base)
        if kind == "atan" and centre:
            divisor = 1 + centre * raw
            if min(1 + centre * end for end in argument.range) <= 0:
                return None
            distance = self._named(raw - centre, divisor)
        else:
            distance = self._named((raw - centre) / centre if kind == "ln" else raw - centre)
        low, high = distance.range
        reach = REACH if kind in ("ln", "atan") else 1 + fmpq(self.accuracy.degree, 4)
        if max(-low, high) > reach or (kind == "ln" and 2 * low < -1):
            return None
        near = self.space.apply(kind, base + distance.raw)
        self.expand(near, distance)
        if centre == base:
            return Fact("congruence", (near, applied))
        constant = self.constants.at(kind, centre)
        self.tell(constant)
        return Fact(f"{kind}-sum", (constant, near, applied))

    def _named(self, raw: fmpq_mpoly, divisor: fmpq_mpoly | None = None) -> Model:
        """A model of `raw` / `divisor` whose quantity is short: a polynomial in units, or a new variable."""
        arithmetic, space = self.arithmetic, self.space
        if divisor is None and (model := arithmetic.enclose(raw)).is_exact:
            return arithmetic.exact(model.lower.below)
        name = space.apply("name", raw, divisor)
        [variable], fact = name.variables, Fact("name", (name,))
        equation = arithmetic.cite(fact, *space.clauses(fact))
        if divisor is None:
            arithmetic.models[variable] = arithmetic.solved(space.variable(variable), equation, lambda: None)
        else:
            arithmetic.models[variable] = solve(arithmetic, Equation(space.variable(variable), 1, divisor, raw))
        return arithmetic.models[variable]

    def _by_equation(self, fact: Fact, place: int) -> Model:
        """The model of a variable of the fact's last application, from the equation that the fact gives for it."""
        clause = self.space.clauses(fact)[place]
        variable = self.space.variable(fact.of[-1].variables[place])
        return self.arithmetic.solved(variable, clause.conclusion[0], partial(self.arithmetic.cite, fact, clause))

    def _series(self, applied: Applied, place: int, distance: Model) -> Model:
        """The model by Taylor's theorem, for an argument at this distance from the centre of the series."""
        arithmetic, function = self.arithmetic, FUNCTIONS[applied.kind][place]
        order = self._order(function, max(map(abs, distance.range)))
        series, fact = taylor(function, order), Fact(f"{function}-taylor", (applied,), order)
        polynomial = arithmetic.enclose(series.polynomial(distance.raw))
        is_in_units = distance.is_exact and distance.lower.gap().is_zero()
        power = (
            arithmetic.enclose(distance.raw ** (order + 1)) if is_in_units else arithmetic.power(distance, order + 1)
        )
        variable = self.space.variable(applied.variables[place])

        def bound(side: int) -> Bound:
            own, weight = polynomial.signed(side).lower, abs(series.low if side > 0 else series.high)

            def products() -> list[Product]:
                conclusion = arithmetic.cite(fact, self.space.clauses(fact)[side < 0])
                return [(1, [(conclusion, 1)]), (1, [(own.gap(), 1)]), (weight, [(power.negated.gap(), 1)])]

            return arithmetic.bound(side * variable, own.below + weight * power.negated.below, products)

        return both(bound)

    def _order(self, function: str, distance: fmpq) -> int:
        """The least odd order whose remainder is lost in rounding, or in cutting a model to its degree."""
        order, negligible = 1, min(distance, fmpq(1)) / 2**self.accuracy.bits
        is_constant = self.accuracy.degree == 0
        while is_constant or order < self.accuracy.degree:
            is_valid = function != "exp" or 2 * distance <= order + 2
            if is_valid and max(map(abs, remainder(function, order))) * distance ** (order + 1) <= negligible:
                break
            order += 2
        return order

    def _on_circle(self, applied: Applied, place: int, side: int) -> Bound:
        """The bound -1 on `side` times a sine or cosine v: 1 ± v is half of (1 ± v)² + w², if v² + w² = 1."""
        fact, values = Fact("pythagoras", (applied,)), self.space.operand(applied).values

        def products() -> list[Product]:
            equation = self.arithmetic.cite(fact, *self.space.clauses(fact))
            squares = [(1 + side * values[place], 2)], [(values[1 - place], 2)]
            return [*((fmpq(1, 2), square) for square in squares), (fmpq(-1, 2), [(equation, 1)])]

        return self.arithmetic.bound(side * values[place], self.arithmetic.context.constant(-1), products)

    def _monotone(self, applied: Applied, argument: Model, side: int) -> Bound:
        """A constant bound on an increasing function, from its value just beyond an end of the argument's range."""
        arithmetic, kind = self.arithmetic, applied.kind
        variable, least = self.space.variable(applied.variables[0]), argument.signed(side).lower.least
        end = side * rounded_down(least - (abs(least) or fmpq(1)) / 2**ROUGH_BITS, ROUGH_BITS)
        if kind == "exp" and end < -self.accuracy.bits:
            if side > 0:
                fact = Fact("exp-positive", (applied,))
                is_positive = partial(arithmetic.cite, fact, *self.space.clauses(fact))
                return Bound(variable, arithmetic.context.constant(0), is_positive)
            end = fmpq(-self.accuracy.bits)
        constant = self.constants.at(kind, end)
        self.tell(constant)
        beyond = arithmetic.model(constant.variables[0]).signed(side).lower
        fact = Fact("rising", (constant, applied)[::side])

        def products() -> list[Product]:
            return [(1, [(arithmetic.cite(fact, *self.space.clauses(fact)), 1)]), (1, [(beyond.gap(), 1)])]

        return arithmetic.bound(side * variable, beyond.below, products)


def _centre(argument: Model, base: int) -> fmpq:
    """The number to expand about: a short one near the argument's value at the corner, or `base` if that is near."""
    value, (low, high) = at_corner(argument.middle), argument.range
    if abs(value - base) <= (high - low) / 16:
        return fmpq(base)
    if value.height_bits() <= CENTRE_BITS:
        return value
    ratio = abs(value) / (high - low) if high > low else fmpq(2) ** CENTRE_BITS
    return rounded_down(value, min(ratio.ceil().bit_length() + 6, CENTRE_BITS) if abs(value) < 2**20 else 200)


def _halves(kind: Kind, number: fmpq) -> tuple[fmpq, fmpq]:
    """Two arguments from which the addition theorem gives this one, and which are nearer the centre of the series."""
    if kind == "pi":
        return fmpq(1), fmpq(1)
    if kind == "atan":
        half = fmpq(1 if number > 0 else -1, 2)
        return half, (number - half) / (1 + number * half)
    if kind != "ln":
        return number / 2, number / 2
    exponent = number.p.bit_length() - number.q.bit_length()
    if number != fmpq(2) ** exponent:
        exponent += number > fmpq(3, 2) * fmpq(2) ** exponent
        return fmpq(2) ** exponent, number / fmpq(2) ** exponent
    first = fmpq(3, 2) if exponent == 1 else fmpq(2) ** (exponent // 2)
    return first, number / first
