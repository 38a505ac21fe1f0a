"""Lemmas, which give quantifiers their truth values (spec/certificate.md, "Lemmas")."""

from collections.abc import Callable, Sequence
from functools import partial

from .covering import Covering
from .errors import check_at, lookup, require
from .evaluation import CheckedLemma, Context, Evaluator, Uses
from .formula import Exists
from .records import Lemma
from .signs import SATISFYING, Case, Fact
from .substitution import check_values
from .sums import check_branch, check_sum


class Lemmas:
    """The checked lemmas of one answer. A lemma can rest only on these, so none rests on itself."""

    def __init__(self, context: Context, find_quantifier: Callable[[int | None], Exists]) -> None:
        self._context = context
        self._table = context.table
        self._find_quantifier = find_quantifier
        self.checked: list[CheckedLemma] = []

    def uses(self, indices: Sequence[int]) -> Uses:
        """Rule `index`: these lemmas have been checked."""
        return Uses(lookup(self.checked, index, "earlier lemma") for index in indices)

    def check(self, lemma: Lemma) -> None:
        """Establish one more lemma, by the rules `scope` and `cases` for its kind."""
        goal = self._goal(lemma)
        uses = self.uses(lemma.uses)
        if lemma.variable is not None:
            self._check_with_variable(lemma, self._table.variable(lemma.variable), goal, uses)
        elif lemma.values:
            self._check_with_values(lemma, goal, uses)
        else:
            self._check_with_sums_and_branches(lemma, goal, uses)
        self.checked.append(goal)

    def _goal(self, lemma: Lemma) -> CheckedLemma:
        """What the lemma says."""
        quantifier = self._find_quantifier(lemma.quantifier)
        assumptions = [
            Fact(self._table.polynomial(assumption.polynomial), SATISFYING[assumption.relation])
            for assumption in lemma.assumptions
        ]
        mentions_block = any(not fact.polynomial.variables().isdisjoint(quantifier.block) for fact in assumptions)
        return CheckedLemma(quantifier, lemma.holds, assumptions, mentions_block)

    def _check_with_variable(self, lemma: Lemma, x: int, goal: CheckedLemma, uses: Uses) -> None:
        """One value of x shows that a quantifier is true, and it takes every value to show that its body is false."""
        has_other_parts = bool(lemma.values or lemma.sums or lemma.branches)
        require(not has_other_parts, "scope", "a lemma with a variable has no values, sums or branches")
        if lemma.holds:
            # The settled case may lie at another x than the point in question. So x must be free to move there.
            require(x in goal.quantifier.block, "scope", "the quantifier does not bind the variable")
            is_mentioned = any(x in fact.polynomial.variables() for fact in goal.assumptions)
            require(not is_mentioned, "scope", "an assumption mentions the variable")
        covering = Covering(self._context, lemma, x, goal.assumptions)
        if lemma.holds:
            is_any_settled = any(self._is_settled(case, goal, uses) for _, case in covering.cases())
            require(is_any_settled, "cases", "no case is settled")
        else:
            for place, case in covering.cases():
                require(self._is_settled(case, goal, uses), "cases", f"the case {place} is not settled")

    def _check_with_values(self, lemma: Lemma, goal: CheckedLemma, uses: Uses) -> None:
        """The case that the values lead to is settled."""
        has_other_parts = bool(lemma.systems or lemma.sums or lemma.branches) or lemma.bound is not None
        require(not has_other_parts, "scope", "a lemma with values has no systems, bound, sums or branches")
        case = check_values(self._table, lemma, goal)
        require(self._is_settled(case, goal, uses), "cases", "the case of the values is not settled")

    def _check_with_sums_and_branches(self, lemma: Lemma, goal: CheckedLemma, uses: Uses) -> None:
        """What they leave of the assumptions is settled. A fact is found before it is added: none rests on itself."""
        has_other_parts = bool(lemma.members or lemma.systems) or lemma.bound is not None
        require(not has_other_parts, "scope", "a lemma without a variable or values has no members, systems or bound")
        case = Case(self._table, goal.assumptions)
        is_refuted_by_sum = False
        for position, record in enumerate(lemma.sums):
            fact = check_at(f"sums[{position}]", partial(check_sum, case), record)
            if fact.signs.isdisjoint(case.possible(fact.polynomial)):  # so no point satisfies the assumptions
                is_refuted_by_sum = True
            case.add(fact)
        for position, branch in enumerate(lemma.branches):
            fact = check_at(f"branches[{position}]", partial(check_branch, case, goal, self.checked), branch)
            case.add(fact)
        require(is_refuted_by_sum or self._is_settled(case, goal, uses), "cases", "the only case is not settled")

    def _is_settled(self, case: Case, goal: CheckedLemma, uses: Uses) -> bool:
        """Whether what the goal says is so at every point of the case. The cheaper reasons are tried first."""
        # An empty case has no point. That is enough with `holds` too: the case occurs wherever the assumptions
        # hold, so they hold nowhere.
        for assumption in goal.assumptions:
            if len(case.possible(assumption.polynomial)) == 0:
                return True
        # Such a lemma says of each point of the case just what the goal says.
        if any(used.applies(case) for used in uses.about(goal.quantifier, goal.holds)):
            return True
        return Evaluator(self._context, case, uses).shows(goal.quantifier.body, goal.holds)
