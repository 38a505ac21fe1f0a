"""The range of a term: by covering the line of its values, or if that is slow, from guesses at its two ends."""

from contextlib import suppress

from ..algebra.budget import Exhausted
from ..bkr.reasons import Reason
from ..claims.ranges import RangeSweep, dimension
from ..claims.sweep import sweep
from ..formulas.nodes import Node, Quantified
from ..projection.line import Cover
from ..prover import Prover
from ..ways.solver import Solver

# In the units of `Budget`. Most ranges need less, and so no numerical library.
SWEEPING_WORK = 200_000


class RangeProver(Prover):
    """A prover whose question is which values a term takes."""

    def _sweep(self, formula: Node, variable: int, solver: Solver) -> tuple[Cover, dict[Reason, bool]]:
        """Cover the line of values. With two or more degrees of freedom, a slow sweep starts again from the ends."""
        asked = self.question.range
        block = formula.block if isinstance(formula, Quantified) and solver.has_shortcuts else None
        if asked is None or block is None or dimension(block, self.ring) < 2:
            return sweep(formula, variable, solver)
        with suppress(Exhausted), self.ring.budget.limited(SWEEPING_WORK):
            return sweep(formula, variable, solver)
        from .ends import ends_of

        return RangeSweep(block, variable, ends_of(self, asked), solver).sweep()
