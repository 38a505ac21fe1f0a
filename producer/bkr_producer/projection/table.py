"""Sign tables: where on the line above a point each of some polynomials has each sign.

A table only guides the case splits of `splitting`. No proof rests on it.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cmp_to_key

from attrs import define

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..algebra.reals import Real, compare, position, separators
from ..signs import ANY, NEGATIVE, ONLY, POSITIVE, ZERO

# A set of the line's cells, as a bit mask.
Cells = int


@define(eq=False, repr=False)
class SignTable:
    """Some cells of a line, and for each polynomial and each set of signs the cells in which it has one of them."""

    everywhere: Cells
    masks: dict[Polynomial, list[Cells]]  # for each set of signs, the cells with one of them

    @staticmethod
    def of_line(polynomials: Iterable[Polynomial], variable: int, point: Point) -> SignTable:
        """The table whose cells are the roots of all the polynomials, and the intervals around them."""
        own = {f: point.roots(f, variable) for f in polynomials}
        roots: list[Real] = []
        for root in sorted((root for found in own.values() for root in found), key=cmp_to_key(compare)):
            if not roots or compare(roots[-1], root):
                roots.append(root)
        table = SignTable((1 << 2 * len(roots) + 1) - 1, {})
        for f, found in own.items():
            places = [2 * position(roots, root)[0] + 1 for root in found]
            by_sign = {NEGATIVE: 0, ZERO: sum(1 << place for place in places), POSITIVE: 0}
            starts, ends = [0, *(place + 1 for place in places)], [*places, 2 * len(roots) + 1]
            for start, end, sample in zip(starts, ends, separators(found), strict=True):
                by_sign[ONLY[point.extend(variable, sample).sign(f)]] |= (1 << end) - (1 << start)
            table._enter(f, by_sign)
        return table

    @staticmethod
    def of_samples(polynomials: Iterable[Polynomial], samples: list[Point]) -> SignTable:
        """The table whose cells are just these samples."""
        table = SignTable((1 << len(samples)) - 1, {})
        for f in polynomials:
            by_sign = dict.fromkeys(ONLY, 0)
            for place, sample in enumerate(samples):
                by_sign[ONLY[sample.sign(f)]] |= 1 << place
            table._enter(f, by_sign)
        return table

    def _enter(self, f: Polynomial, by_sign: dict[int, Cells]) -> None:
        """Add a polynomial, given the cells for each of its three signs."""
        self.masks[f] = [sum(cells for sign, cells in by_sign.items() if sign & signs) for signs in range(ANY + 1)]

    def cells(self, literals: Iterable[tuple[Polynomial, int]]) -> Cells:
        """The cells in which all the literals hold. Those on polynomials outside the table are ignored."""
        cells = self.everywhere
        for f, signs in literals:
            if f in self.masks:
                cells &= self.masks[f][signs]
        return cells
