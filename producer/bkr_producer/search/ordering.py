"""The orders in which to assign a block's variables."""

from collections.abc import Iterator

from ..algebra.polynomials import Ring, indices
from .formulas import Block, atoms


def orders(block: Block, ring: Ring) -> Iterator[list[int]]:
    """Different orders of the variables that the body mentions, the most promising first."""
    used = [variable for variable in block.bound if block.body.variables >> variable & 1]
    if len(used) < 2:
        yield used
        return
    degree, weight, count = (dict.fromkeys(range(len(ring.variables)), 0) for _ in range(3))
    for polynomial in dict.fromkeys(atom.polynomial for atom in atoms(block.body)):
        degrees = polynomial.sparse.degrees()
        for variable in indices(polynomial.variables):
            degree[variable] = max(degree[variable], int(degrees[variable]))
            weight[variable] += int(degrees[variable])
            count[variable] += 1
    yield sorted(used, key=lambda v: (not ring.variables[v].boolean, -degree[v], -count[v]))
