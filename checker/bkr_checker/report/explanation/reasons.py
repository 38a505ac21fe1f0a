"""Why a formula has its value in a case: the comparisons and lemmas that decide it."""

from collections.abc import Sequence

from ...kernel.answers import CheckedAnswer
from ...kernel.evaluation import Evaluator
from ...kernel.formula import And, Comparison, Exists, Formula, Iff, Not, Or
from ...kernel.signs import Case
from .notation import Notation, inline, truth

_MOST_REASONS = 5


class Reasons:
    """What follows in a case, with some lemmas in use."""

    def __init__(self, proof: CheckedAnswer, uses: Sequence[int], notation: Notation) -> None:
        self._context = proof.context
        self._uses = proof.lemmas.uses(uses)
        self._numbered = {index + 1: proof.lemmas.checked[index] for index in uses}
        self._notation = notation

    def applying(self, quantifier: Exists, holds: bool, case: Case, is_whole: bool = True) -> int | None:
        """The number of a lemma that applies. To give the whole quantifier a value, it must speak of all of it."""
        for number, lemma in self._numbered.items():
            speaks_of_enough = holds or not is_whole or not lemma.mentions_block
            if lemma.quantifier is quantifier and lemma.holds == holds and speaks_of_enough and lemma.applies(case):
                return number
        return None

    def why(self, formula: Formula, value: bool, case: Case, words: str) -> str | None:
        """Why the formula has this value, which is called `words`; or None if it does not evaluate to it."""
        evaluator = Evaluator(self._context, case, self._uses)
        if not evaluator.shows(formula, value):
            return None
        leaves, is_alone = _deciding(evaluator, formula, value)

        def text(leaf: tuple[Formula, bool]) -> str:
            node, its_value = leaf
            if isinstance(node, Exists):
                return f"lemma {self.applying(node, its_value, case)} applies"
            return f"{self._notation.formula(node)} is {truth(its_value)}"

        if all(is_alone and isinstance(node, Comparison) for node, _ in leaves):
            return f"the formula is {words}" + (" by these signs" if case.allowed else "")
        return (
            f"the formula is {words}, as {inline(list(dict.fromkeys(map(text, leaves))), str, _MOST_REASONS, ' and ')}"
        )


def _deciding(evaluator: Evaluator, formula: Formula, value: bool) -> tuple[list[tuple[Formula, bool]], bool]:
    """The comparisons and quantifiers that give the formula its value, and whether the formula is no more than that."""
    leaves: list[tuple[Formula, bool]] = []
    is_alone = True
    seen = set()
    pending = [(formula, value)]
    while pending:
        node, value = pending.pop()
        if node in seen:
            continue
        seen.add(node)
        match node:
            case Not(operand):
                pending.append((operand, not value))
            case Iff(left, right):
                is_alone = False
                pending += [(side, evaluator.shows(side, True)) for side in (right, left)]
            case And(operands) | Or(operands):
                is_alone &= len(operands) == 1
                if value == isinstance(node, Or):  # one operand decides
                    operands = [next(operand for operand in operands if evaluator.shows(operand, value))]
                pending += [(operand, value) for operand in reversed(operands)]
            case _:
                leaves.append((node, value))
    return leaves, is_alone
