"""Finds an unsat core: a few of a question's conjuncts that already contradict each other.

The method is deletion-based: conjuncts are left out, and stay out if the rest is still refuted. Each attempt has a
budget, so the core need not be minimal.
"""

from collections.abc import Collection, Sequence

from ..algebra.budget import Exhausted
from ..bkr.reasons import Lemma
from ..formulas.nodes import Block, Node, junction
from ..ways.solver import Model, Solver
from .proof import Proof

# In the units of `Budget`. A smaller core is optional, so an attempt at one gets about the work that the whole took.
LEAST_WORK = 300_000


def prove_core(bound: list[int], conjuncts: Sequence[Node], removable: Collection[int], solver: Solver) -> Proof:
    """Refute contradictory conjuncts, leaving out as many of the removable ones as a little work allows."""
    budget = solver.ring.budget

    def refute(places: list[int]) -> Model | Lemma:
        """A refutation of the conjuncts at these places, or else a model of them."""
        return solver.find(Block(None, bound, junction(False, [conjuncts[place] for place in places])), solver.origin)

    core = list(range(len(conjuncts)))
    start = budget.spent
    refutation = refute(core)
    allowance = max(LEAST_WORK, 2 * (budget.spent - start))
    if isinstance(refutation, Model):
        raise ValueError("a satisfiable question has no core")
    # Whole groups go at once, and one that cannot is halved. So a few conjuncts among many cost few attempts.
    groups = [sorted(removable)] if removable else []
    while groups:
        group = groups.pop()
        rest = sorted(set(core).difference(group))
        try:
            with budget.limited(allowance):
                found = refute(rest)
        except Exhausted:
            found = None
        if isinstance(found, Lemma) and not found.reason.pole:
            core, refutation = rest, found
        elif len(group) > 1:
            groups += [group[: len(group) // 2], group[len(group) // 2 :]]
    return Proof("unsat", refutation.as_reason(), core=core)
