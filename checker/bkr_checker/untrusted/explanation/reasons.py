"""Why a formula has its value in a case: the comparisons and lemmas that decide it."""

from collections.abc import Sequence

from ...formula import RELATIONS, Node
from ...rules.lemmas import CheckedLemma, Evaluator
from ...rules.signs import Case
from ..printing import unwrapped
from .notation import Notation, inline, truth

_MOST_REASONS = 5


class Reasons:
    def __init__(self, uses: Sequence[int], proved: list[CheckedLemma], notation: Notation) -> None:
        self.uses, self.notation = {index + 1: proved[index] for index in uses}, notation
        self.evaluator = Evaluator(list(self.uses.values()), notation.statement.limits)

    def applying(self, quantifier: Node, holds: bool, case: Case, is_whole: bool) -> int | None:
        """The number of a lemma that applies. To give the whole quantifier a value, it must speak of all of it."""
        fitting = ((n, u) for n, u in self.uses.items() if u.quantifier is quantifier and u.holds == holds)
        usable = ((n, u) for n, u in fitting if holds or not (is_whole and u.mentions_block))
        return next((number for number, lemma in usable if lemma.applies(case)), None)

    def why(self, formula: Node, case: Case) -> str:
        """The formula must be true or false in the case."""
        self.evaluator.evaluate(formula, case)
        values, leaves, seen, pending = self.evaluator.known, [], set(), [formula]
        while pending:
            if (node := pending.pop()) in seen:
                continue
            seen.add(node)
            if node.operator in (*RELATIONS, "exists"):
                leaves.append(node)
            elif node.operator in ("and", "or") and values[node] == (node.operator == "or"):
                pending.append(next(operand for operand in node.operands if values.get(operand) == values[node]))
            else:
                pending += reversed(node.operands)

        def text(leaf: Node) -> str:
            if leaf.operator == "exists":
                return f"lemma {self.applying(leaf, values[leaf], case, is_whole=True)} applies"
            return f"{self.notation.formula(leaf)} is {truth(values[leaf])}"

        claim = f"the formula is {truth(values[formula])}"
        if all(leaf.operator != "exists" and leaf is unwrapped(formula) for leaf in leaves):
            return f"{claim} by these signs" if case.allowed else claim
        return f"{claim}, as {inline(leaves, text, _MOST_REASONS, ' and ')}"
