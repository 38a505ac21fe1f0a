"""The terms of a polynomial, with monomials that name only the variables which occur."""

from functools import lru_cache

from flint import fmpz

# Pairs of a variable and its exponent, in rising order of variable. The monomial 1 is empty.
Monomial = tuple[tuple[int, int], ...]
Terms = dict[Monomial, fmpz]


def terms_of(text: str) -> Terms:
    """The terms of an integer polynomial, from FLINT's text for it.

    FLINT's own exponent vectors have an entry for each variable of the ring, and with hundreds of
    variables it takes ten times as long to fetch them as to read the text.
    """
    terms: Terms = {}
    for term in text.replace(" - ", " + -").split(" + "):
        start = term.find("x")
        if start < 0:
            terms[()] = fmpz(term)
        else:
            digits = term[:start]
            coefficient = digits[:-1] if digits.endswith("*") else digits + "1"
            terms[_monomial(term[start:])] = fmpz(coefficient)
    return terms


@lru_cache(maxsize=1 << 16)
def _monomial(text: str) -> Monomial:
    """The monomial that FLINT writes as, say, `x0^2*x3`."""
    powers = (power[1:].partition("^") for power in text.split("*"))
    return tuple((int(variable), int(exponent or 1)) for variable, _, exponent in powers)


def degree_of(monomial: Monomial) -> int:
    return sum([exponent for _, exponent in monomial])


def divided(monomial: Monomial, variable: int) -> Monomial:
    """The monomial divided by a variable that occurs in it."""
    lowered = [(other, exponent - (other == variable)) for other, exponent in monomial]
    return tuple([(other, exponent) for other, exponent in lowered if exponent])
