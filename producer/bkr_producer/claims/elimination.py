"""Quantifier elimination: a short disjunction of sign conditions that is equivalent to the formula."""

from ..algebra.budget import Exhausted
from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason
from ..search.formulas import Block, Node, atom, equivalence, junction
from ..search.solver import Model, Solver
from ..signs import ANY, SYMBOLS
from .printing import show_literal
from .proof import Proof

# Simplifying is optional, so no one attempt at it may take long. In the units of `Budget`.
SIMPLIFICATION_WORK = 300_000


def _conjunction(cube: Literals) -> Node:
    return junction(False, [atom(polynomial, signs) for polynomial, signs in cube.items()])


def _outside(cubes: list[Literals]) -> Node:
    clauses: list[Node] = [junction(True, [atom(f, ANY ^ signs) for f, signs in cube.items()]) for cube in cubes]
    return junction(False, clauses)


class Elimination:
    def __init__(self, formula: Node, negation: Node, free: list[int], solver: Solver) -> None:
        self.formula, self.negation, self.free, self.solver = formula, negation, free, solver
        self.counterexamples: list[Point] = []

    def prove(self) -> Proof:
        cubes: list[Literals] = []
        while isinstance(found := self._find([self.formula, _outside(cubes)]), Model):
            evaluation = self.solver.evaluation(found.point)
            evaluation.truth(self.formula)
            cubes.append(self._widened(evaluation.explain(self.formula).literals))
        for cube in sorted(cubes, key=lambda cube: -sum(f.degree for f in cube)):
            others = [other for other in cubes if other is not cube]
            if self._is_empty([_conjunction(cube), _outside(others)]):
                cubes = others
        refutation = self._find([equivalence(self.formula, _outside(cubes))])
        if isinstance(refutation, Model):
            raise RuntimeError("the sign conditions are not equivalent to the formula")
        return Proof("equivalent", refutation.as_reason(), equivalent=_show(cubes))

    def _find(self, conjuncts: list[Node]) -> Model | Lemma:
        return self.solver.find(Block(None, self.free, junction(False, conjuncts)), self.solver.origin)

    def _is_empty(self, conjuncts: list[Node]) -> bool:
        """Whether a little work shows that no point satisfies them all."""
        try:
            with self.solver.ring.budget.limited(SIMPLIFICATION_WORK):
                found = self._find(conjuncts)
        except Exhausted:
            return False
        if isinstance(found, Model):
            if self.negation in conjuncts:
                self.counterexamples.append(found.point)
            return False
        return not found.reason.pole

    def _implies_formula(self, cube: Literals) -> bool:
        needed = 0
        for polynomial in cube:
            needed |= polynomial.variables
        if any(not needed & ~point.assigned and Reason(cube).holds_at(point) for point in self.counterexamples):
            return False
        return self._is_empty([_conjunction(cube), self.negation])

    def _widened(self, cube: Literals) -> Literals:
        """Drop literals, the most complex first, then weaken the rest, while the formula still follows."""
        for polynomial in sorted(cube, key=Polynomial.complexity, reverse=True):
            shorter = {other: signs for other, signs in cube.items() if other is not polynomial}
            if self._implies_formula(shorter):
                cube = shorter
        for polynomial, signs in list(cube.items()):
            if not self.solver.ring.variables[polynomial.variables.bit_length() - 1].boolean:
                weaker = ({**cube, polynomial: wider} for wider in SYMBOLS if wider & signs == signs != wider)
                cube = next(filter(self._implies_formula, weaker), cube)
        return cube


def _show(cubes: list[Literals]) -> str:
    conjunctions = []
    for cube in sorted(cubes, key=len):
        text = " and ".join(show_literal(f, cube[f]) for f in sorted(cube, key=Polynomial.complexity))
        conjunctions.append(f"({text})" if len(cube) > 1 < len(cubes) else text or "true")
    return " or ".join(conjunctions) or "false"
