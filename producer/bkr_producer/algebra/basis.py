"""A squarefree, pairwise coprime basis (gcd-free basis) for polynomials in one variable."""

from collections.abc import Iterable

from flint import fmpz_poly

from .polynomials import Factors, Polynomial


def coprime_basis(
    polynomials: Iterable[Polynomial], irreducible_to: float
) -> tuple[list[Polynomial], dict[Polynomial, Factors]]:
    """Squarefree, pairwise coprime factors, and the factorisations that lead from the polynomials to them.

    Squarefree parts up to the degree `irreducible_to` are factored fully. The others are split only
    where they share a factor.
    """
    factorisations = {polynomial: polynomial.factors for polynomial in polynomials}
    parts = dict.fromkeys(part for factors in factorisations.values() for part, _ in factors)
    # Each element of the basis, with the parts that it divides.
    basis: list[tuple[fmpz_poly, list[Polynomial]]] = []
    for part in parts:
        dense = part.univariate
        for piece in [f for f, _ in dense.factor()[1]] if part.degree <= irreducible_to else [dense]:
            _insert(basis, piece, part)
    members = []
    splits: dict[Polynomial, list[tuple[Polynomial, int]]] = {part: [] for part in parts}
    for dense, owners in basis:
        members.append(owners[0].ring.of_dense(dense, owners[0].variables.bit_length() - 1))
        for owner in owners:
            splits[owner].append((members[-1], 1))
    return members, {**factorisations, **splits}


def _insert(basis: list[tuple[fmpz_poly, list[Polynomial]]], rest: fmpz_poly, owner: Polynomial) -> None:
    """Add a squarefree factor of the owner to the basis, and split each element that shares a factor with it."""
    for place in range(len(basis)):
        element, owners = basis[place]
        common = element.gcd(rest)
        if common.degree() > 0:
            rest //= common
            basis[place] = (common, [*owners, owner])
            if common.degree() < element.degree():
                basis.append((element // common, owners))
    if rest.degree() > 0:
        basis.append((rest, [owner]))
