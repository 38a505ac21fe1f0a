"""Solves for one unknown, by a case split on the parameters.

It takes the shape of the solutions at a sample of the parameters, and finds by quantifier elimination where else that
shape is right. That makes one case. The next sample is taken outside all cases so far, until none with a solution is
left.
"""

from collections.abc import Iterable
from contextlib import suppress
from itertools import combinations

from attrs import evolve, frozen
from flint import fmpq, fmpq_mpoly

from ..algebra.budget import Exhausted
from ..algebra.points import Point
from ..algebra.polynomials import Polynomial, Ring, indices
from ..formulas.nodes import (
    Atom,
    Equivalence,
    Junction,
    Node,
    atom,
    compared,
    conjuncts_of,
    equivalence,
    junction,
)
from ..signs import NONZERO, ONLY, ZERO
from .conditions import OPTIONAL_WORK, Condition, Conditions
from .ratios import coefficients
from .shapes import Fibre, Nameless, Shape, Stretch, factors_with


@frozen
class Case:
    """Under the condition, the solutions for some unknowns are these. A shape may mention the unknowns before it."""

    condition: Condition
    shapes: tuple[Shape, ...]

    @property
    def dimension(self) -> int:
        """How many unknowns are not confined to a list of values."""
        return sum(not shape.is_finite for shape in self.shapes)

    def guards(self, ring: Ring) -> Condition:
        """The conditions under which all the values in the shapes are defined."""
        return [guard for shape in self.shapes for guard in shape.guards(ring)]

    def solutions(self, ring: Ring) -> Condition:
        """What the shapes say of the unknowns, as comparisons of polynomials."""
        return [*self.guards(ring), *(shape.formula(ring) for shape in self.shapes)]


def covered(cases: Iterable[Case]) -> Node:
    """The formula which says that the condition of some case holds."""
    return junction(True, [junction(False, case.condition) for case in cases])


def cases_of(formula: Node, unknown: int, conditions: Conditions) -> list[Case]:
    """Cases whose disjunction is equivalent to a formula of polynomial comparisons."""
    if not formula.variables >> unknown & 1:
        if conditions.model([formula]) is None:
            return []
        return [Case(conditions.shortened([formula]), (Shape(unknown, (Stretch(),)),))]
    try:
        return _Explicit(formula, unknown, conditions).cases()
    except Nameless as nameless:
        return _implicit_cases(formula, nameless.factor, unknown, conditions)


class _Explicit:
    """The search for cases in which every end of a shape has an expression. It raises `Nameless` if one has none.

    `given` has the formula's conjuncts without the unknown, and `rest` is the conjunction of the others.
    """

    def __init__(self, formula: Node, unknown: int, conditions: Conditions) -> None:
        self.formula, self.unknown, self.conditions, self.ring = formula, unknown, conditions, conditions.ring
        conjuncts = conjuncts_of(formula)
        self.given = [part for part in conjuncts if not part.variables >> unknown & 1]
        self.rest = junction(False, [part for part in conjuncts if part.variables >> unknown & 1])
        self.parameters = list(indices(formula.variables & ~(1 << unknown)))
        self.critical = self._critical()

    def cases(self) -> list[Case]:
        """Cases that cover all parameters with a solution.

        Each case holds at its own sample, and there are only finitely many shapes, so the search ends.
        """
        conditions = self.conditions
        cases: list[Case] = []
        while True:
            settled = covered(cases)
            sample = self._sample([self.formula, conditions.negation(settled)])
            if sample is None:
                return self._needed(cases)
            shape = Fibre(self.rest, self.unknown, sample, conditions.solver).shape()
            given = [*self.given, *shape.guards(self.ring)]
            cases.append(Case(conditions.fitted(self._is_right(shape), given, settled if cases else None), (shape,)))

    def _needed(self, cases: list[Case]) -> list[Case]:
        """The cases without the earlier ones whose conditions the others cover."""
        for case in cases[:-1]:
            others = [other for other in cases if other is not case]
            if self.conditions.implies(case.condition, [covered(others)]):
                cases = others
        return cases

    def _is_right(self, shape: Shape) -> Node:
        """The quantified formula that there are solutions, and exactly the shape's, where its values are defined."""
        negation, exists = self.conditions.negation, self.conditions.exists
        inside = shape.formula(self.ring)
        agrees = negation(exists(self.unknown, equivalence(negation(self.rest), inside)))
        return agrees if shape.is_finite else junction(False, [agrees, exists(self.unknown, inside)])

    def _critical(self) -> list[Polynomial]:
        """Polynomials in the parameters at whose zeros a degree may drop or two roots may meet.

        They are part of a CAD projection: the factors' coefficients, and the discriminants and resultants of the linear
        and quadratic factors, all split into irreducibles.
        """
        factors = factors_with(self.rest, self.unknown)
        raws = [c for f in factors for c in reversed(coefficients(f.rational, self.unknown)[1:])]
        low = [f.rational for f in factors if f.degrees()[self.unknown] <= 2]
        raws += [f.resultant(f.derivative(self.unknown), self.unknown) for f in low]
        raws += [coefficients(f.rational, self.unknown)[0] for f in factors]
        raws += [f.resultant(g, self.unknown) for f, g in combinations(low, 2)]
        polynomials = [self.ring.intern(raw)[1] for raw in raws]
        return list(dict.fromkeys(factor for f in polynomials if f for factor, _ in f.factors))

    def _sample(self, condition: Condition) -> Point | None:
        """Values of the parameters from a model of the condition, or None if it has none.

        As few critical polynomials as possible vanish there, since a generic shape often serves special values too.
        """
        sample = self._parameters(self.conditions.model(condition))
        for f in self.critical if sample else []:
            if sample and sample.sign(f) == 0:
                general: Condition = [atom(g, NONZERO) for g in self.critical if g is f or sample.sign(g)]
                with suppress(Exhausted), self.ring.budget.limited(OPTIONAL_WORK):
                    sample = self._parameters(self.conditions.model([*condition, *general])) or sample
        return sample

    def _parameters(self, model: Point | None) -> Point | None:
        """The model's values of the parameters alone, with 1 for any that it leaves open."""
        if model is None:
            return None
        sample = self.conditions.solver.origin
        for variable in self.parameters:
            sample = sample.extend(variable, model.values.get(variable, fmpq(1)))
        return sample


def _implicit_cases(formula: Node, f: Polynomial, unknown: int, conditions: Conditions) -> list[Case]:
    """Cases that leave a sign condition on f unsolved, since f has a root without an expression.

    The formula is solved for each sign of f, and then again for the parameters at which f's leading coefficient is 0.
    """
    ring = conditions.ring
    *lower, lead = coefficients(f.rational, unknown)
    found: list[tuple[Case, int]] = []
    for side in 1, 0, -1:
        with_sign = _replaced(formula, f, ring.rationals.constant(side))
        for case in cases_of(junction(False, [with_sign, compared(lead, NONZERO, ring)]), unknown, conditions):
            alike = (place for place, (other, _) in enumerate(found) if _are_alike(case, other, conditions))
            if (place := next(alike, None)) is None:
                found.append((case, ONLY[side]))
            else:
                found[place] = case, found[place][1] | ONLY[side]
    cases = []
    for case, signs in found:
        [shape] = case.shapes
        literal = [] if signs == NONZERO | ZERO else [(f, signs)]
        cases.append(Case(case.condition, (evolve(shape, implicit=(*shape.implicit, *literal)),)))
    trimmed = _replaced(formula, f, f.rational - lead * ring.rationals.gen(unknown) ** len(lower))
    degenerate = junction(False, [trimmed, compared(lead, ZERO, ring)])
    return cases if lead.is_constant() else cases + cases_of(degenerate, unknown, conditions)


def _are_alike(first: Case, second: Case, conditions: Conditions) -> bool:
    """Whether the cases have the same shapes, and conditions that are found to be equivalent."""
    implies = conditions.implies
    is_same = first.shapes == second.shapes
    return is_same and implies(first.condition, second.condition) and implies(second.condition, first.condition)


def _replaced(formula: Node, factor: Polynomial, replacement: fmpq_mpoly) -> Node:
    """The formula with another polynomial wherever it has this factor."""
    if isinstance(formula, Junction):
        return junction(formula.decisive, [_replaced(operand, factor, replacement) for operand in formula.operands])
    if isinstance(formula, Equivalence):
        return equivalence(*(_replaced(side, factor, replacement) for side in (formula.left, formula.right)))
    if isinstance(formula, Atom) and (exponent := dict(formula.polynomial.factors).get(factor)):
        others = formula.polynomial.rational / factor.rational**exponent
        return compared(others * replacement**exponent, formula.signs, factor.ring)
    return formula
