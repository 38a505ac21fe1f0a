"""A formula as cubes, by the one-sided Tseitin encoding of Plaisted and Greenbaum.

A subformula gets an atom, which is positive where the formula requires the subformula to be true.
"""

from collections.abc import Callable, Iterator

from ...algebra.polynomials import Polynomial
from ...formulas.nodes import Atom, Comparison, Equivalence, Junction, Node, junction
from ...formulas.unfolding import Unfolder
from ...signs import ANY, POSITIVE
from .cubes import Cube, Literal, merged
from .trail import FALSE, Trail

# Literals that each say that a part is false. A true formula has no clause in which they all hold.
Clause = list[Literal]


class Circuit:
    """The clauses of a formula (`top`) and of each subformula that has an atom (`parts`).

    Quantifiers, and comparisons that stay folded, count as true here: only evaluation refutes them.
    """

    def __init__(
        self,
        body: Node,
        trail: Trail,
        unfolder: Unfolder,
        literal: Callable[[Polynomial, int], Literal],
        subformula: Callable[[], int],
    ) -> None:
        self.trail, self.unfolder, self.literal, self.subformula = trail, unfolder, literal, subformula
        self.falsities: dict[Node, Literal] = {}
        self.parts: dict[int, list[Clause]] = {}
        self.top = self._clauses(body)

    def cubes(self) -> Iterator[Cube]:
        """The encoding: no top clause fails, and no clause of a subformula fails while that is required."""
        for clause in self.top:
            yield Cube(list(clause))
        for atom, clauses in self.parts.items():
            for clause in clauses:
                yield Cube([atom * 8 + POSITIVE, *clause])

    def _clauses(self, root: Node) -> list[Clause]:
        """A clause for each conjunct, but for those that always hold or that count as true."""
        clauses = []
        for conjunct in self._operands(root, False):
            if isinstance(conjunct, Junction | Atom):
                clause = merged([self._falsity(part) for part in self._operands(conjunct, True)])
                if all(literal & ANY for literal in clause):
                    clauses.append(clause)
        return clauses

    def _operands(self, root: Node, decisive: bool) -> list[Node]:
        """What the formula is the disjunction of if `decisive`, and else the conjunction of.

        Among conjuncts, a comparison is unfolded, and an equivalence becomes two implications.
        """
        operands, seen, pending = [], set(), [root]
        while pending:
            node = pending.pop()
            if node in seen:
                continue
            seen.add(node)
            if isinstance(node, Junction) and (node.decisive == decisive or len(node.operands) == 1):
                pending += reversed(node.operands)
            elif isinstance(node, Comparison) and not decisive:
                pending.append(self.unfolder.unfolded(node))
            elif isinstance(node, Equivalence) and not decisive:
                pending.append(junction(True, [self.unfolder.negation(node.left), node.right]))
                pending.append(junction(True, [node.left, self.unfolder.negation(node.right)]))
            else:
                operands.append(node)
        return operands

    def _falsity(self, node: Node) -> Literal:
        """The literal that says that the formula is false. A compound formula is encoded on first use."""
        if isinstance(node, Atom):
            return self.literal(node.polynomial, ANY ^ node.signs)
        if node not in self.falsities:
            clauses = self._clauses(node)
            atom = self.subformula()
            self.parts[atom] = clauses
            self.falsities[node] = atom * 8 + (ANY ^ POSITIVE)
        return self.falsities[node]

    def support(self) -> list[Literal]:
        """An implicant: true literals on polynomials that make the formula true, once all of them are decided."""
        trail, chosen = self.trail, []
        seen: set[int] = set()
        pending = self.top[::-1]
        while pending:
            clause = pending.pop()
            refuted = [
                literal for literal in clause if trail.values[literal] == FALSE and literal >> 3 not in self.parts
            ]
            if refuted:
                chosen.append(min(refuted, key=lambda literal: trail.history[literal >> 3][0].place) ^ ANY)
                continue
            atom = next(literal >> 3 for literal in clause if literal >> 3 in self.parts and self._is_alive(literal))
            if atom not in seen:
                seen.add(atom)
                pending += self.parts[atom]
        return merged(chosen)

    def _is_alive(self, falsity: Literal) -> bool:
        """Whether the literal's subformula is true. Propagation falsifies every false one, so any other is."""
        return bool(self.trail.signs[falsity >> 3] & POSITIVE)
