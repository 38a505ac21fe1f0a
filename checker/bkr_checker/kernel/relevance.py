"""Which operands of a conjunction or disjunction to try first.

A proof may have thousands of cases over one long formula, each of which has facts on just a few of its comparisons.
An index finds those without a scan. Only `_flattened` bears on soundness, for the order changes no value. The index
does expand comparisons that no rule would, and so may reach a limit.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from .formula import And, Comparison, Formula, Iff, Not, Or
from .pairs import Expansion
from .polynomial import Shape
from .signs import Case
from .table import Table

_LONG = 8  # a shorter list is scanned faster than it is looked up
_NODES_PER_OPERAND = 24
_STEPS_PER_OPERAND = 10
_BYTES_PER_OPERAND = 100


class _Index(NamedTuple):
    """The operands of a junction, and those of them that mention each shape."""

    operands: list[Formula]
    mentioning: dict[Shape, list[Formula]]


class Relevance:
    """The indices of the junctions that one answer has met."""

    def __init__(self, table: Table, expansion: Expansion) -> None:
        self._table = table
        self._expansion = expansion
        self._indices: dict[And | Or, _Index] = {}

    def operands(self, junction: And | Or, case: Case) -> Iterable[Formula]:
        """The operands, flattened and perhaps repeated. Those on which the case has a fact come first."""
        if junction not in self._indices:
            self._indices[junction] = self._index(junction)
        operands, mentioning = self._indices[junction]
        if not mentioning:
            return operands
        self._table.budget.spend(len(case.allowed))
        groups = [mentioning[shape] for shape in case.allowed if shape in mentioning]
        groups.sort(key=len)  # a polynomial that every operand mentions says little
        return chain(*groups, operands)

    def _index(self, junction: And | Or) -> _Index:
        """The index of a junction that is met for the first time."""
        operands = self._flattened(junction)
        mentioning: dict[Shape, list[Formula]] = {}
        if len(operands) >= _LONG:
            for operand in operands:
                for shape in set(self._shapes_near_top(operand)):
                    self._table.budget.hold(_BYTES_PER_OPERAND)
                    mentioning.setdefault(shape, []).append(operand)
        return _Index(operands, mentioning)

    def _flattened(self, junction: And | Or) -> list[Formula]:
        """The operands, where a junction of the same kind is replaced by its own."""
        operands = []
        seen: set[Formula] = set()
        pending: list[Formula] = [junction]
        while pending:
            self._table.budget.spend(_STEPS_PER_OPERAND)
            formula = pending.pop()
            if formula in seen:
                continue
            seen.add(formula)
            if isinstance(formula, type(junction)):
                pending += reversed(formula.operands)
            else:
                operands.append(formula)
        self._table.budget.hold(_BYTES_PER_OPERAND * len(operands))
        return operands

    def _shapes_near_top(self, operand: Formula) -> Iterator[Shape]:
        """The polynomials that the first few comparisons compare with 0, breadth first, and their factors."""
        pending = deque([operand])
        for _ in range(_NODES_PER_OPERAND):
            if not pending:
                return
            self._table.budget.spend(_STEPS_PER_OPERAND)
            formula = pending.popleft()
            pending += _parts(formula)[:_NODES_PER_OPERAND]
            pair = self._expansion.pair(formula.difference) if isinstance(formula, Comparison) else None
            if pair is not None:
                shape = pair.numerator.normal().shape
                yield shape
                yield from (base for base, _ in self._table.factorisations.get(shape, []))


def _parts(formula: Formula) -> Sequence[Formula]:
    """The operands of a connective."""
    match formula:
        case And(operands) | Or(operands):
            return operands
        case Not(operand):
            return [operand]
        case Iff(left, right):
            return [left, right]
    return []
