"""Refuting a line by case splits on signs, so that a root system mostly compares just two or three polynomials.

One lemma for a whole cover lists many polynomials at the roots of each, and assumes the signs of coefficients for all
those pairs and their products. Here a decision tree branches on signs until, at each leaf, a reason applies or the
literals so far, the *context*, *clash*: no value of the variable satisfies them. Only a clash needs root systems, and
only for a *core*, a small subset that clashes too (an unsatisfiable core).
"""

from collections.abc import Callable
from itertools import combinations

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason, resolved
from ..signs import ANY, ONLY, ZERO
from .equations import Equation
from .lemmas import LemmaBuilder
from .line import Line
from .table import Cells, SignTable

Core = frozenset[tuple[Polynomial, int]]


class Splitter:
    """Refutes lines of one variable for one quantifier, and keeps the lemmas for literals that clashed."""

    def __init__(self, variable: int, quantifier: int | None, builder: Callable[[int, Point], LemmaBuilder]) -> None:
        self.variable, self.quantifier, self.builder = variable, quantifier, builder
        self.clashes: dict[Core, list[tuple[Reason, Lemma]]] = {}

    def refute(self, reasons: list[Reason], point: Point, equation: Equation | None) -> Lemma:
        """A lemma without assumptions on the variable, from reasons that cover its line above the point.

        With an equation, only its roots matter, and no other polynomial's need be found. But then every root
        system is the equation's, and with rational parameters some other pair of polynomials may assume less.
        """
        self.point, variable = point, self.variable
        moving = {f: None for reason in reasons for f in reason.literals if f.variables >> variable & 1}
        is_parametric = equation is not None and equation.polynomial.dense is None
        if is_parametric and not point.irrational:
            equation = None
        self.given: Literals = {equation.polynomial: ZERO} if equation else {}
        if equation:
            samples = [point.extend(variable, root) for root in point.roots(equation.polynomial, variable)]
            self.table = SignTable.of_samples(moving, samples)
        else:
            self.table = SignTable.of_line(moving, variable, point)
        lemmas = [reason.as_lemma(self.quantifier, False) for reason in reasons]
        self.reaches = {lemma: self.table.cells(lemma.reason.literals.items()) for lemma in lemmas}
        self.proved: list[tuple[list[tuple[Polynomial, int]], Lemma]] = []
        lemma = self._case(self.given, self.table.everywhere)
        return resolved([(equation.lemma, equation.polynomial)], lemma) if equation else lemma

    def _case(self, context: Literals, cells: Cells) -> Lemma:
        """A lemma whose assumptions on the variable follow from the context, which holds in just these cells."""
        self.point.ring.budget.spend(30 + len(self.proved) + len(self.reaches))
        for literals, lemma in self.proved:
            if all(not context.get(f, ANY) & ~signs for f, signs in literals):
                return lemma
        lemma = self._branched(dict(context), cells) if cells else self._clash(self._completed(self._core(context)))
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
        """Few of the context's literals that clash, with the latest among them.

        Up to three are found by trying all subsets, and more by dropping one literal after another.
        """
        *earlier, latest = context.items()
        cells = self.table.cells([latest])
        earlier = [(f, signs) for f, signs in earlier if cells & ~self.table.masks[f][signs]]
        for size in range(3):
            choices = (chosen for chosen in combinations(earlier, size) if not cells & self.table.cells(chosen))
            if cores := [frozenset([*chosen, latest]) for chosen in choices]:
                return min(cores, key=self._cost)
        for literal in sorted(earlier, key=lambda literal: -self._weight(literal[0])):
            rest = [other for other in earlier if other != literal]
            if not cells & self.table.cells(rest):
                earlier = rest
        return frozenset([*earlier, latest])

    def _completed(self, core: Core) -> Core:
        """The core with the equation, if there is one. The table then has only its roots, so a clash rests on it."""
        return core.union(self.given.items())

    def _cost(self, core: Core) -> tuple[bool, int]:
        """A key that prefers a core that has clashed before, and then one of low degrees."""
        return self._completed(core) not in self.clashes, sum(self._weight(f) for f, _ in core)

    def _weight(self, f: Polynomial) -> int:
        """An estimate of how much a polynomial adds to the cost of a root system."""
        return (len(f.coefficients(self.variable)) - 1) * f.degree

    def _rank(self, literal: tuple[Polynomial, int]) -> tuple[bool, bool, int, int]:
        """A key for the order in which a clash tries its literals.

        Equations come first, as they confine the line the most. Among them leads a given one without parameters, whose
        roots cost the least.
        """
        f, signs = literal
        return signs != ZERO, f.dense is None or f not in self.given, self._weight(f), f.serial

    def _clash(self, core: Core) -> Lemma:
        """The lemma that no value of the variable satisfies the literals. An earlier one serves if it applies here."""
        known = self.clashes.setdefault(core, [])
        for conditions, lemma in known:
            if conditions.holds_at(self.point):
                return lemma
        literals = sorted(core, key=self._rank)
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
