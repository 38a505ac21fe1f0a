"""Three-valued evaluation. None stands for unknown."""

from itertools import chain
from typing import Any, NamedTuple

from ..formula import Node
from ..limits import Limits
from ..pairs import calculate
from ..untrusted.hints import Hints
from .signs import SATISFYING, Case, Fact


class Proved(NamedTuple):
    """What a checked lemma says."""

    quantifier: Node
    holds: bool
    assumptions: list[Fact]
    mentions_block: bool

    def applies(self, case: Case) -> bool:
        return all(case.possible(p) <= signs for p, signs in self.assumptions)


class Evaluator:
    def __init__(self, uses: list[Proved], limits: Limits) -> None:
        self.uses, self.limits, self.hints = uses, limits, Hints()

    def evaluate(self, node: Node, case: Case) -> Any:
        """A formula's truth value, or a term's pair."""
        self.case, self.known = case, dict[Node, Any]()
        return self._value(node)

    def _value(self, node: Node) -> Any:
        if node.operator == "polynomial":
            return node.pair
        if node not in self.known:
            self.known[node] = self._compute(node)
        return self.known[node]

    def _compute(self, node: Node) -> Any:
        operator, operands = node.operator, node.operands
        if operator in SATISFYING:
            if (difference := self._value(operands[2])) is None:
                return None
            signs, wanted = self.case.possible(difference[0]), SATISFYING[operator]
            return True if signs <= wanted else None if signs & wanted else False
        if operator in ("and", "or"):
            return self._junction(node, decisive=operator == "or")
        if operator == "exists":
            usable = (u for u in self.uses if u.quantifier is node and (u.holds or not u.mentions_block))
            return next((lemma.holds for lemma in usable if lemma.applies(self.case)), None)
        if operator == "ite":
            condition = self._value(operands[0])
            return None if condition is None else self._value(operands[1 if condition else 2])
        values = [self._value(operand) for operand in operands]
        if None in values:
            return None
        if operator in ("not", "iff"):
            return not values[0] if operator == "not" else values[0] == values[1]
        divisor_sign = self.case.established(values[1][0]) if operator == "/" else 1
        return calculate(operator, values, self.limits, divisor_sign) if divisor_sign else None

    def _junction(self, node: Node, decisive: bool) -> bool | None:
        # The hints only say which operands to try first, so they cannot change the value.
        result: bool | None = not decisive
        for position in chain(self.hints.promising(node, self.case), range(len(node.operands))):
            if (value := self._value(node.operands[position])) == decisive:
                return decisive
            if value is None:
                result = None
        return result
