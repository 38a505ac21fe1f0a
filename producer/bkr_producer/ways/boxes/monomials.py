"""Monomials packed into integers, a byte for each exponent, so that multiplying monomials adds their numbers."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product

Monomial = int
FloatTerms = dict[Monomial, float]
# Powers of 1 + side * z, each as the place of the variable z, the side and the exponent.
Faces = tuple[tuple[int, int, int], ...]


def unit(place: int) -> Monomial:
    """The monomial that is just the variable at this place."""
    return 1 << 8 * place


def monomial_of(powers: Iterable[int]) -> Monomial:
    """The monomial with these exponents, in the order of the places."""
    return int.from_bytes(list(powers), "little")


@lru_cache(maxsize=1 << 14)
def exponents(monomial: Monomial) -> dict[int, int]:
    """The exponent of each variable that occurs, by its place."""
    digits = monomial.to_bytes((monomial.bit_length() + 7) // 8, "little")
    return {place: exponent for place, exponent in enumerate(digits) if exponent}


def degree(monomial: Monomial) -> int:
    return sum(exponents(monomial).values())


def divisors(monomials: Iterable[Monomial]) -> list[Monomial]:
    """All the monomials that divide one of these, by rising degree."""
    found, pending = {0}, list(monomials)
    while pending:
        if (monomial := pending.pop()) not in found:
            found.add(monomial)
            pending += [monomial - unit(place) for place in exponents(monomial)]
    return sorted(found, key=lambda monomial: (degree(monomial), monomial))


def maximal(monomials: Sequence[Monomial]) -> list[Monomial]:
    """Those monomials that divide no other, in a list that holds all their divisors."""
    lower = {monomial - unit(place) for monomial in monomials for place in exponents(monomial)}
    return [monomial for monomial in monomials if monomial not in lower]


def halves(monomial: Monomial) -> tuple[Monomial, Monomial]:
    """Two monomials, as alike as can be, whose product is this one."""
    factors = [unit(place) for place, exponent in exponents(monomial).items() for _ in range(exponent)]
    return sum(factors[::2]), sum(factors[1::2])


@lru_cache(maxsize=1 << 10)
def face_products(monomial: Monomial) -> list[tuple[Faces, FloatTerms]]:
    """The RLT bound-factor products for a monomial, each with its terms: 1 + z or 1 - z for each of its factors z."""
    choices = [[((p, 1, k), (p, -1, e - k)) for k in range(e + 1)] for p, e in exponents(monomial).items()]
    ways = [tuple(power for pair in choice for power in pair if power[2]) for choice in product(*choices)]
    return [(faces, expanded(faces)) for faces in ways]


def expanded(faces: Faces) -> FloatTerms:
    """The terms of a product of faces."""
    terms = {0: 1.0}
    for place, side, exponent in faces:
        for _ in range(exponent):
            for monomial, coefficient in list(terms.items()):
                terms[monomial + unit(place)] = terms.get(monomial + unit(place), 0.0) + side * coefficient
    return {monomial: coefficient for monomial, coefficient in terms.items() if coefficient}
