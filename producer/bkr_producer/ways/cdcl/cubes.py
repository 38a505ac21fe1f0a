"""Cubes (nogoods, or negated clauses), which are conjunctions that no model satisfies, and their proofs as lemmas."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ...algebra.polynomials import Polynomial
from ...bkr.conditions import Literals
from ...bkr.reasons import Lemma, Reason, Sum
from ...signs import ANY

# A literal is 8 times the number of an atom, plus the signs that it allows that atom.
Literal = int
# A cube that an atom's other signs escape, which leaves the atom only those.
Step = tuple["Cube", int]


class Cube:
    """The body is false wherever all the literals hold. At most one literal speaks of each atom.

    The proof is a ready `lemma`, or `sums`, or a chain of resolution `steps` that ends in the cube `last`. With none of
    these, evaluating the body shows it. Few cubes are needed in the end, so the lemma and its sums are made only then.
    """

    __slots__ = ("last", "lemma", "literals", "steps", "sums")

    def __init__(
        self,
        literals: list[Literal],
        sums: Callable[[], Sequence[Sum]] | None = None,
        lemma: Lemma | None = None,
        steps: Sequence[Step] = (),
        last: Cube | None = None,
    ) -> None:
        self.literals, self.sums, self.lemma = literals, sums, lemma
        self.steps, self.last = steps, last  # after the steps, the last cube holds


def merged(literals: Iterable[Literal]) -> list[Literal]:
    """The same conjunction with one literal for each atom, which has the signs that all its literals allow."""
    by_atom: dict[int, Literal] = {}
    for literal in literals:
        by_atom[literal >> 3] = by_atom.get(literal >> 3, literal) & literal
    return list(by_atom.values())


def lemma_of(cube: Cube, polynomials: Sequence[Polynomial | None], quantifier: int | None) -> Lemma:
    """The cube's lemma, in which each resolution step is a branch. `polynomials` gives each atom's polynomial."""

    def polynomial(atom: int) -> Polynomial:
        found = polynomials[atom]
        if found is None:
            raise RuntimeError("a proof speaks of a subformula")
        return found

    def proved(cube: Cube) -> Lemma:
        if cube.lemma is None:
            literals: Literals = {polynomial(literal >> 3): literal & ANY for literal in cube.literals}
            branches = []
            for step, atom in cube.steps:
                branches.append((proved(step), polynomial(atom)))
            reason = Reason(literals, lemmas={proved(cube.last): None} if cube.last else {})
            cube.lemma = Lemma(quantifier, False, reason, sums=cube.sums() if cube.sums else (), branches=branches)
        return cube.lemma

    return proved(cube)
