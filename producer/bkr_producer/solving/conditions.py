"""Finds short conditions on the parameters, by quantifier elimination and by simplifying in context.

A condition is a list of conjuncts, which have no quantifier.
"""

from contextlib import suppress
from itertools import count
from random import Random

from flint import fmpq

from ..algebra.budget import Exhausted
from ..algebra.points import Point
from ..algebra.polynomials import Polynomial, indices
from ..claims.elimination import RANDOM_SAMPLES, Elimination
from ..claims.fitting import size
from ..formulas.nodes import (
    Atom,
    Block,
    Junction,
    Node,
    Quantified,
    atom,
    atoms,
    compared,
    conjuncts_of,
    equations_of,
    equivalence,
    junction,
)
from ..formulas.ordering import by_degree
from ..formulas.unfolding import Unfolder
from ..signs import ANY, NEGATIVE, NONZERO, POSITIVE, ZERO, mirrored
from ..ways.solver import Model, Solver

Condition = list[Node]
# For a question that only makes the wording better. In the units of `Budget`.
OPTIONAL_WORK = 200_000


class Undefined(Exception):
    """The formula is neither true nor false somewhere."""


class Conditions:
    """Decides, eliminates quantifiers from and simplifies formulas, all with one solver."""

    def __init__(self, solver: Solver) -> None:
        self.solver, self.ring = solver, solver.ring
        self.negation = Unfolder(solver.expander).negation
        self._numbers = count(-1, -1)  # of quantifiers, apart from the statement's

    def exists(self, variable: int, body: Node) -> Node:
        """The formula `exists variable. body`, with a number that no quantifier of the statement has."""
        block = Block(next(self._numbers), [variable], body)
        return Quantified(block, True, body.variables & ~block.mask)

    def model(self, condition: Condition) -> Point | None:
        """A point where the condition holds, whatever the variables without a value are."""
        body = junction(False, condition)
        found = self.solver.find(Block(None, list(indices(body.variables)), body), self.solver.origin)
        return found.point if isinstance(found, Model) else None

    def implies(self, condition: Condition, consequences: Condition) -> bool:
        """Whether the condition implies all the consequences. False also if `OPTIONAL_WORK` is too little to tell."""
        with suppress(Exhausted), self.ring.budget.limited(OPTIONAL_WORK):
            return self.model([*condition, self.negation(junction(False, consequences))]) is None
        return False

    def fitted(self, formula: Node, given: Condition, settled: Node | None = None) -> Condition:
        """A short condition that is equivalent to the conjunction of `given` and the formula.

        Where `settled` holds, it may be false although the formula is true.
        """
        care = [*given]
        if settled:
            care.append(self.negation(junction(False, [settled, formula])))
        return self.shortened([*given, self._fit(formula, care)])

    def _fit(self, formula: Node, care: Condition) -> Node:
        """A short formula without quantifiers that agrees with this one wherever `care` holds."""
        return _Fit(formula, self.negation(formula), junction(False, care), self.solver).formula_found()

    def shortened(self, condition: Condition) -> Condition:
        """An equivalent condition without the conjuncts that the others imply, or the factors whose sign they tell."""
        kept = _merged(condition)
        for part in sorted(kept, key=_length, reverse=True):
            others = [other for other in kept if other is not part]
            if others and self.implies(others, [part]):
                kept = others
            elif isinstance(part, Atom):
                kept = [*others, self._cancelled(part, others)]
        return _merged(kept)

    def _cancelled(self, literal: Atom, others: Condition) -> Node:
        """The literal without the factors that can be divided out, given what the others imply of their signs."""
        rest, signs = literal.polynomial.rational, literal.signs
        for factor, exponent in literal.polynomial.factors if len(literal.polynomial.factors) > 1 else []:
            sides = [NONZERO] if signs in (ZERO, NONZERO) or exponent % 2 == 0 else [POSITIVE, NEGATIVE]
            if side := next((side for side in sides if self.implies(others, [atom(factor, side)])), None):
                rest /= factor.rational**exponent
                signs = mirrored(signs) if side == NEGATIVE else signs
        return compared(rest, signs, self.ring)


class _Fit(Elimination):
    """Counterexample-guided quantifier elimination with don't-cares: the result must be right only where `care` is."""

    def __init__(self, formula: Node, negation: Node, care: Node, solver: Solver) -> None:
        super().__init__(formula, negation, list(indices(formula.variables | care.variables)), solver)
        self.care = care

    def formula_found(self) -> Node:
        """The first guess without a counterexample. Raises `Undefined` if the search meets an undefined term."""
        solver, random = self.solver, Random(0)
        for _ in range(RANDOM_SAMPLES if self.free else 0):
            point = solver.origin
            for variable in self.free:
                point = point.extend(variable, fmpq(random.randint(-12, 12), random.choice([1, 3, 11])))
            if solver.evaluation(point).truth(self.care) is True and self._add(point).pole:
                raise Undefined
        while True:
            guess = self._guess()
            claim = Block(None, self.free, junction(False, [self.care, equivalence(self.negation, guess)]))
            claim.order = by_degree(self.table, self.free, solver.ring)
            found = solver.cover(claim, solver.origin)
            if found.reason.pole:
                raise Undefined
            if not isinstance(found, Model):
                return guess
            self._add(found.point)


def alternatives(condition: Condition) -> int:
    """How many of the conjuncts are more than a comparison."""
    return sum(not isinstance(part, Atom) for part in _merged(condition))


def numbers_of(condition: Condition) -> dict[int, fmpq]:
    """The variables that a conjunct sets to a rational number, with those numbers."""
    equations = [f for f in equations_of(junction(False, condition)) if f.degree == 1 and f.dense is not None]
    return {f.variables.bit_length() - 1: fmpq(-f.univariate[0], f.univariate[1]) for f in equations}


def _merged(condition: Condition) -> Condition:
    """The conjuncts, flattened, and with all literals on one polynomial merged into one."""
    literals: dict[Polynomial, int] = {}
    others: Condition = []
    pending = conjuncts_of(junction(False, condition))
    for part in pending:
        if isinstance(part, Junction) and len(part.operands) == 1:
            pending += conjuncts_of(part.operands[0])
        elif isinstance(part, Atom):
            literals[part.polynomial] = literals.get(part.polynomial, ANY) & part.signs
        else:
            others.append(part)
    return [*(atom(f, signs) for f, signs in literals.items()), *others]


def _length(formula: Node) -> int:
    """Roughly the length of the formula's text."""
    return sum(size(found.polynomial) for found in atoms(formula))
