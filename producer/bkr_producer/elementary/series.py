"""Instances of Taylor's theorem, as facts for real algebra.

An addition theorem moves the centre of a series to a point where the case is tight, to the end of an unbounded box, or
to the argument of another application. Unlike a Taylor model, such a fact is exact at an irrational centre, and may
hold on a whole half-line.
"""

from itertools import combinations

from flint import arb, ctx, fmpq, fmpq_mpoly

from .balls import PRECISION, SIMPLE_BITS, as_rational, recognised
from .facts import FUNCTIONS, Applied
from .identities import LARGEST_MULTIPLE, Identities, terms_of
from .instances import LARGEST_CONSTANT
from .layout import Values
from .models import at_corner, rounded_down
from .workspace import translated

CENTRE_BITS, THRESHOLD_BITS = 8, 16
INVERSES = {"exp": arb.log, "ln": arb.exp, "atan": arb.tan}


class Series(Identities):
    """Adds facts that bound applications by polynomials."""

    def add_series(self, own: Applied, anchor: Values, order: int, is_far: bool) -> None:
        """Add Taylor's theorem about the argument's value at the anchor.

        With `is_far`, the bounds are chosen so that they also serve far from the anchor.
        """
        kind, argument, value = own.kind, self._argument(own), anchor.of(own.argument)[0]
        if argument.is_constant() and abs(at_corner(own.argument)) <= LARGEST_CONSTANT:
            return
        is_far |= argument.is_constant()
        if kind == "ln" and (is_far or recognised(value) in (None, 0)):
            logarithm = anchor.variable(self.problem.ring.index[own.variables[0]])
            self._exp_series(self._exponential(own), self.space.one * _centre(logarithm), order, True)
        elif kind == "exp":
            self._exp_series(own, self._exact_centre(own, anchor), order, is_far)
        elif kind == "circle":
            self._circle_series(own, value, order)
        elif kind == "ln":
            near = self._at("ln", argument / _centre(value))
            if near is not own:
                self.add("ln-sum", self._at("ln", self.space.one * _centre(value)), near, own)
            self.add("ln-taylor", near, order=order)
        else:
            self._atan_series(own, value, order, is_far)

    def add_thresholds(self, own: Applied) -> None:
        """Turn each condition that compares an increasing function with a constant into bounds on its argument.

        The threshold is inverted numerically, and monotonicity is added for a number on either side of the result.
        """
        values, variable = Values(self.layout, {}), self.space.variable(own.variables[0])
        for f in self.layout.conditions:
            slope, rest = divmod(self._plain(self.space.adopted(f.rational, f.ring)), variable)
            level = translated(rest, self.space.ring, f.ring)
            sources = self.layout.sources(self.problem.compiler.expander.variables(level))
            if slope.is_zero() or not slope.is_constant() or any(sources >> place & 1 for place in self.layout.free):
                continue
            with ctx.workprec(PRECISION):
                argument = INVERSES[own.kind](-values.of(level)[0] / at_corner(slope))
            for side in (1, -1) if argument.is_finite() and abs(argument) < LARGEST_CONSTANT else ():
                near = side * as_rational(argument)
                end = side * rounded_down(near - abs(near) / 2**THRESHOLD_BITS, THRESHOLD_BITS)
                self.add("rising", *(self._at(own.kind, self.space.one * end), own)[::-side])

    def add_tangents(self, order: int) -> None:
        """Add Taylor's theorem for each pair of exponentials or angles, for the one about the other's argument.

        A logarithm takes part through its exponential. Of order 1, these are the tangent lines.
        """
        exponentials = [*self._of_kind("exp"), *map(self._exponential, self._of_kind("ln"))]
        for first, second in combinations(exponentials, 2):
            self._exp_series(first, self._argument(second), order, True)
        for first, second in combinations(self._of_kind("circle"), 2):
            near = self._at("circle", self._argument(first) - self._argument(second))
            self.add("circle-sum", second, near, first)
            for own in second, near:
                self.add("pythagoras", own)
            for function in FUNCTIONS["circle"]:
                self.add(f"{function}-taylor", near, order=order)

    def _exact_centre(self, own: Applied, anchor: Values) -> fmpq_mpoly:
        """An exponential's argument at the anchor: exactly, if it is a multiple of a constant ln(c), or else nearly."""
        ring, plain = self.problem.ring, self._plain(self._argument(own))
        numbers = {place: recognised(anchor.variable(place)) for place in self.layout.free}
        places = {self.space.ring.index.get(ring.variables[place]): x for place, x in numbers.items() if x is not None}
        centre = plain.subs({place: number for place, number in places.items() if place is not None})
        constants = [
            self.space.variable(other.variables[0]) for other in self._of_kind("ln") if other.argument.is_constant()
        ]
        if len(centre) == 1 and terms_of(centre)[0][0] in constants:
            self._expand(centre, self._units("exp", [centre]))
            return centre
        return self.space.one * _centre(anchor.of(own.argument)[0])

    def _exp_series(self, own: Applied, centre: fmpq_mpoly, order: int, is_far: bool) -> None:
        """Add Taylor's theorem for exp about the centre.

        With `is_far`, the upper bound comes from the lower bound on exp(-d), since that holds for every distance d.
        """
        distance = self._argument(own) - centre
        near = self._at("exp", distance)
        if near is not own:
            self.add("exp-sum", self._at("exp", centre), near, own)
        self.add("exp-taylor", near, order=order, only=slice(1 if is_far else 2))
        if is_far:
            back = self._at("exp", -distance)
            self.add("exp-sum", own, back, self._at("exp", centre))
            self.add("exp-taylor", back, order=order, only=slice(1))
        constants = [made for (kind, _), made in self._made.items() if kind == "exp" and made.argument.is_constant()]
        for first, second in combinations(constants, 2):
            if at_corner(first.argument) == -at_corner(second.argument):
                self.add("exp-sum", first, second, self._at("exp", 0 * distance))

    def _circle_series(self, own: Applied, value: arb, order: int) -> None:
        """Add Taylor's theorem for cos and sin about the value, exactly if that is a simple multiple of π."""
        with ctx.workprec(PRECISION):
            turns = recognised(value / arb.pi())
        if turns and turns.q <= LARGEST_MULTIPLE:
            pi = self.space.variable(self.problem.pi.variables[0])
            centre = self._angle(turns * pi, {str(pi): abs(turns.gcd(fmpq(1, 2)))})
            self._bound(self.problem.pi)
        else:
            centre = self._at("circle", self.space.one * _centre(value)) if _centre(value) else own
        near = own if centre is own else self._at("circle", self._argument(own) - self._argument(centre))
        if near is not own:
            self.add("circle-sum", centre, near, own)
        for function, variable in zip(FUNCTIONS["circle"], own.variables, strict=True):
            if near is not own or self.layout.relevant >> self.problem.ring.index[variable] & 1:
                self.add(f"{function}-taylor", near, order=order)

    def _atan_series(self, own: Applied, value: arb, order: int, is_far: bool) -> None:
        """Add Taylor's theorem for atan about the value, or far out about infinity, by atan(t) = π/2 - atan(1/t)."""
        argument, centre = self._argument(own), _centre(value)
        if (is_far and abs(centre) >= 1) or not value.is_finite():
            for side in (1, -1) if not centre else (1 if centre > 0 else -1,):
                positive = self._at("atan", side * argument)
                if positive is not own:
                    self.add("atan-sum", own, positive, self._at("atan", 0 * argument))
                near = self._at("atan", self._name(self.space.one, side * argument))
                self.add("atan-reciprocal", positive, near, self.problem.pi)
                self.add("atan-taylor", near, order=order)
            return
        near = self._at("atan", self._name(argument - centre, 1 + centre * argument)) if centre else own
        if near is not own:
            constant = self._at("atan", self.space.one * centre)
            self.add("atan-sum", constant, near, own)
            if centre == 1:
                self.add("atan-reciprocal", constant, constant, self.problem.pi)
        self.add("atan-taylor", near, order=order)


def _centre(ball: arb) -> fmpq:
    """The value if it is simple, a number near it if it is moderate, and else 0."""
    if not ball.is_finite() or abs(ball) > LARGEST_CONSTANT or abs(ball) < 2.0**-SIMPLE_BITS:
        return fmpq(0)
    simple = recognised(ball)
    return rounded_down(as_rational(ball), CENTRE_BITS) if simple is None else simple
