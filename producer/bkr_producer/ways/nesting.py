"""Prenexing: an inner `exists` that is a conjunct of the body is searched together with the outer block.

So `forall x. x > 0 -> forall y. ...` gets the same shortcuts as if it had one quantifier.
"""

from flint import fmpq

from ..algebra.polynomials import indices
from ..bkr.reasons import Lemma
from ..formulas.nodes import Block, Quantified, conjuncts_of
from .cdcl.cubes import Cube
from .cdcl.search import Cases
from .covering import Host
from .goal import Goal, Model, Way


def way_for(goal: Goal, host: Host) -> Way | None:
    inner = [part.block for part in conjuncts_of(goal.block.body) if isinstance(part, Quantified) and part.positive]
    return Nesting(goal, max(inner, key=lambda block: block.body.cost), host) if inner else None


class Nesting:
    """Hands the inner block back to the solver, with each case of the other conjuncts as further constraints."""

    def __init__(self, goal: Goal, inner: Block, host: Host) -> None:
        self.goal, self.inner, self.host = goal, inner, host
        self.cases = Cases(goal)

    def attempt(self) -> Model | Lemma | None:
        while not isinstance(case := self.cases.next_case(), Cube):
            found = self.host.find_given(self.inner, case)
            if isinstance(found, Model):
                return self._outer_model(found)
            if found.reason.pole:
                return None
            self.cases.exclude_by(Lemma(self.goal.block.number, False, found.as_reason()))
        return self.cases.lemma(case)

    def _outer_model(self, found: Model) -> Model | None:
        """The outer variables' part of a model, unless another inner quantifier fails there."""
        block = self.goal.block
        point = self.goal.point({v: found.point.values.get(v, fmpq(0)) for v in indices(block.body.variables)})
        return judged if isinstance(judged := self.host.judge(block, point), Model) else None
