"""Quantifier elimination: guess a short formula from samples, and try to prove it. A counterexample is one more sample.

The guesses draw on the polynomials that the samples' reasons name. Those tell true samples from false ones, and
are finitely many, so the guessing ends.
"""

from random import Random

from flint import fmpq

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..bkr.conditions import Literals
from ..bkr.reasons import Reason
from ..search.formulas import Block, Node, atom, equivalence, junction
from ..search.ordering import by_degree
from ..search.solver import Model, Solver
from ..signs import ANY, ONLY
from .fitting import Fit, Samples, fit
from .printing import show_literal
from .proof import Proof

# Samples at random points make a fair first guess, and cost far less than a counterexample does.
RANDOM_SAMPLES = 60


class Elimination:
    def __init__(self, formula: Node, negation: Node, free: list[int], solver: Solver) -> None:
        self.formula, self.negation, self.free, self.solver = formula, negation, free, solver
        self.samples: list[Point] = []
        self.true: Samples = 0
        self.table: dict[Polynomial, list[Samples]] = {}

    def prove(self) -> Proof:
        """The proof has a pole, and no equivalent, if the formula is undefined somewhere."""
        random = Random(0)
        for _ in range(RANDOM_SAMPLES):
            point = self.solver.origin
            for variable in self.free:
                point = point.extend(variable, fmpq(random.randint(-12, 12), random.choice([1, 3, 11])))
            if (reason := self._add(point)).pole:
                return Proof("unknown", reason)
        while True:
            guess = fit(self.table, self.true, (1 << len(self.samples)) - 1 & ~self.true)
            claim = Block(None, self.free, equivalence(self.negation, _formula(guess)))
            claim.order = by_degree(self.table, self.free, self.solver.ring)
            found = self.solver.cover(claim, self.solver.origin)
            if not isinstance(found, Model):
                return Proof("equivalent", found.as_reason(), equivalent=_show(guess))
            point = found.point
            for variable in self.free:
                if variable not in point.values:
                    point = point.extend(variable, fmpq(0))
            self._add(point)

    def _add(self, point: Point) -> Reason:
        evaluation = self.solver.evaluation(point)
        self.true |= (evaluation.truth(self.formula) is True) << len(self.samples)
        reason = evaluation.explain(self.formula)
        for f in reason.literals:
            if f not in self.table:
                self.table[f] = [0] * 8
                for place in range(len(self.samples)):
                    self._enter(f, place)
        self.samples.append(point)
        for f in self.table:
            self._enter(f, len(self.samples) - 1)
        return reason

    def _enter(self, f: Polynomial, place: int) -> None:
        sign = ONLY[self.samples[place].sign(f)]
        for signs in range(ANY + 1):
            if signs & sign:
                self.table[f][signs] |= 1 << place


def _formula(guess: Fit) -> Node:
    def atoms(cube: Literals) -> list[Node]:
        return [atom(polynomial, signs) for polynomial, signs in cube.items()]

    cubes: list[Node] = [junction(False, atoms(cube)) for cube in guess.cubes]
    return junction(False, [*atoms(guess.common), junction(True, cubes)])


def _show(guess: Fit) -> str:
    def conjuncts(cube: Literals) -> list[str]:
        return [show_literal(f, cube[f]) for f in sorted(cube, key=Polynomial.complexity)]

    if len(guess.cubes) < 2:
        if not guess.cubes:
            return "false"
        whole = Reason(dict(guess.common))
        whole.include(Reason(guess.cubes[0]))
        return " and ".join(conjuncts(whole.literals)) or "true"
    texts = [" and ".join(conjuncts(cube)) for cube in guess.cubes]
    choice = " or ".join(f"({text})" if " and " in text else text for text in sorted(texts, key=len))
    return " and ".join([*conjuncts(guess.common), f"({choice})"]) if guess.common else choice
