"""Nested conjunctions as one list of operands, and nested disjunctions likewise.

Scripts often chain hundreds of binary `and`, and a proof may search them in each of thousands of cases.
"""

from .formula import And, Formula, Or
from .limits import Budget

_STEPS_PER_NODE = 10
_BYTES_PER_OPERAND = 10


class Junctions:
    """Flattens each junction once."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._operands: dict[And | Or, list[Formula]] = {}

    def operands(self, junction: And | Or) -> list[Formula]:
        """The operands without repeats, where a junction of the same kind is replaced by its own."""
        if junction not in self._operands:
            self._operands[junction] = self._flatten(junction)
        return self._operands[junction]

    def _flatten(self, junction: And | Or) -> list[Formula]:
        """The operands of a junction that is met for the first time, from left to right."""
        operands = []
        seen: set[Formula] = set()
        pending: list[Formula] = [junction]
        while pending:
            self._budget.spend(_STEPS_PER_NODE)
            formula = pending.pop()
            if formula in seen:
                continue
            seen.add(formula)
            if isinstance(formula, type(junction)):
                pending += reversed(formula.operands)
            else:
                operands.append(formula)
        self._budget.hold(_BYTES_PER_OPERAND * len(operands))
        return operands
