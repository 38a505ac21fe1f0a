"""Proving polynomial inequalities, tight ones too, by Positivstellensatz certificates.

Equations are first eliminated from each case. It is then refuted by successive difference substitution, or by a sum
of squares (SOS).
"""

from collections.abc import Callable, Iterator
from functools import partial

from ..algebra.polynomials import Polynomial, Ring
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma
from .by_cases import ByCases
from .goal import Goal, Way
from .positivity.difference_substitution import refute_by_cones
from .positivity.reduction import Reduction
from .positivity.squares import refute_by_squares

# Past this many variables, a case has too many terms for cones and too many monomials for squares.
MOST_VARIABLES = 16

Refuter = Callable[[Literals, Ring, int | None], Lemma | None]
# By the terms that all their sums may have. Many more would take too long to check.
FEW_CONES: Refuter = partial(refute_by_cones, most_terms=4_000)
MANY_CONES: Refuter = partial(refute_by_cones, most_terms=40_000)


def way_for(goal: Goal) -> Way | None:
    return Inequalities(goal) if goal.block.body.variables.bit_count() <= MOST_VARIABLES else None


class Inequalities(ByCases):
    """Finds no models. It remembers which trials failed, so that no later turn repeats one."""

    def __init__(self, goal: Goal) -> None:
        super().__init__(goal)
        self.reduction = Reduction(self.cases)
        self.failed: set[tuple[Refuter, frozenset[tuple[Polynomial, int]]]] = set()

    def decide(self, case: Literals) -> Lemma | None:
        for refuter, literals in self._trials(case):
            trial = refuter, frozenset(literals.items())
            if trial not in self.failed:
                if lemma := refuter(literals, self.goal.ring, self.goal.block.number):
                    return lemma
                self.failed.add(trial)
        return None

    def _trials(self, case: Literals) -> Iterator[tuple[Refuter, Literals]]:
        """Refuters, each with the part of the case to try it on, from the cheapest to the dearest."""
        parts, stage = [], case
        for stage in self.reduction.stages(case):
            # One literal with the linear ones is mostly enough, and is quick to try.
            for f in sorted((f for f in stage if f.degree > 1), key=lambda f: len(f.terms)):
                linear = {g: signs for g, signs in stage.items() if g.degree == 1 and not g.variables & ~f.variables}
                parts.append({**linear, f: stage[f]})
                yield FEW_CONES, parts[-1]
        yield FEW_CONES, stage
        yield refute_by_squares, stage
        for part in *parts, stage:
            yield MANY_CONES, part
