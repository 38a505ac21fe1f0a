"""Finds: the points that branch and bound reports, because a case holds there or cannot be refuted around them."""

from collections.abc import Callable
from typing import NamedTuple

from attrs import Factory, evolve, frozen
from flint import arb, ctx, fmpq

from ..algebra.reals import simplest_between
from ..optima.decimals import shortest_decimal
from ..syntax import Kind
from .balls import PRECISION, Balls, applied
from .boxes import LARGEST_DENOMINATOR, Point
from .layout import Layout, Values


class Symbol(NamedTuple):
    """An irrational coordinate in closed form: `number` times π, or else exp or ln of `number`."""

    kind: Kind
    number: fmpq

    def ball(self) -> arb:
        with ctx.workprec(PRECISION):
            return arb.pi() * self.number if self.kind == "pi" else applied(self.kind, arb(self.number), 0)


@frozen
class Find:
    """A point at which a case holds, as far as ball arithmetic can tell.

    With `is_stuck`, the search gave up around the point, and the case may fail there. A find with `symbols` is stuck
    too, since its rational `point` is only near the one at which the case holds.
    """

    layout: Layout
    point: Point
    is_stuck: bool = False
    symbols: dict[int, Symbol] = Factory(dict)  # the exact values of the coordinates that `point` approximates

    def balls(self) -> Balls:
        """An evaluator for the statement's terms and formulas at the point."""
        values, variables = Values(self.layout, self.point), enumerate(self.layout.ring.variables)
        return Balls({own: values.variable(place) for place, own in variables if not own.hidden and not own.boolean})


def simplified(find: Find, will_do: Callable[[Point], bool]) -> Find:
    """The find with each coordinate in turn rounded to as simple a number as `will_do` accepts."""
    point = dict(find.point)
    for place, value in find.point.items():
        for bits in range(-2, value.height_bits() + 2, 2):
            radius = (abs(value) or fmpq(1)) / fmpq(2) ** bits
            simple = simplest_between(value - radius, value + radius)
            number = simple if simple.q <= LARGEST_DENOMINATOR else shortest_decimal(value - radius, value + radius)
            if will_do(trial := point | {place: number}):
                point = trial
                break
    return evolve(find, point=point)
