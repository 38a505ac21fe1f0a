"""Sums that show that a polynomial is at least 0 in a box, from its coefficients and without any solver.

They are Handelman representations, positive combinations of products of the distances from faces, with squares allowed
as further factors. The polynomial is written in the box's own coordinates. From the highest degree down, each term
gives way to such a product with the same leading term, and the difference goes to the lower terms. This succeeds if the
constant term is not negative in the end.
"""

from collections import defaultdict
from collections.abc import Iterator

from flint import fmpq, fmpq_mpoly

from ...bkr.identities import Product
from .box import Box

Exponents = tuple[int, ...]


class Terms:
    """A polynomial's coefficients, once each variable is replaced by its image."""

    def __init__(self, polynomial: fmpq_mpoly, images: list[fmpq_mpoly], box: Box) -> None:
        shifted = polynomial.compose(*images)
        box.ring.budget.spend(30 * len(images) + 10 * len(shifted))
        self.by_degree: defaultdict[int, dict[Exponents, fmpq]] = defaultdict(dict)
        for monomial, coefficient in shifted.terms():
            self.add(tuple(map(int, monomial)), coefficient)

    def __getitem__(self, monomial: Exponents) -> fmpq:
        return self.by_degree[sum(monomial)].get(monomial, fmpq(0))

    def add(self, monomial: Exponents, coefficient: fmpq) -> None:
        self.by_degree[sum(monomial)][monomial] = self[monomial] + coefficient

    def downwards(self) -> Iterator[tuple[Exponents, fmpq]]:
        """The terms that are not 0, from the highest degree down. Meanwhile the caller may add lower ones."""
        for degree in range(max(self.by_degree, default=0), -1, -1):
            yield from (term for term in self.by_degree[degree].items() if term[1])


def from_corner(polynomial: fmpq_mpoly, box: Box) -> list[Product] | None:
    """Products that are at least 0 in the box and add up to the polynomial, if expanding at one corner finds some.

    The coordinates u are the distances from the corner at which the polynomial seems least. With w the width, a term -u
    * m is (w - u) * m less w * m. This loses nothing if the polynomial is linear. The box may be unbounded.
    """
    images, near = list(box.ring.rationals.gens()), list(box.ring.rationals.gens())
    far: dict[int, fmpq_mpoly] = {}
    centred, centre = [], box.centre()
    for variable in box.variables:
        faces = [face for face in (box.lower.get(variable), box.upper.get(variable)) if face]
        if not faces or box.has_zero_inside(variable) and _is_in_squares(variable, polynomial):
            centred.append(variable)
            continue
        if len(faces) == 2:
            faces = faces[::-1] if polynomial.derivative(variable)(*centre) < 0 else faces
            far[variable] = faces[1].distance
        near[variable] = faces[0].distance
        images[variable] = faces[0].value + images[variable] * near[variable].leading_coefficient()
    terms, products = Terms(polynomial, images, box), list[Product]()
    widths = {variable: box.width(variable) for variable in far}
    for monomial, coefficient in terms.downwards():
        lowered = {variable: _divided(monomial, variable, 1) for variable in far if monomial[variable]}
        if any(monomial[variable] % 2 for variable in centred) or coefficient < 0 and not lowered:
            return None
        if coefficient > 0:
            products.append((coefficient, _powers(near, monomial)))
        else:
            variable = max(lowered, key=lambda v: (not widths[v], terms[lowered[v]] / (widths[v] or 1)))
            terms.add(lowered[variable], coefficient * widths[variable])
            products.append((-coefficient, [*_powers(near, lowered[variable]), (far[variable], 1)]))
    return products


def from_centre(polynomial: fmpq_mpoly, box: Box) -> list[Product] | None:
    """Like `from_corner`, in the distances z from the centre of a bounded box. It loses far less at a high degree.

    With r half the width, an odd power of z gives way to (r + z) or (r - z) times a square, and a negative square -z^2
    * m to (r + z) * (r - z) * m.
    """
    centre, generators = box.centre(), box.ring.rationals.gens()
    z = [x - middle for x, middle in zip(generators, centre, strict=True)]
    radii = {variable: box.width(variable) / 2 for variable in box.variables}
    faces = {1: box.lower, -1: box.upper}
    terms = Terms(polynomial, [x + middle for x, middle in zip(generators, centre, strict=True)], box)
    products: list[Product] = []
    for monomial, coefficient in terms.downwards():
        occurring = [variable for variable in box.variables if monomial[variable]]
        odd = [variable for variable in occurring if monomial[variable] % 2]
        if not all(radii[variable] for variable in occurring) or not odd and coefficient > 0:
            products.append((coefficient, _powers(z, monomial)))
        elif odd:
            sides = dict.fromkeys(odd, 1) | {odd[0]: 1 if coefficient > 0 else -1}
            square = _powers(z, tuple(exponent - exponent % 2 for exponent in monomial))
            products.append((abs(coefficient), [*square, *((faces[sides[v]][v].distance, 1) for v in odd)]))
            for lower, share in _lower_terms(monomial, sides, radii):
                terms.add(lower, -abs(coefficient) * share)
        elif occurring:
            variable = occurring[0]
            lower = _divided(monomial, variable, 2)
            products.append(
                (-coefficient, [*_powers(z, lower), *((side[variable].distance, 1) for side in faces.values())])
            )
            terms.add(lower, coefficient * radii[variable] ** 2)
        else:
            return None
    return products


def _lower_terms(top: Exponents, sides: dict[int, int], radii: dict[int, fmpq]) -> list[tuple[Exponents, fmpq]]:
    """The other terms of a product whose leading monomial is the top one, and has r + side * z for some factors z."""
    terms = [(top, fmpq(1))]
    for variable, side in sides.items():
        without = [(_divided(monomial, variable, 1), c * radii[variable]) for monomial, c in terms]
        terms = [*((monomial, c * side) for monomial, c in terms), *without]
    return terms[1:]


def _is_in_squares(variable: int, polynomial: fmpq_mpoly) -> bool:
    """Whether each term that has the variable is a square with a positive coefficient."""
    return all(c > 0 and not any(e % 2 for e in m) for m, c in polynomial.terms() if m[variable])


def _powers(bases: list[fmpq_mpoly], monomial: Exponents) -> list[tuple[fmpq_mpoly, int]]:
    """The factors of the monomial, with a base in place of each variable."""
    return [(base, exponent) for base, exponent in zip(bases, monomial, strict=True) if exponent]


def _divided(monomial: Exponents, variable: int, exponent: int) -> Exponents:
    return (*monomial[:variable], monomial[variable] - exponent, *monomial[variable + 1 :])
