"""The order in which to assign a block's variables."""

from collections import Counter

from ..algebra.polynomials import Ring, indices
from .formulas import Block, atoms


def order_of(block: Block, ring: Ring) -> list[int]:
    """The variables that the body mentions: Booleans first, then by falling degree and number of polynomials.

    Lemmas eliminate the last variable first, which is cheap if it has a low degree and occurs seldom.
    """
    used = [variable for variable in block.bound if block.body.variables >> variable & 1]
    if len(used) < 2:
        return used
    degree, count = Counter[int](), Counter[int]()
    for polynomial in dict.fromkeys(atom.polynomial for atom in atoms(block.body)):
        degrees = polynomial.sparse.degrees()
        for variable in indices(polynomial.variables):
            degree[variable] = max(degree[variable], int(degrees[variable]))
            count[variable] += 1
    return sorted(used, key=lambda v: (not ring.variables[v].boolean, -degree[v], -count[v]))
