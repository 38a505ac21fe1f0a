"""Lemmas, which give quantifiers their truth values (spec/certificate.md, "Lemmas")."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from .covering import Covering, Place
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
        self._find_quantifier = find_quantifier
        self.checked: list[CheckedLemma] = []

    def uses(self, indices: Sequence[int]) -> Uses:
        """Rule `index`: these lemmas have been checked."""
        return Uses(lookup(self.checked, index, "earlier lemma") for index in indices)

    def check(self, lemma: Lemma) -> None:
        """Establish one more lemma."""
        goal = self._goal(lemma)
        uses = self.uses(lemma.uses)
        _check_scope(lemma, goal)
        if lemma.variable is not None:
            x = self._context.table.variable(lemma.variable)
            self._check_cases(goal, uses, self.cases(lemma, x, goal))
        elif lemma.values:
            case = check_values(self._context.table, lemma, goal)
            require(self._is_settled(case, goal, uses), "cases", "the case of the values is not settled")
        else:
            self._check_only_case(lemma, goal, uses)
        self.checked.append(goal)

    def _goal(self, lemma: Lemma) -> CheckedLemma:
        """What the lemma says."""
        quantifier = self._find_quantifier(lemma.quantifier)
        table = self._context.table
        assumptions = [
            Fact(table.polynomial(assumption.polynomial), SATISFYING[assumption.relation])
            for assumption in lemma.assumptions
        ]
        mentions_block = any(not fact.polynomial.variables().isdisjoint(quantifier.block) for fact in assumptions)
        return CheckedLemma(quantifier, lemma.holds, assumptions, mentions_block)

    def cases(self, lemma: Lemma, x: int, goal: CheckedLemma) -> Iterator[tuple[Place, Case]]:
        """The cases of a lemma with the variable x, once its root systems are checked.

        An assumption that mentions x holds at some x only, so it has no part in finding the cases. It joins each one
        afterwards: a point that satisfies it lies in one of the cases, and satisfies it there too.
        """
        fixed = [fact for fact in goal.assumptions if x not in fact.polynomial.variables()]
        moving = [fact for fact in goal.assumptions if x in fact.polynomial.variables()]
        for place, case in Covering(self._context, lemma, x, fixed).cases():
            for fact in moving:
                case.add(fact)
            yield place, case

    def _check_cases(self, goal: CheckedLemma, uses: Uses, cases: Iterator[tuple[Place, Case]]) -> None:
        """Rule `cases`: one x shows that a quantifier is true, and it takes every x to show that its body is false."""
        if goal.holds:
            is_any_settled = any(self._is_settled(case, goal, uses) for _, case in cases)
            require(is_any_settled, "cases", "no case is settled")
        else:
            for place, case in cases:
                require(self._is_settled(case, goal, uses), "cases", f"the case {place} is not settled")

    def _check_only_case(self, lemma: Lemma, goal: CheckedLemma, uses: Uses) -> None:
        """Rule `cases`, without a variable: what the sums and branches leave of the assumptions is settled.

        Each fact is found before it is added, so no sum rests on itself.
        """
        case = Case(self._context.table, goal.assumptions)
        is_empty = False
        for position, record in enumerate(lemma.sums):
            fact = check_at(f"sums[{position}]", partial(check_sum, case), record)
            if fact.signs.isdisjoint(case.possible(fact.polynomial)):
                is_empty = True
            case.add(fact)
        for position, branch in enumerate(lemma.branches):
            fact = check_at(f"branches[{position}]", partial(check_branch, case, goal, self.checked), branch)
            case.add(fact)
        require(is_empty or self._is_settled(case, goal, uses), "cases", "the only case is not settled")

    def _is_settled(self, case: Case, goal: CheckedLemma, uses: Uses) -> bool:
        """Whether what the goal says is so at every point of the case. The cheaper reasons are tried first."""
        is_empty = any(not case.possible(fact.polynomial) for fact in goal.assumptions)
        if is_empty:
            return True
        if any(used.applies(case) for used in uses.about(goal.quantifier, goal.holds)):
            return True
        return Evaluator(self._context, case, uses).shows(goal.quantifier.body, goal.holds)


def _check_scope(lemma: Lemma, goal: CheckedLemma) -> None:
    """Rule `scope`: the lemma has the parts of one kind of proof, and with `holds` its variable is free to move."""
    x = lemma.variable
    if x is not None or lemma.values:
        require(not lemma.sums and not lemma.branches, "scope", "sums and branches go with no variable and no values")
    else:
        require(not lemma.members, "scope", "members need a variable or values")
    if x is None:
        require(not lemma.systems and lemma.bound is None, "scope", "systems and a bound need a variable")
        return
    require(not lemma.values, "scope", "a lemma with a variable has no values")
    # With `holds`, the settled case may lie at another x than the point in question. Otherwise every case is settled,
    # the point's own among them, so nothing has to move.
    if lemma.holds:
        require(x in goal.quantifier.block, "scope", "the quantifier does not bind the variable")
        is_mentioned = any(x in fact.polynomial.variables() for fact in goal.assumptions)
        require(not is_mentioned, "scope", "an assumption mentions the variable")
