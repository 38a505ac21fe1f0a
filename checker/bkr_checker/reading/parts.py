"""What occurs in a term or a formula."""

from collections.abc import Sequence

from ..kernel.formula import And, Comparison, Exists, Formula, Iff, Ite, Not, Number, Or, Term, Variable
from ..kernel.limits import Budget
from ..kernel.pairs import operands_of

Node = Term | Formula

_STEPS_PER_PART = 15


def parts_of(nodes: Sequence[Node], budget: Budget) -> set[Node]:
    """These nodes and all that occur in them, in conditions and under quantifiers too."""
    parts: set[Node] = set()
    pending = list(nodes)
    while pending:
        budget.spend(_STEPS_PER_PART)
        node = pending.pop()
        if node not in parts:
            parts.add(node)
            pending += _children(node)
    return parts


def _children(node: Node) -> Sequence[Node]:
    """The nodes directly below this one."""
    match node:
        case Number() | Variable():
            return []
        case Ite(condition, then, otherwise):
            return [condition, then, otherwise]
        case Comparison(_, left, right) | Iff(left, right):
            return [left, right]
        case Not(operand) | Exists(_, operand):
            return [operand]
        case And(operands) | Or(operands):
            return operands
        case _:
            return operands_of(node)
