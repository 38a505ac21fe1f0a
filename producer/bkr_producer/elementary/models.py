"""Taylor model arithmetic (after Berz and Makino), with proofs.

Here a model is a polynomial below a quantity and one above it, on a box. The polynomials are in *units*: variables
that run from 0 to 1 across the box, and are all 0 at its *corner*. So no monomial is negative, and none is above one
that divides it. A remainder is a term of high degree and not an interval, so a model can be exact at the corner.

Most models are made for a box that then proves too wide. So a bound is proved, by one sum, only once it is needed.
"""

from collections.abc import Callable, Sequence
from functools import cached_property

from attrs import define, frozen
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ..bkr.identities import Claim, Product
from ..signs import AT_LEAST, POSITIVE, ZERO
from ..syntax import Variable
from .facts import Clause, Fact
from .workspace import OutOfReach, Workspace

Exponents = tuple[int, ...]


@frozen
class Accuracy:
    """Where models are truncated and rounded."""

    degree: int  # of the polynomials
    bits: int  # of their coefficients


@define(eq=False)
class Bound:
    """The quantity `raw` is at least `below`, a polynomial in units. The proof waits until `gap` is called."""

    raw: fmpq_mpoly
    below: fmpq_mpoly
    _justify: Callable[[], fmpq_mpoly]
    _gap: fmpq_mpoly | None = None

    def gap(self) -> fmpq_mpoly:
        """Derive that `raw` less `below` is at least 0, and return that difference."""
        if self._gap is None:
            self._gap = self._justify()
        return self._gap

    @cached_property
    def least(self) -> fmpq:
        """A lower bound on `below` in the whole box: its constant term plus its other negative coefficients."""
        return max(at_corner(self.below), fmpq(0)) + sum(c for c in self.below.coeffs() if c < 0)

    @cached_property
    def parts(self) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """Two polynomials without a negative coefficient, of which `below` is the first less the second."""
        positive = self.below.context().from_dict({exponents: c for exponents, c in self.below.terms() if c > 0})
        return positive, positive - self.below


@define(eq=False)
class Model:
    """A Taylor model: a lower bound on a quantity, and one on its negative."""

    lower: Bound
    negated: Bound

    def __neg__(self) -> "Model":
        return Model(self.negated, self.lower)

    @property
    def raw(self) -> fmpq_mpoly:
        return self.lower.raw

    @property
    def is_exact(self) -> bool:
        """Whether the two bounds coincide."""
        return (self.lower.below + self.negated.below).is_zero()

    @property
    def middle(self) -> fmpq_mpoly:
        """The polynomial halfway between the two bounds."""
        return (self.lower.below - self.negated.below) / 2

    @property
    def range(self) -> tuple[fmpq, fmpq]:
        """An interval that holds the quantity on the whole box."""
        return self.lower.least, -self.negated.least

    @property
    def width(self) -> fmpq:
        """An upper bound on the distance between the two bounds."""
        return sum(map(abs, (self.lower.below + self.negated.below).coeffs()), fmpq(0))

    def signed(self, side: int) -> "Model":
        """The model of the quantity times 1 or -1."""
        return self if side > 0 else -self


def both(bound: Callable[[int], Bound]) -> Model:
    """The model from a function that, for side 1 and -1, gives a lower bound on side times the quantity."""
    return Model(bound(1), bound(-1))


def rounded_down(number: fmpq, bits: int) -> fmpq:
    """The number rounded down to about so many significant bits. A simple fraction stays, so that it can cancel."""
    if number.height_bits() <= bits:
        return number
    scale = fmpq(2) ** (bits - number.p.bit_length() + number.q.bit_length())
    return (number * scale).floor() / scale


def at_corner(polynomial: fmpq_mpoly) -> fmpq:
    """The constant term, which is the value where all units are 0."""
    return polynomial[(0,) * polynomial.context().nvars()]


class Arithmetic:
    """Models of polynomials, from those of their variables. `model_of` makes the model of a variable that has none."""

    def __init__(
        self, space: Workspace, units: Sequence[Variable], accuracy: Accuracy, model_of: Callable[[Variable], Model]
    ) -> None:
        self.space, self.accuracy, self._model_of = space, accuracy, model_of
        self.context = fmpq_mpoly_ctx.get(("u", max(len(units), 1)), "lex")
        self.units = [space.variable(unit) for unit in units]
        self._rests = [1 - unit for unit in self.units]
        self._is_unit = {space.ring.index[unit]: place for place, unit in enumerate(units)}
        self.models: dict[Variable, Model] = {}
        self.has_singularity = False  # then a higher degree will not help

    def lifted(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """A polynomial in units, in the workspace's ring."""
        return polynomial.compose(*(self.units or [self.space.one]), ctx=self.space.ring.rationals)

    def exact(self, polynomial: fmpq_mpoly) -> Model:
        """The model of a polynomial in units."""
        raw = self.lifted(polynomial)
        return both(lambda side: Bound(side * raw, side * polynomial, lambda: 0 * raw))

    def bound(
        self, raw: fmpq_mpoly, below: fmpq_mpoly, products: Callable[[], list[Product]], degree: int | None = None
    ) -> Bound:
        """The bound `raw` ≥ `below`, truncated and rounded.

        `products` is called once the proof is needed. Its terms must not be negative, and add up to `raw` less
        `below`.
        """
        short = self._shortened(below, degree, None)

        def gap() -> fmpq_mpoly:
            terms, difference = products(), raw - self.lifted(short)
            self._shortened(below, degree, terms)
            self.space.conclude(difference, terms)
            return difference

        return Bound(raw, short, gap)

    def flat(self, bound: Bound) -> Bound:
        """The bound, weakened to a constant."""
        return self.bound(bound.raw, bound.below, lambda: [(1, [(bound.gap(), 1)])], 0)

    def times(self, polynomial: fmpq_mpoly, raw: fmpq_mpoly) -> list[Product]:
        """The terms of a sum for `raw` times a polynomial in units that has no negative coefficient."""
        if raw.is_zero():
            return []
        return [(c, [*self._powers(exponents), (raw, 1)]) for exponents, c in polynomial.terms()]

    def multiplied(self, left: Model, right: Model, summand: Model | None = None) -> Model:
        """The model of a product, plus a summand."""
        rest = summand or self.exact(self.context.constant(0))
        return both(lambda side: self._product_bound(left.signed(side), right, rest.signed(side).lower))

    def power(self, base: Model, exponent: int) -> Model:
        """The model of a positive power, by repeated squaring."""
        result = base
        for bit in bin(exponent)[3:]:
            result = self.multiplied(result, result)
            if bit == "1":
                result = self.multiplied(result, base)
        return result

    def model(self, variable: Variable) -> Model:
        if variable not in self.models:
            self.models[variable] = self._model_of(variable)
        return self.models[variable]

    def enclose(self, raw: fmpq_mpoly) -> Model:
        """The model of a polynomial. Variables with exact models are put in first, since that loses nothing."""
        ring = self.space.ring
        stages: list[tuple[fmpq_mpoly, Model]] = []
        plain = raw
        for place in self._variables(raw):
            if (model := self.model(ring.variables[place])).is_exact:
                images = list(ring.rationals.gens())
                images[place] = self.lifted(model.lower.below)
                plain, before = plain.compose(*images), plain
                stages.append((before - plain, model))
        inner = self._horner(plain)
        if not stages:
            return inner

        def bound(side: int) -> Bound:
            def gap() -> fmpq_mpoly:
                products: list[Product] = [(1, [(inner.signed(side).lower.gap(), 1)])]
                for change, model in stages:
                    model.negated.gap()  # with the other gap, it makes an equation
                    products.append((side, [(change / model.lower.gap(), 1), (model.lower.gap(), 1)]))
                difference = side * raw - self.lifted(inner.signed(side).lower.below)
                self.space.conclude(difference, products)
                return difference

            return Bound(side * raw, inner.signed(side).lower.below, gap)

        return both(bound)

    def is_evident(self, raw: fmpq_mpoly) -> bool:
        """Whether `ensure` can derive that the polynomial is at least 0."""
        return self.flat(self.enclose(raw).lower).least >= 0

    def ensure(self, claim: Claim) -> None:
        """Derive that a polynomial is 0, at least 0 or positive, by its model; or raise `OutOfReach`."""
        raw, signs = claim
        if self.space.knows(claim):
            return
        if signs == ZERO:
            self.ensure((raw, AT_LEAST))
            self.ensure((-raw, AT_LEAST))
            return
        flat = self.flat(self.enclose(raw).lower)
        if flat.least < 0 or (signs == POSITIVE and flat.least == 0):
            raise OutOfReach
        self.space.conclude(raw, [(1, [(flat.gap(), 1)]), (flat.least, [])], signs)

    def cite(self, fact: Fact, clause: Clause) -> fmpq_mpoly:
        """Derive the clause's hypotheses by models, and so its conclusion. Return the conclusion's polynomial."""
        for hypothesis in clause.hypotheses:
            self.ensure(hypothesis)
        self.space.cite(fact, clause)
        return clause.conclusion[0]

    def solved(self, variable: fmpq_mpoly, equation: fmpq_mpoly, derive: Callable[[], object]) -> Model:
        """The model of a variable that has the coefficient 1 in an equation. `derive` makes the equation known."""
        value = self.enclose(variable - equation)

        def bound(side: int) -> Bound:
            def products() -> list[Product]:
                derive()
                return [(side, [(equation, 1)]), (1, [(value.signed(side).lower.gap(), 1)])]

            return self.bound(side * variable, value.signed(side).lower.below, products)

        return both(bound)

    def _variables(self, raw: fmpq_mpoly) -> list[int]:
        """The places of the polynomial's variables, other than units."""
        return [place for place, degree in enumerate(raw.degrees()) if degree > 0 and place not in self._is_unit]

    def _horner(self, raw: fmpq_mpoly) -> Model:
        """The model of a polynomial by Horner's scheme, in one variable after another."""
        ring, variables = self.space.ring, self._variables(raw)
        if not variables:
            zero, places = self.context.constant(0), range(ring.rationals.nvars())
            images = [self.context.gen(self._is_unit[place]) if place in self._is_unit else zero for place in places]
            return self.exact(raw.compose(*images, ctx=self.context))
        model = self.model(ring.variables[variables[-1]])
        if raw == model.raw:
            return model
        quotient, rest = divmod(raw, model.raw)
        return self.multiplied(model, self._horner(quotient), self._horner(rest))

    def _product_bound(self, a: Model, b: Model, summand: Bound) -> Bound:
        """A lower bound on a·b plus the summand.

        With lower bounds α and β, ab = (a - α)(b - β) + αb + βa - αβ, whose first term is not negative. In αb, each
        term of α takes the lower or the upper bound of b, by its sign; and likewise in βa.
        """
        below = summand.below - a.lower.below * b.lower.below
        pairs = []
        for one, other in (a, b), (b, a):
            positive, negative = one.lower.parts
            below += positive * other.lower.below + negative * other.negated.below
            pairs += [(positive, other.lower), (negative, other.negated)]

        def products() -> list[Product]:
            terms: list[Product] = [(1, [(summand.gap(), 1)]), (1, [(a.lower.gap(), 1), (b.lower.gap(), 1)])]
            for factor, bound in pairs:
                if not factor.is_zero():
                    terms += self.times(factor, bound.gap())
            return terms

        return self.bound(a.raw * b.raw + summand.raw, below, products)

    def _powers(self, exponents: Exponents) -> list[tuple[fmpq_mpoly, int]]:
        """A monomial in units, as the factors of a `Product`."""
        return [(unit, int(exponent)) for unit, exponent in zip(self.units, exponents, strict=False) if exponent]

    def _shortened(self, polynomial: fmpq_mpoly, degree: int | None, products: list[Product] | None) -> fmpq_mpoly:
        """The polynomial, truncated and rounded downwards. What that takes off is appended to the products, if any."""
        degree = self.accuracy.degree if degree is None else degree
        if polynomial.total_degree() <= degree and all(
            c.height_bits() <= self.accuracy.bits for c in polynomial.coeffs()
        ):
            return polynomial
        layers: list[dict[Exponents, fmpq]] = [{} for _ in range(max(polynomial.total_degree(), 0) + 1)]
        for exponents, coefficient in polynomial.terms():
            layers[sum(exponents)][exponents] = coefficient
        kept = {}
        for height in reversed(range(len(layers))):
            for exponents, coefficient in layers[height].items():
                if height > degree and coefficient < 0:
                    # -u·m is -m plus (1 - u)·m.
                    place = exponents.index(max(exponents))
                    lower = (*exponents[:place], exponents[place] - 1, *exponents[place + 1 :])
                    layers[height - 1][lower] = layers[height - 1].get(lower, 0) + coefficient
                    if products is not None:
                        products.append((-coefficient, [(self._rests[place], 1), *self._powers(lower)]))
                    continue
                kept[exponents] = rounded_down(coefficient, self.accuracy.bits) if height <= degree else fmpq(0)
                if products is not None and kept[exponents] != coefficient:
                    products.append((coefficient - kept[exponents], self._powers(exponents)))
        return self.context.from_dict(kept)
