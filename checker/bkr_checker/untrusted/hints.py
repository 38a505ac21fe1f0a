"""Guesses that the rules do not rely on. A wrong one can cost time or cause a rejection, and no more."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from heapq import heappop, heappush

from ..formula import RELATIONS, Node
from ..polynomial import MASK, WIDTH, Shape
from ..records import Terms
from ..rules.signs import Case
from .limits import Limits

_LONG = 8  # a shorter list is scanned faster than it is indexed
_NODES_PER_OPERAND = 24


def powers(monomial: int) -> dict[int, int]:
    """The exponent of each variable that occurs."""
    exponents = {}
    while monomial:
        x = (monomial.bit_length() - 1) // WIDTH
        exponents[x] = monomial >> WIDTH * x
        monomial -= exponents[x] << WIDTH * x
    return exponents


def quotient(p: Collection[tuple[int, int]], divisor: Collection[tuple[int, int]], limits: Limits) -> Terms:
    """The exact quotient of two polynomials, given as monomials and coefficients; zero if there is none.

    It is written as in a certificate, and is believed no more than one: the rule `remainder` multiplies it back.
    """
    (lead, lead_coefficient), result, rest, pending = max(divisor), Terms(), dict(p), sorted(-m for m, _ in p)
    room = max([m % MASK for m in rest], default=0) - max(m % MASK for m, _ in divisor)
    needed = powers(lead).items()
    while pending:
        if rest[m := -heappop(pending)]:
            c, left = divmod(rest[m], lead_coefficient)
            if left or any(m >> WIDTH * x & MASK < e for x, e in needed) or (m - lead) % MASK > room:
                return {}
            result[_monomial_text(m - lead)] = c
            limits.check("expansion", len(result) * len(divisor) * (1 + c.bit_length() // 1024))
            for n, d in divisor:
                if (target := m - lead + n) not in rest:
                    heappush(pending, -target)
                rest[target] = rest.get(target, 0) - c * d
    return result


@lru_cache(maxsize=4096)
def _monomial_text(monomial: int) -> str:
    return "*".join(f"x{x}^{e}" if e > 1 else f"x{x}" for x, e in sorted(powers(monomial).items())) or "1"


class Hints:
    """Which operands of a long `and` or `or` a case is likely to decide. The evaluator tries these, and then all."""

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
