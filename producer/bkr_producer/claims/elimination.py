"""Eliminates quantifiers by counterexample-guided inductive synthesis (CEGIS).

A short formula without quantifiers is guessed from the truth values at some sample points. Cylindrical algebraic
covering then either proves it equivalent, or finds a point where it is wrong, which becomes one more sample.

The guesses draw on the polynomials in the reasons for the samples' truth values. Those tell true samples from false
ones, and are finitely many, so the guessing ends.
"""

from contextlib import suppress
from random import Random

from flint import fmpq

from ..algebra.budget import Exhausted
from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..bkr.conditions import Literals
from ..bkr.reasons import Reason
from ..formulas.nodes import Block, Node, atom, equivalence, junction
from ..formulas.ordering import by_degree
from ..signs import ANY, ONLY
from ..ways.solver import Model, Solver
from .fitting import Fit, Samples, fit
from .printing import show_formula
from .proof import Proof
from .restating import Restatement

# Samples at random points make a fair first guess, and cost far less than a counterexample does.
RANDOM_SAMPLES = 60
# In the units of `Budget`.
SHORTENING_WORK = 500_000
RESTARTING_WORK = 150_000


class Elimination:
    """The search for an equivalent of a formula in the variables `free`.

    `true` is the set of the samples at which the formula holds, and `table` has the signs of polynomials at all
    samples.
    """

    def __init__(self, formula: Node, negation: Node, free: list[int], solver: Solver) -> None:
        self.formula, self.negation, self.free, self.solver = formula, negation, free, solver
        self.samples: list[Point] = []
        self.true: Samples = 0
        self.table: dict[Polynomial, list[Samples]] = {}

    def prove(self, restated: Restatement | None = None) -> Proof:
        """A short equivalent with its proof. `restated` is one that is known already, and may be the shortest.

        If the formula is undefined somewhere, the proof has a pole and no equivalent.
        """
        text = show_formula(restated.formula() if restated else self.formula)
        if text is None:
            return self._fitted()
        # The formula is its own equivalent, so a shorter one is optional.
        with suppress(Exhausted), self.solver.ring.budget.limited(SHORTENING_WORK):
            if len(str((proof := self._fitted()).equivalent)) <= len(text):
                return proof
        if restated:
            return Proof("equivalent", restated.lemma().as_reason(), equivalent=text)
        found = self.solver.find(Block(None, self.free, equivalence(self.negation, self.formula)), self.solver.origin)
        if isinstance(found, Model):
            raise RuntimeError("a formula differs from itself")
        return Proof("equivalent", found.as_reason(), equivalent=text)

    def _fitted(self) -> Proof:
        """Guess from random samples, and add counterexamples until a guess is proved equivalent."""
        random = Random(0)
        rows = [
            [fmpq(random.randint(-12, 12), random.choice([1, 3, 11])) for _ in self.free] for _ in range(RANDOM_SAMPLES)
        ]
        # A coefficient that vanishes at a zero leads to long lemmas, which later samples would then use.
        for row in sorted(rows, key=lambda row: not all(row)):
            point = self.solver.origin
            for variable, value in zip(self.free, row, strict=True):
                point = point.extend(variable, value)
            if (reason := self._add(point)).pole:
                return Proof("unknown", reason)
        budget, guess = self.solver.ring.budget, self._guess()
        while True:
            claim = Block(None, self.free, equivalence(self.negation, guess))
            claim.order = by_degree(self.table, self.free, self.solver.ring)
            start = budget.spent
            found = self.solver.cover(claim, self.solver.origin)
            if not isinstance(found, Model):
                return Proof("equivalent", found.as_reason(), equivalent=show_formula(guess))
            while isinstance(found, Model):
                self._add(found.point)
                guess = self._guess()
                if budget.spent - start < RESTARTING_WORK:
                    break
                # Go on past what was proved of earlier guesses. That proves nothing, but most faults lie ahead.
                claim.body = equivalence(self.negation, guess)
                found = self.solver.cover(claim, self.solver.origin)

    def _guess(self) -> Node:
        """A short formula that has the right truth value at every sample so far."""
        return _formula(fit(self.table, self.true, (1 << len(self.samples)) - 1 & ~self.true))

    def _add(self, point: Point) -> Reason:
        """Make the point a sample, with 0 for any missing value, and return the reason for the formula's value there.

        The polynomials of that reason join the table.
        """
        for variable in self.free:
            if variable not in point.values:
                point = point.extend(variable, fmpq(0))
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
        """Record in the table the sign of f at the sample with this place."""
        sign = ONLY[self.samples[place].sign(f)]
        for signs in range(ANY + 1):
            if signs & sign:
                self.table[f][signs] |= 1 << place


def _formula(guess: Fit) -> Node:
    """The fit as a formula, with the simplest comparisons first."""

    def atoms(cube: Literals) -> list[Node]:
        return [atom(f, cube[f]) for f in sorted(cube, key=Polynomial.complexity)]

    if len(guess.cubes) == 1:
        [cube] = guess.cubes
        return junction(False, atoms(guess.common | {f: cube[f] & guess.common.get(f, ANY) for f in cube}))
    cubes: list[Node] = [junction(False, atoms(cube)) for cube in guess.cubes]
    return junction(False, [*atoms(guess.common), junction(True, cubes)]) if cubes else junction(True, [])
