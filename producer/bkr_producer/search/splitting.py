"""Refuting a line by branches on signs, so that root systems only ever compare two or three polynomials.

One lemma for a whole cover lists many polynomials at the roots of each, and assumes the signs of coefficients
for all those pairs and their products. Here a sign that only tells one reason from the next costs nothing.
"""

from collections.abc import Callable, Iterable
from functools import cmp_to_key
from itertools import combinations

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..algebra.reals import Real, compare, position, separators
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason, resolved
from ..signs import ANY, NEGATIVE, ONLY, POSITIVE, ZERO
from .lemmas import LemmaBuilder
from .line import Line

# The cells of the line, as a bit mask: interval, root, interval and so on from the left.
Cells = int
Core = frozenset[tuple[Polynomial, int]]


class SignTable:
    """Where on the line above a point each polynomial has each sign."""

    def __init__(self, polynomials: Iterable[Polynomial], variable: int, point: Point) -> None:
        own = {f: point.roots(f, variable) for f in polynomials}
        roots: list[Real] = []
        for root in sorted((root for found in own.values() for root in found), key=cmp_to_key(compare)):
            if not roots or compare(roots[-1], root):
                roots.append(root)
        self.everywhere = (1 << 2 * len(roots) + 1) - 1
        self.masks: dict[Polynomial, list[Cells]] = {}
        for f, found in own.items():
            places = [2 * position(roots, root)[0] + 1 for root in found]
            by_sign = {NEGATIVE: 0, ZERO: sum(1 << place for place in places), POSITIVE: 0}
            starts, ends = [0, *(place + 1 for place in places)], [*places, 2 * len(roots) + 1]
            for start, end, sample in zip(starts, ends, separators(found), strict=True):
                by_sign[ONLY[point.extend(variable, sample).sign(f)]] |= (1 << end) - (1 << start)
            self.masks[f] = [sum(cells for sign, cells in by_sign.items() if sign & signs) for signs in range(8)]

    def cells(self, literals: Iterable[tuple[Polynomial, int]]) -> Cells:
        cells = self.everywhere
        for f, signs in literals:
            if f in self.masks:
                cells &= self.masks[f][signs]
        return cells


class Splitter:
    """Refutes lines of one variable for one quantifier, and keeps the lemmas for literals that clashed."""

    def __init__(self, variable: int, quantifier: int | None, builder: Callable[[int, Point], LemmaBuilder]) -> None:
        self.variable, self.quantifier, self.builder = variable, quantifier, builder
        self.clashes: dict[Core, list[tuple[Reason, Lemma]]] = {}

    def refute(self, reasons: list[Reason], point: Point) -> Lemma:
        """A lemma without assumptions on the variable, from reasons that cover its line above the point."""
        self.point = point
        moving = {f: None for reason in reasons for f in reason.literals if f.variables >> self.variable & 1}
        self.table = SignTable(moving, self.variable, point)
        lemmas = [reason.as_lemma(self.quantifier, False) for reason in reasons]
        self.reaches = {lemma: self.table.cells(lemma.reason.literals.items()) for lemma in lemmas}
        self.proved: list[tuple[list[tuple[Polynomial, int]], Lemma]] = []
        return self._case({}, self.table.everywhere)

    def _case(self, context: Literals, cells: Cells) -> Lemma:
        """A lemma whose assumptions on the variable follow from the context, which holds in just these cells."""
        self.point.ring.budget.spend(30 + len(self.proved) + len(self.reaches))
        for literals, lemma in self.proved:
            if all(not context.get(f, ANY) & ~signs for f, signs in literals):
                return lemma
        lemma = self._branched(dict(context), cells) if cells else self._clash(self._core(context))
        self.proved.append(([(f, s) for f, s in lemma.reason.literals.items() if f in self.table.masks], lemma))
        return lemma

    def _branched(self, context: Literals, cells: Cells) -> Lemma:
        """Take the lemma that reaches the most cells, and refute the failure of each of its assumptions."""
        masks = self.table.masks
        last = max(self.reaches, key=lambda lemma: (self.reaches[lemma] & cells).bit_count())
        wanted = {f: signs for f, signs in last.reason.literals.items() if f in masks}
        branches = []
        while missing := [f for f, signs in wanted.items() if context.get(f, ANY) & ~signs]:
            f = max(missing, key=lambda f: ((cells & ~masks[f][wanted[f]]).bit_count(), -f.degree))
            before = context.pop(f, ANY)
            side = self._case({**context, f: before & ~wanted[f]}, cells & ~masks[f][wanted[f]])
            if not before & ~side.reason.literals.get(f, ANY):
                last = side
                break
            branches.append((side, f))
            context[f] = before & wanted[f]
            cells &= masks[f][wanted[f]]
        return resolved(branches, last)

    def _core(self, context: Literals) -> Core:
        """Few literals that clash. The latest is among them, and literals that have clashed before are preferred."""
        *earlier, latest = context.items()
        cells = self.table.cells([latest])
        earlier = [(f, signs) for f, signs in earlier if cells & ~self.table.masks[f][signs]]
        for size in range(3):
            choices = (chosen for chosen in combinations(earlier, size) if not cells & self.table.cells(chosen))
            if cores := [frozenset([*chosen, latest]) for chosen in choices]:
                return min(cores, key=lambda core: (core not in self.clashes, sum(self._weight(f) for f, _ in core)))
        for literal in sorted(earlier, key=lambda literal: -self._weight(literal[0])):
            rest = [other for other in earlier if other != literal]
            if not cells & self.table.cells(rest):
                earlier = rest
        return frozenset([*earlier, latest])

    def _weight(self, f: Polynomial) -> int:
        return (len(f.coefficients(self.variable)) - 1) * f.degree

    def _clash(self, core: Core) -> Lemma:
        """The lemma that no value of the variable satisfies the literals."""
        known = self.clashes.setdefault(core, [])
        for conditions, lemma in known:
            if conditions.holds_at(self.point):
                return lemma
        literals = sorted(core, key=lambda literal: (literal[1] != ZERO, self._weight(literal[0]), literal[0].serial))
        line = Line()
        for value in line.samples():
            sample = self.point.extend(self.variable, value)
            f, signs = next((f, signs) for f, signs in literals if not ONLY[sample.sign(f)] & signs)
            line.settle(sample, Reason({f: ANY ^ signs}))
        builder = self.builder(self.variable, self.point)
        builder.refute(line.cover())
        conditions = Reason(dict(builder.reason.literals))
        builder.reason.literals.update(literals)
        known.append((conditions, builder.lemma(self.quantifier, False)))
        return known[-1][1]
