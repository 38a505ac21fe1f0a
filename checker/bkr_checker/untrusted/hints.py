"""Which operands of a long `and` or `or` a case is likely to decide.

The evaluator tries these first, and then all operands. A wrong hint can only cost time.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..formula import RELATIONS, Node
from ..polynomial import Shape
from ..rules.signs import Case

_LONG = 8  # a shorter list is scanned faster than it is indexed
_NODES_PER_OPERAND = 24


class Hints:
    def __init__(self) -> None:
        self._scans: dict[Node, int] = defaultdict(int)
        self._positions: dict[Node, dict[Shape, list[int]]] = {}

    def promising(self, node: Node, case: Case) -> Iterable[int]:
        """The positions of the operands that mention a polynomial on which the case has a fact."""
        if len(node.operands) < _LONG:
            return ()
        if node not in self._positions:
            self._scans[node] += 1
            if self._scans[node] <= 2:  # most lemmas have too few cases to repay an index
                return ()
            self._positions[node] = defaultdict(list)
            for position, operand in enumerate(node.operands):
                for shape in set(_shapes(operand, case)):
                    self._positions[node][shape].append(position)
        positions = self._positions[node]
        # The rarest polynomial first: one that every operand mentions says nothing.
        groups = sorted([positions[shape] for shape in case.allowed if shape in positions], key=len)
        return (position for group in groups for position in group)


def _shapes(operand: Node, case: Case) -> Iterator[Shape]:
    """The polynomials near the top of a formula, and their factors."""
    nodes = [operand]
    for node in nodes:
        if node.operator == "polynomial":
            shape, _ = node.pair[0].normal
            yield shape
            yield from (factor for factor, _ in case.context.factorisations.get(shape, ()))
        elif node.operator != "exists":
            below = node.operands[2:] if node.operator in RELATIONS else node.operands
            nodes += below[: _NODES_PER_OPERAND - len(nodes)]
