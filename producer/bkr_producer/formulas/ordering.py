"""The variable order: in which order to assign a block's variables, which lemmas then eliminate in reverse."""

from collections import Counter
from collections.abc import Iterable

from ..algebra.polynomials import Polynomial, Ring
from .nodes import Block, atoms, equations_of

# Beyond these sizes, it takes too long to work out what equations leave of the other polynomials.
MOST_VARIABLES, MOST_TERMS = 40, 200


def order_of(block: Block, ring: Ring) -> list[int]:
    """The variables that the body mentions: Booleans first, then by falling degree and number of polynomials.

    Lemmas eliminate the last variable first, which is cheap if it has a low degree and occurs seldom. It is
    cheapest if an equation gives its value, so those come last, and the others are judged with them put in.
    """
    if block.order is not None:
        return block.order
    used = [variable for variable in block.bound if block.body.variables >> variable & 1]
    if len(used) < 2:
        return used
    polynomials = dict.fromkeys((atom.polynomial for atom in atoms(block.body)), False)
    polynomials.update(dict.fromkeys(equations_of(block.body), True))
    solved: list[int] = []
    while len(used) <= MOST_VARIABLES and (choice := _solvable(polynomials, used)):
        equation, variable = choice
        polynomials = _substituted(polynomials, equation, variable)
        used.remove(variable)
        solved.insert(0, variable)
    return by_degree(polynomials, used, ring) + solved


def by_degree(polynomials: Iterable[Polynomial], variables: list[int], ring: Ring) -> list[int]:
    """The variables with Booleans first, then by falling degree, then by falling number of polynomials.

    This is akin to Brown's heuristic for cylindrical algebraic decomposition.
    """
    degree, count = Counter[int](), Counter[int]()
    for polynomial in polynomials:
        for variable, own in polynomial.degrees().items():
            degree[variable] = max(degree[variable], own)
            count[variable] += 1
    return sorted(variables, key=lambda v: (not ring.variables[v].boolean, -degree[v], -count[v]))


def _solvable(polynomials: dict[Polynomial, bool], variables: list[int]) -> tuple[Polynomial, int] | None:
    """The equation and the variable, linear in it, whose substitution raises degrees the least.

    `polynomials` says of each whether it is an equation.
    """
    if any(len(f.terms) > MOST_TERMS for f in polynomials):
        return None
    load, highest = Counter[int](), Counter[int]()
    for f in polynomials:
        load.update(f.degrees())
        highest |= Counter(f.degrees())
    costs = {}
    for f in [f for f, is_equation in polynomials.items() if is_equation]:
        for variable, degree in f.degrees().items():
            if degree == 1 and variable in variables:
                is_monic = f.coefficients(variable)[1].is_constant()
                if is_monic or highest[variable] <= 2:
                    costs[f, variable] = not is_monic, (f.degree - 1) * (load[variable] - 1), len(f.terms)
    return min(costs, key=costs.__getitem__, default=None)


def _substituted(polynomials: dict[Polynomial, bool], equation: Polynomial, variable: int) -> dict[Polynomial, bool]:
    """The polynomials with the variable eliminated by a resultant with the equation. Constants are dropped."""
    results: dict[Polynomial, bool] = {}
    for f, is_equation in polynomials.items():
        result: Polynomial | None = f
        if f.variables >> variable & 1:
            result = f.ring.intern_sparse(f.sparse.resultant(equation.sparse, variable))[1]
        if result:
            results[result] = is_equation or results.get(result, False)
    return results
